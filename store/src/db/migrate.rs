//! Brings the schema up to date, safely with several nodes.

use std::{fs::File, path::Path};

use sqlx::{
    ConnectOptions, Connection, SqlSafeStr,
    migrate::{MigrateError, Migration, MigrationType, Migrator},
    sqlite::{SqliteConnectOptions, SqliteJournalMode},
};

use crate::{Error, Result};

macro_rules! migrations {
    ($engine:literal) => {
        migrator(&[
            ("start", include_str!(concat!("../../../migrations/", $engine, "/0001_start.sql"))),
            ("accounts", include_str!(concat!("../../../migrations/", $engine, "/0002_accounts.sql"))),
            ("providers", include_str!(concat!("../../../migrations/", $engine, "/0003_providers.sql"))),
        ])
    };
}

pub(super) async fn sqlite(path: &Path) -> Result<()> {
    // SQLite has no advisory locks, so processes lock a file beside the database.
    let lock_path = path.with_added_extension("lock");
    let lock = tokio::task::spawn_blocking(|| File::create(lock_path).and_then(|file| file.lock().map(|()| file)));
    let _lock = lock.await.map_err(Error::internal)?.map_err(Error::internal)?;
    let mut conn = SqliteConnectOptions::new().filename(path).journal_mode(SqliteJournalMode::Wal).connect().await?;
    migrations!("sqlite").run_direct(None, &mut conn, false).await.map_err(explain)?;
    Ok(conn.close().await?)
}

pub(super) fn for_postgres() -> Migrator {
    migrations!("postgres")
}

/// A SQLite database in memory, as the migrations leave a new one.
pub(super) fn blank() -> Result<rusqlite::Connection> {
    let conn = rusqlite::Connection::open_in_memory()?;
    for migration in migrations!("sqlite").iter() {
        conn.execute_batch(migration.sql.as_str())?;
    }
    Ok(conn)
}

fn migrator(steps: &[(&'static str, &'static str)]) -> Migrator {
    let numbered = steps.iter().zip(1..).map(|(&(name, text), version)| {
        Migration::new(version, name.into(), MigrationType::Simple, text.into_sql_str(), false)
    });
    Migrator::with_migrations(numbered.collect())
}

pub(super) fn explain(error: MigrateError) -> Error {
    match error {
        MigrateError::VersionMissing(version) => Error::Conflict(format!(
            "The database has format {version}, which is newer than this program. Upgrade Paidup."
        )),
        error => Error::internal(error.to_string()),
    }
}
