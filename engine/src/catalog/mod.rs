//! What the operator says: apps and their plans, orgs and their admins, and owners named by hand.

mod apply;
mod apps;
mod checks;
mod file;
pub(crate) mod links;
mod orgs;
mod plans;
mod prices;

use std::sync::Arc;

pub use apply::ApplyMode;
use billing::catalog::App;
pub(crate) use checks::checked_terms;
pub use checks::{checked_app, checked_plan};
use prices::ListedPrices;
pub use prices::PriceList;
use store::{Db, auth::audit, catalog::apps as stored_apps};
use tokio::sync::Semaphore;
use wire::Impact;

use crate::{Config, Result, auth::Caller, loader::Loader, preview::Proposal, processing::validation};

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
        self.change_catalog(by, "catalog.apply", "catalog", |old| {
            let detail = apply::changes(old, &apps).join("; ");
            *old = apps;
            Ok(Some(detail))
        })
        .await
    }

    /// Of making the catalog equal to `apps`. It reads every account.
    pub async fn impact(&self, mut apps: Vec<App>) -> Result<Impact> {
        checks::settle(&mut apps)?;
        let _permit = self.scans.acquire().await;
        Proposal::of_catalog(apps).impact(&self.loader).await
    }

    /// `edit` gives the detail for the audit trail.
    async fn change_catalog(
        &self,
        by: &Caller,
        action: &str,
        target: &str,
        edit: impl FnOnce(&mut Vec<App>) -> Result<Option<String>>,
    ) -> Result<()> {
        let mut tx = self.db.lock().await?;
        let old = stored_apps::all(&mut tx).await?;
        let mut new = old.clone();
        let detail = edit(&mut new)?;
        checks::settle(&mut new)?;
        if new != old {
            stored_apps::replace(&mut tx, &old, &new).await?;
        }
        audit::record(&mut tx, by.name(), action, target, detail).await?;
        tx.commit().await?;
        validation::revalidate_failed(&self.loader, None).await
    }
}
