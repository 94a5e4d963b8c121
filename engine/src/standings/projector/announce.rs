//! Whether apps are told of a change to a standing. They are not told of the accounts that imported history brings, or
//! of an old answer that is worked out for the first time. In doubt they are: a message too many does no harm, and one
//! too few leaves an app's copy wrong.

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use billing::{
    Time,
    access::{Access, Entitlement, Lookup},
};
use store::{
    IdHash, changes,
    changes::ChangeKind,
    ledger::hashes,
    off_thread,
    standings::{StandingRow, format_1, format_1::Announced, history_run},
};

use super::{BATCH_CHANGES, Batch, checkpoint, checkpoint::Sweep, digest::digest};
use crate::{
    Result,
    loader::{
        Loader,
        groups::{Answers, Group},
    },
};

/// Why a batch's accounts are looked at.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cause {
    /// Events, links, grants, or the clock.
    Live,
    History {
        predates_catalog: bool,
    },
    Import,
    Sweep,
}

pub(super) struct Announcer<'a> {
    cause: Cause,
    now: Time,
    sweep: Option<Sweep>,
    swept: &'a HashSet<IdHash>,
    /// What changes that are not projected yet have touched. `None` if that is too much to tell.
    pending_live: Option<HashSet<IdHash>>,
    pending_imports: Option<HashSet<IdHash>>,
    pending_history: HashSet<IdHash>,
    history_run: i64,
    /// The digests of the accounts under the catalog before the sweep, if that was another.
    before_catalog: Option<HashMap<IdHash, i64>>,
    /// Accounts with something that format 1 announced otherwise, and with something that it never announced of.
    corrected: HashSet<Lookup>,
    unannounced: HashSet<Lookup>,
}

impl<'a> Announcer<'a> {
    /// To be made after `group` is loaded, so that every event in it is either pending here or was projected before.
    pub async fn new(
        loader: &Loader,
        batch: &Batch,
        cause: Cause,
        group: &Group,
        announced: &HashMap<IdHash, Announced>,
        swept: &'a HashSet<IdHash>,
    ) -> Result<Self> {
        let (checkpoint, sweep) = (&batch.checkpoint, batch.checkpoint.sweep);
        let (mut pending_live, mut pending_imports) = (None, None);
        let (mut pending_history, mut before_catalog) = (HashSet::new(), None);
        if cause != Cause::Live {
            pending_live = pending(loader, checkpoint.live, ChangeKind::Live, group).await?;
        }
        if !matches!(cause, Cause::Live | Cause::Import) {
            pending_imports = pending(loader, checkpoint.bulk, ChangeKind::Import, group).await?;
        }
        if cause == Cause::Sweep {
            let rows = changes::after(&loader.db, checkpoint.bulk, &[ChangeKind::History], BATCH_CHANGES).await?;
            pending_history = rows.iter().flat_map(|row| row.touched.all()).collect();
        }
        if sweep.is_some()
            && let Some(apps) = Some(checkpoint::swept_apps(&loader.db).await?).filter(|apps| *apps != *batch.apps)
        {
            let apps = Arc::new(apps);
            let entitlements = group.under(apps.clone());
            let digests = || {
                let answers = Answers::new(&entitlements, &apps);
                group.accounts.iter().map(|(id, account)| (*id, digest(&answers.of(account)))).collect()
            };
            before_catalog = Some(off_thread(entitlements.len(), digests));
        }
        // What is live is announced, so it needs none.
        let history_run = if cause == Cause::Live { 0 } else { history_run::current(&loader.db).await? };
        let (corrected, unannounced) = match sweep {
            Some(sweep) if sweep.follows_format_1 => compare_with_format_1(group, announced),
            _ => Default::default(),
        };
        Ok(Self {
            cause,
            now: group.now,
            sweep,
            swept,
            pending_live,
            pending_imports,
            pending_history,
            history_run,
            before_catalog,
            corrected,
            unannounced,
        })
    }

