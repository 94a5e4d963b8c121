//! The routes by which tests control the emulator. Each replies only when its webhooks are stored.

use std::sync::Arc;

use axum::{
    Router,
    routing::{get, post, put},
};
use billing::{Time, offer::BillingInterval};
use emulator::{
    Account, Cycle, Interval,
    account::{Delivery, InvoiceTerms, Payer, PriceDefinition, Purchase, Status},
};
use engine::Engine;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use wire::CheckoutRequest;

use super::auth::Admin;
use crate::api::{Body, Failure, Path, Reply, ok};

pub(super) fn router() -> Router<Arc<Engine>> {
    Router::new()
        .route("/prices/{id}", put(put_price))
        .route("/discounts/{code}", put(put_discount))
        .route("/subscribe", post(subscribe))
        .route("/transactions/{id}/pay", post(pay))
        .route(
            "/transactions/{id}/refund",
            post(async |admin, id, none| adjust(admin, id, none, Account::refund).await),
        )
        .route(
            "/transactions/{id}/chargeback",
            post(async |admin, id, none| adjust(admin, id, none, Account::charge_back).await),
        )
        .route("/customers/{id}/card", put(put_card))
        .route("/clock", get(read_clock).post(advance_clock))
        .route("/delivery", put(put_delivery))
        .route("/reset", post(reset))
}

impl From<emulator::Error> for Failure {
    fn from(error: emulator::Error) -> Self {
        let (status, code) = match (error.status, error.code) {
            (_, emulator::Error::PAYMENT_DECLINED) => (402, "PAYMENT_FAILED"),
            (_, "bad_request" | "price_trial_period_requires_billing_cycle") => (400, "INVALID_REQUEST"),
            (404, _) => (404, "NOT_FOUND"),
            (503, _) => (503, "UNAVAILABLE"),
            (500, _) => (500, "INTERNAL_ERROR"),
            _ => (409, "CONFLICT"),
        };
        Self::saying(status, code, error.detail)
    }
}

impl Admin {
    /// Even a refusal waits, as a declined card has a webhook too.
    async fn reply<T>(&self, outcome: emulator::Result<T>) -> Reply<T> {
        let warning = self.emulator.flush().await?;
        ok(outcome?).map(|success| success.with_warnings(warning))
    }

