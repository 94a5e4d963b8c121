use billing::catalog::App;
use wire::AppEntry;

use crate::{
    Caller, Engine, Error, Result, channels,
    db::{Conn, sql},
    people::audit,
    state, text,
};

pub(super) fn checked(app_key: &str, entry: &AppEntry) -> Result<App> {
    let ids = |field, ids: &Option<Vec<String>>| text::list(field, ids.as_deref().unwrap_or_default(), text::required);
    Ok(App {
        app_key: text::required("app_key", app_key)?,
        name: text::optional("name", entry.name.as_deref())?,
        source_tenant_id: text::optional("source_tenant_id", entry.source_tenant_id.as_deref())?,
        price_ids: ids("price_ids", &entry.price_ids)?,
        product_ids: ids("product_ids", &entry.product_ids)?,
    })
}

impl Engine {
    pub async fn apps(&self) -> Result<Vec<App>> {
        let entries: Vec<String> = sql("select entry from apps order by app_key").all(&self.db).await?;
        entries.iter().map(|entry| serde_json::from_str(entry).map_err(Error::internal)).collect()
    }

    pub async fn app(&self, app_key: &str) -> Result<App> {
        self.apps().await?.into_iter().find(|app| app.app_key == app_key).ok_or(Error::AppNotFound)
    }

    pub async fn put_app(&self, by: &Caller, app_key: &str, entry: AppEntry) -> Result<App> {
        let app = checked(app_key, &entry)?;
        let entry = serde_json::to_string(&app).map_err(Error::internal)?;
        let (mut tx, _) = state::begin_locked(&self.db, 0).await?;
        let rival = sql("select app_key from apps where source_tenant_id = $1 and app_key <> $2");
        if let Some(rival) = rival.bind(&app.source_tenant_id).bind(&app.app_key).first::<String>(&mut tx).await? {
            return Err(Error::Conflict(format!("source_tenant_id already belongs to the app {rival}.")));
        }
        sql("insert into apps (app_key, source_tenant_id, entry) values ($1, $2, $3)
             on conflict (app_key) do update set source_tenant_id = $2, entry = $3")
        .bind(&app.app_key)
        .bind(&app.source_tenant_id)
        .bind(&entry)
        .run(&mut tx)
        .await?;
        audit::record(&mut tx, by, "app.put", &app.app_key, Some(entry)).await?;
        self.commit_catalog(tx).await?;
        Ok(app)
    }

    pub async fn delete_app(&self, by: &Caller, app_key: &str) -> Result<()> {
        let (mut tx, _) = state::begin_locked(&self.db, 0).await?;
        let entry = sql("delete from apps where app_key = $1 returning entry").bind(app_key).first(&mut tx).await?;
        audit::record(&mut tx, by, "app.delete", app_key, Some(entry.ok_or(Error::AppNotFound)?)).await?;
        self.commit_catalog(tx).await
    }

    async fn commit_catalog(&self, mut tx: Conn) -> Result<()> {
        channels::review_all_access(&mut tx).await?;
        tx.commit().await?;
        self.signals.access.notify_one();
        self.judge_failed_events().await
    }
}
