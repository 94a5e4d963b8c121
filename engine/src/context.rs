//! What background work and operations share.

use std::sync::Arc;
use std::sync::Mutex;
use std::time::Instant;
use tokio::sync::Semaphore;

use billing::catalog::App;

use crate::Config;
use store::Db;

pub struct Context {
    pub config: Config,
    pub(crate) db: Db,
    pub(crate) apps: Mutex<Option<LoadedApps>>,
    pub(crate) large_accounts: Arc<Semaphore>,
}

/// The catalog's apps, with their plans, as they were last read.
#[derive(Clone)]
pub(crate) struct LoadedApps {
    pub apps: Arc<Vec<App>>,
    pub version: (i64, i64),
    pub at: Instant,
}
