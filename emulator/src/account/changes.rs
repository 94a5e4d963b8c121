//! Changing a subscription's items, billing date or discount. A preview and the change itself share one plan.

use std::collections::BTreeSet;

use serde::Deserialize;
use serde_json::{Value, json};

use super::{
    Account, Amount, Bill, EffectiveFrom, Line, Money, Status, Subscription,
    SubscriptionStatus::{Paused, Trialing},
    bill::Proration,
    fields::{checked_custom_data, present},
    money::MINIMUM_CHARGE,
    orders::{MAX_ITEMS, check_quantity},
    schedule::RENEWAL_LOCK,
    subscriptions::{AppliedDiscount, Item},
    transactions::Origin,
};
use crate::{
    Error, Result, Time,
    error::require,
    time::{Period, checked_time},
};

#[derive(Deserialize)]
pub struct SubscriptionChange {
    /// The whole new list.
    items: Option<Vec<ItemChange>>,
    next_billed_at: Option<Time>,
    proration_billing_mode: Option<Mode>,
    on_payment_failure: Option<OnPaymentFailure>,
    #[serde(default, deserialize_with = "present")]
    scheduled_change: Option<Value>,
    #[serde(default, deserialize_with = "present")]
    discount: Option<Option<DiscountChoice>>,
    #[serde(default, deserialize_with = "present")]
    custom_data: Option<Value>,
}

#[derive(Deserialize)]
struct ItemChange {
    price_id: String,
    /// An item that is already there may leave it out.
    quantity: Option<i64>,
}

