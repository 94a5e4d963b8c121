//! What background work and operations share.

use std::{
    sync::{
        Arc, Mutex,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
    time::Instant,
};

use billing::catalog::App;
use tokio::sync::{Notify, watch};

use crate::{Config, db::Db, turns::Turns};

pub struct Context {
    pub config: Config,
    pub(crate) db: Db,
    pub(crate) signals: Signals,
    pub(crate) apps: Mutex<Option<LoadedApps>>,
    pub(crate) large_accounts: Turns,
}

/// The catalog's apps, with their plans, as they were last read.
#[derive(Clone)]
pub(crate) struct LoadedApps {
    pub apps: Arc<Vec<App>>,
    pub catalog_seq: i64,
    pub at: Instant,
}

/// Wake this node's workers at once. Other nodes notice at their next tick.
#[derive(Default)]
pub(crate) struct Signals {
    pub outbox: Notify,
    pub changes: Notify,
    pub log: watch::Sender<()>,
    /// How long the writer has worked in all, so that background work can give way.
    pub writer_micros: AtomicU64,
    /// For the same end, how many reads someone has waited for: of the log, and of accounts that were not cached.
    pub reads: AtomicU64,
}

impl Signals {
    pub fn note_read(&self) {
        self.reads.fetch_add(1, Relaxed);
    }
}
