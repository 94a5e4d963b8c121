//! Providers' events. A buyer's ids follow from their name: `ada` has `org_ada`, `ctm_ada` and `sub_ada`.

use std::{sync::LazyLock, time::SystemTime};

use aws_lc_rs::hmac;
use billing::{DAY, SECOND, Time};
use providers::waffo::Signer;

use super::*;

pub fn now() -> Time {
    Time::from_micros(SystemTime::UNIX_EPOCH.elapsed().unwrap().as_micros().try_into().unwrap())
}

/// Day 0 is when the tests started.
pub fn day(number: i64) -> Time {
    static START: LazyLock<Time> = LazyLock::new(|| now().floor(SECOND));
    *START + number * DAY
}

pub fn hmac_sha256(key: &[u8], message: &str) -> Vec<u8> {
    hmac::sign(&hmac::Key::new(hmac::HMAC_SHA256, key), message.as_bytes()).as_ref().to_vec()
}

/// Paddle's header, from a clock that is `skew` seconds ahead.
pub fn signature(secret: &str, body: &str, skew: i64) -> String {
    let ts = now().seconds() + skew;
    format!("ts={ts};h1={}", hex::encode(hmac_sha256(secret.as_bytes(), &format!("{ts}:{body}"))))
}

fn event(event_type: &str, on: i64, data: Value) -> Value {
    let name = format!("{}_{}", data["id"].text(), 1000 + on);
    json!({
        "event_id": format!("evt_{name}"), "notification_id": format!("ntf_{name}"), "event_type": event_type,
        "occurred_at": day(on).exact(), "data": data.with("updated_at", day(on).exact()),
    })
}

pub fn custom_data(buyer: &str) -> Value {
    json!({ "scope": "app_entitlement", "org_id": format!("org_{buyer}"), "app_key": "teams", "source_tenant_id": "tenant_teams" })
}

fn items(billing_cycle: Value) -> Value {
    json!([{ "quantity": 5, "price": { "id": "pri_teams", "product_id": "pro_teams", "billing_cycle": billing_cycle } }])
}

pub fn subscription(buyer: &str, on: i64, status: &str) -> Value {
    let data = json!({
        "id": format!("sub_{buyer}"), "customer_id": format!("ctm_{buyer}"), "status": status,
        "items": items(json!({ "interval": "month", "frequency": 1 })), "scheduled_change": null,
        "current_billing_period": { "starts_at": day(on), "ends_at": day(on + 30) }, "custom_data": custom_data(buyer),
    });
    event("subscription.updated", on, data)
}

/// A subscription that began 20 days ago.
pub fn active(buyer: &str) -> Value {
    subscription(buyer, -20, "active")
}

/// An entitlement event that names no owner.
pub fn orphan(buyer: &str) -> Value {
    active(buyer).with("data.custom_data", json!({ "scope": "app_entitlement" }))
}

pub fn payment(buyer: &str, on: i64) -> Value {
    let data = json!({
        "id": format!("txn_{buyer}"), "subscription_id": format!("sub_{buyer}"), "customer_id": format!("ctm_{buyer}"),
        "status": "completed", "origin": "web", "items": items(json!({ "interval": "month", "frequency": 1 })),
        "billing_period": { "starts_at": day(on), "ends_at": day(on + 30) }, "billed_at": day(on),
        "currency_code": "USD", "details": { "totals": { "grand_total": "2900" } }, "custom_data": custom_data(buyer),
    });
    event("transaction.completed", on, data)
}

/// For 12,000 pounds, on 30 days' terms. It was billed on day `billed_on`.
pub fn invoice(buyer: &str, billed_on: i64, on: i64, status: &str) -> Value {
    let terms = json!({ "interval": "day", "frequency": 30 });
    let data = payment(buyer, billed_on)["data"]
        .with("status", status)
        .with("collection_mode", "manual")
        .with("currency_code", "GBP")
        .with("details.totals.grand_total", "1200000")
        .with("invoice_number", format!("325-{buyer}"))
        .with("billing_details", json!({ "payment_terms": terms, "purchase_order_number": format!("PO-{buyer}") }));
    event(&format!("transaction.{status}"), on, data)
}

