//! `paidup compare`.

use std::{
    fmt,
    io::{BufWriter, Write, stdout},
    path::PathBuf,
};

use anyhow::{Context, Result, ensure};
use clap::Args;
use serde_json::json;
use tokio::sync::mpsc;
use wire::{Comparison, Difference, TableChoices};

use super::{
    tables::{Columns, report},
    terminal::{Spinner, plain, read_file},
};
use crate::settings::Settings;

#[derive(Args)]
pub struct Options {
    /// A CSV file or a workbook with org_id, customer_id or email, and perhaps active and plan; - is standard input
    file: PathBuf,
    /// Count only access to this app
    #[arg(long, value_name = "KEY")]
    app: Option<String>,
    #[command(flatten)]
    columns: Columns,
    /// Print the differences as JSON
    #[arg(long)]
    json: bool,
}

/// Exits with 2, as `diff` does, so that a script can tell it from a difference.
#[derive(Debug)]
pub struct NotCompared;

impl fmt::Display for NotCompared {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Nothing was compared")
    }
}

pub async fn run(settings: &Settings, options: Options) -> Result<()> {
    let Comparison { locked_out, unpaid, other_plan, .. } = compare(settings, &options).await.context(NotCompared)?;
    ensure!(locked_out + unpaid + other_plan == 0, "The list and Paidup differ.");
    Ok(())
}

/// Prints each difference as it is found, since there may be hundreds of thousands.
async fn compare(settings: &Settings, options: &Options) -> Result<Comparison> {
    const OPENING: &str = "{\"differences\":[";
    let (bytes, engine) = (read_file(&options.file)?, settings.existing_engine().await?);
    let (mut out, mut is_first, spinner) = (BufWriter::new(stdout()), true, Spinner::start("Reading"));
    let mut print = |difference: &Difference| {
        let text = match options.json {
            true => format!("{}\n{}", if is_first { OPENING } else { "," }, json!(difference)),
            false => line(difference),
        };
        is_first = false;
        // A closed pipe, as from `| head`, is no failure.
        if out.buffer().len() + text.len() > out.capacity() {
            spinner.aside(|| drop(out.flush()));
        }
        out.write_all(text.as_bytes()).ok();
    };
    let ((sender, mut found), show) = (mpsc::channel::<Vec<_>>(1), |stage: &str, done| spinner.show(stage, done));
    let printing = async {
        while let Some(differences) = found.recv().await {
            differences.iter().for_each(&mut print);
        }
    };
    let (app_key, columns) = (options.app.clone(), options.columns.named.clone());
    let choices = TableChoices { app_key, columns, ..TableChoices::default() };
    let comparing = engine.imports.compare(bytes, &choices, &show, Some(sender));
    let (comparison, ()) = tokio::join!(comparing, printing);
    drop(spinner);
    engine.close().await;
    let comparison = comparison?;

    let Comparison { table, agreed, locked_out, unpaid, other_plan, .. } = &comparison;
    let ending = match options.json {
        true => {
            let totals =
                json!({ "agreed": agreed, "locked_out": locked_out, "unpaid": unpaid, "other_plan": other_plan });
            format!("{}\n],\"totals\":{totals},\"notes\":{}}}", if is_first { OPENING } else { "" }, json!(table.notes))
        }
        false => format!("{agreed} agree, {locked_out} locked out, {unpaid} unpaid, {other_plan} on another plan."),
    };
    if table.problem_count == 0 {
        let written = writeln!(out, "{ending}").and_then(|()| out.flush());
        written.or_else(|error| if error.kind() == std::io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })?;
    }
    report(table)?;
    Ok(comparison)
}

fn line(Difference { account, kind, sentence, row, .. }: &Difference) -> String {
    let row = row.map(|row| format!(" (row {row})")).unwrap_or_default();
    plain(&format!("{kind:<10}  {} {}{row}: {sentence}", account.field(), account.value())) + "\n"
}
