//! Keeps every account's standing, and tells of each change. A round gathers some accounts once, and commits their
//! standings, versions and messages together with how far it has got, so that they can't disagree.

mod backlog;
mod commit;
mod digest;
mod flagged;
mod news;
mod progress;
pub(crate) mod standing;

use std::collections::HashMap;
use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;
use std::time::Instant;

use backlog::Backlog;
use billing::catalog::App;
use news::Cause;
use news::Judge;
use progress::Progress;
use progress::Sweep;
pub(crate) use progress::percent_projected;
pub(crate) use progress::repair_checkpoint;
pub(crate) use progress::settled;
use store::changes;
use store::changes::ChangeId;
use store::changes::ChangeKind;
use store::ledger::names;
use store::new_id;
use store::standings;
use store::standings::Known;
use store::standings::format_1;
use store::state;
use store::state::Counters;
use wire::Alert;
use wire::paths;

use crate::Error;
use crate::Result;
use crate::alerts;
use crate::loader::Loader;
use crate::loader::groups::Group;
use crate::loader::walk::Parts;
use crate::loader::walk::Walk;
use crate::processing::reparse;

const ROUND_ROWS: usize = 200;
const STANDINGS_A_ROUND: usize = 4000;
/// How long work must wait before this node takes it from the node that did the last: with equal settings, or not.
const PATIENCE: [Duration; 2] = [Duration::from_secs(5), Duration::from_secs(30)];

pub(crate) struct Projector {
    node: String,
    /// The node that started last has the newest settings, so it takes over at once.
    is_starting: bool,
    /// A round of another node's, and since when work has been waiting after it.
    waiting: Option<(i64, Instant)>,
    /// The stored checkpoint that `backlog`, `walk` and `swept` belong to.
    left_at: Option<String>,
    backlog: Backlog,
    walk: Walk,
    /// The accounts that were projected since the sweep began.
    swept: HashSet<i64>,
}

/// What a round starts from.
struct Round {
    counters: Counters,
    last_change: ChangeId,
    apps: Arc<Vec<App>>,
    /// As it is stored, and as it will be.
    stored: Option<String>,
    progress: Progress,
}

impl Default for Projector {
    fn default() -> Self {
        Self {
            node: new_id(),
            is_starting: true,
            waiting: None,
            left_at: None,
            backlog: Backlog::default(),
            walk: Walk::starting_after(i64::MIN),
            swept: HashSet::new(),
        }
    }
}

