//! What is wrong with a delivery, and the action that repairs it.

use wire::{Delivery, DeliveryDetail, Explanation, Lack};

use crate::{
    pages::repairs::{AppField, PutLink},
    prelude::*,
};

#[server(prefix = "/console", endpoint = "retry_delivery")]
async fn retry_delivery(id: String) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Support).await?;
    let retried = engine.deliveries.retry(&by, &typed::id(&id)).await?;
    if retried.outcome == wire::RetryOutcome::Failed {
        return Err(Problem::new(409, retried.message));
    }
    Ok(Outcome::done(retried.message))
}

/// `id` is a delivery's. Without one, it is for every event that has failed.
#[server(prefix = "/console", endpoint = "dismiss_failure")]
pub async fn dismiss_failure(
    id: Option<String>,
    #[server(default)] undo: bool,
    #[server(default)] confirmed: bool,
) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Support).await?;
    if id.is_none() && !confirmed {
        let events = words::count(engine.deliveries.status().await?.failed_events, "event", "events");
        let effect = "They stay in the log as errors, and nobody's access changes. Each one's page can undo this.";
        return Question::new(format!("Stop warning of {events}?"), effect, "Dismiss").ask();
    }
    let count = engine.deliveries.set_dismissed(&by, id.map(|id| typed::id(&id)).as_deref(), !undo).await?;
    let events = words::count(count.cast_signed(), "event", "events");
    Ok(Outcome::done(if undo {
        format!("Warning of {events} again.")
    } else {
        format!("Dismissed the alarm of {events}.")
    }))
}

#[component]
pub fn Verdict(
    detail: DeliveryDetail,
    explanation: Option<Explanation>,
    likely_owner: Option<String>,
    apps: Choices,
    is_dismissed: bool,
) -> impl IntoView {
    if let Some(Explanation { lack: Some(lack), holding_id: Some(id), org_id, .. }) = explanation {
        let dismissed = is_dismissed.then(|| {
            view! {
                <Banner tone=Tone::Off title="Its alarm has been dismissed.">
                    <Alarm id=detail.delivery.id is_dismissed />
                </Banner>
            }
        });
        return view! {
            <Remedy lack id owner=org_id likely_owner apps />
            {dismissed}
        }
        .into_any();
    }
    let DeliveryDetail { delivery, remedy, retryable, rescuable_now, .. } = detail;
    let repaired = crate::pages::deliveries::card::is_repaired(&delivery);
    let Delivery { id, error, processing_error, rescued_as, .. } = delivery;
    let has_alarm = processing_error.is_some();
    let Some(error) = processing_error.or(error) else { return ().into_any() };
    let (action, detail) = (use_action::<RetryDelivery>(), format!("When it arrived: {error}"));
    if let Some(rescued) = rescued_as {
        view! {
            <Banner tone=Tone::Good title="This delivery was rescued." detail>
                <Link href=paths::delivery(&rescued) text="Open the rescued delivery" />
            </Banner>
        }
        .into_any()
    } else if repaired {
        view! { <Banner tone=Tone::Good title="This event has been repaired." detail /> }.into_any()
    } else if rescuable_now {
        view! {
            <Banner tone=Tone::Warn title="This delivery was rejected, and today's settings accept it." detail>
                <Form action id button="Rescue" primary=true />
            </Banner>
        }
        .into_any()
    } else {
        let (tone, note) = if is_dismissed { (Tone::Off, " Its alarm has been dismissed.") } else { (Tone::Bad, "") };
        let dismiss = has_alarm.then(|| view! { <Alarm id=id.clone() is_dismissed /> });
        // Not the main action: a retry can help only after the remedy.
        view! {
            <Banner tone title=error detail=remedy.unwrap_or_default() + note>
                {retryable.then(|| view! { <Form action id button="Retry" /> })}
                {dismiss}
            </Banner>
        }
        .into_any()
    }
}

#[component]
fn Alarm(id: String, is_dismissed: bool) -> impl IntoView {
    let action = use_action::<DismissFailure>();
    let button = if is_dismissed { "Undo the dismissal" } else { "Dismiss the alarm" };
    view! {
        <Form action id button>
            <Hidden name="undo" value=is_dismissed.to_string() />
        </Form>
    }
}

/// Names the owner or the app of the subscription or purchase `id`.
#[component]
fn Remedy(lack: Lack, id: String, owner: Option<String>, likely_owner: Option<String>, apps: Choices) -> impl IntoView {
    let action = use_action::<PutLink>();
    let (title, advice, button) = match lack {
        Lack::Owner => (
            "No org has this access, because the checkout named no owner.",
            "Name the org here. Then make your checkout put org_id in custom_data.",
            "Set owner",
        ),
        Lack::App => (
            "This unlocks no app, because the catalog has neither its prices nor an app that it names.",
            "Name the app for this buyer here, or add the price to an app for everyone who buys it.",
            "Set app",
        ),
    };
    let hint = likely_owner.as_ref().map(|_| "This org lists the buyer's email.");
    view! {
        <section class="mend" data-tone="warn">
            <h2 class="cluster">{Tone::Warn.icon()} {title}</h2>
            <p>{advice}</p>
            <Form action id button primary=true>
                <Field name="org_id" label="Org id" value=owner.or(likely_owner) hint />
                {(lack == Lack::App).then(|| view! { <AppField apps /> })}
            </Form>
        </section>
    }
    .into_any()
}
