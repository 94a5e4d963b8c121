//! Start-up: finds Paidup's place in the database, and brings it up to date, all or nothing.

use std::time::Duration;

use sqlx::{AssertSqlSafe, ConnectOptions, Connection, Executor, PgConnection, migrate::MigrateError};

use super::{
    Address, has_code, privileges, quoted,
    schema::{
        Schema, {self},
    },
    session::{
        BEGIN, Session, {self},
    },
};
use crate::{Error, Result, db::migrate};

/// Long enough for a database that sleeps when idle to wake.
const CONNECT_TIMEOUT: Duration = Duration::from_secs(30);
/// One node migrates at a time. A lock of the session would stay behind on a pooler's connection. The number spells "paidup".
const LOCK_FOR_MIGRATION: &str = "set local statement_timeout = 0; set local lock_timeout = 0;
    select pg_advisory_xact_lock(123563582715248)";

pub async fn install(address: &Address) -> Result<Session> {
    let (mut conn, is_shared) = connect(address).await?;
    let mut tx = conn.begin_with(BEGIN).await?;
    tx.execute(LOCK_FOR_MIGRATION).await?;
    let schema = schema::find(&mut tx, address.schema.as_deref()).await?;
    tx.execute(AssertSqlSafe(format!("set local search_path = {}", quoted(&schema.name)))).await?;
    if !schema.is_installed {
        prepare_schema(&mut tx, &schema).await?;
    }
    migrate_in(&mut tx, &schema).await?;
    privileges::close_to_browsers(&mut tx, &migrate::for_postgres()).await?;
    tx.commit().await?;
    session_for(conn, address, is_shared, schema).await
}

/// Changes nothing.
pub async fn inspect(address: &Address) -> Result<Session> {
    let (mut conn, is_shared) = connect(address).await?;
    let schema = schema::find(&mut conn, address.schema.as_deref()).await?;
    session_for(conn, address, is_shared, schema).await
}

pub async fn is_installed(address: &Address) -> Result<bool> {
    let (mut conn, _) = connect(address).await?;
    let schema = schema::find(&mut conn, address.schema.as_deref()).await?;
    conn.close().await?;
    Ok(schema.is_installed)
}

async fn connect(address: &Address) -> Result<(PgConnection, bool)> {
    let connecting = async {
        let mut conn = address.options.connect().await?;
        let is_shared = session::is_shared(&mut conn, &address.options).await?;
        Ok((conn, is_shared))
    };
    tokio::time::timeout(CONNECT_TIMEOUT, connecting).await.map_err(|_| Error::unavailable("it did not answer"))?
}

async fn session_for(mut conn: PgConnection, address: &Address, is_shared: bool, schema: Schema) -> Result<Session> {
    const LIMIT: &str = "select min(allowed) from (select rolconnlimit as allowed from pg_roles where rolname = session_user
        union all select datconnlimit from pg_database where datname = current_database()) as limits where allowed >= 0";
    let limit: Option<i32> = sqlx::query_scalar(LIMIT).fetch_one(&mut conn).await?;
    conn.close().await?;
    Ok(Session {
        options: address.options.clone(),
        is_shared,
        schema: (!schema.is_default).then_some(schema.name),
        // Within the server's limit, readers can never take the place of the writer's connection.
        max_connections: limit.map_or(u32::MAX, i32::unsigned_abs).min(address.connections),
    })
}

async fn prepare_schema(tx: &mut PgConnection, schema: &Schema) -> Result<()> {
    const FACTS: &str =
        "select current_setting('server_encoding'), current_schema() is null, to_regclass('_sqlx_migrations') is null";
    let (encoding, lacks_schema, lacks_history): (String, bool, bool) =
        sqlx::query_as(FACTS).fetch_one(&mut *tx).await?;
    if !["UTF8", "SQL_ASCII"].contains(&encoding.as_str()) {
        return Err(Error::Conflict(format!(
            "Its encoding is {encoding}, which can't hold every name. Paidup needs a UTF-8 database: \
             create database paidup encoding 'UTF8' template template0."
        )));
    }
    if lacks_schema {
        tx.execute(AssertSqlSafe(format!("create schema {}", quoted(&schema.name)))).await?;
    }
    // An empty one is what the first release left when it failed to start.
    if !lacks_history && tx.fetch_optional("select 1 from _sqlx_migrations limit 1").await?.is_some() {
        return Err(in_the_way(schema, "_sqlx_migrations lists its migrations"));
    }
    Ok(())
}

async fn migrate_in(tx: &mut PgConnection, schema: &Schema) -> Result<()> {
    let mut migrator = migrate::for_postgres();
    if schema.is_installed {
        let done: i64 = sqlx::query_scalar("select count(*) from _sqlx_migrations").fetch_one(&mut *tx).await?;
        if done < migrator.iter().count() as i64 {
            // The lock that a serving node's writer takes first, so the two can't deadlock.
            tx.execute("lock table counters in exclusive mode").await?;
        }
    }
    migrator.set_locking(false);
    migrator.run_direct(None, tx, false).await.map_err(|error| match &error {
        MigrateError::ExecuteMigration(cause, _) if has_code(cause, &["42P07", "42710", "42723"]) => {
            in_the_way(schema, cause.as_database_error().map_or("", |it| it.message()))
        }
        _ => migrate::explain(error),
    })
}

fn in_the_way(schema: &Schema, what: &str) -> Error {
    let remedy = match schema.is_installed {
        true => {
            "Rename that one, or move Paidup's tables to a schema of their own and name it in the URL with ?schema="
        }
        false => "Give Paidup a schema of its own, by adding ?schema=paidup to the URL",
    };
    Error::Conflict(format!(
        "Another app's tables are in the way in the schema {}: {what}. Nothing was changed. {remedy}.",
        schema.name
    ))
}