impl Projector {
    /// Projects some news, then some of the backlog. Says whether there may be more to do at once.
    pub async fn step(&mut self, loader: &Loader) -> Result<bool> {
        let (counters, head) = (state::counters(&loader.db).await?, changes::head(&loader.db).await?);
        let last_seq = head.last_change.seq;
        let apps = loader.apps_as_of(head).await?;
        let (stored, progress) = progress::load(loader, &apps).await?;
        let inputs = progress::inputs(loader, &apps).await?;
        let news = changes::after(&loader.db, progress.news, Some(ChangeKind::Live), ROUND_ROWS).await?;
        let history = changes::after(&loader.db, progress.history, Some(ChangeKind::History), ROUND_ROWS).await?;
        let room = self.backlog.room;
        let mut due = standings::due(&loader.db, loader.config.clock.now(), room).await?;
        due.extend(progress.due_again());
        // This node's reading of the ledger ends in a sweep of its own. Another's may never end.
        let may_sweep = progress.sweep.is_some()
            && !(counters.parser == reparse::own(&loader.config) && reparse::is_under_way(loader, &counters).await?);
        let has_work =
            !(news.is_empty() && history.is_empty() && due.is_empty()) || may_sweep || inputs != progress.inputs;
        if !self.takes_over(loader, &progress, has_work) {
            return Ok(false);
        }
        flagged::alert(loader).await?;
        if !has_work && !self.is_starting {
            return Ok(false);
        }

        let mut round = Round { counters, last_change: head.last_change, apps, stored, progress };
        let is_outdated = round.progress.start_sweep_if_changed(inputs, progress::settings(loader));
        if is_outdated || self.left_at.is_none() || round.stored != self.left_at {
            self.walk =
                Walk::starting_after(round.progress.sweep.as_ref().map_or(i64::MIN, |sweep| sweep.subjects_after));
            (self.swept, self.backlog) = (HashSet::new(), Backlog::default());
        }
        // Unless this step ends well, what is remembered may be ahead of what is stored.
        self.left_at = None;
        round.progress.node.clone_from(&self.node);
        if history.is_empty() {
            round.progress.history = last_seq;
        }
        let (mut subjects, news_to, is_drained) = self.backlog.take_news(&news, last_seq);
        subjects.extend(&due);
        subjects.sort_unstable();
        subjects.dedup();
        let mut is_current = true;
        if !subjects.is_empty() || !news.is_empty() || is_outdated || self.is_starting {
            is_current = self.project(loader, &mut round, Cause::News, subjects, |it| it.news = news_to).await?;
        }
        if is_current && is_drained && !history.is_empty() {
            let (subjects, history_to, _) = self.backlog.take_history(&history, last_seq);
            let predates_catalog = history[0].id.seq < head.catalog_seq;
            let cause = Cause::History { predates_catalog };
            is_current = self.project(loader, &mut round, cause, subjects, |it| it.history = history_to).await?;
        } else if is_current && is_drained && may_sweep {
            is_current = self.sweep(loader, &mut round).await?;
        }
        if is_drained && history.is_empty() {
            self.backlog.forget();
        }
        if is_current {
            (self.left_at, self.is_starting) = (round.stored, false);
        }
        Ok(!is_drained || !history.is_empty() || may_sweep || is_outdated || due.len() >= room)
    }

    /// Any node may project, as a commit fails if another came first. This only spares them doing the same work.
    fn takes_over(&mut self, loader: &Loader, progress: &Progress, has_work: bool) -> bool {
        if self.is_starting || progress.node == self.node || progress.node.is_empty() {
            return true;
        }
        let since =
            self.waiting.filter(|(round, _)| *round == progress.round).map_or_else(Instant::now, |(_, since)| since);
        self.waiting = has_work.then_some((progress.round, since));
        has_work && since.elapsed() >= PATIENCE[usize::from(progress.settings != progress::settings(loader))]
    }

    /// One slice of the way through every subject, and then through the standings that none of them led to.
    async fn sweep(&mut self, loader: &Loader, round: &mut Round) -> Result<bool> {
        let Some(sweep) = round.progress.sweep else { return Ok(true) };
        let (subjects, next) = if sweep.subjects_after < i64::MAX {
            let subjects = self.walk.next_subjects(&loader.db).await?;
            let subjects_after = if subjects.is_some() { self.walk.after } else { i64::MAX };
            (subjects.unwrap_or_default(), Some(Sweep { subjects_after, ..sweep }))
        } else {
            let (mut unswept, mut after) = (Vec::new(), None);
            for id in standings::ids_after(&loader.db, sweep.standings_after, STANDINGS_A_ROUND).await? {
                if unswept.len() < self.backlog.room {
                    unswept.extend((!self.swept.contains(&id)).then_some(id));
                    after = Some(id);
                }
            }
            (unswept, after.map(|standings_after| Sweep { standings_after, ..sweep }))
        };
        let is_current = self.project(loader, round, Cause::Sweep, subjects, |it| it.sweep = next).await?;
        if is_current && round.progress.sweep.is_none() {
            (self.walk, self.swept) = (Walk::starting_after(i64::MIN), HashSet::new());
            while sweep.is_first && format_1::delete_some(&loader.db).await? {}
        }
        Ok(is_current)
    }

