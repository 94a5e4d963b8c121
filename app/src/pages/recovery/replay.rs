#![allow(clippy::too_many_arguments, reason = "a server function has an argument for each field of its form")]

use super::RecoveryTab;
use crate::prelude::*;

const STATUSES: &[(&str, &str)] = &[("trialing", "Trialing"), ("active", "Active")];
const EVENT_TYPES: &[(&str, &str)] =
    &[("subscription.created", "subscription.created"), ("subscription.trialing", "subscription.trialing")];

/// What can be replayed, and whether any plan counts units.
#[server(prefix = "/console", endpoint = "replay_choices", input = GetUrl)]
async fn read_replay_choices() -> Result<(Choices, bool), Problem> {
    use billing::plan::{Plan, PlanKind};

    let (engine, _) = authorize(Right::SupportRead).await?;
    let apps = engine.catalog.apps().await?;
    let is_sold = |plan: &Plan| {
        plan.kind == PlanKind::Paid && plan.days.is_none() && plan.prices().chain(&plan.product_ids).next().is_some()
    };
    let counts_units = apps.iter().flat_map(|app| &app.plans).any(|plan| !plan.per_unit.is_empty());
    // Among several apps, none is the obvious one.
    let undecided = (apps.len() > 1).then(|| (String::new(), "Choose one".to_owned()));
    Ok((undecided.into_iter().chain(naming::products(&apps, |_| false, is_sold)).collect(), counts_units))
}

/// Without a catalog the form has `app_key`, and with one `product`.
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
    product: Option<String>,
    quantity: Option<String>,
    source_tenant_id: Option<String>,
    event_id: Option<String>,
    #[server(default)] confirmed: bool,
) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Support).await?;
    // A time field sends no offset. What can't be read is passed on, for the engine to name in its refusal.
    let period_end = typed::text(&period_end);
    let (app_key, plan) =
        typed::optional(product).map_or(Ok((typed::optional(app_key), None)), |it| typed::choice(&it))?;
    if app_key.is_none() && engine.catalog.apps().await?.len() > 1 {
        return Err(Problem::new(400, "Choose the app that the subscription is for."));
    }
    let request = wire::ReplayRequest {
        account_email: typed::email(&email),
        subscription_id: typed::text(&subscription_id),
        customer_id: typed::text(&customer_id),
        period_end: billing::Time::parse_typed(&period_end).map_or(period_end, |time| time.to_string()),
        org_id: typed::optional(org_id),
        app_key,
        plan: plan.clone(),
        quantity: typed::whole("The quantity", &quantity.unwrap_or_default())?,
        source_tenant_id: typed::optional(source_tenant_id),
        event_type: typed::optional(event_type),
        status: typed::optional(status),
        period_start: None,
        event_id: typed::optional(event_id),
        send: confirmed,
    };
    let replay = engine.recovery.replay(&by, request).await?;
    if replay.sent {
        let org = billing::access::Lookup::Org(replay.org_id);
        return crate::pages::repairs::how_it_stands(&engine, "Stored the replay.", &org).await;
    }
    let product = product_name(&engine.catalog.apps().await?, &replay.app_key, plan.as_deref());
    let question =
        Question::previewing(format!("Replay {product} for {}?", replay.org_id), replay.impact, "Send the event");
    let mut question = Question { warning: replay.warning, payload: Some(replay.payload), ..question };
    // What is sent is the event that was shown, and sending it twice stores it once.
    question.submission.fields.set("event_id", &replay.event_id);
    question.saying(["This is a dry run: nothing has been stored."]).checked_again().ask()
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
pub fn Replay() -> impl IntoView {
    view! {
        <RecoveryTab path=paths::REPLAY>
            <Loaded read=read_replay_choices let((products, counts_units))>
                <ReplayPanel products counts_units />
            </Loaded>
        </RecoveryTab>
    }
}

#[component]
fn ReplayPanel(products: Choices, counts_units: bool) -> impl IntoView {
    let (action, given) = (use_action::<ReplayEntitlement>(), use_query::<ReplayQuery>()());
    let product = move || {
        if products.is_empty() {
            return view! { <Field name="app_key" label="App key" value=given.app_key optional=true /> }.into_any();
        }
        let value = given.app_key.map(|key| serde_json::json!([key, null]).to_string());
        let hint = "An app without a plan keeps the prices that the subscription is known to have.";
        view! {
            <Pick name="product" label="App and plan" choices=products value hint />
            {counts_units.then(|| view! { <Field name="quantity" label="Quantity" kind="number" optional=true /> })}
        }
        .into_any()
    };
    view! {
        <Panel title="Replay a subscription">
            <p class="muted">
                "For a subscription that exists in Paddle but never switched the app on. You see its effect before \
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
                {product()}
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
