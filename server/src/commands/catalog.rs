//! `paidup catalog export` and `apply`.

use std::{
    io::Write,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, ensure};
use clap::Subcommand;
use engine::{ApplyMode, Caller, Engine};
use wire::CatalogChange;

use super::terminal::{Spinner, plain, read_file, say};
use crate::settings::Settings;

#[derive(Subcommand)]
pub enum Command {
    /// Print the apps and their plans as TOML
    #[command(after_help = "Example:\n  paidup catalog export > catalog.toml")]
    Export,
    /// Make the apps and plans equal to a file, all or nothing
    #[command(after_help = "Example:\n  paidup catalog apply catalog.toml --dry-run")]
    Apply {
        /// The file, or - for standard input
        file: PathBuf,
        /// Only show what would change, and who would gain or lose
        #[arg(long)]
        dry_run: bool,
        /// Apply it even if accounts lose something
        #[arg(long)]
        yes: bool,
    },
}

pub async fn run(settings: &Settings, command: Command) -> Result<()> {
    match command {
        Command::Export => {
            let text = settings.existing_engine().await?.catalog.export().await?;
            Ok(std::io::stdout().write_all(text.as_bytes())?)
        }
        Command::Apply { file, dry_run: true, .. } => apply(settings, &file, ApplyMode::DryRun).await,
        Command::Apply { file, yes: true, .. } => apply(settings, &file, ApplyMode::Always).await,
        Command::Apply { file, .. } => apply(settings, &file, ApplyMode::UnlessLoss).await,
    }
}

async fn apply(settings: &Settings, file: &Path, mode: ApplyMode) -> Result<()> {
    let bytes = read_file(file)?;
    let apply_to = async |engine: &Engine, mode| {
        let _spinner = Spinner::start("Checking every account");
        let change = engine.catalog.apply(&Caller::operator(), bytes.clone(), mode).await;
        engine.close().await;
        change
    };
    let rehearsal = match settings.scratch_engine().await? {
        Some((engine, _directory)) => Some(apply_to(&engine, ApplyMode::DryRun).await),
        None => None,
    };
    let change = match rehearsal {
        Some(change) if change.is_err() || matches!(mode, ApplyMode::DryRun) => change,
        _ => apply_to(&*settings.engine_for_loading().await?, mode).await,
    };
    let CatalogChange { changes, impact, is_applied } =
        change.with_context(|| format!("{} was not applied", file.display()))?;
    if changes.is_empty() {
        say!("The catalog already equals {}.", file.display());
        return Ok(());
    }
    changes.iter().for_each(|change| say!("{}", plain(change)));
    super::impact::print(&impact);
    ensure!(
        is_applied || mode == ApplyMode::DryRun,
        "Nothing was changed, as accounts would lose something. To go ahead, add --yes."
    );
    say!("{}", if is_applied { "Applied." } else { "Nothing was changed." });
    Ok(())
}