    /// Of an account whose digest differs from that of `old`.
    pub fn should_announce(
        &self,
        id: IdHash,
        account: &Lookup,
        access: &Access,
        digest: i64,
        old: Option<&StandingRow>,
    ) -> bool {
        let is_touched = |names: &HashSet<IdHash>| touches(names, id, access);
        let by_catalog = self.before_catalog.as_ref().is_some_and(|digests| digests.get(&id) != Some(&digest));
        let is_history = matches!(self.cause, Cause::History { .. }) || is_touched(&self.pending_history);
        let by_news = [&self.pending_live, &self.pending_imports].iter().any(|it| it.as_ref().is_none_or(is_touched));
        let Some(old) = old else {
            return match self.sweep {
                Some(sweep) if sweep.follows_format_1 => {
                    by_catalog || self.corrected.contains(account) || !is_history && self.unannounced.contains(account)
                }
                _ if by_news => true,
                _ if is_history => by_catalog && self.cause == Cause::History { predates_catalog: true },
                sweep => by_catalog || !sweep.is_some_and(|sweep| sweep.is_first),
            };
        };
        let awaits_sweep = self.sweep.is_some() && !self.swept.contains(&id);
        let was_known = old.history_run == 0 || old.history_run != self.history_run;
        by_news || !is_history || was_known || awaits_sweep || old.recheck_at.is_some_and(|at| at <= self.now)
    }

    /// What a standing keeps as its [`StandingRow::history_run`].
    pub fn history_run(&self, is_announced: bool, old: Option<&StandingRow>) -> i64 {
        if is_announced { 0 } else { old.map_or(self.history_run, |old| old.history_run) }
    }

    /// Whether a change to it may come from a live one, and not only from a sweep, an import or history.
    pub fn is_live(&self, id: IdHash, access: &Access) -> bool {
        self.pending_live.as_ref().is_none_or(|names| touches(names, id, access))
    }

    /// Whether an account that has nothing, and no standing, was announced that it had something.
    pub fn was_announced(&self, account: &Lookup) -> bool {
        self.corrected.contains(account)
    }
}

async fn pending(loader: &Loader, after: i64, kind: ChangeKind, group: &Group) -> Result<Option<HashSet<IdHash>>> {
    let rows = changes::after(&loader.db, after, &[kind], BATCH_CHANGES).await?;
    let touched = || with_holders(rows.iter().flat_map(|row| row.touched.all()).collect(), group);
    Ok((rows.len() < BATCH_CHANGES).then(|| off_thread(group.found.facts.len(), touched)))
}

fn touches(names: &HashSet<IdHash>, id: IdHash, access: &Access) -> bool {
    let own = access.entitlements.iter().flat_map(|it| [Some(it.holding_id()), it.customer_id.as_deref()]);
    !names.is_empty() && (names.contains(&id) || own.flatten().any(|name| names.contains(&hashes::id(name))))
}

/// Adds whoever may have held what `touched` names. A change that takes a subscription away doesn't name its old owner.
fn with_holders(mut touched: HashSet<IdHash>, group: &Group) -> HashSet<IdHash> {
    if touched.is_empty() {
        return touched;
    }
    // Twice, as the owner may be named by a customer or a payment that the first pass leads to.
    for fact in group.found.facts.iter().chain(&group.found.facts) {
        let mut own = [Some(fact.subject()), fact.subscription_id()].into_iter().flatten();
        if own.any(|id| touched.contains(&hashes::id(id))) {
            let others = [fact.customer_id.as_deref(), fact.subscription_id(), fact.transaction_id()];
            touched.extend(others.into_iter().flatten().map(hashes::id));
            touched.extend(fact.claims.owners().map(hashes::org).chain(fact.email.as_deref().map(hashes::email)));
        }
    }
    touched
}

fn compare_with_format_1(group: &Group, announced: &HashMap<IdHash, Announced>) -> (HashSet<Lookup>, HashSet<Lookup>) {
    let mut holdings = HashMap::<IdHash, Vec<&Entitlement>>::new();
    for entitlement in &group.entitlements {
        holdings.entry(hashes::id(entitlement.holding_id())).or_default().push(entitlement);
    }
    let gone = announced.iter().filter(|(subject, _)| !holdings.contains_key(subject));
    let (mut corrected, mut unannounced): (HashSet<_>, _) =
        (gone.map(|(_, it)| it.account.clone()).collect(), HashSet::new());
    for (subject, entitlements) in &holdings {
        let account = entitlements[0].account();
        match announced.get(subject) {
            Some(announced) if announced.digest == format_1::digest(&account, entitlements) => {}
            Some(announced) => corrected.extend([announced.account.clone(), account]),
            None => drop(unannounced.insert(account)),
        }
    }
    (corrected, unannounced)
}
