//! Facts sorted by time and grouped by what they are about. Every list here runs from oldest to newest.

use std::collections::BTreeMap;

use super::{approved::Approved, inheritance::ONE_CHANGE, payment::Payment};
use crate::fact::{self, About, Adjustment, Business, Claims, Fact, Grant, Kept, Milestone, Subscription, Transaction};

#[derive(Default)]
pub(super) struct History<'a> {
    pub subscriptions: BTreeMap<&'a str, SubscriptionHistory<'a>>,
    pub payments: BTreeMap<&'a str, Payment<'a>>,
    /// Only the events that are the newest to have an email or some claim.
    pub customers: BTreeMap<&'a str, Vec<&'a Fact>>,
    /// By customer and then by business, the newest name that is known.
    companies: BTreeMap<&'a str, BTreeMap<&'a str, &'a str>>,
    /// The newest entry of each.
    pub grants: BTreeMap<&'a str, (&'a Fact, &'a Grant)>,
    /// Those whose newest event says that they wait for approval.
    pub pending: BTreeMap<&'a str, &'a Adjustment>,
}

/// One subscription.
#[derive(Default)]
pub(super) struct SubscriptionHistory<'a> {
    pub events: Vec<(&'a Fact, &'a Subscription)>,
    /// Approved ones that name it or one of its transactions.
    pub adjustments: Vec<Approved<'a>>,
    /// The newest of its events that name an owner, and a loose one.
    pub owned: Option<&'a Fact>,
    pub loosely_owned: Option<&'a Fact>,
    /// Those that no entry has ended. Their time may have run out.
    pub kept: Vec<&'a Kept>,
    transaction_ids: Vec<&'a str>,
}

impl<'a> SubscriptionHistory<'a> {
    /// What the provider last said of it. A replay knows little more than a status.
    pub fn last_stated(&self) -> Option<&'a Subscription> {
        self.events.iter().rfind(|(fact, it)| !fact.replay && it.status.is_some()).map(|(_, it)| *it)
    }

    /// The change of plan before which it had no status, but for what the same change may have sent.
    pub fn opening_plan_change(&self) -> Option<&'a Fact> {
        let (change, _) = self.events.iter().find(|(_, it)| it.milestone == Some(Milestone::PlanChanged))?;
        let mut earlier = self.events.iter().take_while(|(fact, _)| fact.occurred_at < change.occurred_at - ONE_CHANGE);
        earlier.all(|(_, it)| it.status.is_none()).then_some(change)
    }

    pub fn is_invoiced(&self) -> bool {
        self.last_stated().is_some_and(|it| it.is_invoiced)
    }
}

impl<'a> History<'a> {
    pub fn new(facts: impl Iterator<Item = &'a Fact>) -> Self {
        let mut facts: Vec<_> = facts.collect();
        fact::sort(&mut facts);
        facts.dedup_by(|a, b| a.order() == b.order());

        let mut history = Self::default();
        let mut approved = BTreeMap::<&str, Approved>::new();
        for fact in facts {
            if let About::Adjustment(adjustment) = &fact.about {
                history.pending.remove(&*adjustment.id);
                history.pending.extend(adjustment.pending.then_some((&*adjustment.id, adjustment)));
            }
            match &fact.about {
                About::Subscription(subscription) => history.add_subscription(fact, subscription),
                About::Transaction(transaction) => history.add_transaction(fact, transaction),
                About::Adjustment(adjustment) if adjustment.approved || adjustment.reversed => {
                    // The first event that we have of it may be a late snapshot.
                    let made = adjustment.created_at.map_or(fact.occurred_at, |at| at.min(fact.occurred_at));
                    let since = approved.get(&*adjustment.id).map_or(made, |first| first.since);
                    approved.insert(&adjustment.id, Approved { fact, adjustment, since });
                }
                About::Adjustment(adjustment) => drop(approved.remove(&*adjustment.id)),
                About::Customer { id } => history.customers.entry(id).or_default().push(fact),
                About::Grant(grant) => drop(history.grants.insert(&grant.id, (fact, grant))),
                About::Keep { subscription_id, kept, ends } => {
                    let all = &mut history.subscriptions.entry(subscription_id).or_default().kept;
                    all.retain(|earlier| *earlier != kept);
                    all.extend((!ends).then_some(kept));
                }
                About::Business(Business { id, customer_id, name: Some(name), .. }) => {
                    history.companies.entry(customer_id).or_default().insert(id, name);
                }
                About::Notice { .. } | About::Business(_) => {}
            }
        }
        for (id, payment) in &history.payments {
            if let Some(subscription_id) = payment.subscription_id {
                history.subscriptions.entry(subscription_id).or_default().transaction_ids.push(id);
            }
        }
        history.customers.values_mut().for_each(keep_newest_claims);
        history.attach(approved.into_values().collect());
        history
    }

