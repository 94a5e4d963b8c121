//! Grants from a table.

use std::{
    collections::{BTreeMap, HashMap},
    sync::Arc,
};

use billing::{
    Time, access::Lookup, catalog::App, fact::About, own_entry::GrantEntry as LedgerGrant, plan::NegotiatedTerms,
};
use sha2::{Digest, Sha256};
use store::{ledger, ledger::hashes};
use tables::{
    Problem, Problems, Row, Table,
    layouts::{
        APP_KEY, EMAIL, GIFTEE_EMAIL, GRANT_ID, GRANTS, NEGOTIATED_TERMS, ORG_ID, PLAN, QUANTITY, REASON, STACKS,
        STATUS, SUBSCRIPTION, WHILE_PAID,
    },
};
use wire::{GrantEntry, TableChoices, TableImport};

use super::{
    Checked, Imports, Preview, app_named, check, check_app, plan_named, preview::SAMPLE_ROWS, problem, purchase,
    refusal, row_index::RowIndex,
};
use crate::{
    OnProgress, Result,
    auth::Caller,
    grants::{Terms, checked},
    wording::how_long,
};

const COLUMNS: [&str; 6] = ["holder", "app_key", "plan", "quantity", "ends_at", "reason"];

struct Rows {
    apps: Arc<Vec<App>>,
    now: Time,
    by_id: RowIndex,
    /// How many rows make no grant, by cause.
    over: BTreeMap<&'static str, u64>,
    /// How many rows gave way to another of the same account and plan.
    outlasted: u64,
    preview: Preview,
}

impl Imports {
    /// Every row is checked before any is written.
    pub async fn grants_from(
        &self,
        by: &Caller,
        file: Vec<u8>,
        choices: &TableChoices,
        dry_run: bool,
        progress: OnProgress<'_>,
    ) -> Result<TableImport> {
        let _permit = self.scans.acquire().await;
        let (apps, now) = (self.loader.apps().await?, self.config.clock.now());
        check_app(&apps, choices)?;
        let schema = self
            .schema(&GRANTS)
            .with_prefixes(&SUBSCRIPTION, vec![purchase::SUBSCRIPTION_PREFIX])
            .with_default(&APP_KEY, choices.app_key.as_deref())
            .with_default(&PLAN, choices.plan.as_deref())
            .with_default(&REASON, choices.reason.as_deref());
        let is_over = move |row: &Row| purchase::why_over(row, now).is_some();
        let start = move |table: &Table| Rows {
            apps,
            now,
            by_id: RowIndex::of(table),
            over: BTreeMap::new(),
            outlasted: 0,
            preview: Preview::default(),
        };
        let Checked { table, taken, mut report } =
            match check(file, schema, choices, is_over, start, Rows::take).await? {
                Ok(checked) => checked,
                Err(table) => return Ok(TableImport { table, ..TableImport::default() }),
            };
        let Rows { apps, by_id, over, outlasted, mut preview, .. } = taken;
        let places = by_id.into_places();
        let guarded = if choices.overwrite { &[] } else { &places[..] };
        let problems = self.ids_of_others(&apps, &table, guarded, progress).await?;
        if problems.total > 0 {
            return Ok(TableImport { table: refusal(problems), ..TableImport::default() });
        }
        for terms in places.iter().take(SAMPLE_ROWS).filter_map(|place| terms(&apps, &table.row(*place)).ok()) {
            preview.show(|| cells(&terms));
        }
        let (mut endless, mut ended) = (0, 0);
        let mut all = places.into_iter().filter_map(|place| {
            let row = table.row(place);
            let end = purchase::end(&row);
            endless += u64::from(end.is_none() && row.yes_no(&WHILE_PAID) != Some(true));
            ended += u64::from(end.is_some_and(|end| end <= now));
            terms(&apps, &row).ok()
        });
        let mut rehearse = |entry: LedgerGrant, terms: &Terms, old: Option<&Terms>| {
            if let Some(proposal) = preview.propose(terms, old, cells) {
                entry.event().fact.into_iter().for_each(|fact| proposal.add_fact(fact));
            }
        };
        let (written, outdated) =
            self.grants.import(by, &mut all, dry_run.then_some(&mut rehearse), choices.overwrite, progress).await?;
        let causes: Vec<_> = over.iter().map(|(cause, count)| format!("{count} {cause}")).collect();
        report.notes.extend((!over.is_empty()).then(|| format!("Rows that make no grant: {}.", causes.join(", "))));
        let note =
            format!("Rows passed over for one of the same account and plan that lasts at least as long: {outlasted}.");
        report.notes.extend((outlasted > 0).then_some(note));
        for (count, what) in [(endless, "never end"), (ended, "have already ended")] {
            report.notes.extend((count > 0).then(|| format!("Grants that {what}: {count}.")));
        }
        let note =
            format!("Grants that were changed or revoked since their rows were imported, and stay so: {outdated}.");
        report.notes.extend((outdated > 0).then_some(note));
        preview.finish(&self.loader, report, &COLUMNS, written, dry_run).await
    }

