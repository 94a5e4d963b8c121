//! One transaction, and what it paid for.

use super::approved::{Approved, in_force};
use crate::{
    Time,
    fact::{Action, Fact, Purpose, Transaction},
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

    /// Whether it opens a billing period, given the payment that opened the one before.
    fn opens_a_period(&self, previous: Option<&Payment>) -> bool {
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
