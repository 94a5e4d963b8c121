//! One delivery, with what it means.

use billing::access::Change;
use billing::access::Clock;
use billing::access::Lookup;
use billing::fact::About;
use billing::fact::Fact;
use providers::json;
use wire::Delivery;
use wire::DeliveryDetail;
use wire::Filter;

use crate::Engine;
use crate::Result;
use crate::now;
use crate::projections::accounts;
use crate::projections::validation;
use store::deliveries::held;
use store::deliveries::row;
use store::deliveries::row::Logged;
use store::ledger;
use store::ledger::Gathered;
use store::ledger::names;
use store::off_thread;

impl Engine {
    pub async fn delivery(&self, id: &str) -> Result<DeliveryDetail> {
        let Logged { seq, event_key, delivery } = row::by_id(&self.db, id).await?;
        let stored = match &event_key {
            Some(key) => ledger::get(&self.db, &self.config.providers, key).await?,
            None => None,
        };
        let (account, changes) = match stored.as_ref().and_then(|stored| stored.event.fact.as_ref()) {
            Some(fact) => self.effect(fact).await.map(|(account, changes)| (Some(account), changes))?,
            None => (None, Vec::new()),
        };
        let remedy = (delivery.diagnosis.zip(self.config.providers.get(delivery.provider)))
            .map(|(diagnosis, provider)| provider.webhooks.explain(diagnosis).remedy)
            .or(delivery.processing_error.as_deref().map(validation::remedy));
        let held = held::get(&self.db, seq).await?;
        Ok(DeliveryDetail {
            payload_text: stored.map(|stored| json::pretty(&json::decode(&stored.body))),
            remedy: remedy.filter(|_| delivery.rescued_as.is_none()).map(str::to_owned),
            retryable: delivery.processing_error.is_some() || held.is_some(),
            rescuable_now: held.is_some_and(|held| self.check_held(&held).is_ok()),
            other_deliveries: self.other_deliveries(seq, &delivery).await?,
            account,
            changes,
            delivery,
        })
    }

    /// The account that a fact belongs to now, and what the fact did to it when it occurred.
    pub(crate) async fn effect(&self, fact: &Fact) -> Result<(Lookup, Vec<Change>)> {
        let mut found = accounts::gather_from(self, &[names::id(fact.subject())], None).await?;
        off_thread(found.facts.len(), || self.effect_among(&mut found, fact))
    }

    fn effect_among(&self, found: &mut Gathered, fact: &Fact) -> Result<(Lookup, Vec<Change>)> {
        found.facts.sort_by(|a, b| a.order().cmp(&b.order()));
        let rules = found.rules(self.config.policy);
        let entitlements = rules.entitlements(&found.facts, Clock::Now(now()));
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

    async fn other_deliveries(&self, seq: i64, delivery: &Delivery) -> Result<Vec<Delivery>> {
        let Some(event_id) = &delivery.event_id else { return Ok(Vec::new()) };
        let filter = Filter { q: Some(event_id.clone()), event_type: delivery.event_type.clone(), ..Filter::default() };
        let selection = self.select(&filter).await?;
        let others = selection.others_of_event(event_id, seq).await?;
        Ok(others.into_iter().map(|row| row.delivery).collect())
    }
}
