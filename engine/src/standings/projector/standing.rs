//! One account's standing, worked out from its group.

use std::collections::{BTreeMap, HashMap};

use billing::{
    Time,
    access::{Access, Lookup},
    findings::{Finding, FindingKind, findings, renewal_overdue_at},
    plan::PlanKind,
};
use store::{
    IdHash,
    catalog::orgs,
    channels::Priority,
    ledger::hashes,
    off_thread,
    standings::{AppClass, Class, Record, StandingRow, dismissals},
};
use wire::{Standing, TrialEnding};

use super::{announce::Announcer, digest::digest, references::References, subscription, trials};
use crate::{
    Error, Result,
    loader::{
        Loader,
        buyers::{Buyers, company},
        groups::Group,
    },
};

/// A standing that is not as it is stored.
pub(super) struct Update {
    pub record: Record,
    /// Its version rises.
    pub has_changed: bool,
    /// The answer to tell of.
    pub announcement: Option<(Access, Priority)>,
    pub ending_trials: Vec<TrialEnding>,
}

pub(super) async fn updates(
    loader: &Loader,
    group: &Group,
    rows: &HashMap<IdHash, StandingRow>,
    announcer: &Announcer<'_>,
) -> Result<Vec<Update>> {
    let dismissed = dismissals::of(&loader.db, group.accounts.keys().copied().collect()).await?;
    let org_ids = group.accounts.values().filter(|it| matches!(it, Lookup::Org(_))).map(|it| it.value().to_owned());
    let org_names = orgs::names_of(&loader.db, org_ids.collect()).await?;
    off_thread(group.found.facts.len(), || {
        let (answers, rules, buyers) = (group.answers(), group.rules(), Buyers::new(&group.found.facts, group.rules()));
        let references = References::new(&group.found.facts, rules);
        let mut invoices = by_account(group.open_invoices.iter().map(|it| (it.account(), it)));
        let mut subscriptions =
            by_account(group.subscriptions.iter().filter_map(|it| Some((it.entitlements.first()?.account(), it))));
        let mut updates = Vec::new();
        for (&id, account) in &group.accounts {
            let (access, old) = (group.answer(&answers, account), rows.get(&id));
            let own: Vec<_> = access.entitlements.iter().filter(|it| it.account() == *account).collect();
            let invoices = invoices.remove(account).unwrap_or_default();
            let subscriptions = subscriptions.remove(account).unwrap_or_default();
            let never_had_access = own.is_empty() && old.is_none() && !announcer.was_announced(account);
            if never_had_access && invoices.is_empty() {
                continue;
            }
            let mut findings = findings(&own, &invoices, rules, group.now);
            findings.retain(|finding| !dismissed.hides(id, finding));
            let overdue = own.iter().filter_map(|it| renewal_overdue_at(it, rules)).filter(|at| *at > group.now);
            let overdue = overdue.chain(invoices.iter().filter_map(|it| it.changes_at(group.now)));
            let recheck_at = overdue.chain(access.changes_at()).chain(trials::next_due(&own, group.now)).min();
            let ending_trials = trials::due(account, &own, &rules.catalog.apps, group.now);
            let class = (!own.is_empty() || !invoices.is_empty()).then(|| class(account, &access, &findings));
            let flags = findings.iter().fold(0, |flags, finding| flags | flag(finding.kind));
            let flagged_at = old.and_then(|it| it.flagged_at).filter(|_| flags != 0);
            let flagged_at = flagged_at.or((flags & !old.map_or(0, |it| it.flags) != 0).then_some(group.now));

            let (emails, buyer_names) = buyers.of(&access, &invoices);
            let org_name =
                org_names.get(account.value()).filter(|_| matches!(account, Lookup::Org(_))).map(String::as_str);
            let names = emails.iter().chain(&buyer_names).copied().chain(org_name).chain([account.value()]);
            let search = references.search_text(&access, &invoices, names);
            let (email, name) = (
                emails.first().map(|it| (*it).to_owned()),
                buyer_names.first().copied().or(org_name).map(str::to_owned),
            );

            let (digest, ends) = (digest(&access), ends(&access));
            let has_changed = old.is_none_or(|old| old.digest != digest);
            let is_announced =
                has_changed && !never_had_access && announcer.should_announce(id, account, &access, digest, old);
            let priority = is_announced.then(|| priority(announcer.is_live(id, &access), class.as_ref(), old));
            let company = company(subscriptions.iter().copied(), &invoices);
            let listed =
                subscriptions.iter().filter_map(|it| subscription::row(it, &rules.catalog.apps, &buyers).transpose());
            let subscriptions = listed.collect::<Result<Vec<_>>>()?;
            let standing = Standing { account: account.clone(), email, name, company, version: 0, access, findings };
            let document = serde_json::to_string(&standing).map_err(Error::internal)?;
            let trial_ends: String = ending_trials.iter().map(|it| format!(" {}", it.ends_at)).collect();
            let listed = subscriptions.iter().fold(0, |all, it| all ^ it.content);
            let content =
                hashes::hash(&format!("{recheck_at:?} {} {search}{trial_ends} {listed}", class.is_some()), &document);
            if old.is_some_and(|old| old.content == content) {
                continue;
            }
            let row = StandingRow {
                id,
                account: standing.account,
                class: 0,
                version: 0,
                digest,
                content,
                flags,
                flagged_at,
                recheck_at,
                history_run: announcer.history_run(is_announced, old),
            };
            let (old_class, document) = (old.map(|it| it.class), document.into_bytes());
            let record = Record { row, old_class, class, search, ends, document, subscriptions };
            let announcement = priority.map(|it| (standing.access, it));
            updates.push(Update { record, has_changed, announcement, ending_trials });
        }
        Ok(updates)
    })
}

