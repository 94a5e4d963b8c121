//! Grants from a table.

use std::{collections::HashMap, sync::Arc};

use billing::{Time, access::Lookup, catalog::App, fact::About};
use sha2::{Digest, Sha256};
use store::{IdHash, ledger, ledger::hashes};
use tables::{
    Problem, Problems, Row,
    layouts::{APP_KEY, EMAIL, ENDS_AT, GRANT_ID, GRANTS, ORG_ID, PLAN, QUANTITY, REASON},
};
use wire::{GrantEntry, TableImport};

use super::{Imports, Preview, app_named, plan_named, problem, read, refusal};
use crate::{
    OnProgress, Result,
    auth::Caller,
    grants::{Terms, checked},
};

const COLUMNS: [&str; 6] = ["holder", "app_key", "plan", "quantity", "ends_at", "reason"];

#[derive(Default)]
struct Rows {
    apps: Arc<Vec<App>>,
    now: Time,
    terms: Vec<Terms>,
    /// From the hash of an id to its place in `terms`, and its row.
    seen: HashMap<IdHash, (usize, u32)>,
    /// The places and rows of those whose id the file chose.
    with_ids: Vec<(usize, u32)>,
    endless: u64,
    ended: u64,
    preview: Preview,
}

impl Imports {
    /// Every row is checked before any is written.
    pub async fn grants_from(
        &self,
        by: &Caller,
        file: Vec<u8>,
        dry_run: bool,
        progress: OnProgress<'_>,
    ) -> Result<TableImport> {
        let _permit = self.scans.acquire().await;
        let rows = Rows { apps: self.loader.apps().await?, now: self.config.clock.now(), ..Rows::default() };
        let (rows, mut table) = read(file, &GRANTS, rows, Rows::take).await?;
        if table.problem_count == 0 {
            let taken = self.ids_of_others(&rows, progress).await?;
            if taken.total > 0 {
                table = refusal(taken);
            }
        }
        if table.problem_count > 0 {
            return Ok(TableImport { table, ..TableImport::default() });
        }
        for (count, what) in [(rows.endless, "never end"), (rows.ended, "have already ended")] {
            table.notes.extend((count > 0).then(|| format!("Grants that {what}: {count}.")));
        }
        let (written, outdated) = self.grants.import(by, rows.terms, dry_run, progress).await?;
        let note =
            format!("Grants that were changed or revoked since their rows were imported, and stay so: {outdated}.");
        table.notes.extend((outdated > 0).then_some(note));
        Ok(rows.preview.finish(table, &COLUMNS, written, dry_run))
    }

    /// Two files that each number their rows from 1 must not take each other's grants.
    async fn ids_of_others(&self, rows: &Rows, progress: OnProgress<'_>) -> Result<Problems> {
        const BATCH_SIZE: usize = 500;
        let mut problems = Problems::default();
        for (batch, some) in rows.with_ids.chunks(BATCH_SIZE).enumerate() {
            progress("Checking ids", (batch * BATCH_SIZE) as u64);
            let subjects = some.iter().map(|(place, _)| hashes::id(&rows.terms[*place].id)).collect();
            let mut holders = HashMap::<_, Vec<_>>::new();
            for (fact, _) in ledger::facts_of(&mut self.db.look_up().await?, &self.config.providers, subjects).await? {
                if let About::Grant(grant) = fact.about {
                    let holder = fact.claims.owner.map(Lookup::Org).or(fact.email.map(Lookup::Email));
                    holders.entry(grant.id).or_default().push(holder);
                }
            }
            for (place, row) in some {
                let Terms { id, holder, .. } = &rows.terms[*place];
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
    fn take(&mut self, row: &Row) -> Result<(), Problem> {
        let entry = self.entry(row);
        let id = row.text(&GRANT_ID).map_or_else(|| derived_id(&entry), str::to_owned);
        let columns = [GRANT_ID, ORG_ID, EMAIL, APP_KEY, PLAN, QUANTITY, REASON];
        let terms = checked(&self.apps, &id, &entry).map_err(|error| problem(row, &columns, error))?;

        let own = (self.terms.len(), row.number());
        let (place, first_row) = *self.seen.entry(hashes::id(&id)).or_insert(own);
        match self.terms.get(place) {
            None => {}
            Some(first) if *first == terms => {
                self.preview.repeats += 1;
                return Ok(());
            }
            Some(_) if row.text(&GRANT_ID).is_some() => {
                return Err(row.problem(&GRANT_ID, format!("Row {first_row} has the id {id} too, for another grant.")));
            }
            Some(_) => {
                let cause = format!(
                    "Row {first_row} gives this account the same plan for the same reason, on other terms. Keep one, or give each an id."
                );
                return Err(Problem { row: Some(row.number()), column: None, cause });
            }
        }
        self.terms.push(terms);
        self.with_ids.extend(row.text(&GRANT_ID).map(|_| own));
        self.endless += u64::from(entry.ends_at.is_none());
        self.ended += u64::from(entry.ends_at.is_some_and(|end| end <= self.now));
        self.preview.show(|| shown(entry));
        Ok(())
    }

    fn entry(&self, row: &Row) -> GrantEntry {
        let text = |column| row.text(column).map(str::to_owned);
        let app = row.text(&APP_KEY).and_then(|key| app_named(&self.apps, key));
        let plan = app.zip(row.text(&PLAN)).and_then(|(app, key)| plan_named(app, key));
        GrantEntry {
            org_id: text(&ORG_ID),
            email: text(&EMAIL).filter(|_| row.text(&ORG_ID).is_none()),
            app_key: app.map(|app| app.app_key.clone()).or_else(|| text(&APP_KEY)).unwrap_or_default(),
            plan: plan.map(|plan| plan.plan_key.clone()).or_else(|| text(&PLAN)),
            quantity: row.whole(&QUANTITY),
            ends_at: row.end(&ENDS_AT).map(Time::from_micros),
            reason: text(&REASON).unwrap_or_default(),
        }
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

fn shown(entry: GrantEntry) -> Vec<String> {
    vec![
        entry.org_id.or(entry.email).unwrap_or_default(),
        entry.app_key,
        entry.plan.unwrap_or_default(),
        entry.quantity.unwrap_or(1).to_string(),
        entry.ends_at.map_or_else(|| "never".to_owned(), |end| end.to_string()),
        entry.reason,
    ]
}
