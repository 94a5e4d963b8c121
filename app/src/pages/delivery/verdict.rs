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

#[component]
pub fn Verdict(
    detail: DeliveryDetail,
    explanation: Option<Explanation>,
    likely_owner: Option<String>,
    apps: Choices,
) -> impl IntoView {
    if let Some(Explanation { lack: Some(lack), holding_id: Some(id), org_id, .. }) = explanation {
        return view! { <Remedy lack id owner=org_id likely_owner apps /> }.into_any();
    }
    let DeliveryDetail { delivery, remedy, retryable, rescuable_now, .. } = detail;
    let repaired = delivery.handler.enters_ledger() && delivery.processing_error.is_none();
    let Delivery { id, error, processing_error, rescued_as, .. } = delivery;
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
        // Not the main action: a retry can help only after the remedy.
        view! {
            <Banner tone=Tone::Bad title=error detail=remedy.unwrap_or_default()>
                {retryable.then(|| view! { <Form action id button="Retry" /> })}
            </Banner>
        }
        .into_any()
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
            "This unlocks no app, because the catalog lists none of its prices.",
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
