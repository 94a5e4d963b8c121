//! What the operator says: apps and their plans, orgs and their admins, and owners named by hand.

mod apply;
mod apps;
mod checks;
mod file;
mod impact;
pub(crate) mod links;
mod orgs;
mod plans;
mod prices;

use std::sync::Arc;

pub use apply::ApplyMode;
use billing::catalog::App;
pub use checks::{checked_app, checked_plan};
use prices::ListedPrices;
pub use prices::PriceList;
use store::{Db, auth::audit, catalog::apps as stored_apps};
use tokio::sync::Semaphore;

use crate::{Config, Result, auth::Caller, loader::Loader, processing::validation};

pub struct CatalogAdmin {
    db: Db,
    config: Arc<Config>,
    loader: Arc<Loader>,
    scans: Arc<Semaphore>,
    listed_prices: ListedPrices,
}

impl CatalogAdmin {
    pub(crate) fn new(db: Db, config: Arc<Config>, loader: Arc<Loader>, scans: Arc<Semaphore>) -> Self {
        Self { db, config, loader, scans, listed_prices: ListedPrices::default() }
    }

    /// Makes the catalog equal to `apps`, all or nothing.
    pub async fn replace(&self, by: &Caller, apps: Vec<App>) -> Result<()> {
        let detail = format!("{} apps, {} plans", apps.len(), apps.iter().map(|app| app.plans.len()).sum::<usize>());
        self.change_catalog(by, "catalog.apply", "catalog", |old| {
            *old = apps;
            Ok(detail)
        })
        .await
    }

    /// `edit` gives the detail for the audit trail.
    async fn change_catalog(
        &self,
        by: &Caller,
        action: &str,
        target: &str,
        edit: impl FnOnce(&mut Vec<App>) -> Result<String>,
    ) -> Result<()> {
        let mut tx = self.db.lock().await?;
        let old = stored_apps::all(&mut tx).await?;
        let mut new = old.clone();
        let detail = edit(&mut new)?;
        checks::settle(&mut new)?;
        if new != old {
            stored_apps::replace(&mut tx, &old, &new).await?;
        }
        audit::record(&mut tx, by.name(), action, target, Some(detail)).await?;
        tx.commit().await?;
        validation::revalidate_failed(&self.loader, None).await
    }
}
