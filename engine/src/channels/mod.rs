//! Telling apps and people.

use std::sync::Arc;

pub(crate) use messages::sending_channel;
use store::Db;
pub use summaries::MessageSummary;

use crate::{Config, loader::Loader};
mod address_guard;
mod checks;
mod content;
pub(crate) mod dispatch;
mod doubts;
mod manage;
mod messages;
mod phrases;
mod samples;
mod story;
mod summaries;

pub struct Channels {
    db: Db,
    config: Arc<Config>,
    loader: Arc<Loader>,
}

impl Channels {
    pub(crate) fn new(db: Db, config: Arc<Config>, loader: Arc<Loader>) -> Self {
        Self { db, config, loader }
    }
}
