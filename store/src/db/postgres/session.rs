//! The settings that a connection needs, and whether a pooler lets it keep them.

use sqlx::{ConnectOptions, Connection, PgConnection, postgres::PgConnectOptions};
use tokio::time::timeout;

use super::{has_code, quoted};
use crate::{Error, Result, db::TIMEOUT};

/// A node that dies inside a transaction must not keep the others' lock.
const ALWAYS: [&str; 3] = ["jit = off", "lock_timeout = '4s'", "idle_in_transaction_session_timeout = '30s'"];
/// The server's probes keep a NAT from forgetting an idle connection, and free the slot of one that it forgot.
const KEEPALIVES: &str = "set tcp_keepalives_idle = 20; set tcp_keepalives_interval = 5; set tcp_keepalives_count = 4";
/// Planning a look-up anew takes longer than running it. A plan made while a table was small must not scan it later.
const FOR_LOOKUPS: &str = "set plan_cache_mode = force_generic_plan; set enable_seqscan = off";

/// Deliveries wait while the lock is held. A table that is growing fast has no statistics yet, or has plans that were
/// made while it was empty, and would be scanned whole by each statement.
pub const BEGIN_WRITE: &str = "begin isolation level read committed; set local enable_seqscan = off";
pub const BEGIN: &str = "begin isolation level read committed";
pub const BEGIN_SNAPSHOT: &str = "begin isolation level repeatable read";

const POOLER_FORGETS: &str = "It is behind a pooler in transaction mode that doesn't keep prepared statements. Use the \
    direct URL or session mode, or PgBouncer 1.21 or later with max_prepared_statements above 0.";

pub struct Session {
    pub options: PgConnectOptions,
    /// A pooler passes the server's connection to other clients between transactions.
    pub is_shared: bool,
    /// Set if the role's search path doesn't lead to it.
    pub schema: Option<String>,
    pub max_connections: u32,
}

impl Session {
    /// What is run once on each new connection.
    pub fn connection_settings(&self, is_for_lookups: bool) -> Option<String> {
        let planning = if is_for_lookups { FOR_LOOKUPS } else { "" };
        (!self.is_shared).then(|| format!("{}; {KEEPALIVES}; {planning}", self.settings(false)))
    }

    /// What begins a transaction, in one round trip.
    pub fn with_settings(&self, begin: &str) -> String {
        if self.is_shared { format!("{begin}; {}", self.settings(true)) } else { begin.to_owned() }
    }

    /// Behind a pooler, only a transaction can set the search path.
    pub fn reads_need_a_transaction(&self) -> bool {
        self.is_shared && self.schema.is_some()
    }

    fn settings(&self, local: bool) -> String {
        let set = if local { "set local" } else { "set" };
        let path = self.schema.as_deref().map(|schema| format!("search_path = {}", quoted(schema)));
        let settings: String = ALWAYS.into_iter().chain(path.as_deref()).map(|it| format!("{set} {it}; ")).collect();
        // A 200 needs the commit on disk.
        format!(
            "{settings}select set_config('synchronous_commit', 'on', {local})
             where current_setting('synchronous_commit') = 'off'"
        )
    }
}

/// No pooler says what mode it is in. So two clients take turns to ask which server process answers them, with a prepared
/// statement, which also shows whether the pooler keeps those.
pub async fn is_shared(first: &mut PgConnection, options: &PgConnectOptions) -> Result<bool> {
    let asked = async {
        let process = process_of(first).await?;
        // A pooler in transaction mode always has room for another client.
        if let Ok(Ok(mut second)) = timeout(TIMEOUT, options.connect()).await
            && let Ok(others) = timeout(TIMEOUT, process_of(&mut second)).await
        {
            let (others, again) = (others?, process_of(&mut second).await?);
            let _ = second.close().await;
            if others == process || others != again {
                return Ok(true);
            }
        }
        Ok::<_, sqlx::Error>(process_of(first).await? != process)
    };
    match asked.await {
        // The statement's name is taken, is unknown, or stands for another client's.
        Err(error) if has_code(&error, &["42P05", "26000", "08P01"]) => {
            let _ = first.clear_cached_statements().await;
            Err(Error::Conflict(POOLER_FORGETS.into()))
        }
        answer => Ok(answer?),
    }
}

async fn process_of(conn: &mut PgConnection) -> sqlx::Result<i32> {
    sqlx::query_scalar("select pg_backend_pid()").fetch_one(conn).await
}
