//! One transaction, and what it paid for.

use std::collections::BTreeMap;

use super::approved::{Approved, in_force};
use crate::{
    Time,
    fact::{Action, Fact, Item, Purpose, Transaction},
};

#[derive(Default)]
pub(super) struct Payment<'a> {
    pub events: Vec<&'a Fact>,
    pub subscription_id: Option<&'a str>,
    /// Its newest event that says `completed`.
    pub completion: Option<(&'a Fact, &'a Transaction)>,
    /// As the first such event has it.
    pub completed_at: Option<Time>,
    pub adjustments: Vec<Approved<'a>>,
}

impl<'a> Payment<'a> {
    pub fn completed(&self) -> Option<&'a Transaction> {
        self.completion.map(|(_, transaction)| transaction)
    }

    /// The credit that wrote this invoice off. It then completes, though nobody paid.
    pub fn write_off(&self) -> Option<&'a Fact> {
        let invoice = self.completed().filter(|it| it.is_invoice && it.due == Some(0) && it.costs_something())?;
        let credits = in_force(&self.adjustments, Action::Credit);
        let credited = credits.iter().fold(0_i64, |sum, it| sum.saturating_add(it.adjustment.amount()));
        credits
            .last()
            .filter(|_| invoice.price.as_ref().is_some_and(|price| credited >= price.amount))
            .map(|it| it.fact)
    }

    /// Whether it paid for a change of plan, seats or date.
    pub fn is_change(&self) -> bool {
        self.completed().is_some_and(|it| it.purpose == Purpose::Update)
    }

    /// Whether the change that it paid for is gone from `items`. `previous` is the period payment before it.
    pub fn is_undone(&self, previous: Option<&Payment>, items: &[Item]) -> bool {
        let charged = |payment: Option<&Payment<'_>>| -> BTreeMap<_, _> {
            let items = payment.and_then(Payment::completed).into_iter().flat_map(|it| &it.recurring_items);
            items.filter(|item| item.quantity > 0).map(|item| (item.price_id.clone(), item.quantity)).collect()
        };
        let (before, now) = (charged(previous), items.iter().map(|it| (&it.price_id, it.quantity)));
        let mut changed = charged(Some(self));
        if self.opens_a_period(previous) || changed.keys().any(|price| !before.contains_key(price)) {
            changed.retain(|price, _| !before.contains_key(price));
        } else {
            // Within a period and its prices, only the quantities can have changed.
            changed.retain(|price, quantity| before.get(price) != Some(quantity));
        }
        let mut still_there = now.filter(|(price, _)| changed.contains_key(*price));
        let is_back = |(price, quantity)| {
            before.get(price).is_some_and(|it| quantity <= *it) && changed.get(price) != Some(&quantity)
        };
        !changed.is_empty() && still_there.all(is_back)
    }

    /// Whether it opens a billing period, given the payment that opened the one before.
    pub fn opens_a_period(&self, previous: Option<&Payment>) -> bool {
        let Some(transaction) = self.completed().filter(|_| self.write_off().is_none()) else { return false };
        match transaction.purpose {
            Purpose::Renewal => true,
            Purpose::Checkout => transaction.costs_something(),
            Purpose::Update => {
                let previous_end = previous.and_then(|it| it.completed()?.period_end);
                transaction.costs_something() && previous_end.is_some() && transaction.period_end > previous_end
            }
            Purpose::Other => false,
        }
    }
}

/// The newest period payment. `payments` are a subscription's, oldest first.
pub(super) fn newest_period<'p, 'a>(payments: &[&'p Payment<'a>]) -> Option<&'p Payment<'a>> {
    payments.iter().fold(None, |newest, payment| if payment.opens_a_period(newest) { Some(*payment) } else { newest })
}
