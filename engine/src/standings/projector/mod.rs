//! Keeps every account's standing, and tells of each change. A batch loads some accounts once, and commits their
//! standings, versions and messages together with how far it has got, so that they can't disagree.

mod announce;
mod backlog;
mod checkpoint;
mod commit;
mod digest;
mod flagged;
mod progress;
pub(crate) mod standing;
mod task;

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
    time::{Duration, Instant},
};

use announce::{Announcer, Cause};
use backlog::Backlog;
use billing::catalog::App;
pub(crate) use checkpoint::repair_checkpoint;
use checkpoint::{Checkpoint, Sweep};
pub(crate) use progress::{behind_since, oldest_unprojected, percent_projected, settled};
use store::{
    IdHash, changes,
    changes::{Change, ChangeId, ChangeKind},
    ledger::hashes,
    new_id, off_thread, standings,
    standings::{StandingRow, format_1},
    state,
    state::Counters,
};
use task::{Position, Task};
use wire::{Alert, paths};

use crate::{
    Error, Result, alerts,
    loader::{
        Loader,
        groups::Group,
        parts::{Part, Parts},
        walk::Walk,
    },
    processing::reparse,
};

const BATCH_CHANGES: usize = 200;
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
    /// The stored checkpoint that `backlog`, `walk`, `swept` and `unfinished` belong to.
    left_at: Option<String>,
    backlog: Backlog,
    walk: Walk,
    /// The accounts that were projected since the sweep began.
    swept: HashSet<IdHash>,
    /// Bulk changes or a slice of the sweep, which made way for live changes after a large account.
    unfinished: Option<Task>,
}

/// What a batch starts from.
struct Batch {
    counters: Counters,
    last_change: ChangeId,
    apps: Arc<Vec<App>>,
    /// As it is stored, and as it will be.
    stored: Option<String>,
    checkpoint: Checkpoint,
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
            unfinished: None,
        }
    }
}

