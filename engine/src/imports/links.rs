//! Links from a table.

use std::{collections::HashMap, sync::Arc};

use billing::catalog::{App, Link};
use store::{IdHash, ledger::hashes};
use tables::{
    Problem, Row,
    layouts::{APP_KEY, LINK_ID, LINKS, ORG_ID, SUBSCRIPTION_ID, TRANSACTION_ID},
};
use wire::{LinkEntry, TableImport};

use super::{Imports, Preview, app_named, problem, read};
use crate::{OnProgress, Result, auth::Caller, catalog::links::checked};

#[derive(Default)]
struct Rows {
    apps: Arc<Vec<App>>,
    /// How the providers' ids start.
    id_prefixes: Vec<&'static str>,
    links: Vec<Link>,
    /// From the hash of an id to its place in `links`, and its row.
    seen: HashMap<IdHash, (usize, u32)>,
    preview: Preview,
}

impl Imports {
    /// Every row is checked before any is written.
    pub async fn links_from(
        &self,
        by: &Caller,
        file: Vec<u8>,
        dry_run: bool,
        progress: OnProgress<'_>,
    ) -> Result<TableImport> {
        let _permit = self.scans.acquire().await;
        let id_prefixes = self.config.providers.all().iter().flat_map(|it| it.profile.id_prefixes).copied().collect();
        let rows = Rows { id_prefixes, apps: self.loader.apps().await?, ..Rows::default() };
        let (rows, mut table) = read(file, &LINKS, rows, Rows::take).await?;
        if table.problem_count > 0 {
            return Ok(TableImport { table, ..TableImport::default() });
        }
        table.notes.extend(note_on_unusual(&rows.links, &rows.id_prefixes));
        let written = self.catalog.import_links(by, rows.links, dry_run, progress).await?;
        Ok(rows.preview.finish(table, &["id", "org_id", "app_key"], written, dry_run))
    }
}

impl Rows {
    fn take(&mut self, row: &Row) -> Result<(), Problem> {
        let org_id = row.text(&ORG_ID).unwrap_or_default().to_owned();
        let link = checked(id(row, &self.id_prefixes)?, &LinkEntry { org_id, app_key: self.app_key(row)? })
            .map_err(|error| problem(row, &[LINK_ID, ORG_ID, APP_KEY], error))?;
        let (place, first_row) = *self.seen.entry(hashes::id(&link.id)).or_insert((self.links.len(), row.number()));
        match self.links.get(place) {
            None => {
                self.preview
                    .show(|| vec![link.id.clone(), link.org_id.clone(), link.app_key.clone().unwrap_or_default()]);
                self.links.push(link);
            }
            Some(first) if *first == link => self.preview.repeats += 1,
            Some(_) => {
                return Err(row.problem(&ORG_ID, format!("Row {first_row} gives {} to another org or app.", link.id)));
            }
        }
        Ok(())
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
}

/// In an export of an app's own table, `id` beside `subscription_id` is most likely the app's number for the row.
fn id<'a>(row: &'a Row, prefixes: &[&str]) -> Result<&'a str, Problem> {
    let is_alone = !row.has(&SUBSCRIPTION_ID) && !row.has(&TRANSACTION_ID);
    let plain = row.text(&LINK_ID).filter(|id| is_alone || is_a_providers(id, prefixes));
    plain.or(row.text(&SUBSCRIPTION_ID)).or(row.text(&TRANSACTION_ID)).ok_or_else(|| {
        let column = if row.has(&SUBSCRIPTION_ID) { &SUBSCRIPTION_ID } else { &TRANSACTION_ID };
        row.problem(column, "There is no subscription or transaction here to link. Leave the row out.")
    })
}

fn is_a_providers(id: &str, prefixes: &[&str]) -> bool {
    prefixes.iter().any(|prefix| id.starts_with(prefix))
}

fn note_on_unusual(links: &[Link], prefixes: &[&str]) -> Option<String> {
    let mut unusual = links.iter().filter(|link| !is_a_providers(&link.id, prefixes));
    let (id, count) = (&unusual.next()?.id, unusual.count() + 1);
    Some(format!("Ids that don't look like a subscription's or a transaction's: {count}, such as {id}."))
}
