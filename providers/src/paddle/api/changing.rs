//! The requests that change a subscription or refund a payment, and what their refusals mean.

use std::time::Duration;

use billing::{
    Time,
    fact::Item,
    lifecycle::{Billing, Write},
};
use serde_json::{Value, json};

use super::{
    client::{Client, data, required},
    lists::List,
    rate_limit::MINUTE,
    selling::checkout,
    snapshot::snapshot,
};
use crate::{
    api::{ApiError, Checkout, EventBody, Purpose, Quote, Result, Subscription},
    paddle::prices,
};

const SUBSCRIPTIONS: &str = List::SUBSCRIPTIONS.name;
const SUBSCRIPTION_UPDATED: &str = "subscription.updated";
/// Without it, a declined card could still get the new items.
const PREVENT_CHANGE: &str = "prevent_change";
/// The lock before a renewal lasts up to half an hour, and Paddle doesn't say how much of it is left.
const RENEWAL_RETRY: Duration = Duration::from_secs(300);

impl Client {
    pub async fn read_subscription(&self, id: &str) -> Result<Option<Subscription>> {
        let entity = self.entity(SUBSCRIPTIONS, id, None, Purpose::Change).await?;
        Ok(entity.and_then(|it| {
            Some(Subscription { snapshot: snapshot(SUBSCRIPTION_UPDATED, it.get())?, prices: prices::held(it.get()) })
        }))
    }

    pub async fn preview(&self, id: &str, items: &[Item], billing: Billing) -> Result<Quote> {
        let preview = self.preview_patch(&[SUBSCRIPTIONS, id, "preview"], &new_items(items, billing)).await;
        let preview = preview.map_err(|error| self.refusal(error))?;
        let total = |transaction: &str, name: &str| match &preview[transaction] {
            Value::Null => Ok(None),
            transaction => amount(&transaction["details"]["totals"][name]).map(Some),
        };
        let result = &preview["update_summary"]["result"];
        let next_total = total("next_transaction", "total")?;
        Ok(Quote {
            due_now: total("immediate_transaction", "grand_total")?.unwrap_or(0).max(0),
            credit: if result["action"] == "credit" { amount(&result["amount"])?.saturating_abs() } else { 0 },
            next_total,
            next_billed_at: preview["next_billed_at"].as_str().and_then(Time::parse).filter(|_| next_total.is_some()),
            currency: required(&preview["currency_code"], "currency")?,
        })
    }

    pub async fn change(&self, id: &str, write: &Write) -> Result<EventBody> {
        const PERIOD_END: &str = "next_billing_period";
        let update = async |mut body: Value| {
            body["on_payment_failure"] = PREVENT_CHANGE.into();
            self.patch(&[SUBSCRIPTIONS, id], &body).await
        };
        let act = async |action, body: Value| self.post(&[SUBSCRIPTIONS, id, action], &body).await;
        let reply = match write {
            Write::Items { items, billing } => update(new_items(items, *billing)).await,
            Write::Unschedule => update(json!({ "scheduled_change": null })).await,
            Write::EndTrialAt(at) => {
                update(json!({ "next_billed_at": at, "proration_billing_mode": mode(Billing::Unbilled) })).await
            }
            Write::CancelNow => act("cancel", json!({ "effective_from": "immediately" })).await,
            Write::CancelAtPeriodEnd => act("cancel", json!({ "effective_from": PERIOD_END })).await,
            Write::PauseAtPeriodEnd { resume_at: None } => act("pause", json!({ "effective_from": PERIOD_END })).await,
            Write::PauseAtPeriodEnd { resume_at } => {
                act("pause", json!({ "effective_from": PERIOD_END, "resume_at": resume_at })).await
            }
            Write::ResumeNow => act("resume", json!({ "effective_from": "immediately" })).await,
            Write::ResumeAt(at) => act("resume", json!({ "effective_from": at })).await,
        };
        entity_as(SUBSCRIPTION_UPDATED, &reply.map_err(|error| self.refusal(error))?)
    }

    pub async fn payment_method_checkout(&self, id: &str) -> Result<Checkout> {
        let url = self.url(&[SUBSCRIPTIONS, id, "update-payment-method-transaction"]);
        checkout(&data(&self.get(url, Purpose::Change).await.map_err(|error| self.refusal(error))?)?)
    }

    pub async fn invoice_url(&self, transaction_id: &str) -> Result<String> {
        let url = self.url(&[List::TRANSACTIONS.name, transaction_id, "invoice"]);
        required(&data(&self.get(url, Purpose::Change).await?)?["url"], "link to the invoice")
    }

    pub async fn refund(&self, transaction_id: &str, reason: &str) -> Result<EventBody> {
        let body = json!({ "action": "refund", "type": "full", "transaction_id": transaction_id, "reason": reason });
        entity_as("adjustment.updated", &self.post(&[List::ADJUSTMENTS.name], &body).await?)
    }

    fn refusal(&self, error: ApiError) -> ApiError {
        match error {
            ApiError::Refused { status, code: Some(code), message } => match code.as_str() {
                "subscription_payment_declined" => ApiError::Declined(message),
                "subscription_update_transaction_balance_less_than_charge_limit" => ApiError::ChargeTooSmall(message),
                "subscription_update_when_past_due" => ApiError::PastDue(message),
                "subscription_locked_processing" | "subscription_credit_creation_against_processing_transaction" => {
                    ApiError::Locked { retry_after: MINUTE, message }
                }
                "subscription_locked_renewal" | "subscription_locked_consent_review_period" => {
                    ApiError::Locked { retry_after: RENEWAL_RETRY, message }
                }
                _ => ApiError::Refused { status, code: Some(code), message },
            },
            // One subscription may be charged only so often.
            ApiError::RateLimited { retry_after, message } if !self.is_paused() => {
                ApiError::Locked { retry_after: retry_after.unwrap_or(RENEWAL_RETRY), message }
            }
            error => error,
        }
    }
}

fn new_items(items: &[Item], billing: Billing) -> Value {
    let items: Value = items.iter().map(|it| json!({ "price_id": it.price_id, "quantity": it.quantity })).collect();
    json!({ "items": items, "proration_billing_mode": mode(billing), "on_payment_failure": PREVENT_CHANGE })
}

fn mode(billing: Billing) -> &'static str {
    match billing {
        Billing::Prorated => "prorated_immediately",
        Billing::ProratedLater => "prorated_next_billing_period",
        Billing::Unbilled => "do_not_bill",
    }
}

/// An amount that can't be read must never pass for zero.
fn amount(value: &Value) -> Result<i64> {
    let amount = value.as_str().and_then(|text| text.parse().ok()).or(value.as_i64());
    amount.ok_or_else(|| ApiError::BadReply("Paddle's preview has an amount that can't be read.".into()))
}

fn entity_as(event_type: &str, entity: &Value) -> Result<EventBody> {
    snapshot(event_type, &entity.to_string()).ok_or_else(|| ApiError::BadReply("Paddle's reply has no id.".into()))
}
