//! Which database the emulator may use, and how a command reads one that it has used.

use std::{fs::File, sync::Arc};

use anyhow::{Context, Result, ensure};
use engine::{Database, Engine};
use tempfile::TempDir;

use super::{Link, host};
use crate::settings::{self, DATABASE_URL, Settings};

pub struct EmulatorDatabase {
    pub database: Database,
    /// It is deleted with this.
    pub directory: Option<TempDir>,
    pub _lock: Option<File>,
}

impl EmulatorDatabase {
    /// That of `DATABASE_URL` if it is new or marked, and without that setting an empty one.
    pub async fn choose(settings: &Settings) -> Result<Self> {
        let Some(database) = settings.database_in(DATABASE_URL)? else {
            let directory = TempDir::with_prefix("paidup-emulator-").context("No temporary directory could be made")?;
            return Ok(Self {
                database: Database::Sqlite(directory.path().join("paidup.db")),
                directory: Some(directory),
                _lock: None,
            });
        };
        if settings::exists(&database).await? {
            // Opening it in the usual way would migrate a real database before refusing it.
            let reading = async {
                let engine = Engine::inspect(&database, settings.command_config()?).await?;
                let mark = engine.emulation.mark().await;
                engine.close().await;
                anyhow::Ok(mark?)
            };
            let mark =
                reading.await.with_context(|| format!("The emulator can't tell whether {database} is its own"))?;
            ensure!(
                mark.is_some(),
                "The emulator starts only on a database that is new or its own, and {database} may hold real payments. \
                 Unset {DATABASE_URL}, also in .env, or point it at a new database."
            );
        }
        Ok(Self { database, directory: None, _lock: None })
    }
}

/// A command must read the emulator's events as the emulator does, by its clock, and must not bring real ones in.
pub async fn follow(settings: &Settings, engine: Arc<Engine>) -> Result<Arc<Engine>> {
    let (mark, is_demo) = (engine.emulation.mark().await?, engine.emulation.holds_demo().await?);
    if mark.is_none() && !is_demo {
        return Ok(engine);
    }
    engine.close().await;
    let mut config = settings.command_config()?;
    config.demo = is_demo;
    let link = mark.and_then(|mark| serde_json::from_str(&mark).ok());
    link.unwrap_or(Link::new(settings::local_url(settings.address()?))).configure(&mut config)?;
    let engine = settings::open(&settings.database()?, config).await?;
    let ahead = host::saved_account(&engine, Some(emulator::Account::SETTINGS_KIND)).await?.ahead();
    engine.emulation.set_clock(ahead.num_microseconds().unwrap_or_default());
    Ok(engine)
}