impl Projector {
    /// Projects some live changes, then some history, some of an import or some of a sweep. Says whether there may be more to do at once.
    pub async fn step(&mut self, loader: &Loader) -> Result<bool> {
        let (counters, head) = (state::counters(&loader.db).await?, changes::head(&loader.db).await?);
        let last_seq = head.last_change.seq;
        let apps = loader.apps_as_of(head).await?;
        let (stored, checkpoint) = checkpoint::load(loader, &apps).await?;
        let inputs = checkpoint::inputs(loader, &apps).await?;
        let live = changes::after(&loader.db, checkpoint.live, &[ChangeKind::Live], BATCH_CHANGES).await?;
        let bulk = changes::after(&loader.db, checkpoint.bulk, &ChangeKind::BULK, BATCH_CHANGES).await?;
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

        let mut batch = Batch { counters, last_change: head.last_change, apps, stored, checkpoint };
        let is_outdated = batch.checkpoint.start_sweep_if_changed(inputs, checkpoint::settings(loader));
        if is_outdated || self.left_at.is_none() || batch.stored != self.left_at {
            self.walk =
                Walk::starting_after(batch.checkpoint.sweep.as_ref().map_or(IdHash::MIN, |sweep| sweep.subjects_after));
            (self.swept, self.backlog, self.unfinished) = (HashSet::new(), Backlog::default(), None);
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
        let (mut is_current, mut is_drained) = (true, true);
        let is_due_for_more = due.len() >= batch_size;
        if !live.is_empty() || !due.is_empty() || is_outdated || self.is_starting {
            (is_current, is_drained) = self.project_live(loader, &mut batch, &live, due).await?;
        }
        if is_current && is_drained {
            let task = match self.unfinished.take() {
                None if !bulk.is_empty() => {
                    let (subjects, bulk_to, _) = self.backlog.take(&bulk, last_seq);
                    let cause = match bulk[0].kind {
                        ChangeKind::Import => Cause::Import,
                        _ => Cause::History { predates_catalog: bulk[0].id.seq < head.catalog_seq },
                    };
                    Some(Task::new(cause, subjects, Position::Bulk(bulk_to)))
                }
                None if may_sweep => self.next_slice(loader, &batch).await?,
                unfinished => unfinished,
            };
            if let Some(task) = task {
                is_current = self.project_in_background(loader, &mut batch, task).await?;
            }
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

    /// Says whether it was committed, and whether these were the last live changes.
    async fn project_live(
        &mut self,
        loader: &Loader,
        batch: &mut Batch,
        changes: &[Change],
        due: Vec<IdHash>,
    ) -> Result<(bool, bool)> {
        let last_seq = batch.last_change.seq;
        let (subjects, mut live_to, mut is_drained) = self.backlog.take(changes, last_seq);
        let mut task = Task::new(Cause::Live, [subjects, due].concat(), Position::Live(live_to));
        loop {
            // Every small account that is waiting goes before a large one.
            if task.parts.has_only_large_accounts() && live_to < last_seq {
                let later = changes::after(&loader.db, live_to, &[ChangeKind::Live], BATCH_CHANGES).await?;
                let subjects;
                (subjects, live_to, is_drained) = self.backlog.take(&later, last_seq);
                task.parts.add(subjects);
                task.reaches = Position::Live(live_to);
                continue;
            }
            let part = task.parts.pop();
            let is_committed = self.project(loader, batch, &mut task, part).await?;
            if !is_committed || task.parts.is_empty() {
                return Ok((is_committed, is_drained));
            }
        }
    }

    /// Says whether it was committed. What is left after one large account waits for the next step.
    async fn project_in_background(&mut self, loader: &Loader, batch: &mut Batch, mut task: Task) -> Result<bool> {
        let sweep = batch.checkpoint.sweep;
        loop {
            let part = task.parts.pop();
            let is_large = matches!(part, Some(Part::LargeAccount(_)));
            if !self.project(loader, batch, &mut task, part).await? {
                return Ok(false);
            }
            if task.parts.is_empty() {
                break;
            }
            if is_large {
                self.unfinished = Some(task);
                break;
            }
        }
        if let Some(ended) = sweep.filter(|_| batch.checkpoint.sweep.is_none()) {
            (self.walk, self.swept) = (Walk::starting_after(IdHash::MIN), HashSet::new());
            while ended.is_first && format_1::delete_some(&loader.db).await? {}
        }
        Ok(true)
    }

    /// One slice of the way through every subject, and then through the standings that none of them led to.
    async fn next_slice(&mut self, loader: &Loader, batch: &Batch) -> Result<Option<Task>> {
        let Some(sweep) = batch.checkpoint.sweep else { return Ok(None) };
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
        Ok(Some(Task::new(Cause::Sweep, subjects, Position::Sweep(next))))
    }

    /// Says whether it was committed. If not, another node came first or someone was erased, and it is done again.
    async fn project(
        &mut self,
        loader: &Loader,
        batch: &mut Batch,
        task: &mut Task,
        part: Option<Part>,
    ) -> Result<bool> {
        let mut updates = Vec::new();
        if let Some(part) = part {
            match (self.compute(loader, batch, task.cause, &mut task.parts, &part).await, part) {
                (Ok(None), _) => {}
                (Ok(Some((group, some))), _) => {
                    updates = some;
                    self.note(batch, task, group);
                }
                (Err(Error::Corrupt(_)), Part::Subjects(all)) if all.len() > 1 => task.parts.push_halves(&all),
                (Err(Error::Corrupt(_)), Part::Subjects(starts) | Part::LargeAccount(starts)) => {
                    retry_later(loader, &mut batch.checkpoint, starts[0]).await?
                }
                (Err(error), _) => return Err(error),
            }
        }
        // Each part is committed by itself, as the next may reach the same accounts and must see them as they are then.
        let reaches = task.parts.is_empty().then_some(task.reaches);
        if updates.is_empty() && reaches.is_none() {
            return Ok(true);
        }
        commit::commit(loader, batch, updates, reaches).await
    }

    /// `None` if the part has gone back to `parts`.
    async fn compute(
        &self,
        loader: &Loader,
        batch: &Batch,
        cause: Cause,
        parts: &mut Parts,
        part: &Part,
    ) -> Result<Option<(Group, Vec<standing::Update>)>> {
        let Some(mut group) = parts.load(loader, batch.apps.clone(), part).await? else { return Ok(None) };
        let (mut rows, mut asked) = (HashMap::<IdHash, StandingRow>::new(), HashSet::new());
        let mut announced = HashMap::new();
        // An account that has lost something is named only by what it had. Each one that is added may name others.
        loop {
            let emails: HashSet<_> = group.found.facts.iter().filter_map(|fact| fact.email.as_deref()).collect();
            let names = group.found.subjects.iter().copied().chain(emails.into_iter().map(hashes::email));
            let names: Vec<_> = names.filter(|name| asked.insert(*name)).collect();
            if names.is_empty() {
                break;
            }
            if batch.checkpoint.sweep.as_ref().is_some_and(|sweep| sweep.follows_format_1) {
                announced.extend(format_1::among(&loader.db, names.clone()).await?);
            }
            rows.extend(standings::among(&loader.db, names).await?.into_iter().map(|it| (it.id, it)));
            let accounts = announced.values().map(|it| &it.account).chain(rows.values().map(|it| &it.account));
            group.include(loader, accounts.cloned().collect::<Vec<_>>()).await?;
        }
        if group.is_large() {
            metrics::counter!("paidup_large_accounts_projected_total").increment(1);
        }
        let announcer = Announcer::new(loader, batch, cause, &group, &announced, &self.swept).await?;
        let updates = standing::updates(loader, &group, &rows, &announcer).await?;
        Ok(Some((group, updates)))
    }

    /// Remembers what was worked out, so that it is not done again.
    fn note(&mut self, batch: &mut Batch, task: &mut Task, group: Group) {
        let covered = group.covered();
        task.parts.remove(&covered);
        if task.cause == Cause::Live {
            batch.checkpoint.note_computed(&covered);
        }
        off_thread(group.found.facts.len(), || {
            self.backlog.note(&group, covered, task.cause, batch.last_change.seq);
            if batch.checkpoint.sweep.is_some() {
                self.walk.cover(&group);
                self.swept.extend(group.accounts.keys());
            }
            drop(group);
        });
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
