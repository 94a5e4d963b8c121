//! One channel, with its messages and their attempts.

use leptos::prelude::*;
use wire::{Attempt, Channel, Message, MessagePage, MessageStatus};

use super::channels;
use crate::{browser, command::Command, routes, ui::*};

pub fn view(channel: &Channel, history: &MessagePage) -> AnyView {
    let form = |command, button| Form::new(command, button).on(&channel.id);
    let sending = channel.enabled && channel.disabled_reason.is_none();
    // Later attempts are minutes or hours apart.
    let due_soon = |message: &Message| message.status == MessageStatus::Pending && message.attempts < 2;
    if sending && history.messages.iter().any(due_soon) {
        browser::poll();
    }

    let mut actions = channels::badges(channel);
    let switch = if sending { form(Command::PauseChannel, "Pause") } else { form(Command::ResumeChannel, "Resume") };
    actions.extend([switch.view(), form(Command::DeleteChannel, "Delete").destructive().view()]);
    let mut parts = vec![
        back(routes::CHANNELS, "Channels"),
        heading(&channels::name(channel), &format!("Added {}", words::instant(channel.created_at)), actions),
    ];
    if let Some(reason) = &channel.disabled_reason {
        parts.push(banner(Tone::Bad, reason, "Nothing is queued for it until you resume it.", vec![]));
    } else if !sending {
        parts.push(banner(Tone::Warn, "This channel is paused.", "Its messages wait until you resume it.", vec![]));
    }

    let mut messages: Vec<_> = history.messages.iter().map(message).collect();
    if messages.is_empty() {
        messages.push(paragraph("Nothing has been sent yet. Send a test message to see it work."));
    }
    messages.push(pager(&history.pagination));
    let fields = channels::fields(Some(channel), channel.environment);
    let edit = form(Command::EditChannel, "Save").primary().fields(fields).folded("Edit");
    let sample = Field::text("type", "Event type").optional().hint("A sample of this type is sent.");
    let test = form(Command::TestChannel, "Send test message").fields(vec![sample]);
    let narrow =
        vec![panel("Settings", vec![channels::settings(channel), edit.view()]), panel("Test", vec![test.view()])];
    parts.push(columns(vec![panel("Messages", messages)], narrow));
    stack(parts)
}

fn message(message: &Message) -> AnyView {
    let status = match message.status {
        MessageStatus::Pending if message.attempts > 0 => badge(Tone::Warn, "Retrying"),
        MessageStatus::Pending => badge(Tone::Plain, "Pending"),
        MessageStatus::Success => badge(Tone::Good, "Sent"),
        MessageStatus::Failed => badge(Tone::Bad, "Failed"),
    };
    let mut title = vec![text(&message.event_type), status];
    title.extend(message.http_status.map(|status| badge(Tone::Plain, &format!("HTTP {status}"))));
    let mut body = vec![facts(vec![
        ("Queued", Some(time(message.created_at))),
        ("Next attempt", message.next_attempt_at.map(time)),
        ("Error", message.error.as_deref().map(text)),
    ])];
    if !message.history.is_empty() {
        let attempts = table(&["Attempted", "Took", "Reply"], message.history.iter().map(attempt).collect());
        body.push(fold(&words::count(message.attempts, "attempt", "attempts"), false, attempts));
    }
    entry(title, vec![Form::new(Command::Resend, "Resend").on(&message.id).view()], body)
}

fn attempt(attempt: &Attempt) -> Vec<AnyView> {
    let reply = [
        attempt.http_status.map(|status| badge(Tone::Plain, &format!("HTTP {status}"))),
        attempt.error.as_deref().map(text),
        attempt.response_body.as_deref().map(code),
    ];
    let took = format!("{} ms", words::number(attempt.millis));
    vec![time(attempt.attempted_at), text(&took), cluster(reply.into_iter().flatten().collect())]
}