    /// Says whether it was committed. If not, another node came first or someone was erased, and it is done again.
    async fn project(
        &mut self,
        loader: &Loader,
        round: &mut Round,
        cause: Cause,
        subjects: Vec<i64>,
        advance: impl FnOnce(&mut Progress),
    ) -> Result<bool> {
        let (mut parts, mut updates) = (Parts::of(subjects), Vec::new());
        while let Some(mut subjects) = parts.pop() {
            match self.work_out(loader, round, cause, &subjects).await {
                Ok(Some((group, some))) => {
                    updates = some;
                    subjects.extend(parts.take_covered(&group));
                    self.note(round, cause, &subjects, &group);
                }
                Ok(None) => parts.push_halves(subjects),
                Err(Error::Corrupt(_)) if subjects.len() > 1 => parts.push_halves(subjects),
                Err(Error::Corrupt(_)) => pass_over(loader, &mut round.progress, subjects[0]).await?,
                Err(error) => return Err(error),
            }
            // The next part may reach the same accounts, and must see them as they are then.
            if !parts.is_empty()
                && !updates.is_empty()
                && !commit::commit(loader, round, std::mem::take(&mut updates), |_| {}).await?
            {
                return Ok(false);
            }
        }
        commit::commit(loader, round, updates, advance).await
    }

    /// `None` if the subjects must be taken in smaller parts.
    async fn work_out(
        &self,
        loader: &Loader,
        round: &Round,
        cause: Cause,
        subjects: &[i64],
    ) -> Result<Option<(Group, Vec<standing::Update>)>> {
        let Some(mut group) = Group::gather_if_it_fits(loader, round.apps.clone(), subjects).await? else {
            return Ok(None);
        };
        let (mut known, mut asked) = (HashMap::<i64, Known>::new(), HashSet::new());
        let mut told = HashMap::new();
        // An account that has lost something is named only by what it had. Each one that is added may name others.
        loop {
            let emails: HashSet<_> = group.found.facts.iter().filter_map(|fact| fact.email.as_deref()).collect();
            let names = group.found.subjects.iter().copied().chain(emails.into_iter().map(names::email));
            let names: Vec<_> = names.filter(|name| asked.insert(*name)).collect();
            if names.is_empty() {
                break;
            }
            if round.progress.sweep.as_ref().is_some_and(|sweep| sweep.follows_format_1) {
                told.extend(format_1::among(&loader.db, names.clone()).await?);
            }
            known.extend(standings::among(&loader.db, names).await?.into_iter().map(|it| (it.id, it)));
            let accounts = told.values().map(|it| &it.account).chain(known.values().map(|it| &it.account));
            group.include(loader, accounts.cloned().collect::<Vec<_>>()).await?;
        }
        let judge = Judge::new(loader, round, cause, &group, &told, &self.swept).await?;
        let updates = standing::updates(loader, &group, &known, &judge).await?;
        Ok(Some((group, updates)))
    }

    /// Remembers what was worked out, so that it is not done again.
    fn note(&mut self, round: &mut Round, cause: Cause, subjects: &[i64], group: &Group) {
        self.backlog.note(subjects, group, cause, round.last_change.seq);
        if cause == Cause::News {
            round.progress.note_worked_out(subjects);
        }
        if round.progress.sweep.is_some() {
            self.walk.cover(group);
            self.swept.extend(group.accounts.keys());
        }
    }
}

async fn pass_over(loader: &Loader, progress: &mut Progress, subject: i64) -> Result<()> {
    tracing::error!(subject, "an account can't be read, and its standing is passed over");
    metrics::counter!("paidup_unreadable_accounts_total").increment(1);
    standings::recheck_later(&loader.db, subject, loader.config.clock.now() + progress.pass_over(subject)).await?;
    let cause =
        "A stored event can't be read, so its account is left out of the standings. The process log has the cause.";
    alerts::send(&loader.db, &loader.config, Alert::ProcessingFailed, "", cause, paths::ACCOUNTS).await
}
