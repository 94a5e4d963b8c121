//! Holds an app's own list of who has access against the live answers, in one walk through the ledger.

mod list;
mod paid;

use std::collections::BTreeMap;

use billing::access::{Entitlement, Lookup};
use list::{List, Listed};
use paid::{Paid, Plans};
use store::off_thread;
use tables::layouts::ACCOUNTS;
use wire::{Comparison, Difference, DifferenceKind};

use super::{app_named, read};
use crate::{Error, OnProgress, Result, csv_cell::inert, imports::Imports, loader::walk::EveryAccount};

const MAX_KEPT: u64 = 200;

/// Is handed every difference, as there may be too many to keep.
pub type Differences<'a> = &'a mut (dyn FnMut(&Difference) + Send);

impl Imports {
    pub async fn compare(&self, file: Vec<u8>, app_key: Option<&str>, progress: OnProgress<'_>) -> Result<Comparison> {
        self.compare_with(file, app_key, progress, &mut |_| {}).await
    }

    /// Also gives every difference, as a file to download.
    pub async fn compare_to_csv(&self, file: Vec<u8>, app_key: Option<&str>) -> Result<(Comparison, Vec<u8>)> {
        let mut csv = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
        let mut outcome = csv.write_record(["kind", "found_by", "account", "reason", "plan", "listed_plan", "row"]);
        let mut write = |it: &Difference| {
            let row = it.row.map(|row| row.to_string());
            let (kind, account) = (it.kind.as_str(), &it.account);
            let known = [
                it.reason.map(|reason| reason.as_str()),
                it.plan.as_deref(),
                it.listed_plan.as_deref(),
                row.as_deref(),
            ];
            let cells =
                [kind, account.field(), account.value()].into_iter().chain(known.map(Option::unwrap_or_default));
            if outcome.is_ok() {
                outcome = csv.write_record(cells.map(inert));
            }
        };
        let comparison = self.compare_with(file, app_key, &|_, _| {}, &mut write).await?;
        outcome.map_err(Error::internal)?;
        Ok((comparison, csv.into_inner().map_err(|error| Error::internal(error.into_error()))?))
    }

    pub async fn compare_with(
        &self,
        file: Vec<u8>,
        app_key: Option<&str>,
        progress: OnProgress<'_>,
        found: Differences<'_>,
    ) -> Result<Comparison> {
        let _permit = self.scans.acquire().await;
        let (mut list, table) = read(file, &ACCOUNTS, List::default(), List::take).await?;
        let mut tally = Tally { comparison: Comparison { table, ..Comparison::default() }, found };
        if tally.comparison.table.problem_count > 0 {
            return Ok(tally.comparison);
        }
        let apps = self.loader.apps().await?;
        let app = app_key.and_then(|key| app_named(&apps, key.trim()));
        let app_key = app.map(|app| app.app_key.as_str()).or(app_key.map(str::trim));
        let plans = Plans::new(apps.iter().filter(|app| app_key.is_none_or(|key| key == app.app_key)));

        let (mut every_account, mut walked) = (EveryAccount::new(&self.loader).await?, 0);
        while let Some(group) = every_account.next_group(&self.loader).await? {
            off_thread(group.entitlements.len(), || {
                let mut owned = BTreeMap::<_, Vec<_>>::new();
                for it in group.entitlements.iter().filter(|it| app_key.is_none() || it.app_key.as_deref() == app_key) {
                    owned.entry(it.account()).or_default().push(it);
                }
                for (account, entitlements) in owned.into_iter().filter(|(account, _)| every_account.is_new(account)) {
                    tally.add(credit(&mut list, &plans, account, &entitlements));
                    walked += 1;
                }
            });
            progress("Comparing accounts", walked);
        }
        // A misspelled key would make every account look unpaid.
        if let (Some(key), None, 0) = (app_key, app, walked) {
            return Err(Error::invalid(format!("No app in the catalog and no entitlement has the key {key}.")));
        }

        tally.comparison.table.notes.extend(list.notes().into_iter().chain(plans.note_on(&list.plans)));
        off_thread(list.accounts.len(), || {
            for listed in &list.accounts {
                let difference =
                    difference(listed, listed.plan.map(|place| list.plans[place as usize].as_str()), &plans);
                tally.comparison.agreed += u64::from(difference.is_none());
                tally.add(difference);
            }
        });
        Ok(tally.comparison)
    }
}

struct Tally<'a> {
    comparison: Comparison,
    found: Differences<'a>,
}

impl Tally<'_> {
    fn add(&mut self, difference: Option<Difference>) {
        let Some(difference) = difference else { return };
        (self.found)(&difference);
        let count = match difference.kind {
            DifferenceKind::LockedOut => &mut self.comparison.locked_out,
            DifferenceKind::Unpaid => &mut self.comparison.unpaid,
            DifferenceKind::OtherPlan => &mut self.comparison.other_plan,
        };
        *count += 1;
        if *count <= MAX_KEPT {
            self.comparison.differences.push(difference);
        }
    }
}

/// Adds an account's entitlements to the rows that name them. If none names an active one, the account is locked out.
fn credit(list: &mut List, plans: &Plans, account: Lookup, entitlements: &[&Entitlement]) -> Option<Difference> {
    let (mut paid, mut is_listed) = (Paid::default(), false);
    for it in entitlements {
        paid.add(it, plans);
        let names = [
            it.org_id.clone().map(Lookup::Org),
            it.customer_id.clone().map(Lookup::Customer),
            it.email.clone().map(Lookup::Email),
        ];
        for name in names.iter().flatten() {
            if let Some(listed) = list.find(name) {
                listed.paid.add(it, plans);
                is_listed |= it.unlocks();
            }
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

fn difference(listed: &Listed, listed_plan: Option<&str>, plans: &Plans) -> Option<Difference> {
    let (paid, plan) = (&listed.paid, plans.key_of(&listed.paid));
    let (kind, sentence) = match (paid.is_active, listed.is_active, listed_plan) {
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
    let (account, listed_plan) = (listed.account.clone(), listed_plan.map(str::to_owned));
    Some(Difference { account, kind, reason: paid.reason(), sentence, row: Some(listed.row), plan, listed_plan })
}