    /// Where no business is named, it is the customer's only one.
    pub fn company(&self, customer_id: Option<&str>, business_id: Option<&str>) -> Option<&'a str> {
        let own = self.companies.get(customer_id?)?;
        business_id.map_or_else(|| own.values().next().filter(|_| own.len() == 1), |id| own.get(id)).copied()
    }

    /// By completion; those that never completed come first.
    pub fn payments_of(&self, subscription: &SubscriptionHistory<'a>) -> Vec<&Payment<'a>> {
        let mut payments: Vec<_> = subscription.transaction_ids.iter().filter_map(|id| self.payments.get(id)).collect();
        payments.sort_by_key(|payment| payment.completed_at);
        payments
    }

    fn add_subscription(&mut self, fact: &'a Fact, subscription: &'a Subscription) {
        let own = self.subscriptions.entry(&subscription.id).or_default();
        own.events.push((fact, subscription));
        own.owned = fact.claims.owner.is_some().then_some(fact).or(own.owned);
        own.loosely_owned = fact.claims.loose_owner.is_some().then_some(fact).or(own.loosely_owned);
        if let Some(checkout) = &subscription.transaction_id {
            self.payments.entry(checkout).or_default().subscription_id.get_or_insert(&subscription.id);
        }
    }

    fn add_transaction(&mut self, fact: &'a Fact, transaction: &'a Transaction) {
        let payment = self.payments.entry(&transaction.id).or_default();
        payment.events.push(fact);
        payment.subscription_id = transaction.subscription_id.as_deref().or(payment.subscription_id);
        if let Some(completed_at) = transaction.completed_at {
            payment.completion = Some((fact, transaction));
            payment.completed_at.get_or_insert(completed_at);
        }
    }

    fn attach(&mut self, mut adjustments: Vec<Approved<'a>>) {
        adjustments.sort_by_key(|approved| approved.since);
        let by_payment_id: BTreeMap<&str, &str> = (self.payments.iter())
            .filter_map(|(id, payment)| Some((payment.completion?.1.payment_id.as_deref()?, *id)))
            .collect();
        for approved in adjustments {
            let Adjustment { payment_id, transaction_id, subscription_id, .. } = approved.adjustment;
            let by_payment = payment_id.as_deref().and_then(|id| by_payment_id.get(id).copied());
            let mut subscription_id = subscription_id.as_deref();
            if let Some(payment) = by_payment.or(transaction_id.as_deref()).and_then(|id| self.payments.get_mut(id)) {
                subscription_id = subscription_id.or(payment.subscription_id);
                let own = payment.completion.and_then(|(_, transaction)| transaction.payment_id.as_ref());
                // An order can have a second payment; refunding that one leaves the first standing.
                if by_payment.is_some() || own.is_none() || payment_id.is_none() {
                    payment.adjustments.push(approved);
                }
            }
            // Where a subscription is an order, its refunds name it as their transaction.
            let subscription_id = subscription_id.or(transaction_id.as_deref());
            if let Some(subscription) = subscription_id.and_then(|id| self.subscriptions.get_mut(id)) {
                subscription.adjustments.push(approved);
            }
        }
    }
}

/// Each of a customer's purchases looks through these, so they must not grow with the account.
fn keep_newest_claims(events: &mut Vec<&Fact>) {
    let mut is_known = [false; 6];
    events.reverse();
    events.retain(|fact| {
        let Claims { owner, fallback_owner, loose_owner, app_key, source_tenant_id, app_is_trusted: _ } = &fact.claims;
        let (given, before) = ([&fact.email, owner, fallback_owner, loose_owner, app_key, source_tenant_id], is_known);
        is_known.iter_mut().zip(given).for_each(|(is_known, claim)| *is_known |= claim.is_some());
        is_known != before
    });
    events.reverse();
}
