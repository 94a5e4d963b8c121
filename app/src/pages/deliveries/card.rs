//! One delivery in a list.

use billing::{ProviderId, access::Lookup};
use wire::{Delivery, Explanation, Lack, SignatureStatus};

use crate::prelude::*;

#[component]
pub fn Card(delivery: Delivery, explanation: Option<Explanation>, primary_provider: ProviderId) -> impl IntoView {
    let claimed = !is_verified(&delivery) && ids(&delivery).iter().any(|(_, id)| id.is_some());
    let error = delivery.processing_error.clone().or_else(|| delivery.error.clone());
    let error = error.filter(|_| !is_repaired(&delivery) && delivery.rescued_as.is_none());
    let (tone, at) = (tone(&delivery, explanation.as_ref()), delivery.received_at);
    let (href, headline) =
        (with_way_back(paths::delivery(&delivery.id), paths::DELIVERIES), headline(&delivery, explanation.as_ref()));
    let event_type = explanation.as_ref().map(|_| view! { <code>{event_type(&delivery)}</code> });
    let buyer = explanation.as_ref().and_then(|it| it.email.clone().or_else(|| it.org_id.clone()));
    let account = account(&delivery, explanation.as_ref());
    let effect = explanation.filter(|_| !delivery.duplicate).map(|explanation| view! { <Consequence explanation /> });
    view! {
        <li class="card" data-tone=tone.name()>
            <span class="outcome">{tone.icon()}</span>
            <div class="cluster lead">
                <a class="event" href=href>
                    {headline}
                </a>
                {buyer.map(|value| view! { <Copyable value /> })}
                {effect}
            </div>
            <div class="when">
                <Ago at />
                <Timestamp at />
            </div>
            <div class="details">
                {error.map(|error| view! { <p class="error">{error}</p> })}
                <div class="cluster notes">
                    {event_type} <DeliveryBadges delivery=delivery.clone() primary_provider />
                    {claimed.then(|| view! { <Badge text="Ids unverified" /> })}
                    {account.map(|account| view! { <Link href=paths::account(&account) text="Account" /> })}
                </div> <dl class="facts">
                    <DeliveryIds delivery=delivery.clone() />
                </dl>
            </div>
        </li>
    }
    .into_any()
}

/// What the event did to access. Access that no app can find is not called started.
#[component]
pub fn Consequence(explanation: Explanation) -> impl IntoView {
    let verdicts = match explanation.lack {
        Some(Lack::Owner) => vec![(Tone::Warn, "Has no owner")],
        Some(Lack::App) => vec![(Tone::Warn, "Unlocks no app")],
        None => explanation.changes.iter().map(verdict).collect(),
    };
    let is_first = |(index, verdict): &(usize, &(Tone, &str))| verdicts[..*index].iter().all(|it| it.1 != verdict.1);
    let distinct = verdicts.iter().enumerate().filter(is_first);
    distinct.map(|(_, &(tone, text))| view! { <Badge tone text /> }).collect_view().into_any()
}

fn tone(delivery: &Delivery, explanation: Option<&Explanation>) -> Tone {
    if delivery.rescued_as.is_some() {
        Tone::Off
    } else if delivery.processing_error.is_some() || explanation.is_some_and(|it| it.lack.is_some()) {
        Tone::Warn
    } else if delivery.handler.enters_ledger() && !delivery.duplicate {
        Tone::Good
    } else if delivery.error.is_some() && !delivery.handler.enters_ledger() {
        Tone::Bad
    } else {
        Tone::Off
    }
}

#[component]
pub fn DeliveryBadges(delivery: Delivery, primary_provider: ProviderId) -> impl IntoView {
    let (tone, signature) = match delivery.signature_status {
        SignatureStatus::Valid => (Tone::Good, "Valid"),
        SignatureStatus::Invalid => (Tone::Bad, "Invalid signature"),
        SignatureStatus::Missing => (Tone::Warn, "Missing signature"),
    };
    let posted = delivery.route.starts_with('/');
    let notes = [
        (true, tone, signature.to_owned()),
        (delivery.rescued_as.is_some(), Tone::Good, "Rescued".to_owned()),
        (is_repaired(&delivery), Tone::Good, "Repaired".to_owned()),
        (true, Tone::Plain, delivery.handler.to_string()),
        (true, Tone::Plain, format!("HTTP {}", delivery.http_status)),
        (delivery.provider != primary_provider, Tone::Plain, words::label(delivery.provider.as_str())),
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

pub fn headline(delivery: &Delivery, explanation: Option<&Explanation>) -> String {
    explanation.map_or_else(|| event_type(delivery), |explanation| explanation.headline.clone())
}

pub fn event_type(delivery: &Delivery) -> String {
    delivery.event_type.as_deref().filter(|name| !name.trim().is_empty()).unwrap_or("Unknown event").to_owned()
}

/// Its event failed when it arrived, and no longer does.
pub fn is_repaired(delivery: &Delivery) -> bool {
    delivery.error.is_some() && delivery.handler.enters_ledger() && delivery.processing_error.is_none()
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

fn account(delivery: &Delivery, explanation: Option<&Explanation>) -> Option<Lookup> {
    let org = explanation.and_then(|it| it.org_id.clone()).or_else(|| delivery.org_id.clone()).map(Lookup::Org);
    org.or_else(|| delivery.customer_id.clone().map(Lookup::Customer))
        .or_else(|| delivery.subscription_id.clone().map(Lookup::Subscription))
        .or_else(|| delivery.transaction_id.clone().map(Lookup::Transaction))
        .filter(|_| delivery.handler.enters_ledger())
}
