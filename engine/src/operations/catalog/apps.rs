use billing::catalog::App;
use wire::AppEntry;

use crate::{
    Engine, Error, Result,
    db::Conn,
    projections::{announcer, validation},
    stores::{
        auth::{Caller, audit},
        catalog::apps,
        state,
    },
    text,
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
        apps::all(&self.db).await
    }

    pub async fn app(&self, app_key: &str) -> Result<App> {
        self.apps().await?.into_iter().find(|app| app.app_key == app_key).ok_or(Error::AppNotFound)
    }

    pub async fn put_app(&self, by: &Caller, app_key: &str, entry: AppEntry) -> Result<App> {
        let app = checked(app_key, &entry)?;

        let (mut tx, _) = state::begin_locked(&self.db, 0).await?;
        let entry = apps::put(&mut tx, &app).await?;
        audit::record(&mut tx, by, "app.put", &app.app_key, Some(entry)).await?;
        self.commit_catalog(tx).await?;
        Ok(app)
    }

    pub async fn delete_app(&self, by: &Caller, app_key: &str) -> Result<()> {
        let (mut tx, _) = state::begin_locked(&self.db, 0).await?;
        let entry = apps::delete(&mut tx, app_key).await?;
        audit::record(&mut tx, by, "app.delete", app_key, Some(entry)).await?;
        self.commit_catalog(tx).await
    }

    async fn commit_catalog(&self, mut tx: Conn) -> Result<()> {
        announcer::review_all_access(&mut tx).await?;
        tx.commit().await?;
        self.signals.access.notify_one();
        validation::revalidate_failed(self, None).await
    }
}
