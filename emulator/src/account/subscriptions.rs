//! A subscription, and how it starts.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{
    Account, Discount, Line, Price, Transaction,
    schedule::{Action, OnResume, ScheduledChange},
    transactions::{BillingDetails, CollectionMode},
};
use crate::{Cycle, Result, Time, error::require, time::Period};

#[derive(Clone, Serialize, Deserialize)]
pub struct Subscription {
    pub id: String,
    pub status: SubscriptionStatus,
    pub customer_id: String,
    pub(super) address_id: String,
    pub(super) business_id: Option<String>,
    pub(super) currency: String,
    pub custom_data: Value,
    pub items: Vec<Item>,
    pub(super) cycle: Cycle,
    /// The last one, even while it is paused or canceled.
    pub(super) period: Period,
    /// The period ends this many cycles after this time.
    pub(super) anchor: (u32, Time),
    pub(super) trial: Option<Period>,
    pub(super) discount: Option<AppliedDiscount>,
    pub(super) billing_details: Option<BillingDetails>,
    pub(super) scheduled: Option<ScheduledChange>,
    pub(super) on_resume: OnResume,
    /// Changes that the next renewal bills.
    pub(super) deferred: Vec<Line>,
    /// The ids of its transactions that are past due.
    pub(super) overdue: Vec<String>,
    /// While a card payment is overdue.
    pub(super) dunning: Option<Dunning>,
    /// When a change was charged at once, in the last day.
    pub(super) recent_charges: Vec<Time>,
    pub(super) first_billed_at: Option<Time>,
    pub(super) paused_at: Option<Time>,
    pub(super) canceled_at: Option<Time>,
    created_at: Time,
    updated_at: Time,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum SubscriptionStatus {
    Trialing,
    Active,
    PastDue,
    Paused,
    Canceled,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Item {
    pub price: Price,
    pub quantity: i64,
    pub(super) created_at: Time,
    pub(super) updated_at: Time,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct AppliedDiscount {
    pub id: String,
    starts_at: Time,
    /// `None` is for good.
    periods: Option<u32>,
    cycle: Cycle,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Dunning {
    pub retry_at: Time,
    pub cancel_at: Time,
}

impl AppliedDiscount {
    pub fn new(discount: &Discount, cycle: Cycle, starts_at: Time) -> Self {
        Self { id: discount.id.clone(), starts_at, periods: discount.periods(), cycle }
    }

    pub fn covers(&self, time: Time) -> bool {
        self.starts_at <= time && self.ends_at().is_none_or(|end| time < end)
    }

    fn ends_at(&self) -> Option<Time> {
        self.periods.map(|periods| self.cycle.after(self.starts_at, periods))
    }

    fn view(&self) -> Value {
        json!({ "id": self.id, "starts_at": self.starts_at, "ends_at": self.ends_at() })
    }
}

impl Subscription {
    pub fn collection_mode(&self) -> CollectionMode {
        CollectionMode::of(self.billing_details.as_ref())
    }

    pub fn is_invoiced(&self) -> bool {
        self.billing_details.is_some()
    }

    pub fn scheduled_change(&self) -> Option<(Action, Time)> {
        self.scheduled.map(|it| (it.action, it.effective_at))
    }

    pub(super) fn is_running(&self) -> bool {
        !matches!(self.status, SubscriptionStatus::Paused | SubscriptionStatus::Canceled)
    }

    pub fn next_billed_at(&self) -> Option<Time> {
        match self.scheduled {
            Some(change) => (change.action == Action::Resume).then_some(change.effective_at),
            None => self.is_running().then_some(self.period.ends_at),
        }
    }

    /// When the clock alone next changes it. While a card payment is overdue, it doesn't renew.
    pub(super) fn due_at(&self) -> Option<Time> {
        let retry = self.dunning.map(|it| it.retry_at);
        retry.into_iter().chain(self.scheduled.map(|it| it.effective_at)).min().or(self.next_billed_at())
    }

    pub(super) fn next_period(&self) -> Period {
        match self.next_billed_at().filter(|_| !self.is_running()) {
            Some(resumes_at) => Period::of(self.cycle, resumes_at),
            None => {
                let (cycles, anchor) = self.anchor;
                Period { starts_at: self.period.ends_at, ends_at: self.cycle.after(anchor, cycles + 1) }
            }
        }
    }

    /// What the price buys: this period, or a usual one if its end was moved.
    pub(super) fn cycle_minutes(&self) -> i64 {
        let is_moved = self.anchor.0 == 0;
        if is_moved { Period::of(self.cycle, self.period.starts_at) } else { self.period }.minutes()
    }

    pub(super) fn restart_period(&mut self, at: Time) {
        self.move_waiting_discount(at);
        (self.period, self.anchor) = (Period::of(self.cycle, at), (1, at));
    }

    pub(super) fn end_period_at(&mut self, at: Time) {
        self.move_waiting_discount(at);
        (self.period.ends_at, self.anchor) = (at, (0, at));
        if self.status == SubscriptionStatus::Trialing {
            self.trial = Some(self.period);
        }
    }

    /// One that was to start with the next period still does when that moves.
    fn move_waiting_discount(&mut self, starts_at: Time) {
        if let Some(discount) = self.discount.as_mut().filter(|it| it.starts_at == self.period.ends_at) {
            (discount.starts_at, discount.cycle) = (starts_at, self.cycle);
        }
    }

    pub(super) fn whole_lines(&self) -> Vec<Line> {
        self.items.iter().map(|item| Line::whole(&item.price, item.quantity)).collect()
    }

    pub(super) fn require_not_canceled(&self) -> Result<()> {
        let is_open = self.status != SubscriptionStatus::Canceled;
        require(is_open, "subscription_update_when_canceled", "The subscription is canceled, which is final.")
    }

    /// As a webhook has it.
    fn event_view(&self) -> Value {
        let item_status = match self.status {
            SubscriptionStatus::Trialing => "trialing",
            SubscriptionStatus::Paused => "inactive",
            _ => "active",
        };
        let item = |item: &Item| {
            json!({
                "status": item_status, "quantity": item.quantity, "recurring": true,
                "created_at": item.created_at, "updated_at": item.updated_at,
                "previously_billed_at": self.first_billed_at.map(|_| self.period.starts_at),
                "next_billed_at": self.next_billed_at(), "trial_dates": self.trial,
                "price": item.price.view(), "product": item.price.product.view(),
            })
        };
        json!({
            "id": self.id, "status": self.status, "customer_id": self.customer_id, "address_id": self.address_id,
            "business_id": self.business_id, "currency_code": self.currency, "created_at": self.created_at,
            "updated_at": self.updated_at, "started_at": self.created_at, "first_billed_at": self.first_billed_at,
            "next_billed_at": self.next_billed_at(), "paused_at": self.paused_at, "canceled_at": self.canceled_at,
            "discount": self.discount.as_ref().map(AppliedDiscount::view), "collection_mode": self.collection_mode(),
            "billing_details": self.billing_details, "billing_cycle": self.cycle,
            "current_billing_period": self.is_running().then_some(self.period), "scheduled_change": self.scheduled,
            "items": self.items.iter().map(item).collect::<Value>(), "custom_data": self.custom_data,
            "consent_requirements": [], "import_meta": null,
        })
    }
}

impl Account {
    /// As the API has it.
    pub fn subscription_view(&self, subscription: &Subscription) -> Value {
        let (mut view, url) = (subscription.event_view(), self.portal_url(&subscription.customer_id));
        let has_card = subscription.billing_details.is_none();
        view["management_urls"] = json!({ "update_payment_method": has_card.then_some(&url), "cancel": url });
        view
    }

    /// Counts the use of the discount, and opens a subscription if anything recurs.
    pub(super) fn start_what_was_bought(&mut self, transaction: &mut Transaction) -> Result<()> {
        transaction.discount_id.iter().try_for_each(|id| self.count_use(id))?;
        let Some((cycle, trial)) = transaction.recurring_lines().find_map(|it| Some((it.price.cycle?, it.price.trial)))
        else {
            return Ok(());
        };
        let now = self.now;
        let trial = trial.map(|trial| Period::of(trial.length(), now));
        let billed_from = trial.map_or(now, |trial| trial.ends_at);
        let discount = transaction.discount_id.as_ref().map(|id| self.discounts.get(id)).transpose()?;
        let discount = discount.map(|it| AppliedDiscount::new(it, cycle, billed_from));
        let item =
            |line: &Line| Item { price: line.price.clone(), quantity: line.quantity, created_at: now, updated_at: now };
        let subscription = Subscription {
            id: self.new_id("sub"),
            status: if trial.is_some() { SubscriptionStatus::Trialing } else { SubscriptionStatus::Active },
            customer_id: transaction.customer_id.clone().unwrap_or_default(),
            address_id: transaction.address_id.clone().unwrap_or_default(),
            business_id: transaction.business_id.clone(),
            currency: transaction.bill.currency.clone(),
            custom_data: transaction.custom_data.clone(),
            items: transaction.recurring_lines().map(item).collect(),
            cycle,
            period: trial.unwrap_or(Period::of(cycle, now)),
            anchor: (trial.is_none().into(), billed_from),
            trial,
            discount,
            billing_details: transaction.billing_details.clone(),
            scheduled: None,
            on_resume: OnResume::default(),
            deferred: Vec::new(),
            overdue: Vec::new(),
            dunning: None,
            recent_charges: Vec::new(),
            first_billed_at: trial.is_none().then_some(now),
            paused_at: None,
            canceled_at: None,
            created_at: now,
            updated_at: self.now,
        };
        (transaction.subscription_id, transaction.period) = (Some(subscription.id.clone()), Some(subscription.period));
        // Only the first event names the transaction.
        let (view, mut first) = (subscription.event_view(), subscription.event_view());
        first["transaction_id"] = transaction.id.as_str().into();
        let started = if trial.is_some() { "subscription.trialing" } else { "subscription.activated" };
        self.emit(&["subscription.created"], Some(&subscription.customer_id), &first);
        self.emit(&[started], Some(&subscription.customer_id), &view);
        self.store_subscription(subscription);
        Ok(())
    }

    /// Sends `subscription.updated`, and after it the event that names a new status.
    pub(super) fn put_subscription(&mut self, subscription: &mut Subscription) {
        use SubscriptionStatus::*;
        let before = self.subscriptions.find(&subscription.id).map(|it| it.status);
        let named = match subscription.status {
            status if Some(status) == before => None,
            Active if before == Some(Paused) => Some("subscription.resumed"),
            Active => Some("subscription.activated"),
            Trialing => Some("subscription.trialing"),
            PastDue => Some("subscription.past_due"),
            Paused => Some("subscription.paused"),
            Canceled => Some("subscription.canceled"),
        };
        subscription.updated_at = self.tick();
        let events: Vec<_> = ["subscription.updated"].into_iter().chain(named).collect();
        self.emit(&events, Some(&subscription.customer_id), &subscription.event_view());
        self.store_subscription(subscription.clone());
    }

    /// Without an event.
    pub(super) fn store_subscription(&mut self, subscription: Subscription) {
        self.agenda.extend(subscription.due_at().map(|at| (at, subscription.id.clone())));
        self.subscriptions.put(subscription.id.clone(), subscription);
    }
}