fn by_account<T>(all: impl Iterator<Item = (Lookup, T)>) -> HashMap<Lookup, Vec<T>> {
    let mut grouped = HashMap::<_, Vec<_>>::new();
    all.for_each(|(account, it)| grouped.entry(account).or_default().push(it));
    grouped
}

/// A wave of renewals or of expiries must not hold up the buyer who has just got access or another plan.
fn priority(is_live: bool, class: Option<&Class>, old: Option<&StandingRow>) -> Priority {
    match class {
        _ if !is_live => Priority::Bulk,
        Some(class) if class.active && old.is_none_or(|old| old.class != class.id()) => Priority::High,
        _ => Priority::Normal,
    }
}

pub(super) fn flag(kind: FindingKind) -> i64 {
    1 << kind as i64
}

fn class(account: &Lookup, access: &Access, findings: &[Finding]) -> Class {
    let mut apps = BTreeMap::<Option<&String>, AppClass>::new();
    for (key, app) in &access.apps {
        apps.entry(Some(key)).or_default().plans.extend(app.plan.clone());
    }
    for entitlement in &access.entitlements {
        let app = apps.entry(entitlement.app_key.as_ref()).or_default();
        app.active |= entitlement.unlocks();
        app.reasons.insert(entitlement.reason);
        let add_ons = entitlement.terms.plans.iter().filter(|plan| entitlement.active && plan.kind == PlanKind::AddOn);
        app.plans.extend(add_ons.map(|plan| plan.key.clone()));
    }
    Class {
        active: access.active,
        has_owner: matches!(account, Lookup::Org(_)),
        apps: apps.into_iter().map(|(key, app)| AppClass { app_key: key.cloned(), ..app }).collect(),
        findings: findings.iter().map(|it| it.kind).collect(),
    }
}

/// When each app is lost, if nothing more arrives.
fn ends(access: &Access) -> Vec<(Option<String>, Time)> {
    let mut ends = BTreeMap::new();
    for entitlement in access.entitlements.iter().filter(|it| it.unlocks()) {
        let end = ends.entry(&entitlement.app_key).or_insert(Time::MIN);
        *end = entitlement.until.unwrap_or(Time::MAX).max(*end);
    }
    ends.into_iter().filter(|(_, end)| *end < Time::MAX).map(|(app_key, end)| (app_key.clone(), end)).collect()
}
