//! Payloads of one customer, dated by day, and an installation to ask about them.

use std::sync::Arc;

use billing::{
    DAY, ProviderId, Time,
    access::{Access, Clock, Entitlement, Lookup, Policy, Reason, Rules},
    catalog::{App, Catalog, Link},
    event::Event,
    fact::Fact,
};
use paidup_providers::{Providers, Settings};
use serde_json::{Value, json};

/// Day 0 is the first of January.
pub fn day(number: i64) -> Time {
    Time::parse("2026-01-01").unwrap() + number * DAY
}

pub const PADDLE: ProviderId = paidup_providers::paddle::PROFILE.id;
pub const WAFFO: ProviderId = paidup_providers::waffo::PROFILE.id;

pub fn providers() -> Providers {
    providers_with_owner_keys(&["org_id", "user_id", "userId"])
}

pub fn providers_with_owner_keys(keys: &[&str]) -> Providers {
    Providers::new(Settings { owner_keys: keys.iter().map(|key| key.to_string()).collect(), ..Settings::default() })
}

#[derive(Clone, Debug)]
pub struct Payload {
    pub provider: ProviderId,
    pub body: Value,
}

impl Payload {
    /// Sets the field at a dotted path under `data`.
    pub fn with(mut self, path: &str, value: impl Into<Value>) -> Self {
        *path.split('.').fold(&mut self.body["data"], |parent, key| &mut parent[key]) = value.into();
        self
    }

    pub fn envelope(mut self, field: &str, value: impl Into<Value>) -> Self {
        self.body[field] = value.into();
        self
    }

    pub fn buying(self, items: &[Value]) -> Self {
        self.with("items", items)
    }

    pub fn scheduling(self, action: &str, on: i64) -> Self {
        self.with("scheduled_change", json!({ "action": action, "effective_at": day(on) }))
    }

    pub fn totalling(self, amount: i64) -> Self {
        self.with("details.totals.grand_total", amount.to_string())
    }

    /// The whole price was covered by credit.
    pub fn on_credit(self) -> Self {
        self.with("details.totals", json!({ "total": "1000", "grand_total": "0" }))
    }

    pub fn changing_plan_until(self, period_end: i64) -> Self {
        self.with("origin", "subscription_update").with("billing_period.ends_at", day(period_end).exact())
    }

    /// With a line for each item and its total. A line's id is that of its price, after `line_`.
    pub fn billing(self, lines: &[(Value, i64)]) -> Self {
        let line = |(item, total): &(Value, i64)| {
            let price = item["price"]["id"].as_str().unwrap();
            json!({ "id": format!("line_{price}"), "price_id": price, "totals": { "total": total.to_string() } })
        };
        let billed = self.buying(&lines.iter().map(|(item, _)| item.clone()).collect::<Vec<_>>());
        billed
            .with("details.line_items", Value::from_iter(lines.iter().map(line)))
            .totalling(lines.iter().map(|it| it.1).sum())
    }

    /// Of the line of the item `name`: all of it, or `part`.
    pub fn of_line(self, name: &str, part: Option<i64>) -> Self {
        let kind = if part.is_some() { "partial" } else { "full" };
        let amount = part.unwrap_or(1);
        let item =
            json!({ "item_id": format!("line_pri_{name}"), "type": kind, "totals": { "total": amount.to_string() } });
        self.partial(amount).with("items", vec![item])
    }

    pub fn partial(self, amount: i64) -> Self {
        self.with("type", "partial").with("totals.total", amount.to_string())
    }

    pub fn invoiced(self) -> Self {
        self.with("collection_mode", "manual")
    }

    pub fn anonymous(self) -> Self {
        self.with("custom_data", Value::Null)
    }

    pub fn replayed(self) -> Self {
        self.envelope("origin", "support_replay")
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.body.to_string().into_bytes()
    }

    pub fn read(&self) -> Event {
        providers().read(self.provider, &self.bytes()).unwrap()
    }

    pub fn id(&self) -> String {
        self.read().context.event_id.unwrap()
    }
}

pub fn facts(payloads: &[Payload]) -> Vec<Fact> {
    payloads.iter().filter_map(|payload| payload.read().fact).collect()
}

pub fn recurring(name: &str) -> Value {
    let mut item = one_time(name);
    item["price"]["billing_cycle"] = json!({ "interval": "month", "frequency": 1 });
    item
}

pub fn one_time(name: &str) -> Value {
    let price = json!({ "id": format!("pri_{name}"), "product_id": format!("pro_{name}"), "billing_cycle": null });
    json!({ "quantity": 5, "price": price })
}

