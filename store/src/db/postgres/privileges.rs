//! Some hosts grant every new table to roles that any browser can act as. This takes those grants back from what Paidup's
//! migrations create, and leaves other apps' objects and other roles' grants alone.

use sqlx::{AssertSqlSafe, Executor, PgConnection, migrate::Migrator};

use crate::Result;

/// Supabase's, and those of Neon's Data API.
const BROWSER_ROLES: &str = "'anon', 'anonymous', 'authenticated'";

/// Each object with a name in `$1`, or a sequence of one, and each of those roles that can touch it.
const OPEN: &str = "
    with home as (select oid from pg_namespace where nspname = current_schema()),
    named as (select oid from pg_class where relnamespace in (table home) and relname::text = any($1))
    select case relkind when 'S' then 'sequence ' else 'table ' end || it.oid::regclass::text, rolname::text
    from pg_class as it, browsers
    where (it.oid in (table named) or it.oid in (
            select objid from pg_depend where classid = 'pg_class'::regclass and refclassid = classid
            and refobjid in (table named)))
        and case
            when relkind = 'S' then has_sequence_privilege(browsers.oid, it.oid, 'usage, select, update')
            when relkind in ('r', 'p', 'v', 'm') then has_table_privilege(browsers.oid, it.oid, 'delete, truncate, trigger')
                or has_any_column_privilege(browsers.oid, it.oid, 'select, insert, update, references')
        end
    union all
    select 'routine ' || it.oid::regprocedure::text, rolname::text from pg_proc as it, browsers
    where pronamespace in (table home) and proname::text = any($1)
        and has_function_privilege(browsers.oid, it.oid, 'execute')";

pub async fn close_to_browsers(tx: &mut PgConnection, migrator: &Migrator) -> Result<()> {
    let names = migrator.iter().flat_map(|migration| created_by(migration.sql.as_str()));
    let names: Vec<_> = names.chain(["_sqlx_migrations".to_owned()]).collect();
    let open = open_to_browsers(tx, &names).await?;
    if open.is_empty() {
        return Ok(());
    }
    // What is granted to `public` is granted to them too.
    let revokes = open.iter().map(|(object, role)| format!("revoke all on {object} from public, {role} cascade;"));
    tx.execute(AssertSqlSafe(revokes.collect::<String>())).await?;
    if let Some((object, role)) = open_to_browsers(tx, &names).await?.first() {
        tracing::warn!("the role {role}, which browsers can use, reaches the {object} by a grant Paidup can't revoke");
    }
    Ok(())
}

async fn open_to_browsers(tx: &mut PgConnection, names: &[String]) -> Result<Vec<(String, String)>> {
    let roles =
        format!("select oid, rolname from pg_roles where rolname in ({BROWSER_ROLES}) and rolname <> current_user");
    let query = format!("with browsers as ({roles}) select * from ({OPEN}) as open");
    Ok(sqlx::query_as(AssertSqlSafe(query)).bind(names).fetch_all(tx).await?)
}

/// The names of the tables, views, sequences and routines that a migration creates.
fn created_by(migration: &str) -> Vec<String> {
    const FILLERS: [&str; 7] = ["or", "replace", "unlogged", "materialized", "if", "not", "exists"];
    let code = migration.lines().filter_map(|line| line.split("--").next());
    let words = code.flat_map(|line| line.split(|it: char| !it.is_alphanumeric() && it != '_'));
    let words: Vec<_> = words.filter(|it| !it.is_empty()).map(str::to_lowercase).collect();
    let words: Vec<_> = words.iter().map(String::as_str).filter(|it| !FILLERS.contains(it)).collect();
    let names = words.windows(3).filter_map(|words| match words {
        ["create", "table" | "view" | "sequence" | "function" | "procedure", name] | ["rename", "to", name] => {
            Some(name)
        }
        _ => None,
    });
    names.map(|name| (*name).to_owned()).collect()
}

#[test]
fn every_kind_of_object_is_found() {
    let migration = "-- create table noted\nCREATE TABLE IF NOT EXISTS a(b text); create index i on a (b);
        create or replace function f() returns int return 1; create sequence \"s\"; alter table a rename to z;";
    assert_eq!(created_by(migration), ["a", "f", "s", "z"]);
}
