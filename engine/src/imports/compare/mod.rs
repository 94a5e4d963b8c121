//! Holds an app's own list of who has access against the live answers, in one walk through the ledger.

mod download;
mod list;
mod paid;

use std::collections::BTreeMap;

use billing::access::{Entitlement, Lookup};
pub use download::Download;
use list::{List, Listed};
use paid::{Paid, PaidByRow, Plans};
use store::off_thread;
use tables::{Table, layouts::ACCOUNTS};
use tokio::sync::mpsc;
use wire::{Comparison, Difference, DifferenceKind, TableChoices};

use super::{Checked, app_named, check};
use crate::{Error, OnProgress, Result, imports::Imports, loader::walk::EveryAccount};

const MAX_KEPT: u64 = 200;
const MAX_UNKNOWN_PLANS: usize = 10;
const BATCH_ROWS: usize = 2000;

impl Imports {
    /// There may be too many differences to keep, so `found` is sent them all, some at a time.
    pub async fn compare(
        &self,
        file: Vec<u8>,
        choices: &TableChoices,
        progress: OnProgress<'_>,
        found: Option<mpsc::Sender<Vec<Difference>>>,
    ) -> Result<Comparison> {
        let _permit = self.scans.acquire().await;
        let checked = check(file, self.schema(&ACCOUNTS), choices, |_| false, List::new, List::take).await?;
        let Checked { table, taken: list, report } = match checked {
            Ok(checked) => checked,
            Err(table) => return Ok(Comparison { table, ..Comparison::default() }),
        };
        let mut tally = Tally { comparison: Comparison { table: report, ..Comparison::default() }, found };
        let apps = self.loader.apps().await?;
        let app_key = choices.app_key.as_deref();
        let app = app_key.and_then(|key| app_named(&apps, key.trim()));
        let app_key = app.map(|app| app.app_key.as_str()).or(app_key.map(str::trim));
        let plans = Plans::new(apps.iter().filter(|app| app_key.is_none_or(|key| key == app.app_key)));

        let mut paid = PaidByRow::new(table.places().len());
        let (mut every_account, mut walked) = (EveryAccount::new(&self.loader).await?, 0);
        while let Some(group) = every_account.next_group(&self.loader).await? {
            let unlisted = off_thread(group.entitlements.len(), || {
                let mut owned = BTreeMap::<_, Vec<_>>::new();
                for it in group.entitlements.iter().filter(|it| app_key.is_none() || it.app_key.as_deref() == app_key) {
                    owned.entry(it.account()).or_default().push(it);
                }
                walked += owned.len() as u64;
                let credit = |(account, own): (_, Vec<_>)| credit(&table, &list, &mut paid, &plans, account, &own);
                // Crediting an account twice changes nothing, so only those that the list lacks are remembered.
                owned.into_iter().filter_map(credit).filter(|it| every_account.is_new(&it.account)).collect()
            });
            tally.add(unlisted).await?;
            progress("Comparing accounts", walked);
        }
        // A misspelled key would make every account look unpaid.
        if let (Some(key), None, 0) = (app_key, app, walked) {
            return Err(Error::invalid(format!("No app in the catalog and no entitlement has the key {key}.")));
        }

        tally.comparison.table.notes.extend(list.notes());
        let mut unknown_plans = Vec::new();
        for places in list.into_places().chunks(BATCH_ROWS) {
            let mut differences = Vec::new();
            off_thread(places.len(), || {
                for (place, listed) in places.iter().filter_map(|it| Some((*it, Listed::of(&table.row(*it))?))) {
                    let is_news = |name: &String| !unknown_plans.contains(name) && !plans.knows(name);
                    let has_room = unknown_plans.len() < MAX_UNKNOWN_PLANS;
                    unknown_plans.extend(listed.plan.clone().filter(|name| has_room && is_news(name)));
                    differences.extend(difference(listed, &paid.get(place), &plans));
                }
            });
            tally.comparison.agreed += (places.len() - differences.len()) as u64;
            tally.add(differences).await?;
        }
        tally.comparison.table.notes.extend(plans.note_on(&unknown_plans));
        Ok(tally.comparison)
    }
}

struct Tally {
    comparison: Comparison,
    found: Option<mpsc::Sender<Vec<Difference>>>,
}

impl Tally {
    async fn add(&mut self, differences: Vec<Difference>) -> Result<()> {
        for difference in &differences {
            let count = match difference.kind {
                DifferenceKind::LockedOut => &mut self.comparison.locked_out,
                DifferenceKind::Unpaid => &mut self.comparison.unpaid,
                DifferenceKind::OtherPlan => &mut self.comparison.other_plan,
            };
            *count += 1;
            if *count <= MAX_KEPT {
                self.comparison.differences.push(difference.clone());
            }
        }
        match &self.found {
            Some(found) if !differences.is_empty() => found.send(differences).await.map_err(Error::internal),
            _ => Ok(()),
        }
    }
}

/// Adds an account's entitlements to the rows that name them. If none names an active one, the account is locked out.
fn credit(
    table: &Table,
    list: &List,
    by_row: &mut PaidByRow,
    plans: &Plans,
    account: Lookup,
    entitlements: &[&Entitlement],
) -> Option<Difference> {
    let (mut paid, mut is_listed) = (Paid::default(), false);
    for it in entitlements {
        paid.add(it, plans);
        let names = [
            it.org_id.clone().map(Lookup::Org),
            it.customer_id.clone().map(Lookup::Customer),
            it.email.clone().map(Lookup::Email),
        ];
        for place in names.into_iter().filter_map(|name| list.find(table, name?)) {
            by_row.add(place, it, plans);
            is_listed |= it.unlocks();
        }
    }
    (paid.is_active && !is_listed).then(|| Difference {
        account,
        kind: DifferenceKind::LockedOut,
        reason: paid.reason(),
        sentence: format!("It is not in the list. {}", paid.sentence()),
        row: None,
        plan: plans.key_of(&paid),
        listed_plan: None,
    })
}

fn difference(listed: Listed, paid: &Paid, plans: &Plans) -> Option<Difference> {
    let plan = plans.key_of(paid);
    let (kind, sentence) = match (paid.is_active, listed.is_active, listed.plan.as_deref()) {
        (true, false, _) => (DifferenceKind::LockedOut, format!("The list gives it no access. {}", paid.sentence())),
        (true, true, Some(name)) if !plans.agree(paid, name) => {
            let plan = plan.as_deref().unwrap_or("no plan");
            (DifferenceKind::OtherPlan, format!("The list has it on {name}, and Paidup on {plan}."))
        }
        // Nobody has to pay for the free plan.
        (false, true, name) if !name.is_some_and(|name| plans.is_free(name)) => {
            (DifferenceKind::Unpaid, paid.sentence().to_owned())
        }
        _ => return None,
    };
    let Listed { account, row, plan: listed_plan, .. } = listed;
    Some(Difference { account, kind, reason: paid.reason(), sentence, row: Some(row), plan, listed_plan })
}
