//! The seam between the two engines. A query is written once, and [`Query`] has a method for whatever they word differently.

mod bulk;
mod connect;
mod copy;
mod migrate;
mod postgres;
mod query;
mod sqlite;
mod value;

use std::{sync::Arc, time::Duration};

pub(crate) use bulk::Rows;
pub use connect::Database;
pub(crate) use query::{Query, sql};
use sqlx::{PgConnection, PgPool, Postgres, Transaction, pool::PoolConnection};
pub(crate) use value::{FromRow, Row, Value, values};

use crate::Result;

/// Paddle gives up after five seconds, so nothing gains from waiting longer for a lock or a connection.
const PATIENCE: Duration = Duration::from_secs(4);

/// Each kind of work has connections of its own, so that no search or export holds up a delivery or an access check.
#[derive(Clone)]
pub(crate) struct Db {
    reads: Pool,
    lookups: Pool,
    writes: Pool,
    kept: Option<Arc<postgres::Kept>>,
}

#[derive(Clone)]
enum Pool {
    Sqlite(Arc<sqlite::Pool>),
    Postgres(PgPool),
}

/// A connection, or a transaction that rolls back unless it is committed.
pub(crate) enum Conn {
    Sqlite(sqlite::Lease),
    Postgres(PoolConnection<Postgres>),
    /// The server may have closed it. Then the pool beside it, which tests its connections, gives another.
    Untested(PoolConnection<Postgres>, PgPool),
    PostgresTx(Transaction<'static, Postgres>),
    KeptTx(postgres::KeptTx),
}

enum Raw<'a> {
    Sqlite(&'a mut sqlite::Lease),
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

    /// To be called on the writer's runtime.
    pub fn for_the_writer(self) -> Self {
        let Pool::Postgres(shared) = &self.writes else { return self };
        Self { kept: Some(postgres::Kept::new(shared)), ..self }
    }

    pub async fn read(&self) -> Result<Conn> {
        self.untested(&self.reads).await
    }

    /// For statements that find their rows through an index, whatever their values.
    pub async fn look_up(&self) -> Result<Conn> {
        self.untested(&self.lookups).await
    }

    async fn untested(&self, pool: &Pool) -> Result<Conn> {
        match (pool, &self.writes) {
            (Pool::Postgres(pool), Pool::Postgres(tested)) => Ok(Conn::Untested(pool.acquire().await?, tested.clone())),
            _ => pool.acquire().await,
        }
    }

    pub async fn begin(&self) -> Result<Conn> {
        Ok(match (&self.kept, &self.writes) {
            (Some(kept), _) => Conn::KeptTx(kept.begin().await?),
            (_, Pool::Postgres(pool)) => Conn::PostgresTx(pool.begin().await?),
            (_, Pool::Sqlite(pool)) => {
                let mut conn = pool.acquire().await?;
                // A deferred transaction can't wait for another process's lock once it has read.
                conn.run("begin immediate", &[])?;
                Conn::Sqlite(conn)
            }
        })
    }

    pub async fn close(&self) {
        for pool in [&self.reads, &self.lookups, &self.writes] {
            match pool {
                Pool::Sqlite(pool) => pool.close(),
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
            Self::Sqlite(mut tx) => tx.run("commit", &[]).map(drop),
            Self::PostgresTx(tx) => Ok(tx.commit().await?),
            Self::KeptTx(tx) => tx.commit().await,
            Self::Postgres(_) | Self::Untested(..) => Ok(()),
        }
    }

    fn raw(&mut self) -> Raw<'_> {
        match self {
            Self::Sqlite(conn) => Raw::Sqlite(conn),
            Self::Postgres(conn) | Self::Untested(conn, _) => Raw::Postgres(conn),
            Self::PostgresTx(tx) => Raw::Postgres(tx),
            Self::KeptTx(tx) => Raw::Postgres(&mut tx.conn),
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
