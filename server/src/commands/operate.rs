//! `paidup backup`, `copy`, `rebuild` and `health`.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use engine::{Database, Engine, UrlError};
use providers::http_client;

use super::{
    sender,
    terminal::{Spinner, say},
};
use crate::settings::{Settings, local_url, unpasted};

pub async fn backup(settings: &Settings, file: &Path) -> Result<()> {
    // Without migrating, so that a newer program's backup can still be opened by the older one.
    let engine = Engine::inspect(&settings.existing_database().await?, settings.command_config()?).await?;
    let spinner = Spinner::start("Copying");
    engine.maintenance.backup(file).await?;
    drop(spinner);
    say!("Wrote {}, {} bytes.", file.display(), file.metadata()?.len());
    Ok(())
}

pub async fn copy(settings: &Settings, to: &str) -> Result<()> {
    let target = Database::parse(unpasted(to), settings.database_connections()?).map_err(|error| match error {
        UrlError::Unreadable => anyhow!("--to must be postgres://… or postgresql://…."),
        UrlError::SeveralHosts => anyhow!("--to {error}."),
    })?;
    let (engine, spinner) = (settings.existing_engine().await?, Spinner::start("Connecting"));
    // The copy would carry the mark, but a move to PostgreSQL is usually a move to production.
    if engine.config.emulator {
        bail!("This database holds demo data or tests, which the emulator made up, so it is not copied.");
    }
    let copied = engine.maintenance.copy_to(&target, &|table, done| spinner.show(table, done)).await;
    drop(spinner);
    for (table, count) in copied.with_context(|| format!("Nothing was copied to {target}"))? {
        say!("{count:>10}  {table}");
    }
    say!("Copied to {target}, and every count matches. Set DATABASE_URL to it.");
    Ok(())
}

pub async fn rebuild(settings: &Settings) -> Result<()> {
    let (engine, spinner) = (settings.existing_engine().await?, Spinner::start("Reading events"));
    let count = engine.maintenance.rebuild(&|stage, done| spinner.show(stage, done)).await?;
    drop(spinner);
    say!("Rebuilt from {count} events.");
    engine.close().await;
    Ok(())
}

pub async fn health(settings: &Settings) -> Result<()> {
    let url = format!("{}/readyz", local_url(settings.address()?));
    let reply = sender::client(&url)?
        .get(&url)
        .send()
        .await
        .map_err(|error| anyhow!("{url}: {}", http_client::describe(error)))?;
    ensure!(reply.status().is_success(), "{url} answered {}.", reply.status());
    say!("Ready.");
    Ok(())
}