fn paddle(event_type: &str, on: i64, data: Value) -> Payload {
    let id = format!("evt_{}_{on}_{}", data["id"], data["status"]).replace('"', "");
    let body = json!({ "event_id": id, "event_type": event_type, "occurred_at": day(on), "data": data });
    Payload { provider: PADDLE, body }
}

/// `sub_1` of `org_1`, in a period that ends 30 days later.
pub fn subscription(on: i64, status: &str) -> Payload {
    let data = json!({
        "id": "sub_1", "status": status, "customer_id": "ctm_1", "items": [recurring("teams")],
        "current_billing_period": { "ends_at": day(on + 30) },
        "custom_data": { "org_id": "org_1", "app_key": "teams" },
    });
    paddle("subscription.updated", on, data)
}

/// A completed period payment of 1000 for `sub_1`.
pub fn payment(id: &str, on: i64) -> Payload {
    let data = json!({
        "id": id, "status": "completed", "origin": "subscription_recurring", "subscription_id": "sub_1",
        "customer_id": "ctm_1", "items": [recurring("teams")], "currency_code": "USD",
        "billing_period": { "ends_at": day(on + 30) }, "details": { "totals": { "grand_total": "1000" } },
        "custom_data": { "org_id": "org_1", "app_key": "teams" },
    });
    paddle("transaction.completed", on, data)
}

/// For 1000 of `sub_1`, billed on day 0 and due on day 30.
pub fn invoice(id: &str, on: i64, status: &str) -> Payload {
    let terms = json!({ "payment_terms": { "interval": "day", "frequency": 30 }, "purchase_order_number": "PO-7" });
    let invoice = payment(id, on).invoiced().with("status", status).with("billing_details", terms);
    let invoice = invoice.with("billed_at", day(0).exact()).envelope("event_type", format!("transaction.{status}"));
    invoice.envelope("event_id", format!("evt_{id}_{on}_{status}"))
}

pub fn business(id: &str, on: i64, name: &str) -> Payload {
    paddle("business.updated", on, json!({ "id": id, "customer_id": "ctm_1", "status": "active", "name": name }))
}

pub fn purchase(id: &str, on: i64) -> Payload {
    payment(id, on).with("subscription_id", Value::Null).with("origin", "web").buying(&[one_time("teams")])
}

/// Approved, and for the whole of the transaction.
pub fn adjustment(action: &str, transaction_id: &str, on: i64) -> Payload {
    let data = json!({
        "id": format!("adj_{action}_{on}"), "action": action, "status": "approved", "type": "full",
        "transaction_id": transaction_id, "customer_id": "ctm_1", "totals": { "total": "1000" },
    });
    paddle("adjustment.updated", on, data)
}

pub fn customer(on: i64, email: &str) -> Payload {
    paddle("customer.updated", on, json!({ "id": "ctm_1", "status": "active", "email": email }))
}

/// The entry that makes the grant `id` of a plan to `org_1`, without an end.
pub fn grant(id: &str, on: i64, plan: &str) -> Payload {
    let body = json!({
        "event_id": format!("grant_{id}_{on}"), "event_type": "grant.created", "occurred_at": day(on).micros(),
        "grant_id": id, "org_id": "org_1", "app_key": "teams", "plan": plan, "quantity": 1, "reason": "Goodwill",
        "author": "support@example.com",
    });
    Payload { provider: ProviderId::MANUAL, body }
}

/// Of `audit`, 150 projects and 50 gigabytes, in place of a plan.
pub fn terms(id: &str, on: i64) -> Payload {
    let grant = grant(id, on, "").envelope("plan", Value::Null).envelope("features", ["audit"]);
    grant.envelope("limits", json!({ "projects": 150, "gigabytes": 50 }))
}

pub fn units(mut item: Value, quantity: i64) -> Value {
    item["quantity"] = quantity.into();
    item
}

/// An app with a plan of each kind.
pub fn pricing_page() -> Installation {
    installation()
        .planning("free", json!({ "kind": "free", "price_ids": [], "features": ["export"], "limits": { "projects": 3, "gigabytes": 1 } }))
        .planning("pro", json!({ "rank": 1, "features": ["api"], "limits": { "projects": 20, "gigabytes": 10 } }))
        .planning("teams", json!({ "rank": 2, "features": ["sso"], "limits": { "projects": "unlimited", "seats": 1 }, "per_unit": { "seats": 1 } }))
        .planning("storage", json!({ "kind": "add_on", "per_unit": { "gigabytes": 100 } }))
        .planning("month", json!({ "rank": 1, "days": 30, "features": ["api"] }))
        .planning("quarter", json!({ "rank": 1, "days": 90, "features": ["api"] }))
        .planning("season", json!({ "days": 20, "per_unit": { "seats": 1 } }))
}

