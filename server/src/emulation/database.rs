//! Which database the emulator may use.

use std::fs::File;

use anyhow::{Context, Result, ensure};
use engine::{Database, Engine};
use tempfile::TempDir;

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
