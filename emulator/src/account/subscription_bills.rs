//! What a subscription bills, and would bill next.

use serde_json::{Value, json};

use super::{
    Account, Amount, Bill, Discount, Line, Subscription, Transaction, TransactionStatus, transactions::Origin,
};
use crate::{Result, Time, error::require, time::Period};

impl Account {
    /// The discount that covers a period that starts then.
    pub(super) fn discount_at(&self, subscription: &Subscription, time: Time) -> Option<&Discount> {
        let applied = subscription.discount.as_ref()?;
        self.discounts.find(&applied.id).filter(|_| applied.covers(time))
    }

    pub(super) fn discounted(&self, subscription: &Subscription, mut lines: Vec<Line>, time: Time) -> Vec<Line> {
        self.discount_at(subscription, time).inspect(|discount| discount.apply(&mut lines));
        lines
    }

    /// With the customer's credit, and `more_credit`. An invoice takes none.
    pub(super) fn bill_of(&self, subscription: &Subscription, lines: Vec<Line>, more_credit: Amount) -> Bill {
        let customer =
            self.customers.find(&subscription.customer_id).filter(|_| subscription.billing_details.is_none());
        let available = customer.map_or(0, |it| it.available_credit(&subscription.currency) + more_credit);
        Bill::new(lines, &subscription.currency, available)
    }

    /// A whole period that starts then, and the changes that were left for it to bill.
    pub(super) fn period_lines(&self, subscription: &Subscription, starts_at: Time) -> Vec<Line> {
        [self.discounted(subscription, subscription.whole_lines(), starts_at), subscription.deferred.clone()].concat()
    }

    pub(crate) fn next_transaction(&self, subscription: &Subscription, more_credit: Amount) -> Value {
        json!(subscription.next_billed_at().map(|at| {
            let bill = self.bill_of(subscription, self.period_lines(subscription, at), more_credit);
            json!({ "billing_period": subscription.next_period(), "details": bill.details(), "adjustments": [] })
        }))
    }

    pub(crate) fn recurring_details(&self, subscription: &Subscription) -> Value {
        let lines = self.discounted(subscription, subscription.whole_lines(), subscription.period.ends_at);
        Bill::new(lines, &subscription.currency, 0).details()
    }

    /// A transaction of the subscription, not yet stored.
    pub(super) fn transaction_of(&mut self, subscription: &Subscription, origin: Origin, bill: Bill) -> Transaction {
        let is_discounted = bill.lines.iter().any(|line| line.discount != 0);
        self.with_ids(Transaction {
            origin,
            customer_id: Some(subscription.customer_id.clone()),
            address_id: Some(subscription.address_id.clone()),
            business_id: subscription.business_id.clone(),
            subscription_id: Some(subscription.id.clone()),
            discount_id: subscription.discount.as_ref().filter(|_| is_discounted).map(|it| it.id.clone()),
            custom_data: subscription.custom_data.clone(),
            billing_details: subscription.billing_details.clone(),
            period: Some(subscription.period),
            bill,
            ..Transaction::default()
        })
    }

    /// Gives the id of the overdue transaction, or else of a new one of zero.
    pub fn payment_method_transaction(&mut self, id: &str) -> Result<String> {
        let subscription = self.subscriptions.get(id)?.clone();
        let detail = "An invoiced subscription has no payment method.";
        require(subscription.billing_details.is_none(), "subscription_not_automatic_collection", detail)?;
        require(subscription.is_running(), "subscription_not_active", "The subscription is paused or canceled.")?;
        if let Some(overdue) = subscription.overdue.last() {
            return Ok(overdue.clone());
        }
        let lines = subscription.whole_lines().into_iter().map(|line| Line { subtotal: 0, ..line }).collect();
        let mut transaction =
            self.transaction_of(&subscription, Origin::NewCard, self.bill_of(&subscription, lines, 0));
        transaction.period = Some(Period { starts_at: self.now, ends_at: self.now });
        transaction.status = TransactionStatus::Ready;
        self.put_transaction(&mut transaction, &["transaction.created", "transaction.ready"]);
        Ok(transaction.id)
    }
}
