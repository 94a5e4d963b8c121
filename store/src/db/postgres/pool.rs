//! A node's three sqlx pools, so that no search or export takes a connection from a delivery or an access check.

use std::{sync::Arc, time::Duration};

use sqlx::{
    AssertSqlSafe, Connection as _, Executor, PgConnection, PgPool, Postgres, pool::PoolConnection,
    postgres::PgPoolOptions,
};
use tokio::time::{sleep, timeout};

use super::{
    connection::{Connection, Health, PING_TIMEOUT},
    session::{BEGIN, BEGIN_SNAPSHOT, BEGIN_WRITE, Session},
};
use crate::{Result, db::TIMEOUT};

/// After a switchover, the address leads to another server while the old one still answers on open connections.
const MAX_LIFETIME: Duration = Duration::from_secs(30);

#[derive(Clone)]
pub struct Pools {
    pub writer: Pool,
    pub lookups: Pool,
    pub general: Pool,
}

#[derive(Clone)]
pub struct Pool {
    inner: PgPool,
    session: Arc<Session>,
    health: Arc<Health>,
}

impl Pools {
    /// They connect when they are first used.
    pub fn new(session: Session) -> Self {
        let rest = session.max_connections.max(3) - 1;
        let lookups = (rest * 2 / 5).max(1);
        let (session, health) = (Arc::new(session), Arc::new(Health::default()));
        let pool = |options, is_for_lookups| Pool::new(options, is_for_lookups, &session, &health);
        let up_to = |size| PgPoolOptions::new().max_connections(size);
        Self {
            writer: pool(up_to(1).min_connections(1), false),
            lookups: pool(up_to(lookups), true),
            general: pool(up_to(rest - lookups), false),
        }
    }

    /// Opens the writer's connection before readers can take the server's last one.
    pub async fn start_serving(&self) -> Result<()> {
        self.writer.acquire().await?;
        self.writer.health.limit_statements();
        Ok(())
    }

    pub async fn close(&self) {
        let closing =
            async { tokio::join!(self.writer.inner.close(), self.lookups.inner.close(), self.general.inner.close()) };
        let _ = timeout(TIMEOUT, closing).await;
    }
}

impl Pool {
    fn new(options: PgPoolOptions, is_for_lookups: bool, session: &Arc<Session>, health: &Arc<Health>) -> Self {
        let (settings, checker) = (session.connection_settings(is_for_lookups), health.clone());
        let inner = options
            .acquire_timeout(TIMEOUT)
            .max_lifetime(MAX_LIFETIME)
            // sqlx's own ping has no time-out, and would wait for good on a connection that a NAT has dropped.
            .test_before_acquire(false)
            .before_acquire(move |conn, meta| {
                let health = checker.clone();
                Box::pin(async move { Ok(is_usable(conn, meta.age, &health).await) })
            })
            .after_connect(move |conn, _| {
                let settings = settings.clone();
                Box::pin(async move {
                    match settings {
                        Some(settings) => conn.execute(AssertSqlSafe(settings)).await.map(drop),
                        None => Ok(()),
                    }
                })
            })
            .connect_lazy_with(session.options.clone());
        Self { inner, session: session.clone(), health: health.clone() }
    }

    pub async fn read(&self) -> Result<Connection> {
        let conn = self.acquire().await?;
        if self.session.reads_need_a_transaction() {
            conn.begin(self.session.with_settings(BEGIN)).await
        } else {
            Ok(conn)
        }
    }

    pub async fn begin(&self) -> Result<Connection> {
        self.acquire().await?.begin(self.session.with_settings(BEGIN_WRITE)).await
    }

    pub async fn snapshot(&self) -> Result<Connection> {
        self.acquire().await?.begin(self.session.with_settings(BEGIN_SNAPSHOT)).await
    }

    async fn acquire(&self) -> Result<Connection> {
        let conn = tokio::select! {
            biased;
            conn = self.inner.acquire() => conn,
            conn = self.acquire_when_idle() => conn,
        };
        Ok(Connection::new(conn?, self.health.clone()))
    }

    /// While a full server refuses a new connection, sqlx keeps trying, and overlooks those that come back meanwhile.
    async fn acquire_when_idle(&self) -> sqlx::Result<PoolConnection<Postgres>> {
        loop {
            sleep(Duration::from_millis(50)).await;
            if self.inner.num_idle() > 0 {
                return self.inner.acquire().await;
            }
        }
    }
}

async fn is_usable(conn: &mut PgConnection, age: Duration, health: &Health) -> bool {
    if age >= MAX_LIFETIME || health.has_failed_within(age) {
        return false;
    }
    let answers = matches!(timeout(PING_TIMEOUT, conn.ping()).await, Ok(Ok(())));
    if !answers {
        health.note_failure();
    }
    answers
}
