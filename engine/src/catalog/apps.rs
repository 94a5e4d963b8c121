use billing::catalog::App;
use wire::{AppEntry, Impact};

use super::{CatalogAdmin, checked_app};
use crate::{Error, Result, audit_detail, auth::Caller};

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
        self.change_catalog(by, "app.delete", app_key, |apps| {
            let app = remove(apps, app_key)?;
            let plans = app.plans.iter().map(|plan| audit_detail::of_change(Some(plan), None));
            let parts = [audit_detail::of_change(Some(&app), None)].into_iter().chain(plans).flatten();
            Ok(parts.reduce(|all, plan| format!("{all}. With a plan whose {plan}")))
        })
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

/// Gives what changed.
fn put(apps: &mut Vec<App>, app: App) -> Option<String> {
    let old = remove(apps, &app.app_key).ok();
    let detail = audit_detail::of_change(old.as_ref(), Some(&app));
    apps.push(App { plans: old.map(|old| old.plans).unwrap_or_default(), ..app });
    detail
}

fn remove(apps: &mut Vec<App>, app_key: &str) -> Result<App> {
    apps.iter().position(|app| app.app_key == app_key).map(|place| apps.remove(place)).ok_or(Error::AppNotFound)
}
