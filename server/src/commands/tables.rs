//! `paidup grants` and `paidup links`.

use std::{io::stdout, path::PathBuf};

use anyhow::{Context, Result, bail};
use clap::{Args, Subcommand};
use engine::Caller;
use wire::{TableChoices, TableImport, TableReport};

use super::terminal::{Spinner, plain, read_file, say};
use crate::settings::Settings;

#[derive(Subcommand)]
pub enum Grants {
    /// Load a CSV file or a workbook, such as another provider's export. With a bad row, nothing changes
    #[command(after_help = "Examples:\n  paidup grants import customers.xlsx --dry-run\n  \
        paidup grants import subscriptions.csv --app teams --plan pro --reason \"Moved from Stripe\"")]
    Import {
        #[command(flatten)]
        import: ImportOptions,
        /// The plan, for rows that name none
        #[arg(long, value_name = "KEY")]
        plan: Option<String>,
        /// The reason, for rows that give none
        #[arg(long, value_name = "TEXT")]
        reason: Option<String>,
        /// Make each grant what its row says, even if it was changed, moved or revoked since, as after a restore
        #[arg(long)]
        overwrite: bool,
    },
    /// Print every grant that is not revoked, as a CSV file that `import` reads
    #[command(after_help = "Example:\n  paidup grants export > grants.csv")]
    Export,
}

#[derive(Subcommand)]
pub enum Links {
    /// Load a CSV file or a workbook. With a bad row, nothing changes
    #[command(after_help = "Example:\n  paidup links import subscriptions.csv --column org_id=billable_id --dry-run")]
    Import(ImportOptions),
    /// Print every link, as a CSV file that `import` reads
    #[command(after_help = "Example:\n  paidup links export > links.csv")]
    Export,
}

#[derive(Args)]
pub struct ImportOptions {
    /// The file, or - for standard input
    file: PathBuf,
    /// Only check the file, and show what would change
    #[arg(long)]
    dry_run: bool,
    /// The app, for rows that name none
    #[arg(long, value_name = "KEY")]
    app: Option<String>,
    #[command(flatten)]
    columns: Columns,
}

#[derive(Args)]
pub struct Columns {
    /// Read a column from this header, as in ends_at="Renews at". With no header, leave it unread. May be repeated
    #[arg(long = "column", value_name = "NAME=HEADER")]
    pub named: Vec<String>,
}

#[derive(Clone, Copy)]
enum Kind {
    Grants,
    Links,
}

pub async fn grants(settings: &Settings, command: Grants) -> Result<()> {
    match command {
        Grants::Import { import, plan, reason, overwrite } => {
            load(settings, Kind::Grants, import, TableChoices { plan, reason, overwrite, ..TableChoices::default() })
                .await
        }
        Grants::Export => Ok(settings.existing_engine().await?.imports.export_grants(stdout()).await?),
    }
}

pub async fn links(settings: &Settings, command: Links) -> Result<()> {
    match command {
        Links::Import(import) => load(settings, Kind::Links, import, TableChoices::default()).await,
        Links::Export => Ok(settings.existing_engine().await?.imports.export_links(stdout()).await?),
    }
}

async fn load(settings: &Settings, kind: Kind, import: ImportOptions, choices: TableChoices) -> Result<()> {
    let ImportOptions { file, dry_run, app, columns } = import;
    let choices = TableChoices { app_key: app, columns: columns.named, ..choices };
    let (bytes, engine) = (read_file(&file)?, settings.existing_engine().await?);
    let (by, spinner) = (Caller::operator(), Spinner::start("Reading"));
    let show = |stage: &str, done| spinner.show(stage, done);
    let (name, import) = match kind {
        Kind::Grants => ("Grants", engine.imports.grants_from(&by, bytes, &choices, dry_run, &show).await),
        Kind::Links => ("Links", engine.imports.links_from(&by, bytes, &choices, dry_run, &show).await),
    };
    drop(spinner);
    engine.close().await;
    let TableImport { table, created, changed, unchanged, columns, sample, replacing, impact, .. } = import?;
    let outcome = report(&table);
    if outcome.is_err() {
        let fills = if matches!(kind, Kind::Grants) { "--app, --plan and --reason fill" } else { "--app fills" };
        eprintln!(
            "hint: {fills} what the file lacks. --column NAME=HEADER corrects a guess, and --column NAME= leaves a column unread."
        );
    }
    outcome.context("Nothing was changed")?;
    if dry_run {
        print_aligned(&[&[columns.clone()][..], &sample].concat());
        if !replacing.is_empty() {
            say!("Rows that replace what is stored:");
            print_aligned(&[&[columns][..], &replacing].concat());
        }
        super::impact::print(&impact);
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
