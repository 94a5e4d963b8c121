//! Paddle's envelope and entities, read into a fact.

use std::collections::BTreeMap;

use billing::{
    Money, Time, clip,
    event::{Context, Event},
    fact::{
        About, Action, AdjustedLine, Adjustment, Business, Claims, Ending, Fact, Interval, Item, Line, Purpose, Status,
        Subscription, Transaction, TransactionStatus,
    },
    normal_email,
    offer::{BillingInterval, Cycle},
};

use super::profile::{PROFILE, SIMULATOR_PREFIX};
use crate::{
    envelope::{self, REPLAY_ORIGIN, SNAPSHOT_ORIGIN},
    json::{Json, Nested, Object, Step},
};

pub(super) const BUSINESS: &str = "business";
/// As many as Paddle allows.
const MAX_CONTACTS: usize = 100;

/// Most of a body's text lies along it.
const TO_PRICES: [Step; 3] = [Step::Object("data"), Step::Objects("items"), Step::Object("price")];

pub fn read(body: &str, owner_keys: &[String]) -> serde_json::Result<Event> {
    let (envelope, Nested { fields: data, inner: items }) = Nested::parse(body, &TO_PRICES)?.split();
    let custom_data = data.object("custom_data");
    let claims = envelope::claims(&custom_data, owner_keys);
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

    let is_billing = PROFILE.event_families.contains(&family);
    let fact = (is_billing || family == BUSINESS).then(|| {
        let event_id = context.event_id.clone().ok_or("The event has no event_id.")?;
        let occurred_at = occurred_at.ok_or("The event has no readable occurred_at.")?;
        let id = data.text("id").ok_or("The event has no data.id.")?;
        let about = match family {
            "subscription" => About::Subscription(subscription(id, &data, items, occurred_at, &mut problem)),
            "transaction" => {
                let is_restated = origin == Some(SNAPSHOT_ORIGIN)
                    || event_type.as_deref() == Some("transaction.revised")
                    || !data.get("revised_at").is_null();
                About::Transaction(transaction(id, &data, items, occurred_at, is_restated))
            }
            "adjustment" => About::Adjustment(adjustment(id, &data, items)),
            BUSINESS => About::Business(business(id, &data).ok_or("The event has no data.customer_id.")?),
            _ => About::Customer { id },
        };
        Ok::<_, &str>(Fact {
            provider: PROFILE.id,
            event_id,
            event_type: event_type.clone().unwrap_or_default(),
            occurred_at,
            updated_at: data.get("updated_at").time(),
            test,
            replay: origin == Some(REPLAY_ORIGIN),
            snapshot: origin == Some(SNAPSHOT_ORIGIN),
            customer_id: context.customer_id.clone(),
            email: data.text("email").filter(|_| family == "customer").map(|email| normal_email(&email)),
            name: label(&data, "name").filter(|_| family == "customer"),
            // A business's free-form data has never named an owner, and must not move what its customer bought.
            claims: if is_billing { claims } else { Claims::default() },
            about,
        })
    });
    let fact = fact.and_then(|read| read.map_err(|cause| problem = is_billing.then(|| cause.to_owned())).ok());

    Ok(Event {
        provider: PROFILE.id,
        key: envelope::key(context.event_id.clone(), body),
        handler: envelope::handler(context.scope.as_deref(), is_billing),
        context,
        occurred_at,
        test,
        store_id: None,
        fact,
        problem,
    })
}

fn subscription(
    id: String,
    data: &Object,
    items: Vec<Nested>,
    occurred_at: Time,
    problem: &mut Option<String>,
) -> Subscription {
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
    let period = data.object("current_billing_period");
    let period_end = period.get("ends_at").time();
    let ends_at = scheduled.get("effective_at").time().or(period_end);
    let trial_starts = items.iter().filter_map(|item| item.fields.object("trial_dates").get("starts_at").time());
    let trial_started_at = trial_starts.chain((status == Some(Status::Trialing)).then_some(occurred_at)).min();
    let (items, prices): (Vec<_>, Vec<_>) = items.into_iter().map(item).unzip();
    let cycles = prices.iter().map(|price| price.get("billing_cycle"));
    let unit_prices = prices.iter().map(|price| price.object("unit_price"));
    let is_resuming = scheduled.text("action").as_deref() == Some("resume");
    let resumes_at = scheduled.get(if is_resuming { "effective_at" } else { "resume_at" }).time();
    Subscription {
        id,
        trial_started_at,
        status,
        status_is_unknown: status.is_none(),
        items,
        period_end,
        ending: becomes.zip(ends_at).map(|(becomes, at)| Ending { becomes, at: Some(at) }),
        resumes: is_resuming || resumes_at.is_some(),
        resumes_at,
        cycle: cycles.chain([data.get("billing_cycle")]).find_map(|it| cycle(&it.object())),
        period_start: period.get("starts_at").time(),
        next_billed_at: data.get("next_billed_at").time(),
        is_invoiced: data.text("collection_mode").as_deref() == Some("manual"),
        transaction_id: data.text("transaction_id"),
        business_id: data.text("business_id"),
        purchase_order: label(&data.object("billing_details"), "purchase_order_number"),
        unit_prices: unit_prices.map(|it| money(it.get("amount"), &it)).collect(),
        ..Subscription::default()
    }
}