    /// Two files that each number their rows from 1 must not take each other's grants.
    async fn ids_of_others(
        &self,
        apps: &[App],
        table: &Table,
        places: &[u32],
        progress: OnProgress<'_>,
    ) -> Result<Problems> {
        const BATCH_SIZE: usize = 500;
        let mut problems = Problems::default();
        if !table.row(0).has(&GRANT_ID) {
            return Ok(problems);
        }
        for (batch, some) in places.chunks(BATCH_SIZE).enumerate() {
            progress("Checking ids", (batch * BATCH_SIZE) as u64);
            let with_ids = some.iter().map(|place| table.row(*place)).filter(|row| row.text(&GRANT_ID).is_some());
            let some: Vec<_> = with_ids.filter_map(|row| Some((terms(apps, &row).ok()?, row.number()))).collect();
            let subjects = some.iter().map(|(terms, _)| hashes::id(&terms.id)).collect();
            let mut holders = HashMap::<_, Vec<_>>::new();
            for (fact, _) in ledger::facts_of(&mut self.db.look_up().await?, &self.config.providers, subjects).await? {
                if let About::Grant(grant) = fact.about {
                    let holder = fact.claims.owner.map(Lookup::Org).or(fact.email.map(Lookup::Email));
                    holders.entry(grant.id).or_default().push(holder);
                }
            }
            for (Terms { id, holder, .. }, row) in &some {
                if holders.get(id).is_some_and(|holders| !holders.contains(holder)) {
                    let cause =
                        format!("The grant {id} is another account's. Choose another id, or leave the column out.");
                    problems.add(Problem { row: Some(*row), column: Some(GRANT_ID.name.to_owned()), cause });
                }
            }
        }
        Ok(problems)
    }
}

impl Rows {
    fn take(&mut self, table: &Table, row: &Row) -> Result<(), Problem> {
        if let Some(cause) = purchase::why_over(row, self.now) {
            *self.over.entry(cause).or_default() += 1;
            return Ok(());
        }
        if purchase::end(row).is_none() && purchase::recurs(row) {
            let cause =
                "This purchase recurs, and the row has no end. Fill one in, or name the column to read as ends_at.";
            return Err(Problem { row: Some(row.number()), column: None, cause: cause.to_owned() });
        }
        let given = terms(&self.apps, row)?;
        let counting = self.by_id.entry(table, row, |row| terms(&self.apps, row).ok().map(|terms| terms.id));
        if *counting == row.place() {
            return Ok(());
        }
        let first = table.row(*counting);
        let earlier = terms(&self.apps, &first)?;
        if earlier == given {
            self.preview.repeats += 1;
            return Ok(());
        }
        // An export has a row for each of a customer's purchases, such as a canceled subscription and the one after it.
        let is_an_export = row.has(&STATUS) || !row.has(&REASON);
        if is_an_export && earlier.is_of_the_same(&given) {
            let worth = |row: &Row| (purchase::end(row).unwrap_or(Time::MAX), row.whole(&QUANTITY));
            if worth(row) > worth(&first) {
                *counting = row.place();
            }
            self.outlasted += 1;
            return Ok(());
        }
        let first = first.number();
        Err(match row.text(&GRANT_ID) {
            Some(id) => row.problem(&GRANT_ID, format!("Row {first} has the id {id} too, for another grant.")),
            None => {
                let cause = format!(
                    "Row {first} gives this account the same plan for the same reason, on other terms. Keep one, or give each an id."
                );
                Problem { row: Some(row.number()), column: None, cause }
            }
        })
    }
}

