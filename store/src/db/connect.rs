//! Where the database is, and how connections to it are set up.

use std::{
    fs::OpenOptions,
    os::unix::fs::OpenOptionsExt,
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{
    Db, Pools, UrlError, migrate, postgres,
    sqlite::{
        Mode, {self},
    },
};
use crate::{Error, Result};

const READERS: u32 = 6;

#[derive(Clone)]
pub enum Database {
    Sqlite(PathBuf),
    Postgres(Box<postgres::Address>),
}

impl Database {
    /// Reads `sqlite://FILE`, `postgres://…` or `postgresql://…`. At most `connections` are opened to PostgreSQL.
    pub fn parse(url: &str, connections: u32) -> Result<Self, UrlError> {
        match url.split_once(':') {
            Some(("sqlite", rest)) => match rest.strip_prefix("//").unwrap_or(rest).split('?').next() {
                // A database in memory would lose what was answered 200.
                None | Some("" | ":memory:") => Err(UrlError::Unreadable),
                Some(path) => Ok(Self::Sqlite(path.into())),
            },
            Some(("postgres" | "postgresql", _)) => {
                Ok(Self::Postgres(Box::new(postgres::Address::parse(url, connections)?)))
            }
            _ => Err(UrlError::Unreadable),
        }
    }

    /// Whether its file, or its tables in PostgreSQL, are there. [`Db::open`] creates them.
    pub async fn exists(&self) -> Result<bool> {
        match self {
            Self::Sqlite(path) => Ok(path.metadata().is_ok_and(|file| file.len() > 0)),
            Self::Postgres(address) => postgres::is_installed(address).await,
        }
    }
}

/// Without any secret.
impl std::fmt::Display for Database {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Sqlite(path) => write!(formatter, "SQLite at {}", path.display()),
            Self::Postgres(address) => write!(formatter, "PostgreSQL at {address}"),
        }
    }
}

impl Db {
    pub async fn open(database: &Database) -> Result<Self> {
        let pools = match database {
            Database::Sqlite(path) => {
                create(path).map_err(|error| Error::invalid(format!("The file can't be created: {error}.")))?;
                migrate::sqlite(path).await?;
                sqlite_pools(path)
            }
            Database::Postgres(address) => Pools::Postgres(postgres::Pools::new(postgres::install(address).await?)),
        };
        Ok(Self { pools: Arc::new(pools), signals: Arc::default() })
    }

    pub async fn inspect(database: &Database) -> Result<Self> {
        let pools = match database {
            Database::Sqlite(path) => sqlite_pools(path),
            Database::Postgres(address) => Pools::Postgres(postgres::Pools::new(postgres::inspect(address).await?)),
        };
        Ok(Self { pools: Arc::new(pools), signals: Arc::default() })
    }
}

fn create(path: &Path) -> std::io::Result<()> {
    std::fs::create_dir_all(path.parent().unwrap_or(path))?;
    // Opening and closing a database that this process is using would drop SQLite's locks on it.
    if path.exists() {
        return Ok(());
    }
    OpenOptions::new().append(true).create(true).mode(0o600).open(path).map(drop)
}

/// They connect when they are first used.
fn sqlite_pools(path: &Path) -> Pools {
    let pool = |mode, size| sqlite::Pool::new(path.to_owned(), mode, size);
    Pools::Sqlite {
        reads: pool(Mode::Read, READERS),
        lookups: pool(Mode::LookUp, READERS),
        writes: pool(Mode::Write, 1),
        checkpoints: pool(Mode::Checkpoint, 1),
    }
}
