//! `paidup sync` and `paidup import`.

use std::{fs::File, io::Read, path::PathBuf};

use anyhow::{Context, Result, bail};
use billing::event::Event;
use engine::{Caller, ImportTotals, SyncOptions};
use providers::Capability;

use super::terminal::{Spinner, plain, say};
use crate::settings::{self, Settings};

/// A file of another kind would otherwise get a line for each of its own.
const MAX_REPORTS: u64 = 100;

pub async fn sync(settings: &Settings, full: bool, dry_run: bool) -> Result<()> {
    // A missing key is no reason to create a database. One that exists may be the emulator's, which needs none.
    if !settings::exists(&settings.database()?).await? {
        settings.command_config()?.providers.api(Capability::Sync).map_err(engine::Error::from)?;
    }
    let scratch = if dry_run { settings.scratch_engine().await? } else { None };
    let engine = match &scratch {
        Some((engine, _directory)) => engine.clone(),
        None => settings.engine_for_loading().await?,
    };
    let spinner = Spinner::start("Reading events");
    let list = |event: &Event| {
        let about = event.fact.as_ref().map(|fact| fact.subject()).unwrap_or_default();
        let line = format!("{:<28}{about}  {}", event.context.event_type.as_deref().unwrap_or_default(), event.key);
        if dry_run {
            spinner.aside(|| say!("{}", plain(&line)));
        }
    };
    let warn = |warning: &str| spinner.aside(|| eprintln!("warning: {}", plain(warning)));
    let options =
        SyncOptions { full, dry_run, progress: &|stage, done| spinner.show(stage, done), found: &list, warn: &warn };
    let run = engine.recovery.sync_with(&Caller::operator(), options).await?;
    drop(spinner);
    match dry_run {
        true => say!("Examined {}, and found {} differences. Nothing was stored.", run.examined, run.recovered),
        false => say!("Examined {}, and recovered {}.", run.examined, run.recovered),
    }
    engine.close().await;
    Ok(())
}

pub async fn import(settings: &Settings, files: Vec<PathBuf>) -> Result<()> {
    // Mistyped names are no reason to create a database.
    if let Some(first) = files.first().filter(|_| files.iter().all(|path| path != "-" && !path.exists())) {
        File::open(first).with_context(|| format!("{}: It can't be opened", first.display()))?;
    }
    let (engine, mut all_read) = (settings.engine_for_loading().await?, true);
    engine.recovery.begin_history().await?;
    for path in files {
        let (name, source): (_, std::io::Result<Box<dyn Read + Send>>) = match path.to_str() {
            Some("-") => ("standard input".into(), Ok(Box::new(std::io::stdin()))),
            _ => (path.display().to_string(), File::open(&path).map(|file| Box::new(file) as _)),
        };
        let (spinner, reports) = (Spinner::start("Reading"), std::sync::atomic::AtomicU64::new(0));
        let report = |problem: &str| {
            if reports.fetch_add(1, std::sync::atomic::Ordering::Relaxed) < MAX_REPORTS {
                spinner.aside(|| eprintln!("{name}, {}", plain(problem)));
            }
        };
        let outcome = match source {
            Ok(source) => {
                engine.recovery.import(&name, source, &|stage, done| spinner.show(stage, done), &report).await
            }
            Err(error) => Err(engine::Error::Invalid(format!("It can't be opened: {error}."))),
        };
        drop(spinner);
        match outcome {
            Ok(ImportTotals { stored: 0, already_known: 0, ignored: 0, unreadable: 0 }) => {
                say!("{name}: It holds no event, so nothing was stored.");
            }
            Ok(ImportTotals { stored, already_known, ignored, unreadable }) => {
                say!(
                    "{name}: {stored} stored, {already_known} already known, {ignored} not about billing, {unreadable} unreadable."
                );
                all_read &= unreadable == 0;
            }
            Err(engine::Error::Invalid(cause)) => {
                eprintln!("{name}: {cause}");
                all_read = false;
            }
            Err(error) => return Err(error.into()),
        }
    }
    engine.close().await;
    if !all_read {
        bail!(
            "Not everything could be read; the rest is loaded. Mend what is named above and import again: repeats change nothing."
        );
    }
    Ok(())
}
