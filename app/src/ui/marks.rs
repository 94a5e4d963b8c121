//! Small things that sit in a line of text.

use billing::{
    Time,
    access::{Change, Lookup, Reason},
};
use leptos::prelude::*;

use super::{Glyph, Icon};
use crate::{browser::Console, paths, words};

/// Each tone but `Plain` has an icon of its own, so that colour never carries the meaning alone.
#[derive(Clone, Copy, Default)]
pub enum Tone {
    Good,
    Warn,
    Bad,
    Off,
    #[default]
    Plain,
}

impl Tone {
    pub fn name(self) -> &'static str {
        match self {
            Self::Good => "good",
            Self::Warn => "warn",
            Self::Bad => "bad",
            Self::Off | Self::Plain => "plain",
        }
    }

    pub fn icon(self) -> Option<AnyView> {
        let glyph = match self {
            Self::Good => Glyph::Check,
            Self::Warn => Glyph::Warning,
            Self::Bad => Glyph::Cross,
            Self::Off => Glyph::Dash,
            Self::Plain => return None,
        };
        Some(view! { <Icon glyph /> }.into_any())
    }

    pub fn of(reason: Reason) -> Self {
        match reason {
            Reason::Ending | Reason::Grace => Self::Warn,
            _ if reason.grants() => Self::Good,
            _ => Self::Bad,
        }
    }
}

#[component]
pub fn Badge(#[prop(optional)] tone: Tone, #[prop(into)] text: String) -> impl IntoView {
    view! {
        <span class="badge" data-tone=tone.name()>
            {tone.icon()}
            {text}
        </span>
    }
    .into_any()
}

#[component]
pub fn Link(#[prop(into)] href: String, #[prop(into)] text: String) -> impl IntoView {
    view! {
        <a class="link" href=href>
            {text}
        </a>
    }
    .into_any()
}

#[component]
pub fn AccountLink(account: Lookup) -> impl IntoView {
    view! { <Link href=paths::account(&account) text=account.value() /> }
}

/// In the viewer's time zone. UTC shows on hover.
#[component]
pub fn Timestamp(at: Time) -> impl IntoView {
    let clock = Console::get().clock;
    let text = move || words::local(at, clock.offset_at(at), clock.now());
    view! {
        <time datetime=at.to_string() title=words::instant(at)>
            {text}
        </time>
    }
    .into_any()
}

/// When something ends. One that was given as a last day is shown as that day, and not as the midnight after it.
#[component]
pub fn End(at: Time) -> impl IntoView {
    let Some(day) = at.last_day() else { return view! { <Timestamp at /> }.into_any() };
    view! {
        <time datetime=at.to_string() title=words::instant(at)>
            {format!("{day}, 24:00 UTC")}
        </time>
    }
    .into_any()
}

#[component]
pub fn Ago(at: Time) -> impl IntoView {
    let clock = Console::get().clock;
    view! { <span class="ago">{move || words::ago(at, clock.now())}</span> }.into_any()
}

/// For a narrow table. The time of day shows on hover.
#[component]
pub fn Day(at: Time, #[prop(optional)] is_end: bool) -> impl IntoView {
    let instant = words::instant(at);
    let day = at.last_day().filter(|_| is_end).unwrap_or_else(|| billing::clip(&instant, 10).to_owned());
    view! {
        <time datetime=at.to_string() title=instant>
            {day}
        </time>
    }
    .into_any()
}

/// An id that one click copies.
#[component]
pub fn Copyable(#[prop(into)] value: String) -> impl IntoView {
    let shown = value.clone();
    view! {
        <button type="button" class="copy" title="Copy" data-copy=value>
            <code>{shown}</code>
        </button>
    }
    .into_any()
}

/// What happened to one entitlement.
#[component]
pub fn AccessChange(change: Change) -> impl IntoView {
    let (tone, text) = verdict(&change);
    let how = match (change.from, change.to) {
        (_, None) => "no longer this account's".to_owned(),
        (None, Some(to)) => to.to_string(),
        (Some(from), Some(to)) if from == to => "its items changed".to_owned(),
        (Some(from), Some(to)) => format!("{from} → {to}"),
    };
    let sentence = format!("{}: {}", change.app_key.as_deref().unwrap_or("No app"), how.replace('_', " "));
    view! {
        <div class="cluster">
            <Badge tone text />
            {sentence}
        </div>
    }
    .into_any()
}

pub fn verdict(change: &Change) -> (Tone, &'static str) {
    match (change.from.is_some_and(Reason::grants), change.to.is_some_and(Reason::grants)) {
        // A grant may be of an add-on, or come on top of what is paid for.
        (false, true) if change.to == Some(Reason::Granted) => (Tone::Plain, "Grant started"),
        (true, false) if change.from == Some(Reason::Granted) => (Tone::Off, "Grant ended"),
        (false, true) => (Tone::Good, "Access started"),
        (true, false) => (Tone::Bad, "Access ended"),
        (true, true) => (change.to.map_or(Tone::Plain, Tone::of), "Access kept"),
        (false, false) => (Tone::Off, "No access"),
    }
}
