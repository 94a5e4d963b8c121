//! Who has access, and why: a pure function of facts, catalog and clock.

mod adjustments;
mod entitlement;
mod history;
mod ownership;
mod subscription;
mod timeline;

pub use entitlement::{Access, Entitlement, Lookup, Reason};
pub use timeline::{Change, Step, changes};

use crate::{
    Time,
    catalog::{Catalog, Link},
    fact::{Fact, Item},
};
use history::{History, Payment, SubscriptionHistory};
use ownership::Sources;

/// The installation's choices.
#[derive(Clone, Copy, Debug)]
pub struct Policy {
    /// How long access is kept after a failed renewal, in microseconds.
    pub grace: i64,
    pub refund_revokes: bool,
    pub test_traffic_counts: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Clock {
    /// Every stored event counts, even one that a fast clock dated a moment ahead.
    Now(Time),
    /// Only the events that had occurred by then count.
    At(Time),
}

impl Clock {
    pub fn time(self) -> Time {
        let (Self::Now(time) | Self::At(time)) = self;
        time
    }

    fn sees(self, fact: &Fact) -> bool {
        match self {
            Self::Now(_) => true,
            Self::At(time) => fact.occurred_at <= time,
        }
    }
}

/// Everything but the facts and the clock.
#[derive(Clone, Copy)]
pub struct Rules<'a> {
    pub catalog: &'a Catalog,
    pub policy: Policy,
}

/// Whether one subscription or purchase grants access.
#[derive(Clone, Copy)]
struct Verdict<'a> {
    reason: Reason,
    until: Option<Time>,
    decided_by: &'a Fact,
    period_end: Option<Time>,
    past_due_since: Option<Time>,
}

impl<'a> Verdict<'a> {
    fn new(reason: Reason, decided_by: &'a Fact) -> Self {
        Self { reason, until: None, decided_by, period_end: None, past_due_since: None }
    }

    /// Holds until `end`, and is `then` from that instant on.
    fn until(self, end: Option<Time>, then: Reason, now: Time) -> Self {
        match end {
            Some(end) if self.reason.grants() && self.until.is_none_or(|earlier| end < earlier) => {
                if now < end {
                    Self { until: Some(end), ..self }
                } else {
                    Self { reason: then, until: None, ..self }
                }
            }
            _ => self,
        }
    }

    /// A refund or chargeback ends only access that would otherwise be active.
    fn unless(self, revoked: Option<(Reason, &'a Fact)>) -> Self {
        match revoked {
            Some((reason, decided_by)) if self.reason.grants() => Self { reason, until: None, decided_by, ..self },
            _ => self,
        }
    }
}

/// A subscription or purchase, before it is split by app.
struct Holding<'a> {
    verdict: Verdict<'a>,
    subscription_id: Option<&'a str>,
    transaction_id: Option<&'a str>,
    items: &'a [Item],
    sources: Sources<'a>,
    /// A one-time item bought along with a subscription grants only apps that list it.
    only_if_listed: bool,
}

impl<'a> Rules<'a> {
    /// The answer for one account.
    pub fn access(self, facts: &'a [Fact], lookup: &Lookup, clock: Clock) -> Access {
        self.entitlements(facts, clock).into_iter().filter(|entitlement| lookup.finds(entitlement)).collect()
    }

    /// One entitlement per subscription or purchase and app, the active ones first.
    pub fn entitlements(self, facts: impl IntoIterator<Item = &'a Fact>, clock: Clock) -> Vec<Entitlement> {
        let history = History::new(facts.into_iter().filter(|fact| self.counts(fact) && clock.sees(fact)));
        let subscriptions = history.subscriptions.iter().filter_map(|(id, subscription)| self.plan(&history, id, subscription, clock.time()));
        let purchases = history.payments.values().filter_map(|payment| self.purchase(&history, payment));
        let mut all: Vec<_> = subscriptions.chain(purchases).flat_map(|holding| self.split_by_app(&holding)).collect();
        all.sort_by_key(|entitlement| (!entitlement.active, std::cmp::Reverse(entitlement.decided_at)));
        all
    }

    pub fn counts(self, fact: &Fact) -> bool {
        !fact.test || self.policy.test_traffic_counts
    }

    fn plan(self, history: &History<'a>, id: &'a str, subscription: &SubscriptionHistory<'a>, now: Time) -> Option<Holding<'a>> {
        let payments = history.payments_of(subscription);
        let verdict = subscription::verdict(subscription, &payments, self.policy.grace, now)?
            .unless(adjustments::ends_subscription(subscription, &payments, self.policy));
        Some(Holding {
            verdict,
            subscription_id: Some(id),
            transaction_id: None,
            items: subscription::items(subscription, &payments),
            sources: Sources::of_subscription(history, id, self.catalog),
            only_if_listed: false,
        })
    }

    fn purchase(self, history: &History<'a>, payment: &Payment<'a>) -> Option<Holding<'a>> {
        let (fact, transaction) = payment.completion?;
        let with_subscription = payment.subscription_id.is_some() || !transaction.recurring_items.is_empty();
        if with_subscription && transaction.one_time_items.is_empty() {
            return None;
        }
        Some(Holding {
            verdict: Verdict::new(Reason::Purchased, fact).unless(adjustments::ends_purchase(payment, self.policy)),
            subscription_id: None,
            transaction_id: Some(&transaction.id),
            items: &transaction.one_time_items,
            sources: Sources::of_purchase(history, &transaction.id, payment, self.catalog),
            only_if_listed: with_subscription,
        })
    }

    fn split_by_app(self, holding: &Holding<'a>) -> Vec<Entitlement> {
        let Holding { verdict, sources, .. } = holding;
        let entitlement = |(app_key, price_is_right): (Option<&str>, bool)| {
            let reason = if price_is_right { verdict.reason } else { Reason::PriceMismatch };
            Entitlement {
                app_key: app_key.map(str::to_owned),
                active: reason.grants(),
                reason,
                until: verdict.until.filter(|_| reason.grants()),
                provider: verdict.decided_by.provider,
                org_id: sources.owner().map(str::to_owned),
                customer_id: sources.customer_id().map(str::to_owned),
                subscription_id: holding.subscription_id.map(str::to_owned),
                transaction_id: holding.transaction_id.map(str::to_owned),
                items: holding.items.to_vec(),
                event_id: verdict.decided_by.event_id.clone(),
                email: sources.email().map(str::to_owned),
                decided_at: verdict.decided_by.occurred_at,
                period_end: verdict.period_end,
                past_due_since: verdict.past_due_since,
            }
        };
        ownership::apps(holding, self.catalog).into_iter().map(entitlement).collect()
    }
}

fn link<'a>(catalog: &'a Catalog, id: &str) -> Option<&'a Link> {
    catalog.links.iter().find(|link| link.id == id)
}
