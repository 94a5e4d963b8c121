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

pub use apply::ApplyMode;
use billing::catalog::App;
pub use checks::checked_app;
pub use checks::checked_plan;
pub(super) use prices::ListedPrices;
pub use prices::PriceList;

use crate::Engine;
use crate::Result;
use crate::operations::auth::Caller;
use crate::projections::validation;
use store::auth::audit;
use store::catalog::apps as stored_apps;

impl Engine {
    /// Makes the catalog equal to `apps`, all or nothing.
    pub async fn replace_catalog(&self, by: &Caller, apps: Vec<App>) -> Result<()> {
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
        validation::revalidate_failed(self, None).await
    }
}
