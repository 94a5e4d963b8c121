//! Operations on a table that someone brought. A bad table is no `Err`: its report lists the problems.

mod compare;
mod export;
mod grants;
mod links;
mod preview;
mod purchase;
mod row_index;

use std::sync::Arc;

use billing::{catalog::App, plan::Plan};
pub use compare::Download;
use preview::Preview;
use store::Db;
use tables::{Column, Layout, Problem, Problems, Row, Schema, Table, layouts::ORG_ID};
use tokio::sync::Semaphore;
use wire::{TableChoices, TableProblem, TableReport};

use crate::{Config, Error, Result, catalog::CatalogAdmin, grants::Grants, loader::Loader};

/// A table whose rows are all sound, and what was noted of them.
struct Checked<T> {
    table: Table,
    taken: T,
    report: TableReport,
}

/// Gives each sound row to `take`, off the async workers. `take` must not keep rows, of which there may be a million.
/// A row that `is_spared` may lack what is required.
async fn check<T: Send + 'static>(
    file: Vec<u8>,
    schema: Schema,
    choices: &TableChoices,
    is_spared: impl Fn(&Row) -> bool + Send + 'static,
    start: impl FnOnce(&Table) -> T + Send + 'static,
    take: fn(&mut T, &Table, &Row) -> Result<(), Problem>,
) -> Result<Result<Checked<T>, TableReport>> {
    let schema = schema.with_choices(&choices.columns);
    let work = move || {
        let table = Table::read(file, schema?)?;
        let mut taken = start(&table);
        let summary = table.check(is_spared, |row| take(&mut taken, &table, row))?;
        let report = TableReport { notes: summary.notes, ..TableReport::default() };
        Ok(Checked { table, taken, report })
    };
    Ok(tokio::task::spawn_blocking(work).await.map_err(Error::internal)?.map_err(refusal))
}

fn refusal(problems: Problems) -> TableReport {
    let listed = problems.listed.into_iter().map(|Problem { row, column, cause }| TableProblem { row, column, cause });
    TableReport { problems: listed.collect(), problem_count: problems.total as u64, ..TableReport::default() }
}

/// The checks that a row shares with the API start their message with the field at fault.
fn problem(row: &Row, columns: &[Column], error: Error) -> Problem {
    let cause = error.to_string();
    match columns.iter().find(|column| cause.split(' ').next() == Some(column.name)) {
        Some(column) => row.problem(column, cause),
        None => Problem { row: Some(row.number()), column: None, cause },
    }
}

fn app_named<'a>(apps: &'a [App], text: &str) -> Option<&'a App> {
    named(apps, text, |app| (&app.app_key, &app.name))
}

/// The app that was chosen for every row is refused once, and not in each of them.
fn check_app(apps: &[App], choices: &TableChoices) -> Result<()> {
    match choices.app_key.as_deref().map(str::trim).filter(|key| !key.is_empty()) {
        Some(key) if app_named(apps, key).is_none() => {
            Err(Error::invalid(format!("The app {key} is not in the catalog. Add the app first.")))
        }
        _ => Ok(()),
    }
}

fn plan_named<'a>(app: &'a App, text: &str) -> Option<&'a Plan> {
    named(&app.plans, text, |plan| (&plan.plan_key, &plan.name))
}

/// People write `Pro` for `pro`. The very key wins; else it is the only one with that key or name in any case.
fn named<'a, T>(all: &'a [T], text: &str, names: fn(&T) -> (&String, &Option<String>)) -> Option<&'a T> {
    all.iter().find(|it| names(it).0 == text).or_else(|| {
        let text = text.to_lowercase();
        let mut alike = all.iter().filter(|it| {
            let (key, name) = names(it);
            name.iter().chain([key]).any(|name| name.to_lowercase() == text)
        });
        alike.next().filter(|_| alike.next().is_none())
    })
}

pub struct Imports {
    db: Db,
    config: Arc<Config>,
    loader: Arc<Loader>,
    scans: Arc<Semaphore>,
    catalog: Arc<CatalogAdmin>,
    grants: Arc<Grants>,
}

impl Imports {
    pub(crate) fn new(
        db: Db,
        config: Arc<Config>,
        loader: Arc<Loader>,
        scans: Arc<Semaphore>,
        catalog: Arc<CatalogAdmin>,
        grants: Arc<Grants>,
    ) -> Self {
        Self { db, config, loader, scans, catalog, grants }
    }

    fn schema(&self, layout: &'static Layout) -> Schema {
        Schema::from(layout).with_aliases(&ORG_ID, self.config.providers.owner_keys())
    }
}
