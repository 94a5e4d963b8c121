//! What has changed lately, on any node.

use std::{
    collections::HashMap,
    sync::{
        Arc, PoisonError, RwLock, RwLockReadGuard,
        atomic::{AtomicU64, Ordering::SeqCst},
    },
    time::Duration,
};

use billing::catalog::App;
use store::{
    IdHash, changes,
    changes::{Change, ChangeKind, Head},
};

use crate::{Error, Result, loader::Loader};

/// Ids are remembered in two generations of this many.
const GENERATION: usize = 28_000;
/// A cache that is more changes behind than this starts afresh.
const MAX_CHANGES: usize = 256;
const TIMEOUT: Duration = Duration::from_secs(5);

/// How things stood at one read.
#[derive(Clone, Default)]
pub struct CacheView {
    /// Rises whenever every cached answer and key must be forgotten.
    pub(crate) epoch: u64,
    pub(super) head: Head,
    pub(crate) apps: Arc<Vec<App>>,
}

impl CacheView {
    /// The log number of the last change.
    pub(super) fn seq(&self) -> i64 {
        self.head.last_change.seq
    }
}

#[derive(Default)]
pub(super) struct RecentChanges {
    seen: RwLock<Seen>,
    /// Reads are numbered. One that starts after a check has arrived will do for that check.
    started: AtomicU64,
    finished: AtomicU64,
    reader: tokio::sync::Mutex<()>,
}

#[derive(Default)]
struct Seen {
    view: CacheView,
    /// The log number of each id's last change.
    newer: HashMap<IdHash, i64>,
    older: HashMap<IdHash, i64>,
    /// The log numbers after which `newer`, and the two together, are complete.
    newer_since: i64,
    since: i64,
}

impl RecentChanges {
    fn seen(&self) -> RwLockReadGuard<'_, Seen> {
        self.seen.read().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn latest(&self) -> CacheView {
        self.seen().view.clone()
    }

    pub fn is_untouched(&self, ids: &[IdHash], since: i64, view: &CacheView) -> bool {
        let seen = self.seen();
        let changed_at = |id| seen.newer.get(id).or_else(|| seen.older.get(id));
        seen.view.epoch == view.epoch
            && since >= seen.since
            && ids.iter().all(|id| changed_at(id).is_none_or(|at| *at <= since))
    }

    pub async fn catch_up(&self, loader: &Loader) -> Result<CacheView> {
        let arrived = self.started.load(SeqCst);
        let is_served = || self.finished.load(SeqCst) > arrived;
        // Checks that are waiting on other connections arrive meanwhile, and share the read.
        tokio::task::yield_now().await;
        if !is_served() {
            let read = async {
                let _reader = self.reader.lock().await;
                if !is_served() {
                    let number = self.started.fetch_add(1, SeqCst) + 1;
                    self.read(loader).await?;
                    self.finished.store(number, SeqCst);
                }
                Ok::<_, Error>(())
            };
            let outcome = tokio::time::timeout(TIMEOUT, read).await;
            outcome.map_err(|_| Error::Unavailable("no read of the changes came back".into()))??;
        }
        Ok(self.latest())
    }

    async fn read(&self, loader: &Loader) -> Result<()> {
        let old = self.seen().view.head;
        let mut conn = loader.db.look_up().await?;
        let head = changes::head(&mut conn).await?;
        let mut changes = Some(Vec::new()).filter(|_| head.cache_version == old.cache_version);
        if changes.is_some() && head.last_change != old.last_change {
            let rows = changes::after(&mut conn, old.last_change.seq - 1, &ChangeKind::ALL, MAX_CHANGES).await?;
            changes = between(rows, old, head);
        }
        drop(conn);
        let apps = loader.apps_as_of(head).await?;

        let seen = &mut *self.seen.write().unwrap_or_else(PoisonError::into_inner);
        match changes.filter(|_| Arc::ptr_eq(&apps, &seen.view.apps)) {
            Some(changes) => seen.advance(&changes, head),
            None => {
                let view = CacheView { epoch: seen.view.epoch + 1, head, apps };
                *seen = Seen { newer_since: view.seq(), since: view.seq(), view, ..Seen::default() };
            }
        }
        Ok(())
    }
}

/// The changes that lead from one head to the other. `None` if `rows` don't show that way: the cache is too far behind,
/// or this is another history, as after a restore or a failover.
fn between(mut rows: Vec<Change>, old: Head, new: Head) -> Option<Vec<Change>> {
    let last = rows.iter().position(|row| row.id == new.last_change)?;
    (rows[0].id == old.last_change).then(|| rows.drain(1..=last).collect())
}

impl Seen {
    fn advance(&mut self, changes: &[Change], head: Head) {
        for Change { id, touched, .. } in changes {
            if self.newer.len() >= GENERATION {
                std::mem::swap(&mut self.newer, &mut self.older);
                self.newer.clear();
                (self.since, self.newer_since) = (self.newer_since, id.seq - 1);
            }
            self.newer.extend(touched.all().map(|hash| (hash, id.seq)));
        }
        self.view.head = head;
    }
}
