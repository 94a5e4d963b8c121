//! Whose a subscription or purchase is, and for which app.

use super::{history::History, inheritance::Inherited, payment::Payment};
use crate::{
    ProviderId, Time,
    catalog::{Catalog, Link},
    fact::Fact,
};

/// Where the owner and the app are looked for, in order of precedence.
#[derive(Default)]
pub(super) struct Sources<'a> {
    links: Vec<&'a Link>,
    /// Its own events, then its transactions', each newest first.
    events: Vec<&'a Fact>,
    /// Its customer's events, newest first.
    customer: Vec<&'a Fact>,
    pub inherited: Option<Inherited<'a>>,
}

impl<'a> Sources<'a> {
    pub fn of_subscription(history: &History<'a>, id: &str, catalog: &'a Catalog) -> Self {
        let mut sources = Self::default();
        if let Some(subscription) = history.subscriptions.get(id) {
            let payments = history.payments_of(subscription);
            let mut paid: Vec<_> = payments.iter().flat_map(|payment| payment.events.iter().copied()).collect();
            paid.sort_by(|a, b| b.order().cmp(&a.order()));
            sources.events = subscription.events.iter().rev().map(|(fact, _)| *fact).chain(paid).collect();
        }
        let transactions = sources.events.iter().filter_map(|fact| fact.transaction_id());
        sources.links = [id].into_iter().chain(transactions).find_map(|id| link(catalog, id)).into_iter().collect();
        sources.with_customer(history)
    }

    /// What was bought along with a subscription falls back on that subscription's owner.
    pub fn of_purchase(history: &History<'a>, id: &str, payment: &Payment<'a>, catalog: &'a Catalog) -> Self {
        let links = [Some(id), payment.subscription_id].into_iter().filter_map(|id| link(catalog, id?)).collect();
        let mut events: Vec<_> = payment.events.iter().rev().copied().collect();
        if let Some(subscription) = payment.subscription_id.and_then(|id| history.subscriptions.get(id)) {
            events.extend(subscription.owned.into_iter().chain(subscription.loosely_owned));
        }
        Self { links, events, ..Self::default() }.with_customer(history)
    }

    fn with_customer(mut self, history: &History<'a>) -> Self {
        let events = self.customer_id().and_then(|id| history.customers.get(id));
        self.customer = events.into_iter().flatten().rev().copied().collect();
        self
    }

    fn facts(&self) -> impl Iterator<Item = &'a Fact> + '_ {
        self.events.iter().chain(&self.customer).copied()
    }

    pub fn customer_id(&self) -> Option<&'a str> {
        self.events.iter().find_map(|fact| fact.customer_id.as_deref())
    }

    pub fn email(&self) -> Option<&'a str> {
        self.facts().find_map(|fact| fact.email.as_deref())
    }

    /// Those that its events know only by an email, with repeats.
    pub fn buyers(&self) -> impl Iterator<Item = (ProviderId, &'a str)> + '_ {
        self.events.iter().filter_map(|fact| Some((fact.provider, fact.buyer_email()?)))
    }

    pub fn first_event_at(&self) -> Option<Time> {
        self.events.iter().map(|fact| fact.occurred_at).min()
    }

    /// When the newest of its own events, or of its transactions', occurred.
    pub fn last_event_at(&self) -> Option<Time> {
        self.events.iter().map(|fact| fact.occurred_at).max()
    }

    pub fn owner(&self) -> Option<&'a str> {
        let by_hand = self.links.first().map(|link| link.org_id.as_str());
        by_hand
            .or_else(|| self.facts().find_map(|fact| fact.claims.owner.as_deref()))
            .or_else(|| self.facts().find_map(|fact| fact.claims.fallback_owner.as_deref()))
            .or_else(|| self.facts().find_map(|fact| fact.claims.loose_owner.as_deref()))
            .or(self.inherited.map(|it| it.owner))
    }

    /// The app that a link or an event names, and whether that word is trusted.
    pub fn named_app(&self, catalog: &'a Catalog) -> Option<(&'a str, bool)> {
        let by_hand = self.links.iter().find_map(|link| Some((link.app_key.as_deref()?, true)));
        let by_key = || {
            self.facts()
                .find_map(|fact| Some((fact.claims.app_key.as_deref()?, fact.replay || fact.claims.app_is_trusted)))
        };
        let by_tenant = || {
            let fact = self.facts().find(|fact| fact.claims.source_tenant_id.is_some())?;
            let app = catalog.apps.iter().find(|app| app.source_tenant_id == fact.claims.source_tenant_id)?;
            Some((app.app_key.as_str(), fact.replay))
        };
        by_hand.or_else(by_key).or_else(by_tenant).or(self.inherited.and_then(|it| it.app))
    }
}

fn link<'a>(catalog: &'a Catalog, id: &str) -> Option<&'a Link> {
    catalog.links.get(id)
}
