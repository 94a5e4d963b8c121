//! A connection in use.

use std::{sync::Arc, time::Duration};

use futures_util::TryStreamExt;
use sqlx::{Executor, PgConnection};
use tokio::{
    runtime::Handle,
    time::{Instant, timeout},
};

use super::{
    pool::{Lane, Link, Pool, SILENCE, Turn},
    statement::{Inserts, Statement},
};
use crate::{
    Error, Result,
    db::{PATIENCE, Row, Value},
};

/// Goes back to its pool when dropped, with any transaction rolled back.
pub struct Lease {
    pool: Arc<Pool>,
    lane: Lane,
    /// A statement takes it and puts it back, so one that is cancelled, or finds the database gone, closes it.
    link: Option<Link>,
    turn: Option<Turn>,
    /// They are sent before whatever comes next, as a round trip takes longer than a small insert.
    unsent: Box<Inserts>,
}

impl Lease {
    pub(super) fn new(pool: Arc<Pool>, lane: Lane, link: Link, turn: Turn) -> Self {
        Self { pool, lane, link: Some(link), turn: Some(turn), unsent: Box::default() }
    }

    /// In a transaction, a failure may show only at the next statement or the commit.
    pub(in crate::db) async fn insert(
        &mut self,
        table: &str,
        text: impl FnOnce(usize) -> String,
        rows: &[Value],
        width: usize,
    ) -> Result<()> {
        if self.unsent.has(table) {
            self.send_inserts().await?;
        }
        self.unsent.add(table, text, rows, width)?;
        if self.link.as_ref().is_some_and(|link| link.in_transaction) { Ok(()) } else { self.send_inserts().await }
    }

    async fn send_inserts(&mut self) -> Result<()> {
        match std::mem::take(&mut *self.unsent).into_statement() {
            Some(statement) => self.execute(statement).await.map(drop),
            None => Ok(()),
        }
    }

    /// Gives the number of rows changed.
    pub(in crate::db) async fn run(&mut self, statement: Statement) -> Result<u64> {
        self.send_inserts().await?;
        self.execute(statement).await
    }

    async fn execute(&mut self, statement: Statement) -> Result<u64> {
        let mut link = self.take()?;
        let outcome = within(self.pool.longest_statement(), statement.execute(&mut *link.conn)).await;
        self.put_back(link, outcome).map(|done| done.rows_affected())
    }

    /// A look-up whose connection turns out to be lost is repeated on another.
    pub(in crate::db) async fn rows(&mut self, statement: impl Fn() -> Result<Statement>) -> Result<Vec<Row>> {
        self.send_inserts().await?;
        if self.lane == Lane::Lookups {
            match self.fetch(statement()?, SILENCE).await {
                Err(Error::Unavailable(_)) => self.pool.forget_idle(),
                outcome => return outcome,
            }
            let (begins, deadline) = (self.pool.needs_transaction(self.lane), Instant::now() + PATIENCE);
            self.link = Some(self.pool.link(self.lane, begins, deadline).await?);
        }
        self.fetch(statement()?, self.pool.longest_statement()).await
    }

    async fn fetch(&mut self, statement: Statement, silence: Duration) -> Result<Vec<Row>> {
        let mut link = self.take()?;
        let outcome = collect(&mut link.conn, statement, silence).await;
        self.put_back(link, outcome)
    }

    pub(in crate::db) async fn commit(mut self) -> Result<()> {
        self.send_inserts().await?;
        let mut link = self.take()?;
        let outcome = match std::mem::take(&mut link.in_transaction) {
            true => within(self.pool.longest_statement(), link.conn.execute("commit")).await.map(drop),
            false => Ok(()),
        };
        self.put_back(link, outcome)
    }

    fn take(&mut self) -> Result<Link> {
        self.link.take().ok_or_else(|| Error::unavailable("the connection was lost"))
    }

    fn put_back<T>(&mut self, link: Link, outcome: Result<T>) -> Result<T> {
        self.link = Some(link).filter(|_| !matches!(outcome, Err(Error::Unavailable(_))));
        outcome
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        let Some(mut link) = self.link.take() else { return };
        if !std::mem::take(&mut link.in_transaction) {
            return self.pool.give_back(link);
        }
        let (pool, turn) = (self.pool.clone(), self.turn.take());
        // One that can't roll back is closed instead.
        if let Ok(runtime) = Handle::try_current() {
            runtime.spawn(async move {
                if let Ok(Ok(_)) = timeout(SILENCE, link.conn.execute("rollback")).await {
                    pool.give_back(link);
                }
                drop(turn);
            });
        }
    }
}

/// Gives up once no row has come for `silence`.
async fn collect(conn: &mut PgConnection, statement: Statement, silence: Duration) -> Result<Vec<Row>> {
    let (mut source, mut rows) = (statement.fetch(conn), Vec::new());
    loop {
        let before = rows.len();
        let draining = async {
            while let Some(row) = source.try_next().await? {
                rows.push(Row::from(row));
            }
            Ok::<_, Error>(())
        };
        match timeout(silence, draining).await {
            Ok(end) => return end.map(|()| rows),
            Err(_) if rows.len() > before => {}
            Err(_) => return Err(went_silent()),
        }
    }
}

async fn within<T>(limit: Duration, work: impl Future<Output = sqlx::Result<T>>) -> Result<T> {
    Ok(timeout(limit, work).await.map_err(|_| went_silent())??)
}

fn went_silent() -> Error {
    Error::unavailable("a connection went silent")
}
