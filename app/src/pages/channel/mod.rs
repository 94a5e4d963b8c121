//! One channel.
#![allow(clippy::too_many_arguments, reason = "a server function has an argument for each field of its form")]

mod messages;

use wire::{Channel, ChannelKind, Environment};

use self::messages::{History, Messages};
use super::channels::{self, ChannelBadges, ChannelFacts, ChannelFields, Checked};
use crate::{browser, prelude::*};

/// With its mark.
#[server(prefix = "/console", endpoint = "channel", input = GetUrl)]
async fn read_channel(id: String, page: u32) -> Result<(Checked, String, History), Problem> {
    let (engine, _) = authorize(Right::Admin).await?;
    let id = typed::id(&id);
    let channel = engine.channels.get(&id).await?;
    let seen = seen::mark(&editable(&channel));
    let doubt = channels::doubt(&engine, &channel).await?;
    Ok(((channel, doubt), seen, History::read(&engine, &id, page).await?))
}

/// What the form would put back as it was.
#[cfg(feature = "ssr")]
fn editable(it: &Channel) -> impl serde::Serialize {
    (&it.name, &it.events, it.environment, &it.app_key, &it.chat_id)
}

#[server(prefix = "/console", endpoint = "edit_channel")]
async fn edit_channel(
    id: String,
    seen: String,
    name: String,
    url: Option<String>,
    events: String,
    environment: Environment,
    app_key: String,
    chat_id: Option<String>,
    secret: Option<String>,
) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let id = typed::id(&id);
    seen::require_unchanged("The channel", Some(&seen), Some(&editable(&engine.channels.get(&id).await?)))?;
    let change = wire::ChannelChange {
        name: Some(typed::text(&name)),
        url: typed::optional(url),
        events: Some(typed::list(&events)),
        environment: Some(environment),
        app_key: Some(typed::text(&app_key)),
        chat_id: typed::optional(chat_id),
        secret: typed::optional(secret),
        enabled: None,
    };
    let channel = engine.channels.change(&by, &id, change).await?;
    Ok(channels::saved("Saved the channel.", channels::doubt(&engine, &channel).await?))
}

#[server(prefix = "/console", endpoint = "switch_channel")]
async fn switch_channel(id: String, enabled: bool) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let change = wire::ChannelChange { enabled: Some(enabled), ..Default::default() };
    engine.channels.change(&by, &typed::id(&id), change).await?;
    Ok(Outcome::done(if enabled { "Resumed the channel." } else { "Paused the channel." }))
}

#[server(prefix = "/console", endpoint = "delete_channel")]
async fn delete_channel(id: String, #[server(default)] confirmed: bool) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    if !confirmed {
        let effect = "Its history goes with it, and messages that are still waiting are never sent.";
        return Question::new("Delete this channel?", effect, "Delete").destructive().ask();
    }
    engine.channels.delete(&by, &typed::id(&id)).await?;
    Ok(Outcome::Leave(paths::CHANNELS.to_owned()))
}

#[server(prefix = "/console", endpoint = "test_channel")]
async fn test_channel(id: String, event_type: Option<String>) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    engine.channels.test(&by, &typed::id(&id), wire::TestMessage { event_type: typed::optional(event_type) }).await?;
    Ok(Outcome::done("Queued a test message."))
}

#[server(prefix = "/console", endpoint = "recover_channel")]
async fn recover_channel(id: String, since: String) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let unreadable = || Problem::new(400, "Give a time such as 2026-05-02T16:07, or a date.");
    let since = billing::Time::parse_typed(since.trim()).ok_or_else(unreadable)?;
    let queued = engine.channels.recover(&by, &typed::id(&id), wire::ChannelRecovery { since }).await?.queued;
    Ok(Outcome::done(format!("Queued {} again.", words::count(queued.cast_signed(), "message", "messages"))))
}

#[server(prefix = "/console", endpoint = "resync_channel")]
async fn resync_channel(id: String, #[server(default)] confirmed: bool) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    if !confirmed {
        let effect = "The channel gets one message for each account. Changes that happen meanwhile go first.";
        return Question::new("Send every account?", effect, "Resync").ask();
    }
    let queued = engine.standings.resync(&by, &typed::id(&id)).await?.queued;
    Ok(Outcome::done(format!("Queued {}.", words::count(queued.cast_signed(), "message", "messages"))))
}

