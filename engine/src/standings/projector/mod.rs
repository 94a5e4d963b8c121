//! Keeps every account's standing, and tells of each change. A batch loads some accounts once, and commits their
//! standings, versions and messages together with how far it has got, so that they can't disagree.

mod announce;
mod backlog;
mod checkpoint;
mod commit;
mod compute;
mod digest;
mod flagged;
mod large;
mod progress;
pub(crate) mod references;
mod standing;
mod subscription;
mod task;
mod trials;

use std::{
    collections::HashSet,
    sync::Arc,
    time::{Duration, Instant},
};

use announce::Cause;
use backlog::Backlog;
use billing::catalog::App;
pub(crate) use checkpoint::repair_checkpoint;
use checkpoint::{Checkpoint, Sweep};
use compute::{Computed, compute};
pub(crate) use progress::{behind_since, is_behind_history, oldest_unprojected, percent_projected, settled};
use standing::Update;
use store::{
    IdHash, changes,
    changes::{ChangeKind, Head},
    new_id, off_thread, standings,
    standings::format_1,
    state,
    state::Counters,
};
use task::{Position, Task};
use wire::{Alert, paths};

use crate::{
    Error, Result, alerts,
    loader::{
        Loader,
        groups::{Fit, Group},
        parts::Parts,
        walk::Walk,
    },
    processing::reparse,
};

/// Changes that come in a burst are projected together.
pub(crate) const DEBOUNCE: Duration = Duration::from_millis(30);
const BATCH_CHANGES: usize = 200;
/// Fewer, as each names hundreds of subjects.
const BATCH_BULK_CHANGES: usize = 20;
const BATCH_STANDINGS: usize = 4000;
/// How long work must wait before this node takes it from the node that did the last.
const TAKEOVER_DELAY: Duration = Duration::from_secs(5);
/// Longer, as each takeover between nodes whose settings differ starts a sweep.
const TAKEOVER_DELAY_WITH_OTHER_SETTINGS: Duration = Duration::from_secs(30);

pub(crate) struct Projector {
    node: String,
    /// The node that started last has the newest settings, so it takes over at once.
    is_starting: bool,
    /// How many commits there had been, and since when work has been waiting for the next.
    waiting: Option<(i64, Instant)>,
    /// The stored checkpoint that `backlog`, `walk` and `swept` belong to.
    left_at: Option<String>,
    backlog: Backlog,
    walk: Walk,
    /// The accounts that were projected since the sweep began.
    swept: HashSet<IdHash>,
}

/// What a batch starts from.
#[derive(Clone)]
struct Batch {
    counters: Counters,
    head: Head,
    apps: Arc<Vec<App>>,
    /// As it is stored, and as it will be.
    stored: Option<String>,
    checkpoint: Checkpoint,
}

enum Outcome {
    /// What must be written, and the accounts that were looked at.
    Computed(Vec<Update>, Vec<IdHash>),
    /// The one subject, and ids that it leads to.
    LargeAccount(IdHash, HashSet<IdHash>),
}

impl Default for Projector {
    fn default() -> Self {
        Self {
            node: new_id(),
            is_starting: true,
            waiting: None,
            left_at: None,
            backlog: Backlog::default(),
            walk: Walk::starting_after(IdHash::MIN),
            swept: HashSet::new(),
        }
    }
}