#[derive(Deserialize)]
struct DiscountChoice {
    id: String,
    effective_from: EffectiveFrom,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Mode {
    ProratedImmediately,
    ProratedNextBillingPeriod,
    FullImmediately,
    FullNextBillingPeriod,
    DoNotBill,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
enum OnPaymentFailure {
    PreventChange,
    ApplyChange,
}

impl Mode {
    fn is_prorated(self) -> bool {
        matches!(self, Self::ProratedImmediately | Self::ProratedNextBillingPeriod)
    }

    fn is_deferred(self) -> bool {
        matches!(self, Self::ProratedNextBillingPeriod | Self::FullNextBillingPeriod)
    }
}

/// The subscription as it will be, and what that costs.
struct Plan {
    subscription: Subscription,
    /// Whether they are billed now or later.
    lines: Vec<Line>,
    immediate: Option<(Bill, Period)>,
}

impl Account {
    pub fn update_subscription(&mut self, id: &str, change: SubscriptionChange) -> Result<()> {
        let applies_anyway = change.on_payment_failure == Some(OnPaymentFailure::ApplyChange);
        let Plan { mut subscription, immediate, .. } = self.plan(id, change)?;
        if let Some((bill, _)) = immediate.as_ref().filter(|(bill, _)| bill.grand_total() > 0) {
            self.count_immediate_charge(&mut subscription)?;
            if self.would_decline(&subscription, bill) && !applies_anyway {
                return Err(Error::declined());
            }
        }
        self.put_subscription(&mut subscription);
        immediate.map_or(Ok(()), |(bill, period)| self.collect(&subscription, Origin::Update, bill, period))
    }

    pub fn preview_update(&self, id: &str, change: SubscriptionChange) -> Result<Value> {
        let Plan { subscription, lines, immediate } = self.plan(id, change)?;
        let more_credit = immediate.as_ref().map_or(0, |(bill, _)| bill.credit_to_balance() - bill.credit);
        let mut view = self.subscription_view(&subscription);
        view["immediate_transaction"] =
            json!(immediate.map(
                |(bill, period)| json!({ "billing_period": period, "details": bill.details(), "adjustments": [] })
            ));
        view["next_transaction"] = self.next_transaction(&subscription, more_credit);
        view["recurring_transaction_details"] = self.recurring_details(&subscription);
        view["update_summary"] = json!((!lines.is_empty()).then(|| summary(&lines, &subscription.currency)));
        Ok(view)
    }

    fn plan(&self, id: &str, change: SubscriptionChange) -> Result<Plan> {
        let mut subscription = self.changeable(id)?;
        if let Some(scheduled) = change.scheduled_change {
            let detail = "scheduled_change can only be set to null.";
            require(scheduled.is_null(), "subscription_scheduled_change_invalid_update", detail)?;
            subscription.scheduled = None;
        }
        subscription.custom_data = checked_custom_data(change.custom_data.unwrap_or(subscription.custom_data))?;
        if let Some(choice) = change.discount {
            subscription.discount = choice.map(|it| self.chosen_discount(&subscription, it)).transpose()?;
        }
        let mode = || self.checked_mode(&subscription, change.proration_billing_mode);
        let (mode, (lines, period)) = match (change.items, change.next_billed_at) {
            (None, None) => return Ok(Plan { subscription, lines: Vec::new(), immediate: None }),
            (Some(_), Some(_)) => return Err(Error::not_implemented("changing items and next_billed_at at once")),
            (Some(items), None) => {
                let (mode, items) = (mode()?, self.checked_items(&subscription, items)?);
                (mode, self.replace_items(&mut subscription, items, mode)?)
            }
            (None, Some(at)) => {
                let mode = mode()?;
                (mode, self.move_billing_date(&mut subscription, at, mode)?)
            }
        };
        let lines = if mode == Mode::DoNotBill { Vec::new() } else { lines };
        let mut immediate = None;
        if mode.is_deferred() {
            subscription.deferred.extend(lines.clone());
            let detail = "Too many changes are waiting for the next renewal.";
            require(
                subscription.deferred.len() <= MAX_ITEMS,
                "transaction_maximum_number_of_line_items_reached",
                detail,
            )?;
        } else if !lines.is_empty() {
            let bill = self.bill_of(&subscription, lines.clone(), 0);
            let code = "subscription_update_transaction_balance_less_than_charge_limit";
            require(!(1..MINIMUM_CHARGE).contains(&bill.grand_total()), code, "The charge is too small to collect.")?;
            immediate = Some((bill, period));
        }
        Ok(Plan { subscription, lines, immediate })
    }

    fn checked_mode(&self, subscription: &Subscription, mode: Option<Mode>) -> Result<Mode> {
        subscription.require_not_past_due()?;
        let missing = "subscription_items_update_missing_proration_billing_mode";
        let mode = mode.ok_or_else(|| Error::refused(missing, "This change needs a proration_billing_mode."))?;
        let refusal = match subscription.status {
            Trialing => Some("subscription_trialing_items_update_invalid_options"),
            Paused => Some("subscription_incorrect_proration_on_paused_subscription"),
            _ => None,
        };
        if let Some(code) = refusal {
            require(mode == Mode::DoNotBill, code, "A trialing or paused subscription takes only do_not_bill.")?;
        }
        if mode.is_deferred() {
            subscription.require_nothing_scheduled()?;
        }
        let awaits_refund =
            self.adjustments.all().any(|it| it.is_pending() && it.subscription_id.as_ref() == Some(&subscription.id));
        require(!awaits_refund, "subscription_outstanding_pending_refund", "A refund is waiting for approval.")?;
        Ok(mode)
    }

    /// An item that stays keeps the price as it was bought, even if that has since been changed or archived.
    fn checked_items(&self, subscription: &Subscription, asked: Vec<ItemChange>) -> Result<Vec<Item>> {
        const INVALID: &str = "subscription_new_items_not_valid";
        require(!asked.is_empty(), "subscription_all_items_removed", "A subscription needs at least one item.")?;
        if asked.len() > MAX_ITEMS {
            return Err(Error::field("items", format!("must have at most {MAX_ITEMS} entries")));
        }
        let is_distinct = asked.iter().map(|it| &it.price_id).collect::<BTreeSet<_>>().len() == asked.len();
        require(is_distinct, "subscription_duplicate_price_ids", "A price is listed twice.")?;
        let mut items = Vec::new();
        for ItemChange { price_id, quantity } in asked {
            let item = match subscription.items.iter().find(|it| it.price.id == price_id) {
                Some(old) if quantity.is_none_or(|it| it == old.quantity) => old.clone(),
                Some(old) => Item { quantity: quantity.unwrap_or_default(), updated_at: self.now, ..old.clone() },
                None => {
                    let price = self.price(&price_id).map_err(|it| it.with_code(INVALID))?.clone();
                    require(price.status == Status::Active, INVALID, &format!("The price {price_id} is archived."))?;
                    require(price.cycle.is_some(), INVALID, &format!("The price {price_id} does not recur."))?;
                    if price.currency != subscription.currency {
                        return Err(Error::not_implemented("converting a price to another currency"));
                    }
                    let missing =
                        || Error::refused("subscription_quantity_missing_for_new_items", "It needs a quantity.");
                    Item { price, quantity: quantity.ok_or_else(missing)?, created_at: self.now, updated_at: self.now }
                }
            };
            check_quantity(&item.price, item.quantity, "subscription_quantity_not_valid")?;
            items.push(item);
        }
        let is_alike = items.is_sorted_by(|a, b| a.price.cycle == b.price.cycle);
        require(is_alike, INVALID, "All items must have the same billing cycle.")?;
        Ok(items)
    }

    /// Gives what it would bill, and for which time. Only a prorated mode gives credit for what is removed.
    fn replace_items(
        &self,
        subscription: &mut Subscription,
        items: Vec<Item>,
        mode: Mode,
    ) -> Result<(Vec<Line>, Period)> {
        let (period, cycle) = (subscription.period, items[0].price.cycle.unwrap_or(subscription.cycle));
        let rest = Proration {
            minutes: period.minutes() - (self.now - period.starts_at).num_minutes(),
            of_minutes: subscription.cycle_minutes(),
            period: Period { starts_at: self.now, ..period },
        };
        let old = self.present_lines(subscription);
        subscription.items = items;
        let new = self.present_lines(subscription);
        let removed = old.iter().filter_map(|line| line.beyond(&new)).filter(|_| mode.is_prorated());
        let credited: Vec<_> = removed.map(|line| line.negated().prorated(rest)).collect();
        let mut added: Vec<_> = new.iter().filter_map(|line| line.beyond(&old)).collect();
        if cycle == subscription.cycle {
            added = added.into_iter().map(|line| if mode.is_prorated() { line.prorated(rest) } else { line }).collect();
            return Ok(([added, credited].concat(), rest.period));
        }
        let detail = "A new billing cycle can't wait for the next period to be billed.";
        require(!mode.is_deferred(), "subscription_new_items_not_valid", detail)?;
        subscription.cycle = cycle;
        if matches!(subscription.status, Trialing | Paused) {
            subscription.end_period_at(period.ends_at);
        } else {
            subscription.restart_period(self.now);
            subscription.scheduled.iter_mut().for_each(|it| it.effective_at = subscription.period.ends_at);
        }
        Ok(([added, credited].concat(), subscription.period))
    }

    /// Gives what it would bill: the time that is added, or credit for the time that is taken away.
    fn move_billing_date(&self, subscription: &mut Subscription, at: Time, mode: Mode) -> Result<(Vec<Line>, Period)> {
        let (at, old) = (checked_time("next_billed_at", at)?, subscription.period);
        let detail = "Only the items of a paused subscription can be changed.";
        require(subscription.status != Paused, "subscription_only_update_items_on_paused_subscription", detail)?;
        subscription.require_nothing_scheduled()?;
        let detail = "next_billed_at must be more than 30 minutes away.";
        require(at - self.now > RENEWAL_LOCK, "subscription_next_billed_at_too_soon", detail)?;
        if !mode.is_prorated() && mode != Mode::DoNotBill {
            return Err(Error::field(
                "proration_billing_mode",
                "must be prorated or do_not_bill for a new billing date",
            ));
        }
        let period = Period { starts_at: at.min(old.ends_at), ends_at: at.max(old.ends_at) };
        let moved = Proration { minutes: period.minutes(), of_minutes: subscription.cycle_minutes(), period };
        let lines = self.present_lines(subscription).into_iter();
        let lines = lines.map(|line| if at < old.ends_at { line.negated() } else { line }.prorated(moved));
        let lines = lines.filter(|_| moved.minutes > 0).collect();
        subscription.end_period_at(at);
        Ok((lines, period))
    }

    /// With the discount, so that credit is never given for more than was paid.
    fn present_lines(&self, subscription: &Subscription) -> Vec<Line> {
        self.discounted(subscription, subscription.whole_lines(), self.now)
    }

    fn chosen_discount(&self, subscription: &Subscription, choice: DiscountChoice) -> Result<AppliedDiscount> {
        let discount = self.discounts.get(&choice.id)?;
        let unusable = |error: Error| error.with_code("subscription_discount_not_valid_for_items");
        discount.check_usable(self.now, &subscription.whole_lines()).map_err(unusable)?;
        let is_now = choice.effective_from == EffectiveFrom::Immediately;
        Ok(AppliedDiscount::new(
            discount,
            subscription.cycle,
            if is_now { self.now } else { subscription.period.ends_at },
        ))
    }
}

fn summary(lines: &[Line], currency: &str) -> Value {
    let sum = |keep: fn(&Amount) -> bool| lines.iter().map(Line::total).filter(keep).sum::<Amount>();
    let (charge, credit) = (sum(|it| *it > 0), sum(|it| *it < 0));
    let action = if charge + credit < 0 { "credit" } else { "charge" };
    json!({
        "credit": Money::new(credit, currency), "charge": Money::new(charge, currency),
        "result": { "action": action, "amount": (charge + credit).abs().to_string(), "currency_code": currency },
    })
}