#[derive(Default, Params)]
struct ChannelQuery {
    page: Option<PageNumber>,
}

#[component]
pub fn ChannelDetails() -> impl IntoView {
    let (id, query) = (use_id(), use_query::<ChannelQuery>());
    let read = move || read_channel(id(), PageNumber::or_first(query().page));
    view! {
        <Title text="Channel" />
        <Loaded read let(((channel, doubt), seen, history))>
            <Overview channel doubt seen history />
        </Loaded>
    }
}

#[component]
fn Overview(channel: Channel, doubt: Option<String>, seen: String, history: History) -> impl IntoView {
    let sending = channel.enabled && channel.disabled_reason.is_none();
    if sending && channel.pending > 0 {
        browser::poll_every(std::time::Duration::from_secs(if history.is_backing_off { 30 } else { 1 }));
    }
    let stopped = match channel.disabled_reason.clone() {
        Some(reason) => Some((Tone::Bad, reason, "Resume it, then recover what it missed.")),
        None if sending => None,
        None => Some((Tone::Warn, "This channel is paused.".to_owned(), "Its messages wait until you resume it.")),
    };
    view! {
        <div class="stack">
            <a class="back" href=paths::CHANNELS>
                "Channels"
            </a>
            <ChannelHeading channel=channel.clone() sending />
            {stopped.map(|(tone, title, detail)| view! { <Banner tone title detail /> })}
            {doubt.map(|title| view! { <Banner tone=Tone::Warn title /> })}
            <div class="split">
                <Messages channel_id=channel.id.clone() history />
                <Settings channel seen />
            </div>
        </div>
    }
}

#[component]
fn ChannelHeading(channel: Channel, sending: bool) -> impl IntoView {
    let (switch, delete) = (use_action::<SwitchChannel>(), use_action::<DeleteChannel>());
    let (title, lead) = (channels::name(&channel), format!("Added {}", words::instant(channel.created_at)));
    let (id, button) = (channel.id.clone(), if sending { "Pause" } else { "Resume" });
    let enabled = (!sending).to_string();
    view! {
        <Heading title lead>
            <ChannelBadges channel />
            <Form action=switch id=id.clone() button>
                <Hidden name="enabled" value=enabled />
            </Form>
            <Form action=delete id button="Delete" destructive=true />
        </Heading>
    }
}

#[component]
fn Settings(channel: Channel, seen: String) -> impl IntoView {
    let (edit, test) = (use_action::<EditChannel>(), use_action::<TestChannel>());
    let (id, environment) = (channel.id.clone(), channel.environment);
    let recovery = (channel.failed + channel.missed > 0).then(|| view! { <Recovery channel=channel.clone() /> });
    let takes_access = channel.events.iter().any(|pattern| wire::event_matches(pattern, wire::ACCESS_CHANGED));
    let resync = (channel.kind == ChannelKind::Http && takes_access).then(|| view! { <Resync id=id.clone() /> });
    view! {
        <div class="stack">
            {recovery} <Panel title="Settings">
                <ChannelFacts channel=channel.clone() />
                <Form action=edit id=channel.id.clone() button="Save" primary=true folded="Edit">
                    <Seen mark=seen />
                    <ChannelFields existing=channel environment />
                </Form>
            </Panel> <Panel title="Test">
                <Form action=test id button="Send test message">
                    <Field name="event_type" label="Event type" hint="A sample of this type is sent." optional=true />
                </Form>
            </Panel> {resync}
        </div>
    }
}

#[component]
fn Resync(id: String) -> impl IntoView {
    let action = use_action::<ResyncChannel>();
    view! {
        <Panel title="Resync">
            <p class="muted">"Sends every account's present access, to fill your app's copy or to repair it."</p>
            <Form action id button="Send every account" />
        </Panel>
    }
}

#[component]
fn Recovery(channel: Channel) -> impl IntoView {
    let action = use_action::<RecoverChannel>();
    let value = billing::clip(&words::field_time(channel.created_at), "2026-05-02T16:07".len()).to_owned();
    view! {
        <Panel title="Recover">
            <p class="muted">"Sends what failed, and what it missed while it was disabled."</p>
            <Form action id=channel.id button="Recover messages" primary=true>
                <Field name="since" label="Since (UTC)" kind="datetime-local" value />
            </Form>
        </Panel>
    }
}
