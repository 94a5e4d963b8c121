//! Reads one buyer from the provider, and stores what differs from the ledger.

use billing::access::Lookup;
use providers::{
    Capability,
    api::{EventBody, Purpose},
};
use store::auth::audit;
use wire::{RefreshRequest, Refreshed};

use super::Recovery;
use crate::{Error, Result, alerts, auth::Caller, intake::Announce, text};

impl Recovery {
    pub async fn refresh(&self, by: &Caller, request: RefreshRequest) -> Result<Refreshed> {
        let buyer = named_buyer(&request)?;
        let (provider, api) = self.config.api_for_events(Capability::LookUp)?;
        let mut snapshots = Vec::new();
        let customer_ids = alerts::if_key_refused(
            &self.db,
            &self.config,
            api.find_customers(&buyer, &mut snapshots).await.map_err(Error::from),
        )
        .await?;
        // What was fetched before a failure is kept.
        let mut outcome = Ok(());
        for customer_id in &customer_ids {
            outcome = outcome.and(self.fetch_buyer(customer_id, Purpose::Support, &mut snapshots).await);
        }
        let recovered = self.store_snapshots(snapshots).await?;
        // Not the email, which the audit trail would keep past an erasure.
        let target =
            customer_ids.first().cloned().unwrap_or(format!("a buyer whom {} doesn't know", provider.profile.name));
        audit::record(&self.db, by.name(), "sync.refresh", &target, Some(format!("{recovered} recovered"))).await?;
        alerts::if_key_refused(&self.db, &self.config, outcome).await?;
        Ok(Refreshed { recovered, customer_ids: customer_ids.into_iter().collect() })
    }

    pub(crate) async fn fetch_buyer(
        &self,
        customer_id: &str,
        purpose: Purpose,
        snapshots: &mut Vec<EventBody>,
    ) -> Result<()> {
        Ok(self.config.api_for_events(Capability::LookUp)?.1.read_customer(customer_id, purpose, snapshots).await?)
    }

    /// Gives how many were new.
    pub(crate) async fn store_snapshots(&self, snapshots: Vec<EventBody>) -> Result<i64> {
        let snapshots = self.parse_all(self.config.api_for_events(Capability::LookUp)?.0, snapshots);
        let lacking = self.unknown(self.differing(snapshots).await?).await?;
        Ok(self.store_fetched("sync", lacking, Announce::Access).await?.len() as i64)
    }
}

fn named_buyer(request: &RefreshRequest) -> Result<Lookup> {
    let names = [
        text::optional("email", request.email.as_deref())?.map(Lookup::Email),
        text::optional("customer_id", request.customer_id.as_deref())?.map(Lookup::Customer),
        text::optional("subscription_id", request.subscription_id.as_deref())?.map(Lookup::Subscription),
        text::optional("transaction_id", request.transaction_id.as_deref())?.map(Lookup::Transaction),
    ];
    let mut given = names.into_iter().flatten();
    match (given.next(), given.next()) {
        (Some(buyer), None) => Ok(buyer),
        _ => Err(Error::invalid("Give exactly one of email, customer_id, subscription_id and transaction_id.")),
    }
}