/// A snapshot or a revision restates a transaction, and is dated by an edit that can be long after the payment.
fn transaction(id: String, data: &Object, items: Vec<Nested>, occurred_at: Time, is_restated: bool) -> Transaction {
    let paid_at = || data.get("billed_at").time().filter(|_| is_restated).map_or(occurred_at, |it| it.min(occurred_at));
    let status = data.text("status").and_then(|status| TransactionStatus::parse(&status));
    let details = data.object("details");
    let totals = details.object("totals");
    let billing_details = data.object("billing_details");
    let terms = interval(&billing_details.object("payment_terms"));
    let mut transaction = Transaction {
        id,
        subscription_id: data.text("subscription_id"),
        status,
        completed_at: (status == Some(TransactionStatus::Completed)).then(paid_at),
        is_being_paid: is_being_paid(data),
        purpose: match data.text("origin").as_deref() {
            Some("web" | "api") => Purpose::Checkout,
            Some("subscription_recurring") => Purpose::Renewal,
            Some("subscription_update") => Purpose::Update,
            _ => Purpose::Other,
        },
        price: money(totals.get("total"), data).or_else(|| money(totals.get("grand_total"), data)),
        due: totals.get("grand_total").integer(),
        is_invoice: data.text("collection_mode").as_deref() == Some("manual"),
        period_end: data.object("billing_period").get("ends_at").time(),
        invoice_number: label(data, "invoice_number"),
        purchase_order: label(&billing_details, "purchase_order_number"),
        business_id: data.text("business_id"),
        due_at: terms.and_then(|terms| Some(terms.after(data.get("billed_at").time()?))),
        ..Transaction::default()
    };
    for (item, price) in items.into_iter().map(item) {
        let cycle = price.get("billing_cycle");
        if cycle.is_null() {
            transaction.one_time_items.push(item);
        } else {
            transaction.interval = transaction.interval.or_else(|| interval(&cycle.object()));
            transaction.recurring_items.push(item);
        }
    }
    // Only a completed transaction can be refunded.
    if transaction.completed_at.is_some() {
        transaction.lines = lines(&details, &transaction);
    }
    transaction
}

pub(super) fn is_being_paid(transaction: &Object) -> bool {
    const UNDER_WAY: [&str; 4] = ["authorized", "authorized_flagged", "captured", "pending_no_action_required"];
    let statuses = || transaction.get("payments").array().into_iter().filter_map(|it| it.object().text("status"));
    !matches!(transaction.text("status").as_deref(), Some("completed" | "canceled"))
        && statuses().any(|status| UNDER_WAY.contains(&status.as_str()))
}

/// A line names only its price. The item of that price tells the product, and whether it recurs.
fn lines(details: &Object, transaction: &Transaction) -> Vec<Line> {
    let recurring = transaction.recurring_items.iter().map(|item| (item, true));
    let one_time = transaction.one_time_items.iter().map(|item| (item, false));
    let items: BTreeMap<_, _> = one_time.chain(recurring).map(|it| (it.0.price_id.as_deref(), it)).collect();
    let line = |line: Json| {
        let line = line.object();
        let &(item, recurs) = items.get(&line.text("price_id").as_deref())?;
        Some(Line {
            id: line.text("id")?,
            item: item.clone(),
            recurs,
            total: line.object("totals").get("total").integer(),
        })
    };
    details.get("line_items").array().into_iter().filter_map(line).collect()
}

fn adjustment(id: String, data: &Object, items: Vec<Nested>) -> Adjustment {
    let is_full = |fields: &Object| fields.text("type").as_deref() == Some("full");
    let line = |Nested { fields: line, .. }: Nested| {
        let amount = line.object("totals").get("total").integer().or_else(|| line.get("amount").integer());
        Some(AdjustedLine { id: line.text("item_id")?, full: is_full(&line), amount: amount.unwrap_or(0) })
    };
    let status = data.text("status");
    Adjustment {
        id,
        action: match data.text("action").as_deref() {
            Some("refund") => Action::Refund,
            Some("credit") => Action::Credit,
            Some("credit_reverse") => Action::CreditReverse,
            Some("chargeback") => Action::Chargeback,
            Some("chargeback_reverse") => Action::ChargebackReverse,
            Some("chargeback_warning") => Action::Warning,
            Some("chargeback_warning_reverse") => Action::WarningReverse,
            _ => Action::Other,
        },
        approved: status.as_deref() == Some("approved"),
        pending: status.as_deref() == Some("pending_approval"),
        reversed: status.as_deref() == Some("reversed"),
        full: is_full(data),
        total: money(data.object("totals").get("total"), data),
        lines: items.into_iter().filter_map(line).collect(),
        created_at: data.get("created_at").time(),
        transaction_id: data.text("transaction_id"),
        subscription_id: data.text("subscription_id"),
        ..Adjustment::default()
    }
}

fn business(id: String, data: &Object) -> Option<Business> {
    let emails = data.get("contacts").array().into_iter().filter_map(|contact| contact.object().text("email"));
    Some(Business {
        id,
        customer_id: data.text("customer_id")?,
        name: label(data, "name"),
        contacts: emails.take(MAX_CONTACTS).map(|email| normal_email(&email)).collect(),
    })
}

/// Text that is shown and searched.
fn label(object: &Object, field: &str) -> Option<String> {
    object.text(field).map(|text| clip(&text, 200).to_owned())
}

/// The item, and its price.
fn item(line: Nested<'_>) -> (Item, Object<'_>) {
    let (line, Nested { fields: price, .. }) = line.split();
    let item = Item {
        price_id: price.text("id").or_else(|| line.text("price_id")),
        product_id: price.text("product_id").or_else(|| line.object("product").text("id")),
        quantity: line.get("quantity").integer().unwrap_or(1),
    };
    (item, price)
}

pub(super) fn cycle(period: &Object) -> Option<Cycle> {
    let interval = BillingInterval::parse(&period.text("interval")?)?;
    Some(Cycle { interval, frequency: period.get("frequency").integer()? })
}

pub(super) fn interval(cycle: &Object) -> Option<Interval> {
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
