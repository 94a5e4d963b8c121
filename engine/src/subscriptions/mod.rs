//! What an app's own pages ask for one org: its entitlement, a checkout, the portal, and whether a payment has arrived.

mod checkout;
mod confirm;
mod entitlement;
mod portal;
mod price_list;
mod purchaser;

use std::sync::Arc;

use billing::{
    access::Lookup,
    fact::{About, Purpose, TransactionStatus},
};
use confirm::RecentConfirms;
use store::Db;

use crate::{Config, Result, loader::Loader, recovery::Recovery};

pub struct Subscriptions {
    db: Db,
    config: Arc<Config>,
    loader: Arc<Loader>,
    recovery: Arc<Recovery>,
    confirms: RecentConfirms,
}

impl Subscriptions {
    pub(crate) fn new(db: Db, config: Arc<Config>, loader: Arc<Loader>, recovery: Arc<Recovery>) -> Self {
        Self { db, config, loader, recovery, confirms: RecentConfirms::default() }
    }

    /// As far as the ledger knows. A trial's checkout gives nothing until its subscription is known, so until then it
    /// is only paid: its buyer must neither be told that it failed, nor be sold another.
    async fn transaction_status(&self, id: &str) -> Result<Option<TransactionStatus>> {
        let lookup = Lookup::Transaction(id.to_owned());
        let found = self.loader.load(&lookup).await?;
        let rules = found.rules(self.config.policy);
        let events = found.facts.iter().filter(|fact| rules.counts(fact)).filter_map(|fact| match &fact.about {
            About::Transaction(it) if it.id == id && it.status.is_some() => Some((fact, it)),
            _ => None,
        });
        // Once completed, always completed.
        let Some((_, newest)) = events.max_by_key(|&(fact, it)| (it.completed_at.is_some(), fact.order())) else {
            return Ok(None);
        };
        let opens_a_subscription = newest.purpose == Purpose::Checkout && !newest.recurring_items.is_empty();
        let awaits_it = newest.completed_at.is_some()
            && opens_a_subscription
            && self.loader.answer(&found, &lookup, self.loader.clock(None)).entitlements.is_empty();
        Ok(if awaits_it || newest.is_being_paid { Some(TransactionStatus::Paid) } else { newest.status })
    }
}
