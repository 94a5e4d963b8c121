//! Running an installation: readiness, metrics, retention, backups and rebuilding.

mod copies;
mod gauges;
mod readiness;
mod rebuild;
mod retention;

use std::sync::Arc;

use readiness::LastProbe;
use store::{Db, state};

use crate::{Config, Error, Result, loader::Loader};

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

    pub async fn holds_demo(&self) -> Result<bool> {
        Ok(state::get(&self.db, "demo").await?.is_some())
    }

    /// Marks the demo's database as such, and refuses it to anything else, so that its data never meets real data.
    pub async fn keep_demo_apart(&self) -> Result<()> {
        if self.config.demo {
            Ok(state::set(&self.db, "demo", "true").await?)
        } else if self.holds_demo().await? {
            Err(Error::Conflict("This database holds demo data. Point DATABASE_URL at another one.".into()))
        } else {
            Ok(())
        }
    }
}
