//! Whether a change to a standing is news. Loaded history is not, nor is working out an old answer for the first time.
//! In doubt it is: a message too many does no harm, and one too few leaves an app's copy wrong.

use std::collections::HashMap;
use std::collections::HashSet;
use std::sync::Arc;

use billing::Time;
use billing::access::Access;
use billing::access::Entitlement;
use billing::access::Lookup;
use store::changes;
use store::changes::ChangeKind;
use store::ledger::names;
use store::off_thread;
use store::standings::Known;
use store::standings::format_1;
use store::standings::format_1::Told;

use super::ROUND_ROWS;
use super::Round;
use super::digest::digest;
use super::progress;
use super::progress::Sweep;
use crate::Result;
use crate::loader::Loader;
use crate::loader::groups::Answers;
use crate::loader::groups::Group;

/// Why a round's accounts are looked at.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cause {
    /// Events, links, grants, or the clock.
    News,
    History {
        predates_catalog: bool,
    },
    Sweep,
}

pub(super) struct Judge<'a> {
    cause: Cause,
    now: Time,
    sweep: Option<Sweep>,
    swept: &'a HashSet<i64>,
    /// What changes that are not projected yet have touched. `None` if that is too much to tell.
    pending_news: Option<HashSet<i64>>,
    pending_history: HashSet<i64>,
    /// The digests of the accounts under the catalog before the sweep, if that was another.
    before_catalog: Option<HashMap<i64, i64>>,
    /// Accounts with something that format 1 told otherwise, and with something that it never told of.
    corrected: HashSet<Lookup>,
    untold: HashSet<Lookup>,
}

impl<'a> Judge<'a> {
    /// To be made after `group` is gathered, so that every event in it is either pending here or was projected before.
    pub async fn new(
        loader: &Loader,
        round: &Round,
        cause: Cause,
        group: &Group,
        told: &HashMap<i64, Told>,
        swept: &'a HashSet<i64>,
    ) -> Result<Self> {
        let (progress, sweep) = (&round.progress, round.progress.sweep);
        let (mut pending_news, mut pending_history, mut before_catalog) = (None, HashSet::new(), None);
        if cause != Cause::News {
            let rows = changes::after(&loader.db, progress.news, Some(ChangeKind::Live), ROUND_ROWS).await?;
            pending_news = (rows.len() < ROUND_ROWS)
                .then(|| with_holders(rows.iter().flat_map(|row| row.touched.all()).collect(), group));
        }
        if cause == Cause::Sweep {
            let rows = changes::after(&loader.db, progress.history, Some(ChangeKind::History), ROUND_ROWS).await?;
            pending_history = rows.iter().flat_map(|row| row.touched.all()).collect();
        }
        if sweep.is_some()
            && let Some(apps) = Some(progress::swept_apps(&loader.db).await?).filter(|apps| *apps != *round.apps)
        {
            let apps = Arc::new(apps);
            let entitlements = group.under(apps.clone());
            let digests = || {
                let answers = Answers::new(&entitlements, &apps);
                group.accounts.iter().map(|(id, account)| (*id, digest(&answers.of(account)))).collect()
            };
            before_catalog = Some(off_thread(entitlements.len(), digests));
        }
        let (corrected, untold) = match sweep {
            Some(sweep) if sweep.follows_format_1 => compare_with_format_1(group, told),
            _ => Default::default(),
        };
        Ok(Self {
            cause,
            now: group.now,
            sweep,
            swept,
            pending_news,
            pending_history,
            before_catalog,
            corrected,
            untold,
        })
    }

    /// Of an account whose digest differs from that of `old`.
    pub fn is_news(&self, id: i64, account: &Lookup, access: &Access, digest: i64, old: Option<&Known>) -> bool {
        let is_touched = |names: &HashSet<i64>| {
            let own = access.entitlements.iter().flat_map(|it| [Some(it.holding_id()), it.customer_id.as_deref()]);
            !names.is_empty() && (names.contains(&id) || own.flatten().any(|name| names.contains(&names::id(name))))
        };
        let by_catalog = self.before_catalog.as_ref().is_some_and(|digests| digests.get(&id) != Some(&digest));
        let is_history = matches!(self.cause, Cause::History { .. }) || is_touched(&self.pending_history);
        let by_news = self.pending_news.as_ref().is_none_or(is_touched);
        let Some(old) = old else {
            return match self.sweep {
                Some(sweep) if sweep.follows_format_1 => {
                    by_catalog || self.corrected.contains(account) || !is_history && self.untold.contains(account)
                }
                _ if by_news => true,
                _ if is_history => by_catalog && self.cause == Cause::History { predates_catalog: true },
                sweep => by_catalog || !sweep.is_some_and(|sweep| sweep.is_first),
            };
        };
        let awaits_sweep = self.sweep.is_some() && !self.swept.contains(&id);
        by_news || !is_history || awaits_sweep || old.recheck_at.is_some_and(|at| at <= self.now)
    }

    /// Whether an account that has nothing, and no standing, was told that it had something.
    pub fn was_told(&self, account: &Lookup) -> bool {
        self.corrected.contains(account)
    }
}

/// Adds whoever may have held what `touched` names. News that takes a subscription away doesn't name its old owner.
fn with_holders(mut touched: HashSet<i64>, group: &Group) -> HashSet<i64> {
    if touched.is_empty() {
        return touched;
    }
    // Twice, as the owner may be named by a customer or a payment that the first pass leads to.
    for fact in group.found.facts.iter().chain(&group.found.facts) {
        let mut own = [Some(fact.subject()), fact.subscription_id()].into_iter().flatten();
        if own.any(|id| touched.contains(&names::id(id))) {
            let others = [fact.customer_id.as_deref(), fact.subscription_id(), fact.transaction_id()];
            touched.extend(others.into_iter().flatten().map(names::id));
            touched.extend(fact.claims.owners().map(names::org).chain(fact.email.as_deref().map(names::email)));
        }
    }
    touched
}

fn compare_with_format_1(group: &Group, told: &HashMap<i64, Told>) -> (HashSet<Lookup>, HashSet<Lookup>) {
    let mut holdings = HashMap::<i64, Vec<&Entitlement>>::new();
    for entitlement in &group.entitlements {
        holdings.entry(names::id(entitlement.holding_id())).or_default().push(entitlement);
    }
    let gone = told.iter().filter(|(subject, _)| !holdings.contains_key(subject));
    let (mut corrected, mut untold): (HashSet<_>, _) =
        (gone.map(|(_, it)| it.account.clone()).collect(), HashSet::new());
    for (subject, entitlements) in &holdings {
        let account = entitlements[0].account();
        match told.get(subject) {
            Some(told) if told.digest == format_1::digest(&account, entitlements) => {}
            Some(told) => corrected.extend([told.account.clone(), account]),
            None => drop(untold.insert(account)),
        }
    }
    (corrected, untold)
}
