//! Reads one buyer from Paddle, and stores what differs from the ledger.

use std::collections::BTreeSet;

use billing::{access::Lookup, json::Object, normal_email};
use wire::{RefreshRequest, Refreshed};

use super::{Fetched, snapshots::LISTS};
use crate::{
    Engine, Error, Result,
    operations::intake::Announce,
    paddle::{List, Use},
    stores::auth::{Caller, audit},
    text,
};

impl Engine {
    pub async fn refresh(&self, by: &Caller, request: RefreshRequest) -> Result<Refreshed> {
        let buyer = named_buyer(&request)?;
        self.config.paddle_for_events()?;
        let mut snapshots = Vec::new();
        let customer_ids = self.watching_the_key(self.find_buyer(&buyer, &mut snapshots).await).await?;
        // What was fetched before a failure is kept.
        let mut outcome = Ok(());
        for customer_id in &customer_ids {
            outcome = outcome.and(self.fetch_buyer(customer_id, Use::Support, &mut snapshots).await);
        }
        let recovered = self.store_snapshots(snapshots).await?;
        // Not the email, which the audit trail would keep past an erasure.
        let target = customer_ids.first().map_or("a buyer whom Paddle doesn't know", String::as_str);
        audit::record(&self.db, by, "sync.refresh", target, Some(format!("{recovered} recovered"))).await?;
        self.watching_the_key(outcome).await?;
        Ok(Refreshed { recovered, customer_ids: customer_ids.into_iter().collect() })
    }

    async fn find_buyer(&self, buyer: &Lookup, snapshots: &mut Vec<Fetched>) -> Result<BTreeSet<String>> {
        let api = self.config.paddle_for_events()?;
        let field = |entity: &str, name| Object::parse(entity).ok()?.text(name);
        let (list, id) = match buyer {
            Lookup::Email(typed) => {
                // Paddle's filter may mind the case.
                let email = normal_email(typed);
                let spellings = if email == *typed { email.clone() } else { format!("{email},{typed}") };
                let mut found = api.all(List::CUSTOMERS.only("email", &spellings), Use::Support).await?;
                found.retain(|it| field(it.get(), "email").is_some_and(|it| normal_email(&it) == email));
                return Ok(found.iter().filter_map(|it| field(it.get(), "id")).collect());
            }
            Lookup::Subscription(id) => (List::SUBSCRIPTIONS, id),
            Lookup::Transaction(id) => (List::TRANSACTIONS, id),
            Lookup::Customer(id) | Lookup::Org(id) => return Ok([id.clone()].into()),
        };
        let Some(entity) = api.entity(list.name, id, Use::Support).await? else { return Ok(BTreeSet::new()) };
        if matches!(buyer, Lookup::Subscription(_)) {
            snapshots.extend(self.snapshot("subscription.updated", entity.get()));
        }
        Ok(field(entity.get(), "customer_id").into_iter().collect())
    }

    /// Adds the customer, and their subscriptions, completed transactions and adjustments.
    pub(crate) async fn fetch_buyer(
        &self,
        customer_id: &str,
        purpose: Use,
        snapshots: &mut Vec<Fetched>,
    ) -> Result<()> {
        let api = self.config.paddle_for_events()?;
        let [(customers, customer_event), owned @ ..] = LISTS;
        for (list, event_type) in owned {
            let entities = api.all(list.only("customer_id", customer_id), purpose).await?;
            let fetched = entities.iter().filter_map(|entity| self.snapshot(event_type, entity.get()));
            snapshots.extend(fetched.filter(|(event, _)| event.context.customer_id.as_deref() == Some(customer_id)));
        }
        let customer = api.entity(customers.name, customer_id, purpose).await?;
        snapshots.extend(customer.and_then(|customer| self.snapshot(customer_event, customer.get())));
        Ok(())
    }

    /// Gives how many were news.
    pub(crate) async fn store_snapshots(&self, snapshots: Vec<Fetched>) -> Result<i64> {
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
