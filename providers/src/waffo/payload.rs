//! Waffo's envelope and orders, read into a fact.

use billing::{
    Money, Time,
    event::{Context, Event},
    fact::{
        About, Action, Adjustment, Claims, Ending, Fact, Interval, Item, Milestone, Purpose, Status, Subscription,
        Transaction, TransactionStatus,
    },
    normal_email,
    price::Price,
};

use super::{profile::PROFILE, signature::Mode};
use crate::{envelope, json::Object};

pub fn read(body: &str, owner_keys: &[String]) -> serde_json::Result<Event> {
    let envelope = Object::parse(body)?;
    let data = envelope.object("data");
    let metadata = data.object("orderMetadata");
    let claims = claims(&data, &metadata, owner_keys);
    let (event_id, event_type) = (envelope.text("eventId"), envelope.text("eventType"));
    let name = event_type.as_deref().unwrap_or_default();
    let family = name.split_once('.').map_or("", |(family, _)| family);
    let order_id = data.text("orderId");
    let recurs = family == "subscription" || interval(&data).is_some();

    let context = Context {
        event_id: event_id.clone(),
        event_type: event_type.clone(),
        scope: metadata.text("scope"),
        org_id: claims.owners().next().map(str::to_owned),
        source_tenant_id: claims.source_tenant_id.clone(),
        app_key: claims.app_key.clone(),
        subscription_id: order_id.clone().filter(|_| recurs),
        transaction_id: order_id.clone().filter(|_| !recurs),
        ..Context::default()
    };
    let occurred_at = envelope.get("timestamp").time();
    let test = Mode::of(&envelope) == Mode::Test;
    let mode = if test { "test" } else { "prod" };
    let key = envelope::key(event_id.as_ref().map(|id| format!("waffo:{mode}:{name}:{id}")), body);

    let fact = PROFILE.event_families.contains(&family).then(|| {
        let event_id = event_id.ok_or("The event has no eventId.")?;
        let occurred_at = occurred_at.ok_or("The event has no readable timestamp.")?;
        let order_id = order_id.ok_or("The event has no data.orderId.")?;
        Ok::<_, &str>(Fact {
            provider: PROFILE.id,
            about: about(name, order_id, &event_id, &data, occurred_at),
            event_id,
            event_type: name.to_owned(),
            occurred_at,
            updated_at: None,
            test,
            replay: false,
            snapshot: false,
            customer_id: None,
            email: data.text("buyerEmail").map(|email| normal_email(&email)),
            name: None,
            claims,
        })
    });
    Ok(Event {
        provider: PROFILE.id,
        key,
        handler: envelope::handler(context.scope.as_deref(), PROFILE.event_families.contains(&family)),
        context,
        occurred_at,
        test,
        store_id: envelope.text("storeId"),
        problem: fact.as_ref().and_then(|read| read.as_ref().err()).map(|cause| (*cause).to_owned()),
        fact: fact.and_then(Result::ok),
    })
}

fn claims(data: &Object, metadata: &Object, owner_keys: &[String]) -> Claims {
    let of_order = envelope::claims(metadata, owner_keys);
    let of_product = data.object("productMetadata").text("app_key");
    Claims {
        fallback_owner: data.text("merchantProvidedBuyerIdentity"),
        app_is_trusted: of_product.is_some() && (of_order.app_key.is_none() || of_order.app_key == of_product),
        app_key: of_order.app_key.or(of_product),
        ..of_order
    }
}

fn about(name: &str, order_id: String, event_id: &str, data: &Object, occurred_at: Time) -> About {
    let period_end = data.text("currentPeriodEnd").and_then(|end| Time::parse_end(&end));
    let payment_id = data.text("paymentId");
    let price = money(data, "chargedAmount").or_else(|| money(data, "amount"));
    let payment = || Transaction {
        payment_id: payment_id.clone(),
        status: Some(TransactionStatus::Completed),
        completed_at: Some(occurred_at),
        purpose: Purpose::Checkout,
        due: price.as_ref().map(|price| price.amount),
        price: price.clone(),
        ..Transaction::default()
    };
    let subscription = |status, ending| {
        About::Subscription(Subscription {
            id: order_id.clone(),
            status,
            items: items(data),
            period_end,
            interval: interval(data),
            ending,
            fixed_term: true,
            milestone: match name {
                "subscription.activated" => Some(Milestone::Activated),
                "subscription.renewed" | "subscription.recovered" => Some(Milestone::Renewed),
                "subscription.plan_changed" => Some(Milestone::PlanChanged),
                _ => None,
            },
            price: price.clone(),
            ..Subscription::default()
        })
    };
    match name {
        "subscription.activated" | "subscription.renewed" | "subscription.recovered" | "subscription.uncanceled" => {
            subscription(Some(Status::Active), None)
        }
        "subscription.canceling" => {
            subscription(Some(Status::Active), Some(Ending { becomes: Status::Canceled, at: period_end }))
        }
        "subscription.past_due" => subscription(Some(Status::PastDue), None),
        "subscription.canceled" => subscription(Some(Status::Canceled), None),
        "subscription.updated" | "subscription.plan_changed" => subscription(None, None),
        "subscription.payment_succeeded" => About::Transaction(Transaction {
            // Without a payment id, the event's own may be just the order's.
            id: payment_id.clone().unwrap_or_else(|| format!("{event_id}:payment")),
            subscription_id: Some(order_id),
            recurring_items: items(data),
            period_end,
            interval: interval(data),
            activates: true,
            ..payment()
        }),
        "order.completed" => About::Transaction(Transaction { id: order_id, one_time_items: items(data), ..payment() }),
        "refund.succeeded" | "refund.failed" => {
            let total = money(data, "refundedAmount").or_else(|| money(data, "amount"));
            let charged = money(data, "originalChargedAmount");
            About::Adjustment(Adjustment {
                id: format!("{name}:{event_id}"),
                action: Action::Refund,
                approved: name == "refund.succeeded",
                failed: name == "refund.failed",
                full: total.as_ref().zip(charged).is_some_and(|(total, charged)| total.amount >= charged.amount),
                total,
                transaction_id: Some(order_id),
                payment_id,
                ..Adjustment::default()
            })
        }
        _ => About::Notice { id: order_id },
    }
}

/// Waffo's events name the product but carry no id for it, so the catalog lists it by name.
fn items(data: &Object) -> Vec<Item> {
    let product_id = data.text("productId").or_else(|| data.text("productName"));
    product_id.map(|id| Item { price_id: None, product_id: Some(id), quantity: 1 }).into_iter().collect()
}

/// What an event was for. Its amount is left out, as it may be a refund's or a proration's.
pub fn product(body: &str) -> Option<Price> {
    let data = Object::parse(body).ok()?.object("data");
    Some(Price {
        product_id: items(&data).pop()?.product_id,
        product_name: data.text("productName"),
        ..Price::default()
    })
}

fn interval(data: &Object) -> Option<Interval> {
    match data.text("billingPeriod")?.as_str() {
        "weekly" => Some(Interval::Days(7)),
        "monthly" => Some(Interval::Months(1)),
        "quarterly" => Some(Interval::Months(3)),
        "yearly" => Some(Interval::Months(12)),
        _ => None,
    }
}

fn money(data: &Object, field: &str) -> Option<Money> {
    Money::from_decimal(&data.text(field)?, &data.text("currency").unwrap_or_default())
}
