//! Opens the database for a command, and decides whether one may be created.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use anyhow::{Context, Result, bail};
use engine::{Config, Database, Engine};
use tempfile::TempDir;

use super::{DATA_DIR, DATABASE_URL, Settings, emulated};

impl Settings {
    /// For `serve`, and for a command that loads data. It says so when it creates the database.
    pub async fn open_or_create(&self, config: Config) -> Result<Arc<Engine>> {
        let database = self.database()?;
        if self.text(DATABASE_URL).is_none() {
            self.data_dir()?;
        }
        let is_new = !exists(&database).await?;
        let engine = open(&database, config).await?;
        if is_new {
            eprintln!("Created a new database: {}.", in_full(&database));
        }
        Ok(engine)
    }

    pub async fn engine_for_loading(&self) -> Result<Arc<Engine>> {
        emulated::follow(self, self.open_or_create(self.command_config()?).await?).await
    }

    /// An empty one that is thrown away, if there is no database yet: a dry run or a bad file must not leave one behind.
    pub async fn scratch_engine(&self) -> Result<Option<(Arc<Engine>, TempDir)>> {
        if exists(&self.database()?).await? {
            return Ok(None);
        }
        let directory = TempDir::new().context("No temporary directory could be made")?;
        let engine = open(&Database::Sqlite(directory.path().join("paidup.db")), self.command_config()?).await?;
        Ok(Some((engine, directory)))
    }

    /// Any other command would report success on an empty database, which no server uses.
    pub async fn existing_engine(&self) -> Result<Arc<Engine>> {
        emulated::follow(self, open(&self.existing_database().await?, self.command_config()?).await?).await
    }

    pub async fn existing_database(&self) -> Result<Database> {
        let database = self.database()?;
        if exists(&database).await? {
            return Ok(database);
        }
        let demo = self.demo_file()?;
        let or_demo =
            demo.exists().then(|| format!(" To reach the demo, add {}", database_flag(&demo).unwrap_or_default()));
        bail!(
            "There is no database of Paidup's in {}. Set {DATABASE_URL} or {DATA_DIR} as the server has it, or run \
             `paidup serve` once to create one.{}",
            in_full(&database),
            or_demo.unwrap_or_default(),
        )
    }

    pub fn command_config(&self) -> Result<Config> {
        self.config(self.address()?)
    }

    pub fn demo_file(&self) -> Result<PathBuf> {
        Ok(PathBuf::from(self.required(DATA_DIR)?).join("demo/demo.db"))
    }
}

/// What points a command at that SQLite file from any directory, as a shell takes it.
pub fn database_flag(file: &Path) -> Result<String> {
    let url = format!("sqlite://{}", std::path::absolute(file)?.display());
    Ok(format!("--{} {}", DATABASE_URL.flag, shlex::try_quote(&url)?))
}

pub async fn open(database: &Database, config: Config) -> Result<Arc<Engine>> {
    Engine::open(database, config).await.with_context(|| cannot_open(database))
}

pub async fn exists(database: &Database) -> Result<bool> {
    database.exists().await.map_err(engine::Error::from).with_context(|| cannot_open(database))
}

fn cannot_open(database: &Database) -> String {
    format!("{database} can't be opened (see DATABASE_URL)")
}

/// A relative path hides that the directory is the wrong one.
fn in_full(database: &Database) -> String {
    match database {
        Database::Sqlite(path) => Database::Sqlite(std::path::absolute(path).unwrap_or(path.clone())).to_string(),
        Database::Postgres(_) => database.to_string(),
    }
}
