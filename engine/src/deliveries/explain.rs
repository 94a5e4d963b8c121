//! What deliveries mean. A whole page takes the same few reads as one delivery, and loads no account.

use std::collections::{BTreeSet, HashSet};

use billing::{
    Handler, Time,
    access::{Clock, Entitlement, Rules, changes},
    catalog::{lacks_app, product_name},
    fact::{About, Fact},
};
use store::{
    deliveries::row,
    ledger,
    ledger::{LoadedFacts, hashes},
    standings,
};
use wire::{Delivery, Explanation, Lack};

use super::{Deliveries, headline::headline};
use crate::Result;

/// Past these, events still get a headline, but their effect on access is left to their own page.
const MAX_FACTS: usize = 4000;
const MAX_FACTS_OF_ONE_HOLDING: usize = 400;

impl Deliveries {
    /// One for each delivery: `None` unless its event is in the ledger and could be read.
    pub async fn explain(&self, deliveries: &[Delivery]) -> Result<Vec<Option<Explanation>>> {
        let keys = row::event_keys(&self.db, deliveries).await?;
        let own = ledger::facts_by_key(&self.db, keys.values().cloned().collect()).await?;
        let holdings = own.values().filter(|fact| !fact.is_about_a_buyer());
        let holdings: HashSet<&str> =
            holdings.flat_map(|it| [Some(it.subject()), it.subscription_id()]).flatten().collect();
        let others = own.values().flat_map(|it| [it.customer_id.as_deref(), it.transaction_id()]).flatten();
        let (follow, load) = (holdings.iter().copied().map(hashes::id).collect(), others.map(hashes::id).collect());
        let mut found = LoadedFacts::at_most(MAX_FACTS, self.loader.apps().await?);
        found.look_around(&self.db, &self.config.providers, follow, load).await?;
        let heirs_buyers: Vec<_> = found.facts.iter().filter_map(Fact::inherits_from).map(hashes::email).collect();
        found.follow(&self.db, &self.config.providers, &heirs_buyers, None).await?;
        found.facts.sort_by(|a, b| a.order().cmp(&b.order()));

        let (_, orgs_are_used) = standings::counts(&self.db).await?;
        let page = Page {
            rules: found.rules(self.config.policy),
            facts: &found.facts,
            holdings,
            orgs_are_used,
            now: self.config.clock.now(),
        };
        Ok(deliveries.iter().map(|it| Some(page.explain(own.get(keys.get(&it.id)?)?, it.handler))).collect())
    }
}

struct Page<'a> {
    rules: Rules<'a>,
    /// Oldest first.
    facts: &'a [Fact],
    /// The subscriptions and purchases whose facts are all there.
    holdings: HashSet<&'a str>,
    /// Where apps ask only by customer or email, having no owner is no fault.
    orgs_are_used: bool,
    now: Time,
}

impl<'a> Page<'a> {
    fn explain(&self, fact: &'a Fact, handler: Handler) -> Explanation {
        let names_it = |it: &&Fact| it.subject() == fact.subject() || it.transaction_id() == Some(fact.subject());
        let subscription =
            fact.subscription_id().or_else(|| self.facts.iter().filter(names_it).find_map(Fact::subscription_id));
        let related = self.related(fact, subscription);
        let is_whole = subscription.is_none_or(|id| self.holdings.contains(id)) && !related.is_empty();
        let evaluate = |facts: &[&'a Fact], time| {
            let mut all = self.rules.entitlements(facts.iter().copied(), Clock::Now(time));
            all.retain(|it| [Some(fact.subject()), subscription].contains(&Some(it.holding_id())));
            all
        };
        let current = evaluate(&related, self.now);
        let place = related.iter().position(|it| it.order() == fact.order()).filter(|_| is_whole);
        let effect = place.map(|place| {
            changes(&evaluate(&related[..place], fact.occurred_at), &evaluate(&related[..=place], fact.occurred_at))
        });
        let lacking = current.iter().filter(|_| is_whole).find_map(|it| Some((it, self.lack(it, handler)?)));
        let holding = lacking.map(|(entitlement, _)| entitlement).or(current.first());
        let customer = related.iter().rfind(|it| matches!(it.about, About::Customer { .. })).copied();
        Explanation {
            headline: headline(fact, self.product(fact, &current).as_deref()),
            email: holding.map_or_else(|| customer.unwrap_or(fact).email.clone(), |it| it.email.clone()),
            org_id: holding.and_then(|it| it.org_id.clone()),
            holding_id: holding.map(|it| it.holding_id().to_owned()),
            changes: effect.unwrap_or_default(),
            lack: lacking.map(|(_, lack)| lack),
        }
    }

    /// The facts of its subscription or purchase, of its customer, and of the orders that it may take its owner from.
    /// None if there are too many.
    fn related(&self, fact: &Fact, subscription: Option<&str>) -> Vec<&'a Fact> {
        let of_subscription =
            self.facts.iter().filter(|it| subscription.is_some() && it.subscription_id() == subscription);
        let mut subjects: HashSet<&str> =
            of_subscription.flat_map(|it| [Some(it.subject()), it.transaction_id()]).flatten().collect();
        subjects.extend([Some(fact.subject()), fact.customer_id.as_deref()].into_iter().flatten());
        let buyer = self.facts.iter().filter(|it| subjects.contains(it.subject())).find_map(Fact::inherits_from);
        let is_related = |it: &&Fact| subjects.contains(it.subject()) || buyer.is_some() && it.buyer_email() == buyer;
        let related: Vec<_> = self.facts.iter().filter(is_related).collect();
        if related.len() > MAX_FACTS_OF_ONE_HOLDING { Vec::new() } else { related }
    }

    fn lack(&self, entitlement: &Entitlement, handler: Handler) -> Option<Lack> {
        let is_for_an_app = handler == Handler::AppEntitlement;
        if !entitlement.active {
            None
        } else if entitlement.org_id.is_none() {
            (is_for_an_app || self.orgs_are_used).then_some(Lack::Owner)
        } else {
            let app_key = entitlement.app_key.as_deref();
            (is_for_an_app && app_key.is_none() || lacks_app(&self.rules.catalog.apps, app_key)).then_some(Lack::App)
        }
    }

    /// The apps that it gives, each with its plan if there is just one.
    fn product(&self, fact: &Fact, entitlements: &[Entitlement]) -> Option<String> {
        let name = |app_key: &str, plans: &[String]| {
            let plan = if let [only] = plans { Some(only.as_str()) } else { None };
            billing::clip(&product_name(&self.rules.catalog.apps, app_key, plan), 80).to_owned()
        };
        let names: BTreeSet<_> =
            entitlements.iter().filter_map(|it| Some(name(it.app_key.as_deref()?, &it.plans))).collect();
        names
            .into_iter()
            .reduce(|all, next| format!("{all} and {next}"))
            .or_else(|| Some(name(fact.claims.app_key.as_deref()?, &[])))
    }
}
