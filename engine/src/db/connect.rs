//! Where the database is, and how connections to it are set up.

use std::{fs::OpenOptions, os::unix::fs::OpenOptionsExt, path::PathBuf};

use sqlx::{ConnectOptions, Connection, postgres::PgConnectOptions};

use super::{
    Db, Pool, migrate,
    postgres::{self, Use},
    sqlite::{self, Mode},
};
use crate::{Error, Result};

const READERS: u32 = 6;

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
                migrate::sqlite(path).await?;
            }
            Database::Postgres(options) => {
                let mut conn = options.connect().await?;
                migrate::postgres(&mut conn).await?;
                conn.close().await?;
            }
        }
        Ok(Self::pools(database))
    }

    pub async fn inspect(database: &Database) -> Result<Self> {
        // A pool would report only that it timed out.
        if let Database::Postgres(options) = database {
            options.connect().await?.close().await?;
        }
        Ok(Self::pools(database))
    }

    /// They connect when they are first used.
    fn pools(database: &Database) -> Self {
        let (reads, lookups, writes) = match database {
            Database::Sqlite(path) => {
                let pool = |mode, size| Pool::Sqlite(sqlite::Pool::new(path.clone(), mode, size));
                (pool(Mode::Read, READERS), pool(Mode::Read, READERS), pool(Mode::Write, 1))
            }
            Database::Postgres(options) => {
                let pool = |size, purpose| Pool::Postgres(postgres::pool(options, size, purpose));
                (pool(READERS, Use::Reads), pool(READERS, Use::Lookups), pool(3, Use::Writes))
            }
        };
        Self { reads, lookups, writes, kept: None }
    }
}
