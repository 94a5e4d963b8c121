//! The channels, and the form that adds one.
#![allow(clippy::too_many_arguments, reason = "a server function has an argument for each field of its form")]

use wire::{Channel, ChannelKind, Environment};

use crate::prelude::*;

const KINDS: &[(&str, &str)] =
    &[("http", "HTTP"), ("slack", "Slack"), ("discord", "Discord"), ("telegram", "Telegram"), ("feishu", "Feishu")];
const ENVIRONMENTS: &[(&str, &str)] = &[("prod", "Production"), ("test", "Test")];

/// A channel, and what looks wrong in its settings.
pub type Checked = (Channel, Option<String>);

#[cfg(feature = "ssr")]
pub async fn doubt(engine: &engine::Engine, channel: &Channel) -> Result<Option<String>, Problem> {
    let doubts = engine.channels.doubts(channel, &engine.catalog.apps().await?);
    Ok((!doubts.is_empty()).then(|| doubts.join(" ")))
}

#[cfg(feature = "ssr")]
pub fn saved(message: &str, doubt: Option<String>) -> Outcome {
    doubt.map_or_else(|| Outcome::done(message), |doubt| Outcome::Caution(format!("{message} {doubt}")))
}

/// With the environment that this installation's traffic is in.
#[server(prefix = "/console", endpoint = "channels", input = GetUrl)]
async fn read_channels() -> Result<(Vec<Checked>, Environment), Problem> {
    let (engine, _) = authorize(Right::Admin).await?;
    let mut channels = Vec::new();
    for channel in engine.channels.list().await? {
        let doubt = doubt(&engine, &channel).await?;
        channels.push((channel, doubt));
    }
    Ok((channels, engine.config.environment()))
}

#[server(prefix = "/console", endpoint = "add_channel")]
async fn add_channel(
    kind: ChannelKind,
    name: Option<String>,
    url: String,
    events: String,
    environment: Environment,
    app_key: Option<String>,
    chat_id: Option<String>,
    secret: Option<String>,
) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let channel = wire::NewChannel {
        kind,
        url: typed::text(&url),
        events: typed::list(&events),
        name: typed::optional(name),
        environment: Some(environment),
        app_key: typed::optional(app_key),
        chat_id: typed::optional(chat_id),
        secret: typed::optional(secret),
    };
    let added = engine.channels.add(&by, channel).await?;
    let warning = doubt(&engine, &added.channel).await?;
    let Some(value) = added.secret else {
        return Ok(saved("Added the channel. Open it to send a test message.", warning));
    };
    let usage = "Your app verifies each message with it, using any Standard Webhooks library.".to_owned();
    Ok(Outcome::Reveal(Secret { title: "The channel's signing secret".to_owned(), usage, warning, value }))
}

#[server(prefix = "/console", endpoint = "test_channels")]
async fn test_channels() -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let queued = engine.channels.test_all(&by, wire::TestMessage { event_type: None }).await?.queued;
    Ok(Outcome::done(format!("Queued {}.", words::count(queued.cast_signed(), "test message", "test messages"))))
}

#[component]
pub fn Channels() -> impl IntoView {
    let add = use_action::<AddChannel>();
    view! {
        <Title text="Channels" />
        <div class="stack">
            <Heading title="Channels" lead="Where Paidup sends events, changes of access and alerts." />
            <Loaded read=read_channels let((channels, environment))>
                <div class="split">
                    <ChannelList channels />
                    <Panel title="Add a channel">
                        <Form action=add button="Add channel" primary=true>
                            <Select name="kind" label="Kind" choices=KINDS />
                            <ChannelFields environment />
                        </Form>
                    </Panel>
                </div>
            </Loaded>
        </div>
    }
}

