//! One delivery in a list.

use billing::{Provider, access::Lookup};
use leptos::prelude::*;
use wire::{Delivery, SignatureStatus};

use crate::{routes, ui::*};

pub fn list(deliveries: &[Delivery]) -> AnyView {
    view! { <ol class="cards steady">{deliveries.iter().map(card).collect::<Vec<_>>()}</ol> }.into_any()
}

pub fn name(delivery: &Delivery) -> &str {
    delivery.event_type.as_deref().filter(|name| !name.trim().is_empty()).unwrap_or("Unknown event")
}

pub fn is_verified(delivery: &Delivery) -> bool {
    delivery.signature_status == SignatureStatus::Valid
}

pub fn badges(delivery: &Delivery) -> Vec<AnyView> {
    let mut badges = vec![match delivery.signature_status {
        SignatureStatus::Valid => badge(Tone::Good, "Valid"),
        SignatureStatus::Invalid => badge(Tone::Bad, "Invalid signature"),
        SignatureStatus::Missing => badge(Tone::Warn, "Missing signature"),
    }];
    let posted = delivery.route.starts_with('/');
    let notes = [
        (delivery.rescued_as.is_some(), Tone::Good, "Rescued".to_owned()),
        (true, Tone::Plain, delivery.handler.to_string()),
        (true, Tone::Plain, format!("HTTP {}", delivery.http_status)),
        (delivery.provider == Provider::Waffo, Tone::Plain, "Waffo".to_owned()),
        (!posted, Tone::Plain, format!("From {}", delivery.route)),
        (delivery.origin.is_some(), Tone::Plain, words::label(delivery.origin.as_deref().unwrap_or_default())),
        (delivery.duplicate, Tone::Plain, "Duplicate".to_owned()),
        (delivery.test, Tone::Plain, "Test".to_owned()),
    ];
    badges.extend(notes.into_iter().filter(|(shown, ..)| *shown).map(|(_, tone, note)| badge(tone, &note)));
    badges
}

pub fn ids(delivery: &Delivery) -> Vec<(&'static str, Option<AnyView>)> {
    let id = |id: &Option<String>| id.as_deref().map(copyable);
    vec![
        ("Event", id(&delivery.event_id)),
        ("Org", id(&delivery.org_id)),
        ("App", id(&delivery.app_key)),
        ("Source tenant", id(&delivery.source_tenant_id)),
        ("Customer", id(&delivery.customer_id)),
        ("Subscription", id(&delivery.subscription_id)),
        ("Transaction", id(&delivery.transaction_id)),
    ]
}

fn account(delivery: &Delivery) -> Option<Lookup> {
    let org = delivery.org_id.clone().map(Lookup::Org);
    org.or_else(|| delivery.customer_id.clone().map(Lookup::Customer))
        .or_else(|| delivery.subscription_id.clone().map(Lookup::Subscription))
        .or_else(|| delivery.transaction_id.clone().map(Lookup::Transaction))
        .filter(|_| delivery.handler.enters_ledger())
}

fn card(delivery: &Delivery) -> AnyView {
    let ids = ids(delivery);
    let claimed = !is_verified(delivery) && ids.iter().any(|(_, id)| id.is_some());
    let still_wrong = delivery.processing_error.as_ref().filter(|error| Some(*error) != delivery.error.as_ref());
    let errors = delivery
        .error
        .iter()
        .chain(still_wrong)
        .map(|error| view! { <p class="error">{Icon::Warning.view()} {error.clone()}</p> }.into_any());
    view! {
        <li class="card">
            <div class="cluster">
                <a class="event" href=routes::delivery(&delivery.id)>
                    {name(delivery).to_owned()}
                </a>
                {badges(delivery)}
                {claimed.then(|| badge(Tone::Plain, "Ids unverified"))}
                <span class="cluster when">
                    {account(delivery).map(|account| link(routes::account(&account), "Account"))}
                    {time(delivery.received_at)}
                </span>
            </div>
            {facts(ids)}
            {errors.collect::<Vec<_>>()}
        </li>
    }
    .into_any()
}