impl Projector {
    /// Projects some live changes, then some bulk ones or some of a sweep. Says whether there may be more at once.
    pub async fn step(&mut self, loader: &Arc<Loader>) -> Result<bool> {
        let (counters, head) = (state::counters(&loader.db).await?, changes::head(&loader.db).await?);
        let last_seq = head.last_change.seq;
        let apps = loader.apps_as_of(head).await?;
        let (stored, checkpoint) = checkpoint::load(loader, &apps).await?;
        let inputs = checkpoint::inputs(loader, &apps).await?;
        let live = changes::after(&loader.db, checkpoint.live, &[ChangeKind::Live], BATCH_CHANGES).await?;
        let bulk = changes::after(&loader.db, checkpoint.bulk, &ChangeKind::BULK, BATCH_BULK_CHANGES).await?;
        let batch_size = self.backlog.batch_size;
        let mut due = standings::due(&loader.db, loader.config.clock.now(), batch_size).await?;
        due.extend(checkpoint.due_again());
        // This node's reparse of the ledger ends in a sweep of its own. Another's may never end.
        let may_sweep = checkpoint.sweep.is_some()
            && !(counters.parser == reparse::parser_hash(&loader.config)
                && reparse::is_under_way(loader, &counters).await?);
        let has_work =
            !(live.is_empty() && bulk.is_empty() && due.is_empty()) || may_sweep || inputs != checkpoint.inputs;
        if !self.takes_over(loader, &checkpoint, has_work) {
            return Ok(false);
        }
        flagged::alert(loader).await?;
        if !has_work && !self.is_starting {
            return Ok(false);
        }

        let mut batch = Batch { counters, head, apps, stored, checkpoint };
        let is_outdated = batch.checkpoint.start_sweep_if_changed(inputs, checkpoint::settings(loader));
        if is_outdated || self.left_at.is_none() || batch.stored != self.left_at {
            self.walk =
                Walk::starting_after(batch.checkpoint.sweep.as_ref().map_or(IdHash::MIN, |sweep| sweep.subjects_after));
            (self.swept, self.backlog) = (HashSet::new(), Backlog::default());
        }
        // Unless this step ends well, what is remembered may be ahead of what is stored.
        self.left_at = None;
        batch.checkpoint.node.clone_from(&self.node);
        // An empty queue moves on too, or each step would search all the other's rows for one of its own.
        if live.is_empty() {
            batch.checkpoint.live = last_seq;
        }
        if bulk.is_empty() {
            batch.checkpoint.bulk = last_seq;
        }
        let (mut subjects, live_to, is_drained) = self.backlog.take(&live, BATCH_CHANGES, last_seq);
        if !is_drained {
            subjects.extend(self.newest_subjects(loader, live_to, last_seq).await?);
        }
        let (mut is_current, is_due_for_more) = (true, due.len() >= batch_size);
        if !live.is_empty() || !due.is_empty() || is_outdated || self.is_starting {
            let task = Task::new(Cause::Live, [subjects, due].concat(), Position::Live(live_to));
            is_current = self.project(loader, &mut batch, task).await?;
        }
        if is_current && is_drained && !bulk.is_empty() {
            let (subjects, bulk_to, _) = self.backlog.take(&bulk, BATCH_BULK_CHANGES, last_seq);
            let cause = match bulk[0].kind {
                ChangeKind::Import => Cause::Import,
                _ => Cause::History { predates_catalog: bulk[0].id.seq < head.catalog_seq },
            };
            is_current = self.project(loader, &mut batch, Task::new(cause, subjects, Position::Bulk(bulk_to))).await?;
        } else if is_current && is_drained && may_sweep {
            is_current = self.sweep(loader, &mut batch).await?;
        }
        if is_drained && bulk.is_empty() {
            self.backlog.forget();
        }
        if is_current {
            (self.left_at, self.is_starting) = (batch.stored, false);
        }
        Ok(!is_drained || !bulk.is_empty() || may_sweep || is_outdated || is_due_for_more)
    }

    /// Any node may project, as a commit fails if another came first. This only spares them doing the same work.
    fn takes_over(&mut self, loader: &Loader, checkpoint: &Checkpoint, has_work: bool) -> bool {
        if self.is_starting || checkpoint.node == self.node || checkpoint.node.is_empty() {
            return true;
        }
        let since = self
            .waiting
            .filter(|(batch, _)| *batch == checkpoint.commits)
            .map_or_else(Instant::now, |(_, since)| since);
        self.waiting = has_work.then_some((checkpoint.commits, since));
        let is_alike = checkpoint.settings == checkpoint::settings(loader);
        has_work && since.elapsed() >= if is_alike { TAKEOVER_DELAY } else { TAKEOVER_DELAY_WITH_OTHER_SETTINGS }
    }

    /// Of the last live changes. A buyer who comes just after a burst need not wait until all of that is projected.
    async fn newest_subjects(&self, loader: &Loader, live_to: i64, last_seq: i64) -> Result<Vec<IdHash>> {
        const SUBJECTS: usize = 25;
        let after = live_to.max(last_seq - BATCH_CHANGES as i64);
        let mut newest = changes::after(&loader.db, after, &[ChangeKind::Live], BATCH_CHANGES).await?;
        newest.reverse();
        Ok(self.backlog.unprojected(&newest).take(SUBJECTS).collect())
    }