fn terms(apps: &[App], row: &Row) -> Result<Terms, Problem> {
    let mut entry = entry(apps, row);
    if let Some(cell) = row.text(&NEGOTIATED_TERMS) {
        let example = r#"{"features":["audit"],"limits":{"projects":150}}"#;
        let unreadable = |error| row.problem(&NEGOTIATED_TERMS, format!("It must be like {example}: {error}."));
        let NegotiatedTerms { features, limits } = serde_json::from_str(cell).map_err(unreadable)?;
        (entry.features, entry.limits) = (Some(features), Some(limits));
        // The plan that was chosen for rows without one is not for this row.
        entry.plan = entry.plan.filter(|_| row.text(&PLAN) != row.default(&PLAN));
    }
    let id = match row.text(&GRANT_ID) {
        // Every table numbers its rows from 1, and one import must not overwrite another's grants.
        Some(number) if !row.has(&REASON) && number.bytes().all(|byte| byte.is_ascii_digit()) => {
            format!("{}_{number}", derived_id(&entry))
        }
        id => id.map_or_else(|| derived_id(&entry), str::to_owned),
    };
    let columns = [GRANT_ID, ORG_ID, EMAIL, APP_KEY, PLAN, QUANTITY, REASON];
    checked(apps, &id, &entry).map_err(|error| problem(row, &columns, error))
}

fn entry(apps: &[App], row: &Row) -> GrantEntry {
    let text = |column| row.text(column).map(str::to_owned);
    let app = row.text(&APP_KEY).and_then(|key| app_named(apps, key));
    let is_foreign =
        |text: &str| purchase::is_a_stripe_price(text) && app.is_some_and(|app| plan_named(app, text).is_none());
    let plan = row.text(&PLAN).and_then(|text| match row.default(&PLAN) {
        default if is_foreign(text) && (default.is_some() || !app.is_some_and(App::has_paid_plans)) => default,
        _ => Some(text),
    });
    let known_plan = app.zip(plan).and_then(|(app, key)| plan_named(app, key));
    GrantEntry {
        org_id: text(&ORG_ID),
        email: text(&GIFTEE_EMAIL).or_else(|| text(&EMAIL)).filter(|_| row.text(&ORG_ID).is_none()),
        app_key: app.map(|app| app.app_key.clone()).or_else(|| text(&APP_KEY)).unwrap_or_default(),
        plan: known_plan.map(|plan| plan.plan_key.as_str()).or(plan).map(str::to_owned),
        features: None,
        limits: None,
        while_paid: row.yes_no(&WHILE_PAID),
        quantity: row.whole(&QUANTITY),
        stacks: row.yes_no(&STACKS),
        ends_at: purchase::end(row),
        reason: text(&REASON).unwrap_or_default(),
    }
}

/// Leaves out the end and the quantity, so that a corrected file changes its grants. It takes in the reason, so that a
/// file of goodwill weeks doesn't cut short a lifetime deal. Stored grants have these ids, so it must never change.
fn derived_id(entry: &GrantEntry) -> String {
    let optional = |part: &Option<String>| part.clone().unwrap_or_default();
    let parts = [
        optional(&entry.org_id),
        optional(&entry.email),
        entry.app_key.clone(),
        optional(&entry.plan),
        entry.reason.clone(),
    ];
    format!("import_{}", hex::encode(&Sha256::digest(parts.join("\n"))[..12]))
}

fn cells(terms: &Terms) -> Vec<String> {
    vec![
        terms.holder.as_ref().map(Lookup::value).unwrap_or_default().to_owned(),
        terms.app_key.clone(),
        terms.plan.clone().unwrap_or_else(|| terms.negotiated.to_string()),
        terms.quantity.to_string(),
        match terms.ends_at {
            None if !terms.while_paid => "never".to_owned(),
            end => how_long(end, terms.while_paid),
        },
        terms.reason.clone(),
    ]
}
