//! The channels, and the form that adds one.

use leptos::prelude::*;
use wire::{Channel, ChannelKind, Environment};

use crate::{command::Command, routes, ui::*};

const KINDS: &[(&str, &str)] =
    &[("http", "HTTP"), ("slack", "Slack"), ("discord", "Discord"), ("telegram", "Telegram"), ("feishu", "Feishu")];
const ENVIRONMENTS: &[(&str, &str)] = &[("prod", "Production"), ("test", "Test")];

pub fn view(channels: &[Channel], traffic: Environment) -> AnyView {
    let list = if channels.is_empty() {
        empty(
            "No channels yet",
            "Add one to tell your app when access changes, or your team when payments fail.",
            vec![],
        )
    } else {
        panel("Your channels", channels.iter().map(summary).collect())
    };
    let mut fields = vec![Field::select("kind", "Kind", KINDS)];
    fields.extend(self::fields(None, traffic));
    let add = Form::new(Command::AddChannel, "Add channel").primary().fields(fields);
    stack(vec![
        heading("Channels", "Where Paidup sends events, changes of access and alerts.", vec![]),
        columns(vec![list], vec![panel("Add a channel", vec![add.view()])]),
    ])
}

pub fn name(channel: &Channel) -> String {
    let kind = KINDS.iter().find(|(kind, _)| *kind == channel.kind.as_str()).map_or("", |(_, label)| label);
    channel.name.clone().filter(|name| !name.is_empty()).unwrap_or_else(|| format!("{kind} channel"))
}

pub fn badges(channel: &Channel) -> Vec<AnyView> {
    let mut badges = vec![match (&channel.disabled_reason, channel.enabled) {
        (Some(_), _) => badge(Tone::Bad, "Disabled"),
        (None, true) => badge(Tone::Good, "On"),
        (None, false) => badge(Tone::Off, "Paused"),
    }];
    badges.extend((channel.environment == Environment::Test).then(|| badge(Tone::Plain, "Test")));
    for (count, tone, state) in [(channel.pending, Tone::Plain, "pending"), (channel.failed, Tone::Warn, "failed")] {
        badges.extend((count > 0).then(|| badge(tone, &format!("{} {state}", words::number(count)))));
    }
    badges
}

pub fn settings(channel: &Channel) -> AnyView {
    facts(vec![
        ("Kind", Some(text(channel.kind.as_str()))),
        ("URL", Some(code(&channel.url))),
        ("Chat id", channel.chat_id.as_deref().map(code)),
        ("Events", Some(cluster(channel.events.iter().map(|event| badge(Tone::Plain, event)).collect()))),
    ])
}

/// The fields that add a channel, or that edit `existing`. Its URL and secret never come back from the server.
pub fn fields(existing: Option<&Channel>, environment: Environment) -> Vec<Field> {
    let may_be = |kind| existing.is_none_or(|channel| channel.kind == kind);
    let events = existing.map_or("access.changed, alert.*".to_owned(), |channel| channel.events.join(", "));
    let url = Field::text("url", "URL");
    let mut fields = vec![
        Field::text("name", "Name").optional().value(existing.and_then(|channel| channel.name.as_deref())),
        if existing.is_some() { url.optional().hint("Leave it blank to keep the current one.") } else { url },
        Field::text("events", "Events")
            .value(Some(&events))
            .hint("Names or prefixes, such as access.changed, alert.* or subscription.*; * is everything."),
        Field::select("environment", "Environment", ENVIRONMENTS)
            .value(Some(environment.as_str()))
            .hint("It gets only this traffic. In a sandbox, all traffic is test."),
    ];
    if may_be(ChannelKind::Telegram) {
        let chat = existing.and_then(|channel| channel.chat_id.as_deref());
        fields.push(Field::text("chat_id", "Chat id").optional().value(chat).hint("For Telegram."));
    }
    if may_be(ChannelKind::Http) || may_be(ChannelKind::Feishu) {
        let hint = match existing {
            Some(_) => "Leave it blank to keep the current one.",
            None => "Feishu's, or your own whsec_ key for HTTP in place of a generated one.",
        };
        fields.push(Field::password("secret", "Signing secret", "new-password").optional().hint(hint));
    }
    fields
}

fn summary(channel: &Channel) -> AnyView {
    entry(vec![link(routes::channel(&channel.id), &name(channel))], badges(channel), vec![settings(channel)])
}
