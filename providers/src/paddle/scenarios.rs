//! Scenarios as Paddle's simulator would send them.

use billing::{DAY, SECOND, Time};
use serde_json::{Value, json};

use super::profile::SIMULATOR_PREFIX;
use crate::scenario::{Buyer, Scenario};

struct Script<'a> {
    buyer: &'a Buyer,
    recurs: bool,
    /// The start of the current billing period, and how many came before it.
    period: (Time, usize),
    events: Vec<Value>,
}

pub(super) fn events(scenario: Scenario, buyer: &Buyer, start: Time, end: Time) -> Vec<Value> {
    let mut script = Script { buyer, recurs: scenario != Scenario::OneTime, period: (start, 0), events: Vec::new() };
    script.checkout(start - 5 * SECOND, scenario == Scenario::Trial);
    match scenario {
        Scenario::Checkout | Scenario::Trial | Scenario::OneTime => {}
        Scenario::Renewal | Scenario::Dunning => {
            script.period = (end, 1);
            script.subscription("updated", end - 2 * SECOND, "active");
            if scenario == Scenario::Renewal {
                script.transaction("completed", end, buyer.amount);
            } else {
                script.transaction("past_due", end - SECOND, buyer.amount);
                script.subscription("past_due", end, "past_due");
            }
        }
        Scenario::Pause => script.subscription("paused", end, "paused"),
        Scenario::Cancel => script.subscription("canceled", end, "canceled"),
        Scenario::Refund => {
            script.adjustment("created", end - 600 * SECOND, "refund", "pending_approval");
            script.adjustment("updated", end, "refund", "approved");
        }
        Scenario::Chargeback => script.adjustment("created", end, "chargeback", "approved"),
    }
    script.events
}

impl Script<'_> {
    fn checkout(&mut self, at: Time, trial: bool) {
        let Buyer { email, amount, .. } = self.buyer;
        let customer = json!({ "id": self.buyer.id("ctm", 0), "email": email, "name": null, "status": "active" });
        self.add("customer.created", at, customer);
        let (total, status, name) = if trial { (0, "trialing", "trialing") } else { (*amount, "active", "activated") };
        self.transaction("paid", at + SECOND, total);
        if self.recurs {
            self.subscription("created", at + 2 * SECOND, status);
            self.subscription(name, at + 2 * SECOND, status);
        }
        self.transaction("completed", at + 3 * SECOND, total);
    }

    fn subscription(&mut self, name: &str, at: Time, status: &str) {
        let mut data = json!({
            "id": self.buyer.id("sub", 0),
            "status": status,
            "customer_id": self.buyer.id("ctm", 0),
            "currency_code": self.buyer.currency,
            "collection_mode": "automatic",
            "current_billing_period": (!["paused", "canceled"].contains(&status)).then(|| self.billing_period()),
            "scheduled_change": null,
            "items": self.items(),
            "custom_data": self.buyer.custom_data(),
        });
        if name == "created" {
            data["transaction_id"] = self.buyer.id("txn", 0).into();
        }
        self.add(&format!("subscription.{name}"), at, data);
    }

    fn transaction(&mut self, status: &str, at: Time, total: i64) {
        let (_, renewals) = self.period;
        let knows_its_subscription = self.recurs && status != "paid";
        let data = json!({
            "id": self.buyer.id("txn", renewals),
            "status": status,
            "origin": if renewals == 0 { "web" } else { "subscription_recurring" },
            "customer_id": self.buyer.id("ctm", 0),
            "subscription_id": knows_its_subscription.then(|| self.buyer.id("sub", 0)),
            "currency_code": self.buyer.currency,
            "billing_period": self.recurs.then(|| self.billing_period()),
            "items": self.items(),
            "details": { "totals": { "grand_total": total.to_string(), "currency_code": self.buyer.currency } },
            "payments": [],
            "custom_data": self.buyer.custom_data(),
        });
        self.add(&format!("transaction.{status}"), at, data);
    }

    fn adjustment(&mut self, name: &str, at: Time, action: &str, status: &str) {
        let data = json!({
            "id": self.buyer.id("adj", 0),
            "action": action,
            "type": "full",
            "status": status,
            "customer_id": self.buyer.id("ctm", 0),
            "subscription_id": self.buyer.id("sub", 0),
            "transaction_id": self.buyer.id("txn", 0),
            "currency_code": self.buyer.currency,
            "totals": { "total": self.buyer.amount.to_string() },
        });
        self.add(&format!("adjustment.{name}"), at, data);
    }

    fn billing_period(&self) -> Value {
        json!({ "starts_at": self.period.0.exact(), "ends_at": (self.period.0 + 30 * DAY).exact() })
    }

    fn items(&self) -> Value {
        let Buyer { price_id, product_name, amount, currency, .. } = self.buyer;
        json!([{
            "quantity": 1,
            "price": {
                "id": price_id,
                "product_id": price_id.replacen("pri_", "pro_", 1),
                "name": product_name,
                "unit_price": { "amount": amount.to_string(), "currency_code": currency },
                "billing_cycle": self.recurs.then(|| json!({ "interval": "month", "frequency": 1 })),
            },
        }])
    }

    fn add(&mut self, event_type: &str, at: Time, mut data: Value) {
        let index = self.events.len();
        data["updated_at"] = at.exact().into();
        self.events.push(json!({
            "event_id": self.buyer.id(SIMULATOR_PREFIX.trim_end_matches('_'), index),
            "event_type": event_type,
            "occurred_at": at.exact(),
            "notification_id": self.buyer.id("ntfsimntf", index),
            "data": data,
        }));
    }
}
