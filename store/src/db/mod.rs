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
pub use postgres::UrlError;
pub(crate) use query::{Query, sql};
use tokio::sync::{Notify, watch};
pub(crate) use value::{FromRow, Row, Value, values};

use crate::Result;

/// A provider gives up after five seconds, so nothing gains from waiting longer for a lock or a connection.
const TIMEOUT: Duration = Duration::from_secs(4);

/// Each kind of work has connections of its own, so that no search or export holds up a delivery or an access check.
#[derive(Clone)]
pub struct Db {
    pools: Arc<Pools>,
    signals: Arc<Signals>,
}

/// They wake this node's workers when a transaction commits. Other nodes notice at their next tick.
#[derive(Default)]
pub struct Signals {
    pub outbox: Notify,
    pub changes: Notify,
    pub log: watch::Sender<()>,
}

enum Pools {
    Sqlite {
        reads: Arc<sqlite::Pool>,
        lookups: Arc<sqlite::Pool>,
        writes: Arc<sqlite::Pool>,
        checkpoints: Arc<sqlite::Pool>,
    },
    Postgres(postgres::Pools),
}

/// A connection, or a transaction that rolls back unless it is committed.
pub enum Conn {
    Sqlite(sqlite::PooledConnection),
    Postgres(postgres::Connection),
}

/// Where a query runs.
pub enum On<'a> {
    Db(&'a Db),
    Conn(&'a mut Conn),
}

impl Db {
    pub fn signals(&self) -> &Signals {
        &self.signals
    }

    pub fn is_sqlite(&self) -> bool {
        matches!(*self.pools, Pools::Sqlite { .. })
    }

    /// From now on the writer always has a connection and never rests, and no statement is waited for without end.
    pub async fn start_serving(&self) -> Result<()> {
        match &*self.pools {
            Pools::Sqlite { writes, .. } => writes.start_serving(),
            Pools::Postgres(pools) => pools.start_serving().await?,
        }
        Ok(())
    }

    pub async fn read(&self) -> Result<Conn> {
        Ok(match &*self.pools {
            Pools::Sqlite { reads, .. } => Conn::Sqlite(reads.acquire().await?),
            Pools::Postgres(pools) => Conn::Postgres(pools.general.read().await?),
        })
    }

    /// For reads that must agree with each other, such as a page and its total: all see the same instant.
    pub async fn snapshot(&self) -> Result<Conn> {
        Ok(match &*self.pools {
            Pools::Postgres(pools) => Conn::Postgres(pools.general.snapshot().await?),
            Pools::Sqlite { reads, .. } => {
                let conn = reads.acquire().await?;
                conn.rows_here("begin", &[])?;
                Conn::Sqlite(conn)
            }
        })
    }

    /// For statements that find their rows through an index, whatever their values.
    pub async fn look_up(&self) -> Result<Conn> {
        Ok(match &*self.pools {
            Pools::Sqlite { lookups, .. } => Conn::Sqlite(lookups.acquire().await?),
            Pools::Postgres(pools) => Conn::Postgres(pools.lookups.read().await?),
        })
    }

    /// Runs one statement that changes something.
    async fn write(&self, query: Query) -> Result<u64> {
        match &*self.pools {
            Pools::Sqlite { writes, .. } => query.run_on(&mut Conn::Sqlite(writes.acquire().await?)).await,
            Pools::Postgres(pools) => {
                // Behind a pooler, only a transaction has the settings that make it durable.
                let mut conn = Conn::Postgres(pools.general.begin().await?);
                let changed = query.run_on(&mut conn).await?;
                conn.commit().await.map(|()| changed)
            }
        }
    }

    pub async fn begin(&self) -> Result<Conn> {
        Ok(match &*self.pools {
            Pools::Postgres(pools) => Conn::Postgres(pools.general.begin().await?),
            Pools::Sqlite { writes, .. } => Conn::Sqlite(writes.acquire().await?.begin_write()?),
        })
    }

    /// For storing deliveries: on PostgreSQL with a connection of its own, and on SQLite ahead of other writes.
    pub(crate) async fn begin_as_writer(&self) -> Result<Conn> {
        match &*self.pools {
            Pools::Postgres(pools) => Ok(Conn::Postgres(pools.writer.begin().await?)),
            Pools::Sqlite { writes, .. } => Ok(Conn::Sqlite(writes.acquire_as_writer().await?.begin_write()?)),
        }
    }

    pub async fn close(&self) {
        match &*self.pools {
            Pools::Sqlite { reads, lookups, checkpoints, writes } => {
                [reads, lookups, checkpoints, writes].into_iter().for_each(|it| it.close())
            }
            Pools::Postgres(pools) => pools.close().await,
        }
    }

    /// SQLite's own checkpoint is made by whichever commit fills the log, and the writers behind that one wait for it.
    pub(crate) async fn checkpoint_beside_writers(&self) -> Result<()> {
        match &*self.pools {
            Pools::Sqlite { checkpoints, .. } => {
                checkpoints.acquire().await?.run("pragma wal_checkpoint", &[]).map(drop)
            }
            Pools::Postgres(_) => Ok(()),
        }
    }

    /// Empties SQLite's write-ahead log, and says whether it could.
    pub async fn forget_old_pages(&self) -> Result<bool> {
        match &*self.pools {
            Pools::Sqlite { writes, .. } => writes.acquire().await?.empty_wal(),
            Pools::Postgres(_) => Ok(true),
        }
    }
}

impl Conn {
    pub async fn commit(self) -> Result<()> {
        match self {
            Self::Sqlite(mut tx) => tx.run("commit", &[]).map(drop),
            Self::Postgres(conn) => conn.commit().await,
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
