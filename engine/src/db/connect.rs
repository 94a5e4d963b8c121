//! Where the database is, and how connections to it are set up.

use std::{fs::OpenOptions, os::unix::fs::OpenOptionsExt, path::PathBuf, time::Duration};

use sqlx::{
    ConnectOptions, Connection,
    pool::PoolOptions,
    postgres::PgConnectOptions,
    sqlite::{SqliteConnectOptions, SqliteSynchronous},
};

use super::{Db, Pool, migrate};
use crate::{Error, Result};

/// Paddle gives up after five seconds, so nothing gains from waiting longer for a lock or a connection.
const PATIENCE: Duration = Duration::from_secs(4);
const READERS: u32 = 8;

#[derive(Clone)]
pub enum Database {
    Sqlite(PathBuf),
    Postgres(Box<PgConnectOptions>),
}

impl Database {
    /// Reads `sqlite://FILE`, `postgres://…` or `postgresql://…`.
    pub fn parse(url: &str) -> Option<Self> {
        match url.split_once(':')? {
            ("sqlite", rest) => {
                let path = rest.strip_prefix("//").unwrap_or(rest).split('?').next()?;
                // A database in memory would lose what was answered 200.
                (!path.is_empty() && path != ":memory:").then(|| Self::Sqlite(path.into()))
            }
            ("postgres" | "postgresql", _) => Some(Self::Postgres(Box::new(url.parse().ok()?))),
            _ => None,
        }
    }
}

/// Without the password.
impl std::fmt::Display for Database {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Sqlite(path) => write!(formatter, "SQLite at {}", path.display()),
            Self::Postgres(it) => {
                let name = it.get_database().unwrap_or(it.get_username());
                write!(formatter, "PostgreSQL at {}:{}/{name}", it.get_host(), it.get_port())
            }
        }
    }
}

impl Db {
    pub async fn open(database: &Database) -> Result<Self> {
        match database {
            Database::Sqlite(path) => {
                let create = || {
                    std::fs::create_dir_all(path.parent().unwrap_or(path))?;
                    // Opening and closing a database that this process is using would drop SQLite's locks on it.
                    if path.exists() {
                        return Ok(());
                    }
                    OpenOptions::new().append(true).create(true).mode(0o600).open(path).map(drop)
                };
                create().map_err(|error| Error::invalid(format!("The file can't be created: {error}.")))?;
                migrate::sqlite(path, &sqlite(path)).await?;
            }
            Database::Postgres(options) => {
                let mut conn = options.connect().await?;
                migrate::postgres(&mut conn).await?;
                conn.close().await?;
            }
        }
        Ok(Self::pools(database, false))
    }

    pub async fn inspect(database: &Database) -> Result<Self> {
        // A pool would report only that it timed out.
        match database {
            Database::Sqlite(path) => sqlite(path).read_only(true).connect().await?.close().await?,
            Database::Postgres(options) => options.connect().await?.close().await?,
        }
        Ok(Self::pools(database, true))
    }

    fn pools(database: &Database, read_only: bool) -> Self {
        match database {
            Database::Sqlite(path) => {
                let options = sqlite(path).read_only(read_only);
                let writing = (options.clone())
                    .pragma("cache_size", "-24000")
                    .pragma("wal_autocheckpoint", "16000")
                    .pragma("journal_size_limit", "134217728")
                    .pragma("secure_delete", "on");
                Self {
                    reads: Pool::Sqlite(pool(READERS).connect_lazy_with(options)),
                    writes: Pool::Sqlite(pool(1).connect_lazy_with(writing)),
                }
            }
            Database::Postgres(options) => {
                let options = PgConnectOptions::clone(options).application_name("paidup").disable_statement_logging();
                let pool = |size| {
                    let tuned = pool(size).after_connect(|conn: &mut sqlx::PgConnection, _| {
                        Box::pin(async { sqlx::Executor::execute(conn, POSTGRES_SESSION).await.map(drop) })
                    });
                    Pool::Postgres(tuned.connect_lazy_with(options.clone()))
                };
                Self { reads: pool(READERS), writes: pool(3) }
            }
        }
    }
}

/// A node that dies inside a transaction must not keep the others' lock, and a 200 needs the commit on disk.
const POSTGRES_SESSION: &str =
    "set jit = off; set lock_timeout = '4s'; set idle_in_transaction_session_timeout = '30s';
    select set_config('synchronous_commit', 'on', false) where current_setting('synchronous_commit') = 'off'";

fn pool<D: sqlx::Database>(size: u32) -> PoolOptions<D> {
    PoolOptions::new().max_connections(size).acquire_timeout(PATIENCE).test_before_acquire(false).max_lifetime(None)
}

fn sqlite(path: &PathBuf) -> SqliteConnectOptions {
    SqliteConnectOptions::new()
        .filename(path)
        .synchronous(SqliteSynchronous::Full)
        .pragma("fullfsync", "on")
        .pragma("temp_store", "memory")
        .busy_timeout(PATIENCE)
        .statement_cache_capacity(200)
        .row_buffer_size(512)
        .disable_statement_logging()
}
