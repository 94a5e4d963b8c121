//! The checklist of a new installation. Each step ticks itself.

use serde::{Deserialize, Serialize};
use wire::Status;

use super::SettingsTab;
use crate::{browser, prelude::*};

#[derive(Clone, Serialize, Deserialize)]
pub struct Checklist {
    status: Status,
    /// With each provider's name, the primary one's first.
    webhook_urls: Vec<(String, String)>,
    secret: StepState,
    first_delivery: StepState,
    api_key: StepState,
    destination: StepState,
    /// Of the other providers in use, with how to set each.
    other_api_keys: (StepState, Vec<String>),
    /// Empty unless the destination works, and lacks some.
    unsent_invoice_events: String,
    catalog: StepState,
    app_key: StepState,
    first_check: StepState,
    alerts: StepState,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
enum StepState {
    ToDo,
    Done,
    /// It was tried, and this is what is wrong.
    Wrong(String),
    /// For the primary provider's steps, where only another is used.
    NotNeeded,
}

#[cfg(feature = "ssr")]
impl Checklist {
    pub async fn read(engine: &engine::Engine, status: Status) -> Result<Self, Problem> {
        let done_if = |is_done| if is_done { StepState::Done } else { StepState::ToDo };
        let only_another = status.second_provider_is_set && !status.secret_is_set;
        let check = engine.recovery.check_destination().await;
        let unsent_invoice_events = match &check {
            Some(engine::DestinationCheck::Working { unsent_invoice_events }) => unsent_invoice_events.join(", "),
            _ => String::new(),
        };
        let (api_key, destination) = match (check, engine.config.warnings().pop()) {
            (None, _) if only_another => (StepState::NotNeeded, StepState::NotNeeded),
            (None, _) => (StepState::ToDo, StepState::ToDo),
            (_, Some(mismatch)) => (StepState::Wrong(mismatch), StepState::ToDo),
            (Some(engine::DestinationCheck::Unreadable(why)), _) => (StepState::Wrong(why), StepState::ToDo),
            (Some(engine::DestinationCheck::Faulty(why)), _) => {
                (StepState::Done, StepState::Wrong(words::capitalized(why)))
            }
            (Some(engine::DestinationCheck::Working { .. }), _) => (StepState::Done, StepState::Done),
        };
        let mut others = engine.recovery.providers_to_sync();
        others.retain(|it| it.id() != engine.config.providers.primary().id());
        let other_api_keys = match others.is_empty() {
            true => StepState::NotNeeded,
            false => done_if(others.iter().all(|it| it.api.is_some())),
        };
        let mut app_keys = engine.auth.keys().await?;
        app_keys.retain(|key| matches!(key.scope, wire::Scope::Access | wire::Scope::Billing));
        Ok(Self {
            secret: done_if(status.secret_is_set || only_another),
            first_delivery: done_if(!status.event_types.is_empty()),
            api_key,
            destination,
            other_api_keys: (other_api_keys, others.iter().map(|it| it.profile.api_setup.to_owned()).collect()),
            unsent_invoice_events,
            catalog: done_if(engine.catalog.apps().await?.iter().any(|app| !app.lists_nothing())),
            app_key: done_if(!app_keys.is_empty()),
            first_check: done_if(app_keys.iter().any(|key| key.last_used_at.is_some())),
            alerts: done_if(engine.channels.any_takes_alerts().await?),
            webhook_urls: (engine.config.providers.all().iter())
                .map(|it| (it.profile.name.to_owned(), format!("{}{}", status.public_url, it.route())))
                .collect(),
            status,
        })
    }
}

#[server(prefix = "/console", endpoint = "checklist", input = GetUrl)]
async fn read_checklist() -> Result<Checklist, Problem> {
    let (engine, _) = authorize(Right::Admin).await?;
    Checklist::read(&engine, engine.deliveries.status().await?).await
}

#[component]
pub fn Setup() -> impl IntoView {
    view! {
        <SettingsTab path=paths::SETUP lead="What a working installation needs.">
            <Loaded read=read_checklist let:checklist>
                <SetupSteps checklist />
            </Loaded>
        </SettingsTab>
    }
}

#[component]
pub fn SetupSteps(checklist: Checklist) -> impl IntoView {
    let Checklist {
        status,
        webhook_urls,
        secret,
        first_delivery,
        api_key,
        destination,
        other_api_keys: (other_api_keys, how_to_set),
        unsent_invoice_events,
        catalog,
        app_key,
        first_check,
        alerts,
    } = checklist;
    let all =
        [&secret, &first_delivery, &api_key, &destination, &other_api_keys, &catalog, &app_key, &first_check, &alerts];
    let needed = all.iter().filter(|step| ***step != StepState::NotNeeded).count();
    let done = all.iter().filter(|step| ***step == StepState::Done).count();
    if done < needed {
        browser::poll();
    }
    let ask = format!("curl -H \"Authorization: Bearer KEY\" \"{}/api/access?org_id=ORG\"", status.public_url);
    let mut webhook_urls = webhook_urls.into_iter();
    let primary_url = webhook_urls.next().map(|(_, url)| url).unwrap_or_default();
    let other_urls = webhook_urls.map(|(name, url)| {
        view! { <div class="cluster">{format!("Selling through {name}? Its URL is")} <Copyable value=url /></div> }
    });
    let other_urls = other_urls.collect_view();
    let advice = (!unsent_invoice_events.is_empty())
        .then(|| format!(" Before you sell by invoice, add {unsent_invoice_events}."));
    view! {
        <Panel title="Set up Paidup">
            <p class="muted">{format!("{done} of {needed} done. Each step ticks itself.")}</p>
            <ol class="steps">
                <Step state=secret title="Set the webhook secret">
                    <p>
                        "In Paddle, under Events, Notifications, add a destination with this URL. Put its secret \
                         key in the variable, and restart Paidup."
                    </p>
                    <div class="cluster">
                        <Copyable value=primary_url />
                        <Copyable value="PADDLE_WEBHOOK_SECRET" />
                    </div>
                    {other_urls}
                </Step>
                <Step state=first_delivery title="Receive a first delivery">
                    <p>
                        "Send an event from Paddle's simulator, if the destination's usage type is Both, or from a shell."
                    </p>
                    <div class="cluster">
                        <Copyable value="paidup simulate checkout" />
                    </div>
                </Step>
                <Step state=api_key title="Add an API key of this environment">
                    <p>
                        "With it, Paidup recovers missed events and starts checkouts. Create one under My account, Settings, \
                         Authentication, put it in this variable, and restart Paidup."
                    </p>
                    <div class="cluster">
                        <Copyable value="PADDLE_API_KEY" />
                    </div>
                </Step>
                <Step state=destination title="Subscribe the destination to these events">
                    <div class="cluster">
                        {status.needed_events.into_iter().map(|text| view! { <Badge text /> }).collect_view()}
                    </div>
                    <p>"If any customer pays by invoice, it needs these too."</p>
                    <div class="cluster">
                        {status.invoice_events.into_iter().map(|text| view! { <Badge text /> }).collect_view()}
                    </div>
                    <p>"Paidup checks this with the API key." {advice}</p>
                </Step>
                <Step state=other_api_keys title="Set an API key to fetch missed events">
                    {how_to_set.into_iter().map(|how| view! { <p>{how}</p> }).collect_view()}
                </Step>
                <Step state=catalog title="Say which prices unlock your app">
                    <Link href=paths::APPS text="Add an app" />
                </Step>
                <Step state=app_key title="Give your app a key with the access scope">
                    <Link href=paths::KEYS text="Create a key" />
                </Step>
                <Step state=first_check title="Ask who has access">
                    <p>
                        "Your app asks by org_id or email, and unlocks when data.active is true. With several apps, add \
                         app_key."
                    </p>
                    <div class="cluster">
                        <Copyable value=ask />
                    </div>
                </Step>
                <Step state=alerts title="Get alerts when payments are at risk">
                    <p>"A channel that is on must take alert.* among its events."</p>
                    <Link href=paths::CHANNELS text="Add a channel" />
                </Step>
            </ol>
        </Panel>
    }
    .into_any()
}

/// Its children say how. They stay in sight once it is done, as a setting can be present and still be wrong.
#[component]
fn Step(state: StepState, title: &'static str, children: Children) -> impl IntoView {
    let (tone, text, wrong) = match state {
        StepState::NotNeeded => return ().into_any(),
        StepState::ToDo => (Tone::Plain, "To do", None),
        StepState::Done => (Tone::Good, "Done", None),
        StepState::Wrong(why) => (Tone::Warn, "Needs a fix", Some(why)),
    };
    view! {
        <li data-tone=tone.name()>
            <span class="outcome">{tone.icon()}</span>
            <h3 class="cluster">{title} <Badge tone text /></h3>
            {wrong.map(|why| view! { <p class="error">{why}</p> })}
            {children()}
        </li>
    }
    .into_any()
}
