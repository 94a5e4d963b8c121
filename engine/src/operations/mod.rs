//! Whole use cases, which cross stores. Only this floor knows [`Engine`].

pub(crate) mod accounts;
pub(crate) mod auth;
pub(crate) mod catalog;
mod channels;
mod copies;
mod deliveries;
pub(crate) mod destination;
mod erasure;
mod gauges;
pub(crate) mod grants;
pub(crate) mod intake;
mod readiness;
mod rebuild;
pub(crate) mod recovery;
mod standings;
mod tables;
mod workers;

use std::ops::Deref;
use std::sync::Arc;
use std::sync::Mutex;

use tokio::sync::Semaphore;

use crate::Config;
use crate::Database;
use crate::Error;
use crate::Result;
use crate::context::Context;
use crate::projections::cache::AccessCache;
use store::Db;
use store::state;

#[derive(Clone)]
pub struct Engine(Arc<Parts>);

pub struct Parts {
    context: Arc<Context>,
    writer: intake::Writer,
    rejects: intake::Rejects,
    auth: auth::Auth,
    confirms: recovery::RecentConfirms,
    listed_prices: catalog::ListedPrices,
    last_probe: readiness::LastProbe,
    destination_check: destination::LastCheck,
    answers: AccessCache,
    keys: accounts::KnownKeys,
    /// Scans take turns, so that they can't use up the connections that other pages need.
    scans: Semaphore,
}

impl Deref for Engine {
    type Target = Parts;

    fn deref(&self) -> &Parts {
        &self.0
    }
}

impl Deref for Parts {
    type Target = Context;

    fn deref(&self) -> &Context {
        &self.context
    }
}

impl Engine {
    /// Connects, and brings the schema up to date.
    pub async fn open(database: &Database, config: Config) -> Result<Self> {
        Self::new(Db::open(database).await?, config)
    }

    /// Connects to a database that must exist, and changes nothing in it. A read-only role will do.
    pub async fn inspect(database: &Database, config: Config) -> Result<Self> {
        Self::new(Db::inspect(database).await?, config)
    }

    fn new(db: Db, config: Config) -> Result<Self> {
        let context =
            Arc::new(Context { config, db, apps: Mutex::default(), large_accounts: Arc::new(Semaphore::new(1)) });
        Ok(Self(Arc::new(Parts {
            writer: intake::Writer::start(context.clone()).map_err(Error::internal)?,
            rejects: intake::Rejects::new(context.config.reject_limit),
            auth: auth::Auth::default(),
            confirms: recovery::RecentConfirms::default(),
            last_probe: readiness::LastProbe::default(),
            destination_check: destination::LastCheck::default(),
            answers: AccessCache::new()?,
            keys: accounts::KnownKeys::default(),
            listed_prices: catalog::ListedPrices::default(),
            scans: Semaphore::new(3),
            context,
        })))
    }

    pub async fn close(&self) {
        self.db.close().await;
    }

    /// Marks the demo's database as such, and refuses it to anything else, so that its data never meets real data.
    pub async fn keep_demo_apart(&self) -> Result<()> {
        if self.config.demo {
            Ok(state::set(&self.db, "demo", "true").await?)
        } else if state::get(&self.db, "demo").await?.is_some() {
            Err(Error::Conflict("This database holds demo data. Point DATABASE_URL at another one.".into()))
        } else {
            Ok(())
        }
    }
}
