#![allow(clippy::too_many_arguments, reason = "a server function has an argument for each field of its form")]

use crate::prelude::*;

const STATUSES: &[(&str, &str)] = &[("trialing", "Trialing"), ("active", "Active")];
const EVENT_TYPES: &[(&str, &str)] =
    &[("subscription.created", "subscription.created"), ("subscription.trialing", "subscription.trialing")];

#[server(prefix = "/console", endpoint = "replay")]
async fn replay_entitlement(
    email: String,
    subscription_id: String,
    customer_id: String,
    period_end: String,
    status: Option<String>,
    event_type: Option<String>,
    org_id: Option<String>,
    app_key: Option<String>,
    source_tenant_id: Option<String>,
    event_id: Option<String>,
    #[server(default)] confirmed: bool,
) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Support).await?;
    // A time field sends no offset. What can't be read is passed on, for the engine to name in its refusal.
    let period_end = typed::text(&period_end);
    let request = wire::ReplayRequest {
        account_email: typed::text(&email),
        subscription_id: typed::text(&subscription_id),
        customer_id: typed::text(&customer_id),
        period_end: billing::Time::parse_typed(&period_end).map_or(period_end, |time| time.to_string()),
        org_id: typed::optional(org_id),
        app_key: typed::optional(app_key),
        source_tenant_id: typed::optional(source_tenant_id),
        event_type: typed::optional(event_type),
        status: typed::optional(status),
        period_start: None,
        event_id: typed::optional(event_id),
        send: confirmed,
    };
    let replay = engine.recovery.replay(&by, request).await?;
    let target = format!("{} for {}", replay.app_key, replay.org_id);
    if replay.sent {
        let stored = format!("Replayed {target} as {}.", replay.event_id);
        return Ok(Outcome::done(replay.warning.map_or(stored.clone(), |warning| format!("{stored} {warning}"))));
    }
    let dry_run = "This is a dry run: nothing has been stored.";
    let mut question = Question::new(format!("Replay {target}?"), dry_run, "Send the event");
    question.consequences.extend(replay.warning);
    question.payload = Some(replay.payload);
    // What is sent is the event that was shown, and sending it twice stores it once.
    question.submission.fields.set("event_id", &replay.event_id);
    Ok(Outcome::Ask(question))
}

/// What a link from an account fills the form with.
#[derive(Default, Params)]
struct ReplayQuery {
    email: Option<String>,
    subscription_id: Option<String>,
    customer_id: Option<String>,
    org_id: Option<String>,
    app_key: Option<String>,
    source_tenant_id: Option<String>,
}

#[component]
pub fn ReplayPanel() -> impl IntoView {
    let (action, given) = (use_action::<ReplayEntitlement>(), use_query::<ReplayQuery>()());
    view! {
        <Panel title="Replay an app entitlement">
            <p class="muted">
                "For a subscription that exists in Paddle but never switched the app on. You see the event before \
                anything is stored, and later events from Paddle overrule it."
            </p>
            <Form action button="Preview the event" primary=true>
                <Field name="email" label="Account email" value=given.email hint="An admin of the org." />
                <Field name="subscription_id" label="Subscription id" value=given.subscription_id />
                <Field name="customer_id" label="Customer id" value=given.customer_id />
                <Field name="period_end" label="Period end (UTC)" kind="datetime-local" />
                <Select name="status" label="Status" choices=STATUSES />
                <Select name="event_type" label="Event type" choices=EVENT_TYPES />
                <Field
                    name="org_id"
                    label="Org id"
                    value=given.org_id
                    hint="Needed if the email has several orgs, or none."
                    optional=true
                />
                <Field
                    name="app_key"
                    label="App key"
                    value=given.app_key
                    hint="The catalog's only app by default."
                    optional=true
                />
                <Field
                    name="source_tenant_id"
                    label="Source tenant id"
                    value=given.source_tenant_id
                    hint="From the catalog by default."
                    optional=true
                />
            </Form>
        </Panel>
    }
}
