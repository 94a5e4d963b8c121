//! One delivery in a list.

use billing::{Provider, access::Lookup};
use wire::{Delivery, SignatureStatus};

use crate::prelude::*;

#[component]
pub fn Card(delivery: Delivery) -> impl IntoView {
    let claimed = !is_verified(&delivery) && ids(&delivery).iter().any(|(_, id)| id.is_some());
    let still_wrong = delivery.processing_error.as_ref().filter(|error| Some(*error) != delivery.error.as_ref());
    let errors = delivery.error.iter().chain(still_wrong).cloned().map(|error| {
        view! {
            <p class="error">
                <Icon glyph=Glyph::Warning />
                {error}
            </p>
        }
    });
    view! {
        <li class="card">
            <div class="cluster">
                <a class="event" href=paths::delivery(&delivery.id)>
                    {name(&delivery)}
                </a>
                <DeliveryBadges delivery=delivery.clone() />
                {claimed.then(|| view! { <Badge text="Ids unverified" /> })}
                <span class="cluster when">
                    {account(&delivery).map(|account| view! { <Link href=paths::account(&account) text="Account" /> })}
                    <Timestamp at=delivery.received_at />
                </span>
            </div>
            <dl class="facts">
                <DeliveryIds delivery=delivery.clone() />
            </dl>
            {errors.collect_view()}
        </li>
    }
}

#[component]
pub fn DeliveryBadges(delivery: Delivery) -> impl IntoView {
    let (tone, signature) = match delivery.signature_status {
        SignatureStatus::Valid => (Tone::Good, "Valid"),
        SignatureStatus::Invalid => (Tone::Bad, "Invalid signature"),
        SignatureStatus::Missing => (Tone::Warn, "Missing signature"),
    };
    let posted = delivery.route.starts_with('/');
    let notes = [
        (true, tone, signature.to_owned()),
        (delivery.rescued_as.is_some(), Tone::Good, "Rescued".to_owned()),
        (true, Tone::Plain, delivery.handler.to_string()),
        (true, Tone::Plain, format!("HTTP {}", delivery.http_status)),
        (delivery.provider == Provider::Waffo, Tone::Plain, "Waffo".to_owned()),
        (!posted, Tone::Plain, format!("From {}", delivery.route)),
        (delivery.origin.is_some(), Tone::Plain, words::label(delivery.origin.as_deref().unwrap_or_default())),
        (delivery.duplicate, Tone::Plain, "Duplicate".to_owned()),
        (delivery.test, Tone::Plain, "Test".to_owned()),
    ];
    notes.into_iter().filter(|(shown, ..)| *shown).map(|(_, tone, text)| view! { <Badge tone text /> }).collect_view()
}

#[component]
pub fn DeliveryIds(delivery: Delivery) -> impl IntoView {
    ids(&delivery).into_iter().map(|(name, id)| view! { <IdFact name value=id.clone() /> }).collect_view()
}

pub fn name(delivery: &Delivery) -> String {
    delivery.event_type.as_deref().filter(|name| !name.trim().is_empty()).unwrap_or("Unknown event").to_owned()
}

pub fn is_verified(delivery: &Delivery) -> bool {
    delivery.signature_status == SignatureStatus::Valid
}

fn ids(delivery: &Delivery) -> [(&'static str, &Option<String>); 7] {
    [
        ("Event", &delivery.event_id),
        ("Org", &delivery.org_id),
        ("App", &delivery.app_key),
        ("Source tenant", &delivery.source_tenant_id),
        ("Customer", &delivery.customer_id),
        ("Subscription", &delivery.subscription_id),
        ("Transaction", &delivery.transaction_id),
    ]
}

fn account(delivery: &Delivery) -> Option<Lookup> {
    let org = delivery.org_id.clone().map(Lookup::Org);
    org.or_else(|| delivery.customer_id.clone().map(Lookup::Customer))
        .or_else(|| delivery.subscription_id.clone().map(Lookup::Subscription))
        .or_else(|| delivery.transaction_id.clone().map(Lookup::Transaction))
        .filter(|_| delivery.handler.enters_ledger())
}
