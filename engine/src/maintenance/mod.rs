//! Running an installation: readiness, metrics, retention, backups and rebuilding.

mod copies;
mod gauges;
mod readiness;
mod rebuild;
mod retention;

use std::sync::Arc;

use readiness::LastProbe;
use store::Db;

use crate::{Config, loader::Loader};

pub struct Maintenance {
    db: Db,
    config: Arc<Config>,
    loader: Arc<Loader>,
    last_probe: LastProbe,
}

impl Maintenance {
    pub(crate) fn new(db: Db, config: Arc<Config>, loader: Arc<Loader>) -> Self {
        Self { db, config, loader, last_probe: LastProbe::default() }
    }
}
