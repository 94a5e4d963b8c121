//! PostgreSQL.

use std::sync::{Arc, Mutex, PoisonError};

use sqlx::{
    Arguments, AssertSqlSafe, ConnectOptions, Executor, PgConnection, PgPool,
    postgres::{PgArguments, PgConnectOptions, PgPoolOptions},
};

use super::{PATIENCE, Value};
use crate::{Error, Result};

/// A node that dies inside a transaction must not keep the others' lock, and a 200 needs the commit on disk.
const SESSION: &str = "set jit = off; set lock_timeout = '4s'; set idle_in_transaction_session_timeout = '30s';
    select set_config('synchronous_commit', 'on', false) where current_setting('synchronous_commit') = 'off'";

/// Planning a look-up anew takes longer than running it. A plan made while a table was small must not scan it later.
const FOR_LOOKUPS: &str = "set plan_cache_mode = force_generic_plan; set enable_seqscan = off;";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Use {
    /// Only these connections are tested before use. A test takes about as long as a read, which can be repeated.
    Writes,
    Reads,
    Lookups,
}

pub(super) fn pool(options: &PgConnectOptions, size: u32, purpose: Use) -> PgPool {
    let settings = if purpose == Use::Lookups { FOR_LOOKUPS } else { "" };
    PgPoolOptions::new()
        .max_connections(size)
        .acquire_timeout(PATIENCE)
        .test_before_acquire(purpose == Use::Writes)
        .max_lifetime(None)
        .after_connect(move |conn, _| {
            Box::pin(async move { conn.execute(AssertSqlSafe(format!("{settings}{SESSION}"))).await.map(drop) })
        })
        .connect_lazy_with(options.clone().application_name("paidup").disable_statement_logging())
}

/// The writer's own connection. A pool would test it after each transaction, at the cost of a round trip.
pub(crate) struct Kept {
    source: PgPool,
    idle: Mutex<Option<PgConnection>>,
}

/// Unless it is committed, its connection closes, which rolls it back.
pub(crate) struct KeptTx {
    pub conn: Box<PgConnection>,
    home: Arc<Kept>,
}

impl Kept {
    /// A connection is woken by the runtime that opened it, so this one is never borrowed from `like`.
    pub(super) fn new(like: &PgPool) -> Arc<Self> {
        Arc::new(Self { source: pool(&like.connect_options(), 1, Use::Writes), idle: Mutex::default() })
    }

    pub(super) async fn begin(self: &Arc<Self>) -> Result<KeptTx> {
        let idle = self.idle.lock().unwrap_or_else(PoisonError::into_inner).take();
        // The server may have restarted, or closed it for being idle.
        if let Some(mut conn) = idle
            && conn.execute("begin").await.is_ok()
        {
            return Ok(KeptTx { conn: Box::new(conn), home: self.clone() });
        }
        let mut conn = self.source.acquire().await?.detach();
        conn.execute("begin").await?;
        Ok(KeptTx { conn: Box::new(conn), home: self.clone() })
    }
}

impl KeptTx {
    pub(super) async fn commit(mut self) -> Result<()> {
        self.conn.execute("commit").await?;
        *self.home.idle.lock().unwrap_or_else(PoisonError::into_inner) = Some(*self.conn);
        Ok(())
    }
}

type Statement = sqlx::query::Query<'static, sqlx::Postgres, PgArguments>;

pub(super) fn statement(text: String, values: &[Value]) -> Result<Statement> {
    let mut arguments = PgArguments::default();
    for value in values {
        match value {
            Value::Int(it) => arguments.add(it),
            Value::Text(it) => arguments.add(it),
            Value::Bytes(it) => arguments.add(it),
            Value::Ints(list) => arguments.add(list),
            Value::Texts(list) => arguments.add(list),
        }
        .map_err(Error::internal)?;
    }
    Ok(sqlx::query_with(AssertSqlSafe(text), arguments))
}

/// With one array for each column of `rows`.
pub(super) fn statement_by_column(text: String, rows: &[Value], width: usize) -> Result<Statement> {
    let mut arguments = PgArguments::default();
    for (column, first) in rows.iter().enumerate().take(width) {
        macro_rules! array {
            ($variant:ident) => {{
                let cells = rows.iter().skip(column).step_by(width);
                let cells = cells.map(|cell| if let Value::$variant(it) = cell { it.as_ref() } else { None });
                arguments.add(cells.collect::<Vec<_>>())
            }};
        }
        match first {
            Value::Int(_) => array!(Int),
            Value::Text(_) => array!(Text),
            _ => array!(Bytes),
        }
        .map_err(Error::internal)?;
    }
    Ok(sqlx::query_with(AssertSqlSafe(text), arguments))
}
