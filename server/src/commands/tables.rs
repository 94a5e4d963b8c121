//! `paidup grants import` and `paidup links import`.

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Subcommand;
use engine::Caller;
use wire::{TableImport, TableReport};

use super::terminal::{Spinner, plain, read_file, say};
use crate::settings::Settings;

#[derive(Subcommand)]
pub enum Command {
    /// Load a CSV file or a workbook. With a bad row, nothing changes
    #[command(
        after_help = "Examples:\n  paidup grants import customers.xlsx --dry-run\n  paidup links import owners.csv"
    )]
    Import {
        /// The file, or - for standard input
        file: PathBuf,
        /// Only check the file, and show what would change
        #[arg(long)]
        dry_run: bool,
    },
}

#[derive(Clone, Copy)]
pub enum Kind {
    Grants,
    Links,
}

pub async fn run(settings: &Settings, kind: Kind, Command::Import { file, dry_run }: Command) -> Result<()> {
    let (bytes, engine) = (read_file(&file)?, settings.existing_engine().await?);
    let (by, spinner) = (Caller::operator(), Spinner::start("Reading"));
    let show = |stage: &str, done| spinner.show(stage, done);
    let (name, import) = match kind {
        Kind::Grants => ("Grants", engine.imports.grants_from(&by, bytes, dry_run, &show).await),
        Kind::Links => ("Links", engine.imports.links_from(&by, bytes, dry_run, &show).await),
    };
    drop(spinner);
    engine.close().await;
    let TableImport { table, created, changed, unchanged, columns, sample, .. } = import?;
    report(&table).map_err(|error| error.context("Nothing was changed"))?;
    if dry_run {
        print_aligned(&[&[columns][..], &sample].concat());
        say!("{name}: {created} to create, {changed} to change, {unchanged} unchanged. Nothing was stored.");
    } else {
        say!("{name}: {created} created, {changed} changed, {unchanged} unchanged.");
    }
    Ok(())
}

/// Prints the notes and problems, and fails if there is a problem.
pub(super) fn report(table: &TableReport) -> Result<()> {
    table.notes.iter().for_each(|note| eprintln!("note: {}", plain(note)));
    table.problems.iter().for_each(|problem| eprintln!("{}", plain(&problem.to_string())));
    let listed = table.problems.len() as u64;
    match table.problem_count {
        0 => Ok(()),
        1 => bail!("the file has the problem above."),
        count if count > listed => bail!("the file has {count} problems, of which {listed} are above."),
        count => bail!("the file has the {count} problems above."),
    }
}

fn print_aligned(rows: &[Vec<String>]) {
    let width = |column: usize| rows.iter().filter_map(|row| Some(row.get(column)?.chars().count())).max().unwrap_or(0);
    for row in rows {
        let cells: Vec<_> =
            row.iter().enumerate().map(|(column, cell)| format!("{:1$}", plain(cell), width(column))).collect();
        say!("{}", cells.join("  ").trim_end());
    }
}
