//! A pooled connection in use, with a time-out on everything that waits for the server.

use std::{
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

use sqlx::{AssertSqlSafe, Executor, PgConnection, Postgres, pool::PoolConnection};
use tokio::{runtime::Handle, time::timeout};

use super::statement::Statement;
use crate::{Error, Result, db::Row};

/// A connection that takes longer to answer something trivial counts as lost. That leaves time to open another.
pub(super) const PING_TIMEOUT: Duration = Duration::from_secs(1);
const STATEMENT_TIMEOUT: Duration = Duration::from_secs(60);

/// What a node's pools share.
#[derive(Default)]
pub(super) struct Health {
    limits_statements: AtomicBool,
    /// A switchover or a lost route affects every connection, so those opened before this are replaced.
    last_failure: Mutex<Option<Instant>>,
    /// Nothing has been committed since then.
    is_failing: AtomicBool,
}

impl Health {
    /// For a node that serves. Start-up and commands may take as long as they need.
    pub fn limit_statements(&self) {
        self.limits_statements.store(true, Relaxed);
    }

    pub fn note_failure(&self) {
        *self.last_failure.lock().unwrap_or_else(PoisonError::into_inner) = Some(Instant::now());
        self.is_failing.store(true, Relaxed);
    }

    /// Connections that were opened while writes failed may lead to the old server, which lacks this commit.
    fn note_commit(&self) {
        if self.is_failing.swap(false, Relaxed) {
            *self.last_failure.lock().unwrap_or_else(PoisonError::into_inner) = Some(Instant::now());
        }
    }

    pub fn has_failed_within(&self, span: Duration) -> bool {
        self.last_failure.lock().unwrap_or_else(PoisonError::into_inner).is_some_and(|at| at.elapsed() <= span)
    }
}

/// Goes back to its pool when dropped, with any transaction rolled back.
pub struct Connection {
    /// `None` once it is lost.
    inner: Option<PoolConnection<Postgres>>,
    in_transaction: bool,
    health: Arc<Health>,
}

impl Connection {
    pub(super) fn new(inner: PoolConnection<Postgres>, health: Arc<Health>) -> Self {
        Self { inner: Some(inner), in_transaction: false, health }
    }

    pub(super) async fn begin(mut self, statement: String) -> Result<Self> {
        self.in_transaction = true;
        let limit = self.statement_timeout();
        let outcome = timeout(limit, self.raw()?.execute(AssertSqlSafe(statement))).await;
        self.check(outcome).map(|_| self)
    }

    /// Gives the number of rows changed.
    pub(in crate::db) async fn run(&mut self, statement: Statement) -> Result<u64> {
        let outcome = timeout(self.statement_timeout(), statement.execute(self.raw()?)).await;
        Ok(self.check(outcome)?.rows_affected())
    }

    pub(in crate::db) async fn rows(&mut self, statement: Statement) -> Result<Vec<Row>> {
        let outcome = timeout(self.statement_timeout(), statement.fetch_all(self.raw()?)).await;
        Ok(self.check(outcome)?.into_iter().map(Row::from).collect())
    }

    pub(in crate::db) async fn commit(mut self) -> Result<()> {
        let outcome = timeout(self.statement_timeout(), self.raw()?.execute("commit")).await;
        self.check(outcome)?;
        self.in_transaction = false;
        self.health.note_commit();
        Ok(())
    }

    fn statement_timeout(&self) -> Duration {
        if self.health.limits_statements.load(Relaxed) { STATEMENT_TIMEOUT } else { Duration::MAX }
    }

    fn raw(&mut self) -> Result<&mut PgConnection> {
        self.inner.as_deref_mut().ok_or_else(|| Error::unavailable("the connection was lost"))
    }

    /// Closes the connection if the server, not the statement, is at fault.
    fn check<T>(&mut self, outcome: Result<sqlx::Result<T>, tokio::time::error::Elapsed>) -> Result<T> {
        let outcome = match outcome {
            Ok(outcome) => outcome.map_err(Error::from),
            Err(_) => Err(Error::unavailable("a statement got no answer in time")),
        };
        if matches!(outcome, Err(Error::Unavailable(_))) {
            self.health.note_failure();
            drop(self.inner.take().map(PoolConnection::detach));
        }
        outcome
    }
}

/// sqlx would do the same without a time-out, and so lose the pool a place to a server that has vanished.
impl Drop for Connection {
    fn drop(&mut self) {
        let (Some(mut conn), Ok(runtime)) = (self.inner.take(), Handle::try_current()) else { return };
        let in_transaction = self.in_transaction;
        runtime.spawn(async move {
            if in_transaction && !matches!(timeout(PING_TIMEOUT, conn.execute("rollback")).await, Ok(Ok(_))) {
                return drop(conn.detach());
            }
            let _ = timeout(PING_TIMEOUT, conn.return_to_pool()).await;
        });
    }
}
