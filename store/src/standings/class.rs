//! Accounts that every filter treats alike share a class. There are few, so filters and counts are worked out on them.

use std::collections::{BTreeMap, BTreeSet};

use billing::{access::Reason, findings::FindingKind};
use serde::{Deserialize, Serialize};
use wire::{StandingCounts, StandingFilter, admits};

use super::UNLISTED;
use crate::{
    Error, Result,
    db::{Conn, Rows, sql, values},
    ledger::hashes,
};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Class {
    pub active: bool,
    pub has_owner: bool,
    /// Those that it has an entitlement to, and those that have plans.
    pub apps: Vec<AppClass>,
    pub findings: Vec<FindingKind>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct AppClass {
    pub app_key: Option<String>,
    pub active: bool,
    /// The account's plan, and its add-ons.
    pub plans: BTreeSet<String>,
    pub reasons: BTreeSet<Reason>,
}

impl Class {
    pub fn id(&self) -> i64 {
        hashes::hash("class", &self.description())
    }

    fn description(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    fn apps_within<'a>(&'a self, filter: &'a StandingFilter) -> impl Iterator<Item = &'a AppClass> {
        self.apps.iter().filter(|app| filter.admits_app(app.app_key.as_ref()))
    }

    fn is_active(&self, filter: &StandingFilter) -> bool {
        if filter.app_key.is_empty() { self.active } else { self.apps_within(filter).any(|app| app.active) }
    }

    /// But for its `q` and `ends_before`.
    pub(super) fn matches(&self, filter: &StandingFilter) -> bool {
        let has_the_app = self.apps_within(filter).any(|app| {
            let has_the_plan = match &filter.plan[..] {
                [] => !app.reasons.is_empty(),
                plans => plans.iter().any(|plan| app.plans.contains(plan)),
            };
            has_the_plan && (filter.reason.is_empty() || filter.reason.iter().any(|it| app.reasons.contains(it)))
        });
        let has_the_finding = filter.finding.is_empty()
            || self.findings.iter().any(|kind| filter.finding.iter().any(|it| it.admits(*kind)));
        // An account may have nothing yet but an open invoice.
        let asks_for_none = filter.app_key.is_empty() && filter.plan.is_empty() && filter.reason.is_empty();
        (has_the_app || asks_for_none) && has_the_finding && admits(&filter.active, &self.is_active(filter))
    }

    pub(super) fn count_into(&self, counts: &mut StandingCounts, filter: &StandingFilter, total: i64) {
        *(if self.is_active(filter) { &mut counts.active } else { &mut counts.inactive }) += total;
        counts.flagged += if self.findings.is_empty() { 0 } else { total };
        for kind in &self.findings {
            *counts.findings.entry(*kind).or_default() += total;
        }
        for reason in self.apps_within(filter).flat_map(|app| &app.reasons).collect::<BTreeSet<_>>() {
            *counts.reasons.entry(*reason).or_default() += total;
        }
        for app in self.apps_within(filter) {
            for plan in &app.plans {
                let plans = counts.plans.entry(app.app_key.clone().unwrap_or_default()).or_default();
                *plans.entry(plan.clone()).or_default() += total;
            }
        }
    }
}

/// Every class, with its id and its number of accounts.
pub(super) async fn all(conn: &mut Conn) -> Result<Vec<(i64, i64, Class)>> {
    let rows: Vec<(i64, i64, Vec<u8>)> = sql("select id, total, description from standing_classes").all(conn).await?;
    let read = |(id, total, description): &(i64, i64, Vec<u8>)| {
        Ok((*id, *total, serde_json::from_slice(description).map_err(Error::corrupt)?))
    };
    let mut classes: Vec<(_, _, Class)> = rows.iter().map(read).collect::<Result<_>>()?;
    // An installation that asks by customer or email names no owners, and nothing is wrong with that.
    if !classes.iter().any(|(.., class)| class.has_owner) {
        classes.iter_mut().for_each(|(.., class)| class.findings.retain(|kind| *kind != FindingKind::NoOwner));
    }
    Ok(classes)
}

/// Changes to the classes' totals that are not saved yet.
#[derive(Default)]
pub(super) struct Moves(BTreeMap<i64, (i64, String)>);

impl Moves {
    /// Gives the id of `to`.
    pub fn add(&mut self, from: Option<i64>, to: Option<&Class>) -> i64 {
        if let Some(from) = from.filter(|from| *from != UNLISTED) {
            self.0.entry(from).or_default().0 -= 1;
        }
        let Some(class) = to else { return UNLISTED };
        let id = class.id();
        let entry = self.0.entry(id).or_default();
        *entry = (entry.0 + 1, class.description());
        id
    }

    pub async fn save(self, tx: &mut Conn) -> Result<()> {
        let has_shrunk = self.0.values().any(|(change, _)| *change < 0);
        let mut rows = Rows::new("standing_classes", "id, total, description");
        for (id, (change, description)) in self.0.into_iter().filter(|(_, (change, _))| *change != 0) {
            rows.push(values![id, change, description.into_bytes()]);
        }
        rows.insert(tx, "on conflict (id) do update set total = standing_classes.total + excluded.total").await?;
        if has_shrunk {
            sql("delete from standing_classes where total <= 0").run(tx).await?;
        }
        Ok(())
    }
}
