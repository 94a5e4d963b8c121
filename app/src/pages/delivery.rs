//! One delivery: what came, what it did, and how to repair it.

use billing::access::Change;
use wire::{Delivery, DeliveryDetail};

use super::deliveries::card::{self, DeliveryBadges, DeliveryIds};
use crate::prelude::*;

#[server(prefix = "/console", endpoint = "delivery", input = GetUrl)]
async fn read_delivery(id: String) -> Result<DeliveryDetail, Problem> {
    let (engine, _) = authorize(Right::Read).await?;
    Ok(engine.delivery(&typed::id(&id)).await?)
}

#[server(prefix = "/console", endpoint = "retry_delivery")]
async fn retry_delivery(id: String) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let retried = engine.retry(&by, &typed::id(&id)).await?;
    if retried.outcome == wire::RetryOutcome::Failed {
        return Err(Problem::new(409, retried.message));
    }
    Ok(Outcome::done(retried.message))
}

#[component]
pub fn DeliveryDetails() -> impl IntoView {
    let id = use_id();
    let read = move || read_delivery(id());
    view! {
        <Title text="Delivery" />
        <Loaded read let:detail>
            <Overview detail />
        </Loaded>
    }
}

#[component]
fn Overview(detail: DeliveryDetail) -> impl IntoView {
    let DeliveryDetail { delivery, payload_text, remedy, retryable, other_deliveries, account, changes, .. } = detail;
    let (title, lead) = (card::name(&delivery), format!("Received {}", words::instant(delivery.received_at)));
    let badges = view! { <DeliveryBadges delivery=delivery.clone() /> };
    let payload = match payload_text {
        Some(json) => view! { <Payload json /> }.into_any(),
        None => view! { <p class="muted">"Only verified billing and entitlement events have a payload to show."</p> }
            .into_any(),
    };
    view! {
        <div class="stack">
            <a class="back" href=paths::DELIVERIES>
                "Deliveries"
            </a>
            <Heading title lead>
                {badges}
                {account.map(|account| view! { <Link href=paths::account(&account) text="Open the account" /> })}
            </Heading>
            <Verdict delivery=delivery.clone() remedy retryable />
            <div class="split">
                <div class="stack">
                    <EffectOnAccess delivery=delivery.clone() changes />
                    <Panel title="Payload">{payload}</Panel>
                    {(!other_deliveries.is_empty()).then(|| view! { <Others deliveries=other_deliveries /> })}
                </div>
                <div class="stack">
                    <Ids delivery=delivery.clone() />
                    <Arrival delivery />
                </div>
            </div>
        </div>
    }
}

#[component]
fn Verdict(delivery: Delivery, remedy: Option<String>, retryable: bool) -> impl IntoView {
    let repaired = delivery.handler.enters_ledger() && delivery.processing_error.is_none();
    let Delivery { id, error, processing_error, rescued_as, .. } = delivery;
    let Some(error) = processing_error.or(error) else { return ().into_any() };
    let detail = format!("When it arrived: {error}");
    if let Some(rescued) = rescued_as {
        return view! {
            <Banner tone=Tone::Good title="This delivery was rescued." detail>
                <Link href=paths::delivery(&rescued) text="Open the rescued delivery" />
            </Banner>
        }
        .into_any();
    }
    if repaired {
        return view! { <Banner tone=Tone::Good title="This event has been repaired." detail /> }.into_any();
    }
    let action = use_action::<RetryDelivery>();
    view! {
        <Banner tone=Tone::Bad title=error detail=remedy.unwrap_or_default()>
            {retryable.then(|| view! { <Form action id button="Retry" primary=true /> })}
        </Banner>
    }
    .into_any()
}

#[component]
fn EffectOnAccess(delivery: Delivery, changes: Vec<Change>) -> impl IntoView {
    let note = match (card::is_verified(&delivery), delivery.handler.enters_ledger()) {
        (false, _) => Some("None: a delivery that was not verified never counts."),
        (true, false) => Some("None: this is not a billing event."),
        _ if changes.is_empty() => Some("Its event changed nobody's access at the time it occurred."),
        _ if delivery.duplicate => Some("The event did this once; this repeat changed nothing."),
        _ => None,
    };
    view! {
        <Panel title="Effect on access">
            {changes.into_iter().map(|change| view! { <AccessChange change /> }).collect_view()}
            {note.map(|note| view! { <p class="muted">{note}</p> })}
        </Panel>
    }
}

#[component]
fn Ids(delivery: Delivery) -> impl IntoView {
    let claimed = !card::is_verified(&delivery);
    view! {
        <Panel title="Ids">
            {claimed.then(|| view! { <p class="muted">"Unverified: only what the sender claimed."</p> })}
            <dl class="facts">
                <DeliveryIds delivery=delivery.clone() />
                <IdFact name="Notification" value=delivery.notification_id />
                <IdFact name="Delivery" value=delivery.id />
            </dl>
        </Panel>
    }
}

#[component]
fn Arrival(delivery: Delivery) -> impl IntoView {
    let lag = delivery.occurred_at.map(|occurred| match delivery.received_at - occurred {
        lag @ 0.. => format!("{} after it occurred", words::span(lag)),
        lead => format!("{} before the time it gives", words::span(-lead)),
    });
    view! {
        <Panel title="Arrival">
            <dl class="facts">
                <TimeFact name="Occurred" value=delivery.occurred_at />
                <TimeFact name="Received" value=delivery.received_at />
                <TextFact name="Lag" value=lag />
                <TextFact name="Handled in" value=words::span(delivery.handling_micros) />
                <IdFact name="Sender" value=delivery.sender_address />
                <CodeFact name="Route" value=delivery.route />
                <CodeFact name="Scope" value=delivery.scope />
                <CodeFact name="Diagnosis" value=delivery.diagnosis.map(|diagnosis| diagnosis.to_string()) />
            </dl>
        </Panel>
    }
}

#[component]
fn Others(deliveries: Vec<Delivery>) -> impl IntoView {
    let row = |delivery: Delivery| {
        view! {
            <tr>
                <td data-label="Received">
                    <Link href=paths::delivery(&delivery.id) text=words::instant(delivery.received_at) />
                </td>
                <td data-label="Outcome">
                    <div class="cluster">
                        <DeliveryBadges delivery />
                    </div>
                </td>
            </tr>
        }
    };
    let headings = &["Received", "Outcome"];
    view! {
        <Panel title="Other deliveries of this event">
            <Table headings>{deliveries.into_iter().map(row).collect_view()}</Table>
        </Panel>
    }
}
