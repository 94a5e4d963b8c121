//! Billing a subscription, and what follows when that isn't paid.

use chrono::TimeDelta;

use super::{
    Account, Subscription, SubscriptionStatus, Transaction, TransactionStatus, bill::Bill, subscriptions::Dunning,
    transactions::Origin,
};
use crate::{Error, Result, time::Period};

const RETRY_AFTER: TimeDelta = TimeDelta::days(1);
const CANCEL_AFTER: TimeDelta = TimeDelta::days(30);

impl Account {
    pub(super) fn renew(&mut self, mut subscription: Subscription) -> Result<()> {
        subscription.period = subscription.next_period();
        subscription.anchor.0 += 1;
        self.bill_period(subscription)
    }

    /// Bills the period that the subscription has just entered. As in Paddle, the period moves on first, paid or not.
    pub(super) fn bill_period(&mut self, mut subscription: Subscription) -> Result<()> {
        let starts_at = subscription.period.starts_at;
        let bill = self.bill_of(&subscription, self.period_lines(&subscription, starts_at), 0);
        subscription.deferred.clear();
        subscription.first_billed_at.get_or_insert(starts_at);
        if subscription.status != SubscriptionStatus::PastDue {
            subscription.status = SubscriptionStatus::Active;
        }
        self.put_subscription(&mut subscription);
        self.collect(&subscription, Origin::Renewal, bill, subscription.period)
    }

    pub(super) fn would_decline(&self, subscription: &Subscription, bill: &Bill) -> bool {
        let declines = self.customers.find(&subscription.customer_id).is_some_and(|it| it.card_declines);
        declines && subscription.billing_details.is_none() && bill.grand_total() > 0
    }

    /// For what a seller asks to have charged now. Paddle limits that for each subscription.
    pub(super) fn count_immediate_charge(&self, subscription: &mut Subscription) -> Result<()> {
        subscription.recent_charges.retain(|at| self.now - *at < TimeDelta::days(1));
        let in_the_hour = subscription.recent_charges.iter().filter(|at| self.now - **at < TimeDelta::hours(1)).count();
        let too_many = |code, detail| Err(Error::new(429, code, detail));
        if in_the_hour >= 20 {
            return too_many("subscription_immediate_charge_hour_limit_exceeded", "It was charged 20 times this hour.");
        }
        if subscription.recent_charges.len() >= 100 {
            return too_many("subscription_immediate_charge_24_hour_limit_exceeded", "It was charged 100 times today.");
        }
        subscription.recent_charges.push(self.now);
        Ok(())
    }

    /// Charges the card, or issues an invoice.
    pub(super) fn collect(&mut self, of: &Subscription, origin: Origin, bill: Bill, period: Period) -> Result<()> {
        self.take_credit(&of.customer_id, &bill)?;
        let mut transaction = self.transaction_of(of, origin, bill);
        (transaction.status, transaction.period) = (TransactionStatus::Billed, Some(period));
        transaction.billed_at = Some(self.now);
        let awaits_transfer = of.billing_details.is_some() && transaction.bill.grand_total() > 0;
        if awaits_transfer {
            self.number_invoice(&mut transaction);
        }
        self.put_transaction(&mut transaction, &["transaction.created", "transaction.billed"]);
        if awaits_transfer {
            Ok(())
        } else if self.would_decline(of, &transaction.bill) {
            self.fail_payment(&mut transaction)?;
            self.fall_past_due(transaction)
        } else {
            self.complete(&mut transaction)
        }
    }

    /// A subscription follows, unless this is its first invoice. Only one that is paid by card is ever canceled for it.
    pub(super) fn fall_past_due(&mut self, mut transaction: Transaction) -> Result<()> {
        transaction.status = TransactionStatus::PastDue;
        self.put_transaction(&mut transaction, &["transaction.updated", "transaction.past_due"]);
        let Some(id) = transaction.subscription_id.filter(|_| transaction.origin != Origin::Api) else { return Ok(()) };
        let mut subscription = self.subscriptions.get(&id)?.clone();
        if subscription.is_running() {
            subscription.overdue.push(transaction.id);
            subscription.status = SubscriptionStatus::PastDue;
            if subscription.billing_details.is_none() {
                subscription.dunning =
                    Some(Dunning { retry_at: self.now + RETRY_AFTER, cancel_at: self.now + CANCEL_AFTER });
            }
            self.put_subscription(&mut subscription);
        }
        Ok(())
    }

    /// A retry that fails sends nothing.
    pub(super) fn retry(&mut self, mut subscription: Subscription, dunning: Dunning) -> Result<()> {
        if !self.customers.get(&subscription.customer_id)?.card_declines {
            for id in &subscription.overdue {
                self.complete(&mut self.transactions.get(id)?.clone())?;
            }
            Ok(())
        } else if dunning.retry_at >= dunning.cancel_at {
            self.cancel_now(subscription, dunning.cancel_at)
        } else {
            subscription.dunning = Some(Dunning { retry_at: dunning.retry_at + RETRY_AFTER, ..dunning });
            self.store_subscription(subscription);
            Ok(())
        }
    }

    /// After an overdue transaction of the subscription was paid.
    pub(super) fn recover(&mut self, id: &str) -> Result<()> {
        let mut subscription = self.subscriptions.get(id)?.clone();
        subscription.overdue.retain(|id| self.transactions.find(id).is_some_and(Transaction::is_open));
        if subscription.overdue.is_empty() && subscription.status == SubscriptionStatus::PastDue {
            (subscription.status, subscription.dunning) = (SubscriptionStatus::Active, None);
            self.put_subscription(&mut subscription);
        } else {
            self.store_subscription(subscription);
        }
        Ok(())
    }
}
