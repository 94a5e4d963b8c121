//! Links from a table.

use std::sync::Arc;

use billing::catalog::{App, Link};
use tables::{
    Problem, Row, Table,
    layouts::{APP_KEY, LINK_ID, LINKS, ORG_ID, SUBSCRIPTION_ID, TRANSACTION_ID},
};
use wire::{LinkEntry, TableChoices, TableImport};

use super::{Checked, Imports, Preview, app_named, check, check_app, problem, row_index::RowIndex};
use crate::{OnProgress, Result, auth::Caller, catalog::links::checked};

struct Rows {
    reader: LinkReader,
    by_id: RowIndex,
    /// How many ids are no provider's, and the first of them.
    unusual: Option<(u64, String)>,
    preview: Preview,
}

struct LinkReader {
    apps: Arc<Vec<App>>,
    /// How the providers' ids start.
    id_prefixes: Vec<&'static str>,
}

impl Imports {
    /// Every row is checked before any is written.
    pub async fn links_from(
        &self,
        by: &Caller,
        file: Vec<u8>,
        choices: &TableChoices,
        dry_run: bool,
        progress: OnProgress<'_>,
    ) -> Result<TableImport> {
        let _permit = self.scans.acquire().await;
        let id_prefixes = self.config.providers.all().iter().flat_map(|it| it.profile.id_prefixes).copied().collect();
        let reader = LinkReader { id_prefixes, apps: self.loader.apps().await? };
        if !reader.apps.is_empty() {
            check_app(&reader.apps, choices)?;
        }
        let schema = self
            .schema(&LINKS)
            .with_prefixes(&LINK_ID, reader.id_prefixes.clone())
            .with_default(&APP_KEY, choices.app_key.as_deref());
        let start =
            |table: &Table| Rows { reader, by_id: RowIndex::of(table), unusual: None, preview: Preview::default() };
        let Checked { table, taken, mut report } =
            match check(file, schema, choices, |_| false, start, Rows::take).await? {
                Ok(checked) => checked,
                Err(table) => return Ok(TableImport { table, ..TableImport::default() }),
            };
        let Rows { reader, by_id, unusual, mut preview } = taken;
        report.notes.extend(unusual.map(|(count, id)| {
            format!("Ids that don't look like a subscription's or a transaction's: {count}, such as {id}.")
        }));
        let mut links = by_id.into_places().into_iter().filter_map(|place| reader.link(&table.row(place)).ok());
        let mut rehearse = |link: &Link, old: Option<&Link>| {
            if let Some(proposal) = preview.propose(link, old, cells) {
                proposal.set_link(&link.id, Some(link.clone()));
            }
        };
        let written = self.catalog.import_links(by, &mut links, dry_run.then_some(&mut rehearse), progress).await?;
        preview.finish(&self.loader, report, &["id", "org_id", "app_key"], written, dry_run).await
    }
}

impl Rows {
    fn take(&mut self, table: &Table, row: &Row) -> Result<(), Problem> {
        let link = self.reader.link(row)?;
        let first = *self.by_id.entry(table, row, |row| self.reader.link(row).ok().map(|link| link.id));
        if first == row.place() {
            if !self.reader.is_a_providers(&link.id) {
                self.unusual.get_or_insert_with(|| (0, link.id.clone())).0 += 1;
            }
            self.preview.show(|| cells(&link));
            return Ok(());
        }
        let first = table.row(first);
        if self.reader.link(&first)? != link {
            let cause = format!("Row {} gives {} to another org or app.", first.number(), link.id);
            return Err(row.problem(&ORG_ID, cause));
        }
        self.preview.repeats += 1;
        Ok(())
    }
}

impl LinkReader {
    fn link(&self, row: &Row) -> Result<Link, Problem> {
        let org_id = row.text(&ORG_ID).unwrap_or_default().to_owned();
        checked(self.id(row)?, &LinkEntry { org_id, app_key: self.app_key(row)? })
            .map_err(|error| problem(row, &[LINK_ID, ORG_ID, APP_KEY], error))
    }

    /// In an export of an app's own table, `id` beside `subscription_id` is most likely the app's number for the row.
    fn id<'a>(&self, row: &'a Row) -> Result<&'a str, Problem> {
        let is_alone = !row.has(&SUBSCRIPTION_ID) && !row.has(&TRANSACTION_ID);
        let ids =
            || [&LINK_ID, &SUBSCRIPTION_ID, &TRANSACTION_ID].into_iter().filter_map(|it| Some((it, row.text(it)?)));
        let found = ids()
            .find(|(_, id)| self.is_a_providers(id))
            .or_else(|| ids().find(|(column, _)| is_alone || column.name != LINK_ID.name));
        match found {
            Some((column, id)) if is_a_rows_own(id) => Err(row.problem(
                column,
                format!("{id} is the table's own id for the row. Name the column with the provider's ids."),
            )),
            Some((_, id)) => Ok(id),
            None => {
                let column = if row.has(&SUBSCRIPTION_ID) { &SUBSCRIPTION_ID } else { &TRANSACTION_ID };
                Err(row.problem(
                    column,
                    "There is no subscription or transaction here to link. Name its column, or leave the row out.",
                ))
            }
        }
    }

    /// Without a catalog, any key will do. With one, a misspelled key would move a payer out of their app.
    fn app_key(&self, row: &Row) -> Result<Option<String>, Problem> {
        let Some(key) = row.text(&APP_KEY) else { return Ok(None) };
        match app_named(&self.apps, key) {
            Some(app) => Ok(Some(app.app_key.clone())),
            None if self.apps.is_empty() => Ok(Some(key.to_owned())),
            None => Err(row.problem(&APP_KEY, format!("{key} is not in the catalog. Add the app first."))),
        }
    }

    fn is_a_providers(&self, id: &str) -> bool {
        self.id_prefixes.iter().any(|prefix| id.starts_with(prefix))
    }
}

fn cells(link: &Link) -> Vec<String> {
    vec![link.id.clone(), link.org_id.clone(), link.app_key.clone().unwrap_or_default()]
}

/// A number or a UUID.
fn is_a_rows_own(id: &str) -> bool {
    let is_a_uuid = id.len() == 36 && id.bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b'-');
    is_a_uuid || id.bytes().all(|byte| byte.is_ascii_digit())
}
