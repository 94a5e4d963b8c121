//! Apps, each kept whole as JSON.

use billing::catalog::App;

use crate::{
    Error, Result,
    db::{Conn, On, sql},
};

pub(crate) async fn all(on: impl Into<On<'_>>) -> Result<Vec<App>> {
    let entries: Vec<String> = sql("select entry from apps order by app_key").all(on).await?;
    entries.iter().map(|entry| serde_json::from_str(entry).map_err(Error::internal)).collect()
}

/// Gives the entry as it is stored.
pub(crate) async fn put(tx: &mut Conn, app: &App) -> Result<String> {
    let entry = serde_json::to_string(app).map_err(Error::internal)?;
    let rival = sql("select app_key from apps where source_tenant_id = $1 and app_key <> $2");
    if let Some(rival) = rival.bind(&app.source_tenant_id).bind(&app.app_key).first::<String>(&mut *tx).await? {
        return Err(Error::Conflict(format!("source_tenant_id already belongs to the app {rival}.")));
    }
    sql("insert into apps (app_key, source_tenant_id, entry) values ($1, $2, $3)
             on conflict (app_key) do update set source_tenant_id = $2, entry = $3")
    .bind(&app.app_key)
    .bind(&app.source_tenant_id)
    .bind(&entry)
    .run(&mut *tx)
    .await?;
    Ok(entry)
}

/// Gives the entry as it was stored.
pub(crate) async fn delete(tx: &mut Conn, app_key: &str) -> Result<String> {
    sql("delete from apps where app_key = $1 returning entry").bind(app_key).first(tx).await?.ok_or(Error::AppNotFound)
}