#[component]
fn ChannelList(channels: Vec<Checked>) -> impl IntoView {
    if channels.is_empty() {
        let advice = "Add one to tell your app when access changes, or your team when payments fail.";
        return view! { <Empty title="No channels yet" advice /> }.into_any();
    }
    let entry = |(channel, doubt): Checked| {
        view! {
            <article class="entry">
                <header>
                    <h3 class="cluster">
                        <Link href=paths::channel(&channel.id) text=name(&channel) />
                    </h3>
                    <div class="cluster">
                        <ChannelBadges channel=channel.clone() />
                    </div>
                </header>
                {doubt.map(|title| view! { <Banner tone=Tone::Warn title /> })}
                <ChannelFacts channel />
            </article>
        }
    };
    let action = use_action::<TestChannels>();
    view! {
        <Panel title="Your channels">
            {channels.into_iter().map(entry).collect_view()}<Form action button="Test every channel" />
        </Panel>
    }
    .into_any()
}

pub fn name(channel: &Channel) -> String {
    let kind = KINDS.iter().find(|(kind, _)| *kind == channel.kind.as_str()).map_or("", |(_, label)| label);
    channel.name.clone().filter(|name| !name.is_empty()).unwrap_or_else(|| format!("{kind} channel"))
}

#[component]
pub fn ChannelBadges(channel: Channel) -> impl IntoView {
    let (tone, text) = match (&channel.disabled_reason, channel.enabled) {
        (Some(_), _) => (Tone::Bad, "Disabled"),
        (None, true) => (Tone::Good, "On"),
        (None, false) => (Tone::Off, "Paused"),
    };
    let count = |count: i64, tone: Tone, state: &str| {
        let text = format!("{} {state}", words::number(count));
        (count > 0).then(|| view! { <Badge tone text /> })
    };
    view! {
        <Badge tone text />
        {(channel.environment == Environment::Test).then(|| view! { <Badge text="Test" /> })}
        {count(channel.pending, Tone::Plain, "pending")}
        {count(channel.failed, Tone::Warn, "failed")}
        {count(channel.missed, Tone::Warn, "missed")}
    }
}

#[component]
pub fn ChannelFacts(channel: Channel) -> impl IntoView {
    let events = channel.events.into_iter().map(|text| view! { <Badge text /> }).collect_view();
    view! {
        <dl class="facts">
            <TextFact name="Kind" value=channel.kind.to_string() />
            <CodeFact name="URL" value=channel.url />
            <CodeFact name="Only app" value=channel.app_key />
            <CodeFact name="Chat id" value=channel.chat_id />
            <Fact name="Events">
                <div class="cluster">{events}</div>
            </Fact>
        </dl>
    }
}

/// The fields that add a channel, or that edit `existing`. Its URL and secret never come back from the server.
#[component]
pub fn ChannelFields(#[prop(optional)] existing: Option<Channel>, environment: Environment) -> impl IntoView {
    let existing = existing.as_ref();
    let may_be = |kind| existing.is_none_or(|channel| channel.kind == kind);
    let keep = existing.map(|_| "Leave it blank to keep the current one.");
    let name = existing.and_then(|channel| channel.name.clone());
    let events = existing.map_or("access.changed, alert.*".to_owned(), |channel| channel.events.join(", "));
    let app_key = existing.and_then(|channel| channel.app_key.clone());
    let chat = may_be(ChannelKind::Telegram).then(|| {
        let value = existing.and_then(|channel| channel.chat_id.clone());
        view! { <Field name="chat_id" label="Chat id" value hint="For Telegram." optional=true /> }
    });
    let secret = (may_be(ChannelKind::Http) || may_be(ChannelKind::Feishu)).then(|| {
        let hint = keep.unwrap_or("Feishu's, or your own whsec_ key for HTTP in place of a generated one.");
        view! { <Field name="secret" label="Signing secret" kind="password" autocomplete="new-password" hint optional=true /> }
    });
    view! {
        <Field name="name" label="Name" value=name optional=true />
        <Field name="url" label="URL" hint=keep optional=keep.is_some() />
        <Field
            name="events"
            label="Events"
            value=events
            hint="Names or prefixes, such as access.changed, trial.ending, alert.* or subscription.*; * is everything."
        />
        <Select
            name="environment"
            label="Environment"
            choices=ENVIRONMENTS
            value=environment.as_str()
            hint="It gets only this traffic. In a sandbox, all traffic is test."
        />
        <Field name="app_key" label="App key" value=app_key hint="It then hears of that app alone." optional=true />
        {chat}
        {secret}
    }
}
