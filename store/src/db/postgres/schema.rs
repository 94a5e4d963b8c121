//! Which schema Paidup's tables are in, or are to go in.

use sqlx::PgConnection;

use crate::{Error, Result};

/// Another app may have one or two of these names.
const INSTALLED_IN: &str = "
    select nspname::text from pg_class join pg_namespace on pg_namespace.oid = relnamespace
    where relname in ('_sqlx_migrations', 'paddle_webhook_events', 'log_totals') group by 1 having count(*) = 3";
const NO_SCHEMA: &str = "The role's search path has no schema that it may use. Add ?schema=paidup to the URL.";

pub struct Schema {
    pub name: String,
    /// The role's search path leads here first.
    pub is_default: bool,
    pub is_installed: bool,
}

pub async fn find(conn: &mut PgConnection, wanted: Option<&str>) -> Result<Schema> {
    let installed: Vec<String> = sqlx::query_scalar(INSTALLED_IN).fetch_all(&mut *conn).await?;
    let path: Vec<String> = sqlx::query_scalar("select unnest(current_schemas(false))::text").fetch_all(conn).await?;
    let on_path = path.iter().find(|schema| installed.contains(schema));
    let name = match (wanted.map(str::to_owned), on_path) {
        (Some(wanted), Some(old)) if !installed.contains(&wanted) => {
            tracing::warn!("Paidup is already installed in the schema {old}, and stays there despite schema={wanted}");
            old.clone()
        }
        (Some(wanted), _) => wanted,
        (None, _) => on_path.or(path.first()).cloned().ok_or_else(|| Error::Conflict(NO_SCHEMA.into()))?,
    };
    Ok(Schema { is_default: path.first() == Some(&name), is_installed: installed.contains(&name), name })
}