pub fn invoiced(event: Value) -> Value {
    event.with("data.collection_mode", "manual")
}

pub fn purchase(buyer: &str, on: i64) -> Value {
    payment(buyer, on).with("data.subscription_id", Value::Null).with("data.items", items(Value::Null))
}

/// Approved, and for the whole of the buyer's payment.
pub fn adjustment(buyer: &str, on: i64, action: &str) -> Value {
    let data = json!({
        "id": format!("adj_{buyer}"), "transaction_id": format!("txn_{buyer}"), "customer_id": format!("ctm_{buyer}"),
        "action": action, "status": "approved", "type": "full", "currency_code": "USD", "totals": { "total": "2900" },
    });
    event("adjustment.updated", on, data)
}

pub fn customer(buyer: &str, on: i64, email: &str) -> Value {
    event(
        "customer.updated",
        on,
        json!({ "id": format!("ctm_{buyer}"), "status": "active", "email": email, "name": null }),
    )
}

/// `biz_ada` of `ctm_ada`.
pub fn business(buyer: &str, on: i64, name: &str, contacts: &[&str]) -> Value {
    let contacts = Value::from_iter(contacts.iter().map(|email| json!({ "name": "Accounts Payable", "email": email })));
    let ids = json!({ "id": format!("biz_{buyer}"), "customer_id": format!("ctm_{buyer}"), "status": "active" });
    event("business.updated", on, ids.with("name", name).with("contacts", contacts))
}

/// For a test in which Paidup asks Paddle about the event's customer, who then has to be one of the emulator's.
pub fn of_customer(id: &str, event: Value) -> Value {
    event.with(if event["event_type"].text().starts_with("customer.") { "data.id" } else { "data.customer_id" }, id)
}

/// An event that is none of Paidup's business.
pub fn product(name: &str) -> Value {
    event("product.created", -1, json!({ "id": format!("pro_{name}") }))
}

pub static WAFFO_PROD: LazyLock<Signer> = LazyLock::new(|| Signer::generate().unwrap());
pub static WAFFO_TEST: LazyLock<Signer> = LazyLock::new(|| Signer::generate().unwrap());

pub fn waffo_event(buyer: &str, on: i64, event_type: &str) -> Value {
    json!({
        "id": "not-unique", "eventId": format!("ORD_{buyer}"), "eventType": event_type, "timestamp": day(on),
        "storeId": "STO_ours", "storeName": "Ours", "mode": "prod",
        "data": {
            "orderId": format!("ORD_{buyer}"), "buyerEmail": format!("{buyer}@example.com"), "currency": "USD",
            "amount": "29.00", "productName": "Teams", "orderMetadata": custom_data(buyer), "productMetadata": {},
            "billingPeriod": "monthly", "currentPeriodEnd": day(on + 30),
        },
    })
}

impl Paidup {
    pub fn start_for_waffo() -> Self {
        Self::start_with(&[
            ("WAFFO_STORE_ID", "STO_another, STO_ours"),
            ("WAFFO_WEBHOOK_PROD_PUBLIC_KEY", &WAFFO_PROD.public_key().unwrap()),
            ("WAFFO_WEBHOOK_TEST_PUBLIC_KEY", &WAFFO_TEST.public_key().unwrap()),
        ])
    }

    pub fn post_to_waffo(&self, header: &str, body: &str) -> Reply {
        self.stranger().with_header("X-Waffo-Signature", header).send("POST", "/api/webhooks/waffo", body)
    }

    pub fn deliver_from_waffo(&self, signer: &Signer, event: &Value) -> Reply {
        let body = event.to_string();
        self.post_to_waffo(&signer.sign(body.as_bytes(), now()).unwrap(), &body)
    }

    /// Registers the app that the events are for, and Ada's org.
    pub fn register_teams_and_ada(&self) {
        self.change(
            "PUT",
            "/apps/teams",
            json!({ "source_tenant_id": "tenant_teams", "price_ids": ["pri_teams", "pri_yearly"] }),
        );
        self.change("PUT", "/orgs/org_ada", json!({ "admin_emails": ["ada@example.com"] }));
    }
}
