//! Paddle's envelope and entities, read into a fact.

use super::SIMULATOR_PREFIX;
use crate::{
    Money, Provider, Time, clip,
    event::{self, Context, Event, REPLAY_ORIGIN, SNAPSHOT_ORIGIN},
    fact::{About, Action, Adjustment, Ending, Fact, Interval, Item, Purpose, Status, Subscription, Transaction},
    json::{Json, Object},
    normal_email,
};

const FAMILIES: [&str; 4] = ["subscription", "transaction", "adjustment", "customer"];

pub fn read(body: &str, owner_keys: &[String]) -> serde_json::Result<Event> {
    let envelope = Object::parse(body)?;
    let data = envelope.object("data");
    let custom_data = data.object("custom_data");
    let claims = event::claims(&custom_data, owner_keys);
    let event_type = envelope.text("event_type");
    let family = event_type.as_deref().and_then(|name| name.split_once('.')).map_or("", |(family, _)| family);
    let id_of = |own: &str, field: &str| data.text(if family == own { "id" } else { field });

    let context = Context {
        event_id: envelope.text("event_id"),
        event_type: event_type.clone(),
        notification_id: envelope.text("notification_id"),
        scope: custom_data.text("scope"),
        origin: envelope.text("origin"),
        org_id: claims.owners().next().map(str::to_owned),
        source_tenant_id: claims.source_tenant_id.clone(),
        app_key: claims.app_key.clone(),
        customer_id: id_of("customer", "customer_id"),
        subscription_id: id_of("subscription", "subscription_id"),
        transaction_id: id_of("transaction", "transaction_id"),
    };
    let occurred_at = envelope.get("occurred_at").time();
    let test = context.event_id.as_ref().is_some_and(|id| id.starts_with(SIMULATOR_PREFIX));
    let origin = context.origin.as_deref();
    let mut problem = None;

    let fact = FAMILIES.contains(&family).then(|| {
        let event_id = context.event_id.clone().ok_or("The event has no event_id.")?;
        let occurred_at = occurred_at.ok_or("The event has no readable occurred_at.")?;
        let id = data.text("id").ok_or("The event has no data.id.")?;
        let about = match family {
            "subscription" => About::Subscription(subscription(id, &data, &mut problem)),
            "transaction" => About::Transaction(transaction(id, &data, occurred_at, origin == Some(SNAPSHOT_ORIGIN))),
            "adjustment" => About::Adjustment(adjustment(id, &data)),
            _ => About::Customer { id },
        };
        Ok::<_, &str>(Fact {
            provider: Provider::Paddle,
            event_id,
            event_type: event_type.clone().unwrap_or_default(),
            occurred_at,
            updated_at: data.get("updated_at").time(),
            test,
            replay: origin == Some(REPLAY_ORIGIN),
            customer_id: context.customer_id.clone(),
            email: data.text("email").filter(|_| family == "customer").map(|email| normal_email(&email)),
            claims,
            about,
        })
    });
    let fact = fact.and_then(|read| read.map_err(|cause| problem = Some(cause.to_owned())).ok());

    Ok(Event {
        provider: Provider::Paddle,
        key: event::key(context.event_id.clone(), body),
        handler: event::handler(context.scope.as_deref(), FAMILIES.contains(&family)),
        context,
        occurred_at,
        test,
        store_id: None,
        fact,
        problem,
    })
}

fn subscription(id: String, data: &Object, problem: &mut Option<String>) -> Subscription {
    let stated = data.text("status").unwrap_or_default();
    let status = Status::parse(&stated);
    if status.is_none() {
        *problem = Some(format!("The status \"{}\" is unknown, so this event is passed over.", clip(&stated, 50)));
    }
    let scheduled = data.object("scheduled_change");
    let becomes = match scheduled.text("action").as_deref() {
        Some("cancel") => Some(Status::Canceled),
        Some("pause") => Some(Status::Paused),
        _ => None,
    };
    let period_end = data.object("current_billing_period").get("ends_at").time();
    let ends_at = scheduled.get("effective_at").time().or(period_end);
    Subscription {
        id,
        status,
        status_is_unknown: status.is_none(),
        items: data.get("items").array().into_iter().map(|line| item(line).0).collect(),
        period_end,
        interval: None,
        ending: becomes.zip(ends_at).map(|(becomes, at)| Ending { becomes, at: Some(at) }),
        transaction_id: data.text("transaction_id"),
        fixed_term: false,
    }
}

fn transaction(id: String, data: &Object, occurred_at: Time, is_snapshot: bool) -> Transaction {
    // A snapshot is dated by its last edit, which can be long after the payment.
    let paid_at = || data.get("billed_at").time().filter(|_| is_snapshot).map_or(occurred_at, |it| it.min(occurred_at));
    let mut transaction = Transaction {
        id,
        subscription_id: data.text("subscription_id"),
        completed_at: (data.text("status").as_deref() == Some("completed")).then(paid_at),
        purpose: match data.text("origin").as_deref() {
            Some("web" | "api" | "subscription_recurring") => Purpose::Period,
            Some("subscription_update") => Purpose::Update,
            _ => Purpose::Other,
        },
        total: money(data.object("details").object("totals").get("grand_total"), data),
        period_end: data.object("billing_period").get("ends_at").time(),
        ..Transaction::default()
    };
    for (item, cycle) in data.get("items").array().into_iter().map(item) {
        if cycle.is_null() {
            transaction.one_time_items.push(item);
        } else {
            transaction.interval = transaction.interval.or_else(|| interval(&cycle.object()));
            transaction.recurring_items.push(item);
        }
    }
    transaction
}

fn adjustment(id: String, data: &Object) -> Adjustment {
    Adjustment {
        id,
        action: match data.text("action").as_deref() {
            Some("refund") => Action::Refund,
            Some("chargeback") => Action::Chargeback,
            Some("chargeback_reverse") => Action::ChargebackReverse,
            Some("chargeback_warning") => Action::Warning,
            Some("chargeback_warning_reverse") => Action::WarningReverse,
            _ => Action::Other,
        },
        approved: data.text("status").as_deref() == Some("approved"),
        full: data.text("type").as_deref() == Some("full"),
        total: money(data.object("totals").get("total"), data),
        transaction_id: data.text("transaction_id"),
        subscription_id: data.text("subscription_id"),
        ..Adjustment::default()
    }
}

/// The item, and its price's billing cycle.
fn item(line: Json<'_>) -> (Item, Json<'_>) {
    let line = line.object();
    let price = line.object("price");
    let item = Item {
        price_id: price.text("id").or_else(|| line.text("price_id")),
        product_id: price.text("product_id").or_else(|| line.object("product").text("id")),
        quantity: line.get("quantity").integer().unwrap_or(1),
    };
    (item, price.get("billing_cycle"))
}

fn interval(cycle: &Object) -> Option<Interval> {
    let count = u16::try_from(cycle.get("frequency").integer()?).ok()?;
    match cycle.text("interval")?.as_str() {
        "day" => Some(Interval::Days(count)),
        "week" => count.checked_mul(7).map(Interval::Days),
        "month" => Some(Interval::Months(count)),
        "year" => count.checked_mul(12).map(Interval::Months),
        _ => None,
    }
}

fn money(amount: Json, data: &Object) -> Option<Money> {
    Some(Money { amount: amount.integer()?, currency: data.text("currency_code").unwrap_or_default() })
}