    /// One slice of the way through every subject, and then through the standings that none of them led to.
    async fn sweep(&mut self, loader: &Arc<Loader>, batch: &mut Batch) -> Result<bool> {
        let Some(sweep) = batch.checkpoint.sweep else { return Ok(true) };
        let (subjects, next) = if sweep.subjects_after < IdHash::MAX {
            let subjects = self.walk.next_subjects(&loader.db).await?;
            let subjects_after = if subjects.is_some() { self.walk.after } else { IdHash::MAX };
            (subjects.unwrap_or_default(), Some(Sweep { subjects_after, ..sweep }))
        } else {
            let (mut unswept, mut after) = (Vec::new(), None);
            for id in standings::ids_after(&loader.db, sweep.standings_after, BATCH_STANDINGS).await? {
                if unswept.len() < self.backlog.batch_size {
                    unswept.extend((!self.swept.contains(&id)).then_some(id));
                    after = Some(id);
                }
            }
            (unswept, after.map(|standings_after| Sweep { standings_after, ..sweep }))
        };
        let is_current = self.project(loader, batch, Task::new(Cause::Sweep, subjects, Position::Sweep(next))).await?;
        if is_current && batch.checkpoint.sweep.is_none() {
            (self.walk, self.swept) = (Walk::starting_after(IdHash::MIN), HashSet::new());
            while sweep.is_first && format_1::delete_some(&loader.db).await? {}
        }
        Ok(is_current)
    }

    /// Says whether it was committed. If not, another node came first or someone was erased, and it is done again.
    async fn project(&mut self, loader: &Arc<Loader>, batch: &mut Batch, mut task: Task) -> Result<bool> {
        while let Some(subjects) = task.parts.pop() {
            let updates = match self.compute_small(loader, batch, task.cause, &mut task.parts, subjects).await? {
                Outcome::Computed(updates, _) => updates,
                Outcome::LargeAccount(subject, ids) => {
                    task.large_ids.extend(ids);
                    let updates = self.compute_large(loader, batch, &mut task, subject).await?;
                    let Some(updates) = updates else { return Ok(false) };
                    updates
                }
            };
            if task.parts.is_empty() {
                return commit::commit(loader, batch, updates, Some(task.reaches)).await;
            }
            // The next part may reach the same accounts, and must see them as they are then.
            if !updates.is_empty() && !commit::commit(loader, batch, updates, None).await? {
                return Ok(false);
            }
        }
        commit::commit(loader, batch, Vec::new(), Some(task.reaches)).await
    }

    /// Subjects that can't be taken together go back to `parts`, split.
    async fn compute_small(
        &mut self,
        loader: &Loader,
        batch: &mut Batch,
        cause: Cause,
        parts: &mut Parts,
        subjects: Vec<IdHash>,
    ) -> Result<Outcome> {
        let computed = match Group::load_if_it_fits(loader, batch.apps.clone(), &subjects).await {
            Ok(Fit::Fits(group)) => compute(loader, batch, cause, *group, &self.swept).await.map(Some),
            Ok(Fit::TooMany) => Ok(None),
            Ok(Fit::LargeAccount(ids)) => return Ok(Outcome::LargeAccount(subjects[0], ids)),
            Err(error) => Err(error),
        };
        match computed {
            Ok(Some(computed)) => {
                let (updates, accounts) = self.note(batch, cause, parts, computed);
                return Ok(Outcome::Computed(updates, accounts));
            }
            Err(Error::Corrupt(_)) if subjects.len() == 1 => {
                retry_later(loader, &mut batch.checkpoint, subjects[0]).await?
            }
            Ok(None) | Err(Error::Corrupt(_)) => parts.split(subjects),
            Err(error) => return Err(error),
        }
        Ok(Outcome::Computed(Vec::new(), Vec::new()))
    }

    /// Remembers what was worked out, so that it is not done again. Gives its updates and its accounts.
    fn note(
        &mut self,
        batch: &mut Batch,
        cause: Cause,
        parts: &mut Parts,
        computed: Computed,
    ) -> (Vec<Update>, Vec<IdHash>) {
        let Computed { group, covered, updates } = computed;
        let accounts: Vec<_> = group.accounts.keys().copied().collect();
        parts.remove(&covered);
        if cause == Cause::Live {
            batch.checkpoint.note_computed(&covered);
        }
        off_thread(group.found.facts.len(), || {
            self.backlog.note(&group, covered, cause, batch.head.last_change.seq);
            if batch.checkpoint.sweep.is_some() {
                self.walk.cover(&group);
                self.swept.extend(&accounts);
            }
        });
        if group.is_large() {
            tokio::task::spawn_blocking(move || drop(group));
        }
        (updates, accounts)
    }
}

async fn retry_later(loader: &Loader, checkpoint: &mut Checkpoint, subject: IdHash) -> Result<()> {
    tracing::error!(subject = subject.0, "an account can't be read, and its standing is passed over");
    metrics::counter!("paidup_unreadable_accounts_total").increment(1);
    standings::recheck_later(&loader.db, subject, loader.config.clock.now() + checkpoint.retry_later(subject)).await?;
    let cause =
        "A stored event can't be read, so its account is left out of the standings. The process log has the cause.";
    alerts::send(&loader.db, &loader.config, Alert::ProcessingFailed, "", cause, paths::ACCOUNTS).await
}
