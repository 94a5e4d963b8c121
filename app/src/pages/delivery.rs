//! One delivery: what came, what it did, and how to repair it.

use leptos::prelude::*;
use wire::{Delivery, DeliveryDetail};

use super::deliveries::card;
use crate::{command::Command, routes, ui::*};

pub fn view(detail: &DeliveryDetail) -> AnyView {
    let delivery = &detail.delivery;
    let lead = format!("Received {}", words::instant(delivery.received_at));
    let mut actions = card::badges(delivery);
    actions.extend(detail.account.iter().map(|account| link(routes::account(account), "Open the account")));
    let mut wide = vec![panel("Effect on access", effect(detail)), panel("Payload", vec![body(detail)])];
    if !detail.other_deliveries.is_empty() {
        wide.push(panel("Other deliveries of this event", vec![others(&detail.other_deliveries)]));
    }
    stack(vec![
        back(routes::DELIVERIES, "Deliveries"),
        heading(card::name(delivery), &lead, actions),
        verdict(detail),
        columns(wide, vec![ids(delivery), panel("Arrival", vec![arrival(delivery)])]),
    ])
}

fn verdict(detail: &DeliveryDetail) -> AnyView {
    let delivery = &detail.delivery;
    let Some(error) = delivery.processing_error.as_ref().or(delivery.error.as_ref()) else { return ().into_any() };
    if let Some(rescued) = &delivery.rescued_as {
        let actions = vec![link(routes::delivery(rescued), "Open the rescued delivery")];
        return banner(Tone::Good, "This delivery was rescued.", &format!("When it arrived: {error}"), actions);
    }
    if delivery.handler.enters_ledger() && delivery.processing_error.is_none() {
        return banner(Tone::Good, "This event has been repaired.", &format!("When it arrived: {error}"), vec![]);
    }
    let retry = detail.retryable.then(|| Form::new(Command::Retry, "Retry").on(&delivery.id).primary().view());
    banner(Tone::Bad, error, detail.remedy.as_deref().unwrap_or_default(), retry.into_iter().collect())
}

fn effect(detail: &DeliveryDetail) -> Vec<AnyView> {
    let delivery = &detail.delivery;
    let mut effect: Vec<_> = detail.changes.iter().map(change).collect();
    let note = match (card::is_verified(delivery), delivery.handler.enters_ledger()) {
        (false, _) => "None: a delivery that was not verified never counts.",
        (true, false) => "None: this is not a billing event.",
        _ if effect.is_empty() => "Its event changed nobody's access at the time it occurred.",
        _ if delivery.duplicate => "The event did this once; this repeat changed nothing.",
        _ => return effect,
    };
    effect.push(paragraph(note));
    effect
}

fn body(detail: &DeliveryDetail) -> AnyView {
    let absent = || paragraph("Only verified billing and entitlement events have a payload to show.");
    detail.payload_text.as_deref().map_or_else(absent, payload)
}

fn ids(delivery: &Delivery) -> AnyView {
    let mut ids = card::ids(delivery);
    ids.push(("Notification", delivery.notification_id.as_deref().map(copyable)));
    ids.push(("Delivery", Some(copyable(&delivery.id))));
    let caveat = (!card::is_verified(delivery)).then(|| paragraph("Unverified: only what the sender claimed."));
    panel("Ids", caveat.into_iter().chain([facts(ids)]).collect())
}

fn arrival(delivery: &Delivery) -> AnyView {
    let lag = delivery.occurred_at.map(|occurred| match delivery.received_at - occurred {
        lag @ 0.. => format!("{} after it occurred", words::span(lag)),
        lead => format!("{} before the time it gives", words::span(-lead)),
    });
    facts(vec![
        ("Occurred", delivery.occurred_at.map(time)),
        ("Received", Some(time(delivery.received_at))),
        ("Lag", lag.as_deref().map(text)),
        ("Handled in", Some(text(&words::span(delivery.handling_micros)))),
        ("Sender", delivery.sender_address.as_deref().map(copyable)),
        ("Route", Some(code(&delivery.route))),
        ("Scope", delivery.scope.as_deref().map(code)),
        ("Diagnosis", delivery.diagnosis.map(|diagnosis| code(diagnosis.as_str()))),
    ])
}

fn others(deliveries: &[Delivery]) -> AnyView {
    let row = |other: &Delivery| {
        vec![link(routes::delivery(&other.id), &words::instant(other.received_at)), cluster(card::badges(other))]
    };
    table(&["Received", "Outcome"], deliveries.iter().map(row).collect())
}
