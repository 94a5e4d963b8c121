//! Reads one buyer from the provider, and stores what differs from the ledger.

use billing::{access::Lookup, fact::About};
use providers::{
    Capability,
    api::{EventBody, Purpose},
};
use store::auth::audit;
use wire::{Impact, RefreshRequest, Refreshed};

use super::{
    Fetched, Recovery,
    snapshots::{customers_with_businesses, read_businesses},
};
use crate::{Error, Result, alerts, auth::Caller, intake::Announce, preview::Proposal, text};

/// What the provider has of a buyer that the ledger lacks. Nothing of it is stored yet.
pub struct Missing {
    customer_ids: Vec<String>,
    snapshots: Vec<Fetched>,
    /// A customer who was read whole is kept, even if another can't be read.
    outcome: Result<()>,
}

impl Recovery {
    pub async fn refresh(&self, by: &Caller, request: RefreshRequest) -> Result<Refreshed> {
        self.store_missing(by, self.find_missing(&named_buyer(&request)?).await?).await
    }

    pub async fn find_missing(&self, buyer: &Lookup) -> Result<Missing> {
        let (_, api) = self.config.api_for_events(Capability::LookUp)?;
        let customer_ids = api.find_customers(buyer).await.map_err(Error::from);
        let customer_ids = alerts::if_key_refused(&self.db, &self.config, customer_ids).await?;
        let (mut snapshots, mut outcome) = (Vec::new(), Ok(()));
        for customer_id in &customer_ids {
            outcome = outcome.and(self.fetch_buyer(customer_id, Purpose::Support).await.map(|it| snapshots.extend(it)));
        }
        Ok(Missing { customer_ids: Vec::from_iter(customer_ids), snapshots: self.lacking(snapshots).await?, outcome })
    }

    pub async fn impact_of_missing(&self, all: &[Missing]) -> Result<Impact> {
        let facts = all.iter().flat_map(|it| &it.snapshots).filter_map(|(event, _)| event.fact.clone());
        Proposal::of_facts(facts).impact(&self.loader).await
    }

    pub async fn store_missing(&self, by: &Caller, missing: Missing) -> Result<Refreshed> {
        let Missing { customer_ids, snapshots, outcome } = missing;
        let recovered = self.store_lacking(snapshots).await?;
        // Not the email, which the audit trail would keep past an erasure.
        let target = customer_ids.first().map_or("a buyer whom the provider doesn't know", String::as_str);
        audit::record(&self.db, by.name(), "sync.refresh", target, Some(format!("{recovered} recovered"))).await?;
        alerts::if_key_refused(&self.db, &self.config, outcome).await?;
        Ok(Refreshed { recovered, customer_ids })
    }

    pub(crate) async fn fetch_buyer(&self, customer_id: &str, purpose: Purpose) -> Result<Vec<EventBody>> {
        let (provider, api) = self.config.api_for_events(Capability::LookUp)?;
        let mut snapshots = api.read_customer(customer_id, purpose).await?;
        // A buyer who is waiting needs access, and no company's name.
        if purpose == Purpose::Support
            && customers_with_businesses(&self.parse_all(provider, snapshots.clone())).next().is_some()
        {
            let read = read_businesses(api, customer_id, purpose).await;
            snapshots.extend(read.inspect_err(|warning| tracing::warn!("{warning}")).unwrap_or_default());
        }
        Ok(snapshots)
    }

    /// Gives how many were new.
    pub(crate) async fn store_snapshots(&self, snapshots: Vec<EventBody>) -> Result<i64> {
        self.store_lacking(self.lacking(snapshots).await?).await
    }

    async fn lacking(&self, snapshots: Vec<EventBody>) -> Result<Vec<Fetched>> {
        let snapshots = self.parse_all(self.config.api_for_events(Capability::LookUp)?.0, snapshots);
        self.unknown(self.differing(snapshots).await?).await
    }

    async fn store_lacking(&self, lacking: Vec<Fetched>) -> Result<i64> {
        // Adjustments first, so that a failure in between gives no access for something refunded.
        let (adjustments, rest): (Vec<_>, Vec<_>) = lacking
            .into_iter()
            .partition(|(event, _)| event.fact.as_ref().is_some_and(|it| matches!(it.about, About::Adjustment(_))));
        let mut stored = 0;
        for group in [adjustments, rest] {
            stored += self.store_fetched("sync", group, Announce::Access).await?.len() as i64;
        }
        Ok(stored)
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
