//! What has changed lately, on any node.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::PoisonError;
use std::sync::RwLock;
use std::sync::RwLockReadGuard;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;

use billing::catalog::App;

use crate::Error;
use crate::Result;
use crate::context::Context;
use crate::projections::accounts;
use store::changes;
use store::state;
use store::state::Counters;

/// Names are remembered in two generations of this many.
const GENERATION: usize = 28_000;
/// A cache that is more rows behind than this starts afresh.
const MOST_ROWS: usize = 256;

/// How things stood at one read.
#[derive(Clone, Default)]
pub struct CacheView {
    /// Rises with each change that bears on every answer or key.
    pub epoch: u64,
    /// The log number of the last change to any name.
    pub(super) last_change: i64,
    pub(super) apps: Arc<Vec<App>>,
    pub(super) counters: Counters,
}

#[derive(Default)]
pub(super) struct Recent {
    known: RwLock<Known>,
    /// Reads are numbered. One that starts after a check has arrived will do for that check.
    started: AtomicU64,
    finished: AtomicU64,
    turn: tokio::sync::Mutex<()>,
}

#[derive(Default)]
struct Known {
    view: CacheView,
    /// The log number of each name's last change.
    newer: HashMap<i64, i64>,
    older: HashMap<i64, i64>,
    /// The log numbers after which `newer`, and the two together, are complete.
    newer_since: i64,
    since: i64,
}

impl Recent {
    fn known(&self) -> RwLockReadGuard<'_, Known> {
        self.known.read().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn latest(&self) -> CacheView {
        self.known().view.clone()
    }

    pub fn is_untouched(&self, names: &[i64], since: i64, view: &CacheView) -> bool {
        let known = self.known();
        let changed_at = |name| known.newer.get(name).or_else(|| known.older.get(name));
        known.view.epoch == view.epoch
            && since >= known.since
            && names.iter().all(|name| changed_at(name).is_none_or(|at| *at <= since))
    }

    pub async fn catch_up(&self, cx: &Context) -> Result<CacheView> {
        let arrived = self.started.load(SeqCst);
        let is_served = || self.finished.load(SeqCst) > arrived;
        // Checks that are waiting on other connections arrive meanwhile, and share the read.
        tokio::task::yield_now().await;
        if !is_served() {
            // Those in line must not each wait for a database that is away.
            let turn = tokio::time::timeout(Duration::from_secs(5), self.turn.lock()).await;
            let _turn = turn.map_err(|_| Error::Unavailable("no read of the changes came back".into()))?;
            if !is_served() {
                let number = self.started.fetch_add(1, SeqCst) + 1;
                self.read(cx).await?;
                self.finished.store(number, SeqCst);
            }
        }
        Ok(self.latest())
    }

    async fn read(&self, cx: &Context) -> Result<()> {
        let old = self.known().view.counters;
        let mut conn = cx.db.look_up().await?;
        let new = state::counters(&mut conn).await?;
        // A database can go back in time, by a restore or a failover. Half the rows leave room for pruning meanwhile.
        let mut is_continuous =
            (old.last_seq..old.last_seq + 5000).contains(&new.last_seq) && old.cache_version == new.cache_version;
        let mut rows = Vec::new();
        if is_continuous && new.last_seq > old.last_seq {
            rows = changes::after(&mut conn, old.last_seq, None, MOST_ROWS).await?;
            is_continuous = rows.len() < MOST_ROWS;
        }
        drop(conn);
        let apps = accounts::apps_as_of(cx, new.catalog_seq).await?;

        let known = &mut *self.known.write().unwrap_or_else(PoisonError::into_inner);
        let seq = new.last_seq;
        if !is_continuous || !Arc::ptr_eq(&apps, &known.view.apps) {
            let view = CacheView { epoch: known.view.epoch + 1, last_change: seq, apps, counters: new };
            *known = Known { view, newer_since: seq, since: seq, ..Known::default() };
            return Ok(());
        }
        // A later row may have come with a later catalog, so it is left for the next read.
        for row in rows.iter().filter(|row| row.seq <= seq) {
            if known.newer.len() >= GENERATION {
                std::mem::swap(&mut known.newer, &mut known.older);
                known.newer.clear();
                (known.since, known.newer_since) = (known.newer_since, known.view.last_change);
            }
            known.newer.extend(row.touched.all().map(|name| (name, row.seq)));
            known.view.last_change = row.seq;
        }
        known.view.counters = new;
        Ok(())
    }
}
