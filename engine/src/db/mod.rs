//! The seam between the two engines. Queries are written once, in PostgreSQL's words; see [`query`].

mod bulk;
mod connect;
mod copy;
mod migrate;
mod query;
mod value;

pub(crate) use bulk::Rows;
pub use connect::Database;
pub(crate) use query::{Query, sql};
use sqlx::{PgConnection, PgPool, Postgres, Sqlite, SqliteConnection, SqlitePool, Transaction, pool::PoolConnection};
pub(crate) use value::{FromRow, Row, Value, values};

use crate::Result;

/// Reads have connections of their own, so that no search or export can hold up a delivery.
#[derive(Clone)]
pub(crate) struct Db {
    reads: Pool,
    writes: Pool,
}

#[derive(Clone)]
enum Pool {
    Sqlite(SqlitePool),
    Postgres(PgPool),
}

/// A connection, or a transaction that rolls back unless it is committed.
pub(crate) enum Conn {
    Sqlite(PoolConnection<Sqlite>),
    Postgres(PoolConnection<Postgres>),
    SqliteTx(Transaction<'static, Sqlite>),
    PostgresTx(Transaction<'static, Postgres>),
}

enum Raw<'a> {
    Sqlite(&'a mut SqliteConnection),
    Postgres(&'a mut PgConnection),
}

/// Where a query runs.
pub(crate) enum On<'a> {
    Db(&'a Db),
    Conn(&'a mut Conn),
}

impl Db {
    pub fn is_sqlite(&self) -> bool {
        matches!(self.reads, Pool::Sqlite(_))
    }

    pub async fn read(&self) -> Result<Conn> {
        self.reads.acquire().await
    }

    pub async fn begin(&self) -> Result<Conn> {
        Ok(match &self.writes {
            // A deferred transaction can't wait for another process's lock once it has read.
            Pool::Sqlite(pool) => Conn::SqliteTx(pool.begin_with("begin immediate").await?),
            Pool::Postgres(pool) => Conn::PostgresTx(pool.begin().await?),
        })
    }

    pub async fn close(&self) {
        for pool in [&self.reads, &self.writes] {
            match pool {
                Pool::Sqlite(pool) => pool.close().await,
                Pool::Postgres(pool) => pool.close().await,
            }
        }
    }

    /// Leaves no copy of overwritten rows in SQLite's write-ahead log.
    pub async fn forget_old_pages(&self) -> Result<()> {
        if self.is_sqlite() {
            sql("pragma wal_checkpoint(truncate)").run(self).await?;
        }
        Ok(())
    }
}

impl Pool {
    async fn acquire(&self) -> Result<Conn> {
        Ok(match self {
            Self::Sqlite(pool) => Conn::Sqlite(pool.acquire().await?),
            Self::Postgres(pool) => Conn::Postgres(pool.acquire().await?),
        })
    }
}

impl Conn {
    pub async fn commit(self) -> Result<()> {
        match self {
            Self::SqliteTx(tx) => tx.commit().await?,
            Self::PostgresTx(tx) => tx.commit().await?,
            Self::Sqlite(_) | Self::Postgres(_) => {}
        }
        Ok(())
    }

    fn raw(&mut self) -> Raw<'_> {
        match self {
            Self::Sqlite(conn) => Raw::Sqlite(conn),
            Self::Postgres(conn) => Raw::Postgres(conn),
            Self::SqliteTx(tx) => Raw::Sqlite(tx),
            Self::PostgresTx(tx) => Raw::Postgres(tx),
        }
    }
}

impl<'a> From<&'a Db> for On<'a> {
    fn from(db: &'a Db) -> Self {
        Self::Db(db)
    }
}

impl<'a> From<&'a mut Conn> for On<'a> {
    fn from(conn: &'a mut Conn) -> Self {
        Self::Conn(conn)
    }
}
