//! Telling apps and people.

use std::sync::Arc;

pub(crate) use messages::sending_channel;
use store::Db;

use crate::Config;
mod address_guard;
mod checks;
pub(crate) mod dispatch;
mod manage;
mod messages;
mod samples;

pub struct Channels {
    db: Db,
    config: Arc<Config>,
}

impl Channels {
    pub(crate) fn new(db: Db, config: Arc<Config>) -> Self {
        Self { db, config }
    }
}
