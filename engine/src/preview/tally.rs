//! Adds up what differs, account by account.

use std::collections::{BTreeSet, HashSet};

use billing::{
    Time,
    access::{Access, Entitlement, Lookup, Rules, Side, differences},
    catalog::App,
    findings::{Finding, findings},
};
use store::{Db, IdHash, catalog::orgs, ledger::hashes};
use wire::{AccountChange, Impact};

use super::words::{describe, moves};
use crate::{
    Result,
    loader::{
        buyers::Buyers,
        groups::{Answers, Group},
    },
};

const MAX_NAMED: usize = 200;

#[derive(Default)]
pub(super) struct Tally {
    impact: Impact,
    /// Those that lose are in `impact` already. These follow them.
    others: Vec<AccountChange>,
    /// An account can be in several groups.
    seen: HashSet<IdHash>,
}

impl Tally {
    pub fn add_free_plans(&mut self, old: &[App], new: &[App], now: Time) {
        let [before, after] = [old, new].map(|apps| Side { entitlements: &[], apps });
        self.impact.free_plans = differences(before, after, now).iter().map(|it| describe(it, old, new)).collect();
    }

    /// Those that it has not been asked about before.
    pub fn unseen(&mut self, accounts: impl Iterator<Item = Lookup>) -> BTreeSet<Lookup> {
        accounts.filter(|account| self.seen.insert(hashes::of_lookup(account))).collect()
    }

    /// `after` is what the group's entitlements would be under `rules`.
    pub fn add_group(&mut self, group: &Group, accounts: BTreeSet<Lookup>, after: &[Entitlement], rules: Rules) {
        self.count_entitlements(&group.entitlements, after, &accounts);

        let (old_apps, new_apps) = (&group.found.catalog.apps, &rules.catalog.apps);
        let (old_answers, new_answers) = (group.answers(), Answers::new(after, new_apps));
        let buyers = Buyers::new(&group.found.facts, group.rules());
        let mut all_moves = moves(&group.entitlements, after);
        for account in accounts {
            let moves = all_moves.remove(&account).unwrap_or_default();
            let (old, new) = (old_answers.of(&account), new_answers.of(&account));
            let before = Side { entitlements: &old.entitlements, apps: old_apps };
            let all = differences(before, Side { entitlements: &new.entitlements, apps: new_apps }, group.now);
            if all.is_empty() && moves.is_empty() {
                continue;
            }
            let loses = all.iter().any(|it| it.first_loss().is_some());
            self.count_account(&account, loses, all.iter().any(|it| it.first_gain().is_some()));
            let listed = if loses { &mut self.impact.changes } else { &mut self.others };
            if listed.len() == MAX_NAMED {
                continue;
            }
            let (emails, names) =
                buyers.of(if old.entitlements.is_empty() && moves.is_empty() { &new } else { &old }, &[]);
            let had = findings_of(&account, &old, group.rules(), group.now);
            let mut findings = findings_of(&account, &new, rules, group.now);
            findings.retain(|finding| had.iter().all(|it| it.kind != finding.kind));
            listed.push(AccountChange {
                name: names.first().map(|it| (*it).to_owned()),
                email: emails.first().map(|it| (*it).to_owned()),
                is_unknown: matches!(account, Lookup::Org(_) | Lookup::Email(_))
                    && old.entitlements.is_empty()
                    && !group.found.facts.iter().any(|fact| account.is_named_by(fact)),
                apps: all.iter().map(|it| describe(it, old_apps, new_apps)).collect(),
                findings: findings.into_iter().map(|it| it.sentence).collect(),
                moves,
                account,
            });
        }
    }

    fn count_account(&mut self, account: &Lookup, loses: bool, gains: bool) {
        let Impact { accounts_losing, accounts_gaining, accounts_changing, losing, gaining, .. } = &mut self.impact;
        *accounts_changing += 1;
        for (applies, total, named) in [(loses, accounts_losing, losing), (gains, accounts_gaining, gaining)] {
            *total += i64::from(applies);
            named.extend((applies && named.len() < MAX_NAMED).then(|| account.clone()));
        }
    }

    fn count_entitlements(&mut self, before: &[Entitlement], after: &[Entitlement], accounts: &BTreeSet<Lookup>) {
        let active = |all: &[Entitlement]| -> BTreeSet<_> {
            let active = all.iter().filter(|it| it.active && accounts.contains(&it.account()));
            active.map(|it| (it.holding_id().to_owned(), it.org_id.clone(), it.app_key.clone())).collect()
        };
        let (before, after) = (active(before), active(after));
        // Gaining an owner or an app where there was none takes nothing from anyone.
        let is_kept = |(id, org, app): &(String, Option<String>, Option<String>)| {
            let mut same_holding = after.range((id.clone(), None, None)..).take_while(|it| it.0 == *id);
            same_holding.any(|it| (org.is_none() || it.1 == *org) && (app.is_none() || it.2 == *app))
        };
        self.impact.would_end += before.iter().filter(|it| !is_kept(it)).count() as i64;
        self.impact.would_start +=
            after.difference(&before).filter(|it| it.1.is_some() || it.2.is_some()).count() as i64;
    }

    /// Adds what the list of orgs knows of the accounts.
    pub async fn finish(mut self, db: &Db) -> Result<Impact> {
        self.impact.changes.append(&mut self.others);
        let ids = self.impact.changes.iter().map(|it| it.account.value().to_owned());
        let mut org_names = orgs::names_of(db, ids.collect()).await?;
        for change in &mut self.impact.changes {
            change.name = change.name.take().or_else(|| org_names.remove(change.account.value()));
            change.is_unknown = change.is_unknown && orgs::named(db, change.account.value()).await?.is_empty();
        }
        Ok(self.impact)
    }
}

fn findings_of(account: &Lookup, access: &Access, rules: Rules, now: Time) -> Vec<Finding> {
    findings(&Vec::from_iter(access.entitlements.iter().filter(|it| it.account() == *account)), &[], rules, now)
}
