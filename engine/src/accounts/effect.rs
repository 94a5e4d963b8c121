//! What one event did to its account.

use billing::{
    access::{Change, Clock, Lookup},
    fact::{About, Fact},
};
use store::{
    ledger::{LoadedFacts, hashes},
    off_thread,
};

use super::Accounts;
use crate::Result;

impl Accounts {
    /// The account that a fact belongs to now, and what the fact did to it when it occurred.
    pub(crate) async fn effect(&self, fact: &Fact) -> Result<(Lookup, Vec<Change>)> {
        let mut found = self.loader.load_from(&[hashes::id(fact.subject())], None).await?;
        off_thread(found.facts.len(), || self.effect_among(&mut found, fact))
    }

    fn effect_among(&self, found: &mut LoadedFacts, fact: &Fact) -> Result<(Lookup, Vec<Change>)> {
        found.facts.sort_by(|a, b| a.order().cmp(&b.order()));
        let rules = found.rules(self.config.policy);
        let entitlements = rules.entitlements(&found.facts, Clock::Now(self.config.clock.now()));
        let own = entitlements
            .iter()
            .find(|it| [Some(fact.subject()), fact.subscription_id()].contains(&Some(it.holding_id())));
        let account = match (own, &fact.customer_id, fact.subscription_id(), &fact.about) {
            (Some(entitlement), ..) => entitlement.account(),
            (_, Some(customer), ..) => Lookup::Customer(customer.clone()),
            (_, _, Some(subscription), _) => Lookup::Subscription(subscription.to_owned()),
            (.., About::Notice { id }) => Lookup::Subscription(id.clone()),
            _ => Lookup::Transaction(fact.subject().to_owned()),
        };
        let place = found.facts.partition_point(|other| other.order() < fact.order());
        let step = rules.timeline(&found.facts, place..place + 1, &account, fact.occurred_at).into_iter().next();
        Ok((account, step.map(|step| step.changes).unwrap_or_default()))
    }
}
