//! What a message says, before it is put in any service's format.

use billing::{
    access::{Access, Lookup},
    event::Event,
};
use serde_json::Value;
use wire::{ACCESS_CHANGED, Alert, Filter, paths};

use crate::{Config, wording};

/// A message for people. All of it is plain text, and any of it may come from a buyer.
pub(super) struct Note {
    pub title: String,
    pub lines: Vec<(&'static str, String)>,
    pub link: String,
}

pub(super) fn note(event_type: &str, data: &str, config: &Config) -> Note {
    if event_type != ACCESS_CHANGED && Alert::parse(event_type).is_none() {
        let events = config
            .providers
            .all()
            .iter()
            .filter_map(|provider| config.providers.read(provider.id(), data.as_bytes()).ok());
        return of_event(event_type, events.into_iter().find(|event| event.context.event_type.is_some()), config);
    }
    let data: Value = serde_json::from_str(data).unwrap_or_default();
    let text = |field: &str| data[field].as_str().unwrap_or_default().to_owned();
    match (serde_json::from_value(data["account"].clone()), serde_json::from_value(data.clone())) {
        (Ok(account), Ok(access)) => of_access(&account, &access, config),
        _ => Note { title: text("title"), lines: vec![("Cause", text("cause"))], link: text("link") },
    }
}

fn of_event(event_type: &str, event: Option<Event>, config: &Config) -> Note {
    let (context, fact) = event.map(|event| (event.context, event.fact)).unwrap_or_default();
    let lines = [
        ("Account", context.org_id.or(context.customer_id)),
        ("Buyer", fact.as_ref().and_then(|fact| fact.email.clone())),
        ("App", context.app_key),
        ("Amount", fact.as_ref().and_then(|fact| fact.amount()).map(ToString::to_string)),
        ("About", context.subscription_id.or(context.transaction_id)),
    ];
    let search = Filter { q: context.event_id.into_iter().collect(), ..Filter::default() }.to_query();
    Note {
        title: fact
            .map_or_else(|| event_type.to_owned(), |fact| format!("{} ({event_type})", wording::summary(&fact, &[]))),
        lines: lines.into_iter().filter_map(|(label, text)| Some((label, text?))).collect(),
        link: config.link(&format!("{}?{search}", paths::DELIVERIES)),
    }
}

fn of_access(account: &Lookup, access: &Access, config: &Config) -> Note {
    let entitlements = access.entitlements.iter().take(5).map(|it| {
        let name = it.app_key.as_deref().unwrap_or(it.holding_id());
        (if it.active { "Active" } else { "Not active" }, format!("{name}. {}", it.reason.sentence()))
    });
    Note {
        title: format!("Access changed: {}", if access.active { "active" } else { "nothing is active" }),
        lines: [("Account", account.value().to_owned())].into_iter().chain(entitlements).collect(),
        link: config.link(&paths::account(account)),
    }
}