/// An event of the order `ORD_1`, which costs 29.00.
pub fn waffo(event_type: &str, on: i64) -> Payload {
    let body = json!({
        "eventType": event_type, "eventId": format!("ORD_1-{on}"), "timestamp": day(on), "storeId": "STO_1",
        "mode": "prod",
        "data": {
            "orderId": "ORD_1", "buyerEmail": "Ada@Example.com", "currency": "USD", "amount": "29.00",
            "productName": "Teams", "orderMetadata": { "org_id": "org_1", "app_key": "teams" }, "productMetadata": {},
        },
    });
    Payload { provider: WAFFO, body }
}

pub struct Installation {
    pub catalog: Catalog,
    pub policy: Policy,
}

pub fn installation() -> Installation {
    let policy =
        Policy { grace: 7 * DAY, invoice_grace: Some(7 * DAY), refund_revokes: true, test_traffic_counts: false };
    Installation { catalog: Catalog::default(), policy }
}

impl Installation {
    /// Lists `pri_…` ids as prices and any others as products.
    pub fn selling(mut self, app_key: &str, ids: &[&str]) -> Self {
        let (price_ids, product_ids) = ids.iter().map(|id| id.to_string()).partition(|id| id.starts_with("pri_"));
        let source_tenant_id = Some(format!("tenant_{app_key}"));
        Arc::make_mut(&mut self.catalog.apps).push(App {
            app_key: app_key.into(),
            source_tenant_id,
            price_ids,
            product_ids,
            ..App::default()
        });
        self
    }

    /// Adds a plan to `teams`. Unless `fields` say otherwise, the price named after it buys it.
    pub fn planning(mut self, key: &str, fields: Value) -> Self {
        let mut plan = json!({
            "plan_key": key, "kind": "paid", "price_ids": [format!("pri_{key}")], "product_ids": [], "features": [],
            "limits": {}, "per_unit": {}, "rank": 0,
        });
        plan.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
        if self.catalog.app("teams").is_none() {
            self = self.selling("teams", &[]);
        }
        let teams = Arc::make_mut(&mut self.catalog.apps).iter_mut().find(|app| app.app_key == "teams").unwrap();
        teams.plans.push(serde_json::from_value(plan).unwrap());
        teams.plans.sort_by(|a, b| a.plan_key.cmp(&b.plan_key));
        self
    }

    /// The whole answer for `org_1`.
    pub fn access(&self, payloads: &[Payload], clock: Clock) -> Access {
        self.rules().access(&facts(payloads), &Lookup::Org("org_1".into()), clock)
    }

    pub fn linking(mut self, id: &str, org_id: &str, app_key: Option<&str>) -> Self {
        self.catalog
            .links
            .insert(id.into(), Link { id: id.into(), org_id: org_id.into(), app_key: app_key.map(String::from) });
        self
    }

    pub fn rules(&self) -> Rules<'_> {
        Rules { catalog: &self.catalog, policy: self.policy }
    }

    /// Also checks that the answer is the same with the payloads reversed and each sent twice.
    #[track_caller]
    pub fn ask(&self, payloads: &[Payload], clock: Clock) -> Vec<Entitlement> {
        let facts = facts(payloads);
        let answer = self.rules().entitlements(&facts, clock);
        assert_eq!(answer, self.rules().entitlements(facts.iter().rev().chain(&facts), clock));
        answer
    }

    #[track_caller]
    pub fn all(&self, payloads: &[Payload], today: i64) -> Vec<Entitlement> {
        self.ask(payloads, Clock::Now(day(today)))
    }

    #[track_caller]
    pub fn only(&self, payloads: &[Payload], today: i64) -> Entitlement {
        let mut all = self.all(payloads, today);
        assert_eq!(all.len(), 1, "{all:#?}");
        all.remove(0)
    }
}

/// The one entitlement, with default settings and an empty catalog.
#[track_caller]
pub fn only(payloads: &[Payload], today: i64) -> Entitlement {
    installation().only(payloads, today)
}

#[track_caller]
pub fn reason(payloads: &[Payload], today: i64) -> Reason {
    only(payloads, today).reason
}

#[track_caller]
pub fn outlook(payloads: &[Payload], today: i64) -> (Reason, Option<Time>) {
    let entitlement = only(payloads, today);
    (entitlement.reason, entitlement.until)
}
