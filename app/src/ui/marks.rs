//! Small things that sit in a line of text.

use billing::{
    Time,
    access::{Change, Lookup, Reason},
};
use leptos::prelude::*;

use super::{Icon, words};
use crate::routes;

/// Each tone but `Plain` has an icon of its own, so that colour never carries the meaning alone.
#[derive(Clone, Copy)]
pub enum Tone {
    Good,
    Warn,
    Bad,
    Off,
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
        let icon = match self {
            Self::Good => Icon::Check,
            Self::Warn => Icon::Warning,
            Self::Bad => Icon::Cross,
            Self::Off => Icon::Dash,
            Self::Plain => return None,
        };
        Some(icon.view())
    }

    pub fn of(reason: Reason) -> Self {
        match reason {
            Reason::Ending | Reason::Grace => Self::Warn,
            _ if reason.grants() => Self::Good,
            _ => Self::Bad,
        }
    }
}

pub fn text(text: &str) -> AnyView {
    text.to_owned().into_any()
}

pub fn muted(text: &str) -> AnyView {
    view! { <span class="muted">{text.to_owned()}</span> }.into_any()
}

pub fn code(text: &str) -> AnyView {
    view! { <code>{text.to_owned()}</code> }.into_any()
}

/// Several marks that wrap like words.
pub fn cluster(marks: Vec<AnyView>) -> AnyView {
    view! { <div class="cluster">{marks}</div> }.into_any()
}

pub fn badge(tone: Tone, text: &str) -> AnyView {
    view! {
        <span class="badge" data-tone=tone.name()>
            {tone.icon()}
            {text.to_owned()}
        </span>
    }
    .into_any()
}

pub fn link(href: String, text: &str) -> AnyView {
    view! {
        <a class="link" href=href>
            {text.to_owned()}
        </a>
    }
    .into_any()
}

pub fn account_link(account: &Lookup) -> AnyView {
    link(routes::account(account), account.value())
}

pub fn time(time: Time) -> AnyView {
    view! { <time datetime=time.to_string()>{words::instant(time)}</time> }.into_any()
}

/// For a narrow table. The time of day shows on hover.
pub fn day(time: Time) -> AnyView {
    let instant = words::instant(time);
    let day = instant.split(' ').next().unwrap_or_default().to_owned();
    view! {
        <time datetime=time.to_string() title=instant>
            {day}
        </time>
    }
    .into_any()
}

/// An id that one click copies.
pub fn copyable(value: &str) -> AnyView {
    view! {
        <button type="button" class="copy" title="Copy" data-copy=value.to_owned()>
            {code(value)}
        </button>
    }
    .into_any()
}

/// What happened to one entitlement.
pub fn change(change: &Change) -> AnyView {
    let had = change.from.is_some_and(Reason::grants);
    let has = change.to.is_some_and(Reason::grants);
    let verdict = match (had, has) {
        (false, true) => badge(Tone::Good, "Access started"),
        (true, false) => badge(Tone::Bad, "Access ended"),
        (true, true) => badge(change.to.map_or(Tone::Plain, Tone::of), "Access kept"),
        (false, false) => badge(Tone::Off, "No access"),
    };
    let how = match (change.from, change.to) {
        (_, None) => "no longer this account's".to_owned(),
        (None, Some(to)) => to.to_string(),
        (Some(from), Some(to)) if from == to => "its items changed".to_owned(),
        (Some(from), Some(to)) => format!("{from} → {to}"),
    };
    let app = change.app_key.as_deref().unwrap_or("No app");
    cluster(vec![verdict, text(&format!("{app}: {}", how.replace('_', " ")))])
}
