//! One delivery: what came, what it did, and how to repair it.

mod verdict;

use billing::{ProviderId, access::Change};
use serde::{Deserialize, Serialize};
use wire::{Delivery, DeliveryDetail, Explanation};

pub use self::verdict::DismissFailure;
use self::verdict::Verdict;
use super::deliveries::card::{self, Consequence, DeliveryBadges, DeliveryIds};
use crate::prelude::*;

#[derive(Clone, Serialize, Deserialize)]
struct Explained {
    detail: DeliveryDetail,
    explanation: Option<Explanation>,
    /// For something without an owner, the one org that lists the buyer's email.
    likely_owner: Option<String>,
    apps: Choices,
    is_dismissed: bool,
    primary_provider: ProviderId,
}

#[server(prefix = "/console", endpoint = "delivery", input = GetUrl)]
async fn read_delivery(id: String) -> Result<Explained, Problem> {
    let (engine, _) = authorize(Right::SupportRead).await?;
    let mut detail = engine.deliveries.get(&typed::id(&id)).await?;
    let explanation = engine.deliveries.explain(std::slice::from_ref(&detail.delivery)).await?.pop().flatten();
    let likely_owner = match &explanation {
        Some(Explanation { email: Some(email), lack: Some(wire::Lack::Owner), .. }) => {
            <[_; 1]>::try_from(engine.catalog.orgs(&[email]).await?).ok().map(|[org]| org.org_id)
        }
        _ => None,
    };
    let apps = engine.catalog.apps().await?;
    naming::name_apps(&mut detail.changes, &apps);
    let apps = naming::apps(&apps);
    let is_dismissed = engine.deliveries.is_dismissed(&detail.delivery.id).await?;
    Ok(Explained {
        detail,
        explanation,
        likely_owner,
        apps,
        is_dismissed,
        primary_provider: engine.config.providers.primary().id(),
    })
}

#[component]
pub fn DeliveryDetails() -> impl IntoView {
    let id = use_id();
    let read = move || read_delivery(id());
    view! {
        <Title text="Delivery" />
        <Loaded read let:explained>
            <Overview explained />
        </Loaded>
    }
}

#[component]
fn Overview(explained: Explained) -> impl IntoView {
    let Explained { detail, explanation, likely_owner, apps, is_dismissed, primary_provider } = explained;
    let verdict =
        view! { <Verdict detail=detail.clone() explanation=explanation.clone() likely_owner apps is_dismissed /> };
    let DeliveryDetail { delivery, payload_text, other_deliveries, account, changes, .. } = detail;
    let title = card::headline(&delivery, explanation.as_ref());
    let buyer = explanation.iter().filter_map(|it| it.email.clone().or_else(|| it.org_id.clone()));
    let lead = match explanation {
        Some(_) => buyer.chain([card::event_type(&delivery)]).collect::<Vec<_>>().join(" · "),
        None => format!("Received {}", words::instant(delivery.received_at)),
    };
    let badges = view! { <DeliveryBadges delivery=delivery.clone() primary_provider /> };
    let others =
        (!other_deliveries.is_empty()).then(|| view! { <Others deliveries=other_deliveries primary_provider /> });
    let payload = match payload_text {
        Some(json) => view! { <Payload json /> }.into_any(),
        None => view! { <p class="muted">"Only verified billing and entitlement events have a payload to show."</p> }
            .into_any(),
    };
    view! {
        <div class="stack">
            <BackLink usual=paths::DELIVERIES />
            <Heading title lead>
                {badges}
                {account.map(|account| view! { <Link href=paths::account(&account) text="Open the account" /> })}
            </Heading>
            {verdict}
            <div class="split">
                <div class="stack">
                    <EffectOnAccess delivery=delivery.clone() changes explanation />
                    <Panel title="Payload">{payload}</Panel>
                    {others}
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
fn EffectOnAccess(delivery: Delivery, changes: Vec<Change>, explanation: Option<Explanation>) -> impl IntoView {
    if let Some(explanation) = explanation.filter(|it| it.lack.is_some()) {
        let limit = match explanation.lack {
            Some(wire::Lack::Owner) => {
                "An app that asks by org is told no. One that asks by customer or email finds it."
            }
            _ => "An app that asks for its own key is told no.",
        };
        return view! {
            <Panel title="Effect on access">
                <div class="cluster">
                    <Consequence explanation />
                    {limit}
                </div>
            </Panel>
        }
        .into_any();
    }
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
    .into_any()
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
                <Fact name="Received">
                    <div class="cluster">
                        <Timestamp at=delivery.received_at />
                        <Ago at=delivery.received_at />
                    </div>
                </Fact>
                <IdFact name="In UTC" value=delivery.received_at.to_string() />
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
fn Others(deliveries: Vec<Delivery>, primary_provider: ProviderId) -> impl IntoView {
    let row = move |delivery: Delivery| {
        let (href, at) = (with_way_back(paths::delivery(&delivery.id), paths::DELIVERIES), delivery.received_at);
        view! {
            <tr>
                <td data-label="Received">
                    <a class="link" href=href>
                        <Timestamp at />
                    </a>
                </td>
                <td data-label="Outcome">
                    <div class="cluster">
                        <DeliveryBadges delivery primary_provider />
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