    async fn run<T: Send + 'static>(
        &self,
        operation: impl FnOnce(&mut Account) -> emulator::Result<T> + Send + 'static,
    ) -> Reply<T> {
        self.reply(self.emulator.run(operation).await).await
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct NoFields {}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Price {
    amount: String,
    interval: BillingInterval,
    frequency: Option<u32>,
    trial_days: Option<u32>,
    product_id: Option<String>,
    currency_code: Option<String>,
    status: Option<Status>,
    name: Option<String>,
}

async fn put_price(admin: Admin, Path(id): Path, Body(price): Body<Price>) -> Reply<Value> {
    let Price { amount, interval, frequency, trial_days, product_id, currency_code, status, name } = price;
    let interval = match interval {
        BillingInterval::Day => Some(Interval::Day),
        BillingInterval::Week => Some(Interval::Week),
        BillingInterval::Month => Some(Interval::Month),
        BillingInterval::Year => Some(Interval::Year),
        BillingInterval::Once => None,
    };
    let cycle = interval.map(|interval| Cycle { interval, frequency: frequency.unwrap_or(1) });
    let status = status.unwrap_or_default();
    let definition = PriceDefinition { amount, cycle, trial_days, product_id, currency_code, name, status };
    admin.run(move |account| account.define_price(&id, definition)).await
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Discount {
    percent: Value,
}

/// Amounts are strings, so some will write a percentage as one too.
async fn put_discount(admin: Admin, Path(code): Path, Body(Discount { percent }): Body<Discount>) -> Reply<Value> {
    let percent = percent.as_f64().or_else(|| percent.as_str()?.trim().parse().ok());
    let percent = percent.ok_or_else(|| Failure::invalid("percent must be a number."))?;
    admin.run(move |account| account.define_discount(&code, percent)).await
}

pub(super) const USUAL_TERMS_DAYS: u32 = 30;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
struct Invoice {
    terms_days: Option<u32>,
    company: Option<String>,
    purchase_order_number: Option<String>,
}

async fn subscribe(admin: Admin, Body(mut fields): Body<Map<String, Value>>) -> Reply<Purchase> {
    let Some(Value::String(app_key)) = fields.remove("appKey") else {
        return Err(Failure::invalid("appKey is needed, to say which app is bought."));
    };
    let invoice: Option<Invoice> = serde_path_to_error::deserialize(fields.remove("invoice").unwrap_or_default())
        .map_err(|error| Failure::invalid(format!("invoice: {}.", billing::clip(&error.to_string(), 400))))?;
    let checkout = admin.engine.subscriptions.checkout(&admin.caller, &app_key, checkout_request(fields)?).await?;
    let sell = move |account: &mut Account| match invoice {
        Some(Invoice { terms_days, company, purchase_order_number }) => {
            let terms = InvoiceTerms { days: terms_days.unwrap_or(USUAL_TERMS_DAYS), company, purchase_order_number };
            account.sell_by_invoice(&checkout.transaction_id, Payer::default(), terms)
        }
        None => account.pay(&checkout.transaction_id, Payer::default()),
    };
    admin.run(sell).await
}

/// Unlike checkout itself, it refuses a field that it doesn't know, so that no test buys something else than it meant to.
fn checkout_request(fields: Map<String, Value>) -> Result<CheckoutRequest, Failure> {
    let mut unknown = None;
    let mut note = |path: serde_ignored::Path| unknown = Some(path.to_string());
    let read = serde_path_to_error::deserialize(serde_ignored::Deserializer::new(Value::Object(fields), &mut note));
    let request = read.map_err(|error| Failure::invalid(format!("{}.", billing::clip(&error.to_string(), 400))))?;
    match unknown {
        Some(name) => Err(Failure::invalid(format!("{} is not a field of checkout.", billing::clip(&name, 100)))),
        None => Ok(request),
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Buyer {
    email: Option<String>,
}

async fn pay(admin: Admin, Path(id): Path, Body(Buyer { email }): Body<Buyer>) -> Reply<Purchase> {
    admin.run(move |account| account.pay(&id, Payer { email, name: None })).await
}

async fn adjust(
    admin: Admin,
    Path(id): Path,
    _: Body<NoFields>,
    adjust: fn(&mut Account, &str) -> emulator::Result<String>,
) -> Reply<Value> {
    admin.run(move |account| Ok(json!({ "adjustment_id": adjust(account, &id)?, "transaction_id": id }))).await
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Card {
    declines: bool,
}

async fn put_card(admin: Admin, Path(id): Path, Body(Card { declines }): Body<Card>) -> Reply<Value> {
    let card = json!({ "customer_id": id, "declines": declines });
    admin.run(move |account| account.set_card(&id, declines).map(|()| card)).await
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Advance {
    advance_days: f64,
}

#[derive(Serialize)]
struct Clock {
    now: Time,
}

fn clock(now: emulator::Time) -> Clock {
    Clock { now: Time::from_micros(now.timestamp_micros()) }
}

async fn read_clock(admin: Admin) -> Reply<Clock> {
    admin.run(|account| Ok(clock(account.now()))).await
}

async fn advance_clock(admin: Admin, Body(Advance { advance_days }): Body<Advance>) -> Reply<Clock> {
    admin.reply(admin.emulator.advance(advance_days).await.map(clock)).await
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Mode {
    mode: Delivery,
}

async fn put_delivery(admin: Admin, Body(mode): Body<Mode>) -> Reply<Mode> {
    let set = move |account: &mut Account| {
        account.set_delivery(mode.mode);
        Ok(mode)
    };
    admin.run(set).await
}

async fn reset(admin: Admin, _: Body<NoFields>) -> Reply<Value> {
    // A sync that was under way would store what it had fetched, and leave its cursor in the future.
    let outcome = admin.engine.recovery.between_runs(admin.emulator.reset()).await?;
    admin.reply(outcome.map(|()| json!({}))).await
}
