use billing::catalog::App;
use serde_json::json;
use wire::{AppEntry, Impact};

use super::{CatalogAdmin, checked_app};
use crate::{Error, Result, auth::Caller};

impl CatalogAdmin {
    /// With their plans.
    pub async fn apps(&self) -> Result<Vec<App>> {
        Ok(self.loader.apps().await?.to_vec())
    }

    pub async fn app(&self, app_key: &str) -> Result<App> {
        self.loader.apps().await?.iter().find(|app| app.app_key == app_key).cloned().ok_or(Error::AppNotFound)
    }

    /// Its plans stay as they are.
    pub async fn put_app(&self, by: &Caller, app_key: &str, entry: AppEntry) -> Result<App> {
        let app = checked_app(app_key, &entry)?;
        self.change_catalog(by, "app.put", &app.app_key, |apps| Ok(put(apps, app.clone()))).await?;
        Ok(app)
    }

    /// With its plans.
    pub async fn delete_app(&self, by: &Caller, app_key: &str) -> Result<()> {
        self.change_catalog(by, "app.delete", app_key, |apps| remove(apps, app_key).map(|app| json!(app).to_string()))
            .await
    }

    /// `None` is the app's removal. It reads every account.
    pub async fn app_impact(&self, app_key: &str, entry: Option<AppEntry>) -> Result<Impact> {
        let mut apps = self.apps().await?;
        match entry {
            Some(entry) => drop(put(&mut apps, checked_app(app_key, &entry)?)),
            None => apps.retain(|app| app.app_key != app_key.trim()),
        }
        self.impact(apps).await
    }
}

/// Gives it as JSON.
fn put(apps: &mut Vec<App>, app: App) -> String {
    let (entry, plans) = (json!(app).to_string(), remove(apps, &app.app_key).map(|old| old.plans).unwrap_or_default());
    apps.push(App { plans, ..app });
    entry
}

fn remove(apps: &mut Vec<App>, app_key: &str) -> Result<App> {
    apps.iter().position(|app| app.app_key == app_key).map(|place| apps.remove(place)).ok_or(Error::AppNotFound)
}
