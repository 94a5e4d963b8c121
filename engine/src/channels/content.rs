//! What a message says, before it is put in any service's format.

use std::sync::Arc;

use billing::{
    access::{Access, AppState, Lock, Lookup},
    catalog::{App, product_name},
    event::Event,
};
use providers::Provider;
use serde_json::Value;
use store::standings;
use wire::{ACCESS_CHANGED, Alert, Filter, TRIAL_ENDING, TrialEnding, paths};

use super::story::{Story, story};
use crate::{Config, Error, Result, loader::Loader, wording};

/// A message for people. All of it is plain text, and any of it may come from a buyer.
pub(super) struct Note {
    pub title: String,
    pub lines: Vec<(&'static str, String)>,
    pub link: String,
    /// Whom it is about.
    pub account: Option<Lookup>,
}

/// What an answer means depends on these.
#[derive(Default)]
pub(super) struct Setting {
    apps: Arc<Vec<App>>,
    /// Where apps ask only by customer or email, having no owner is no fault.
    orgs_are_used: bool,
    /// Of the one message that is being sent.
    story: Option<Story>,
}

impl Setting {
    pub async fn load(loader: &Loader) -> Result<Self> {
        Ok(Self { apps: loader.apps().await?, orgs_are_used: standings::counts(&loader.db).await?.1, story: None })
    }

    /// For sending one message. If its account can't be read, it is still sent, in fewer words.
    pub async fn load_for(loader: &Loader, event_type: &str, data: &str) -> Result<Self> {
        let story = match story(loader, event_type, data, event_in(data, &loader.config)).await {
            Err(Error::Corrupt(_)) => None,
            story => story?,
        };
        Ok(Self { story, ..Self::load(loader).await? })
    }
}

pub(super) fn note(event_type: &str, data: &str, config: &Config, setting: &Setting) -> Note {
    /// Every service takes this many.
    const MAX_LINES: usize = 6;
    let note = untold(event_type, data, config, setting);
    let Some(Story { headline, price }) = &setting.story else { return note };
    let has_amount = note.lines.iter().any(|(label, _)| *label == "Amount");
    let price = price.clone().filter(|_| !has_amount).map(|it| ("Amount", it));
    let lines = price.into_iter().chain([("Event", note.title)]).chain(note.lines).take(MAX_LINES).collect();
    Note { title: headline.clone(), lines, ..note }
}

/// A provider's event, if `data` is one.
pub(super) fn event_in(data: &str, config: &Config) -> Option<Event> {
    let read = |provider: &Provider| config.providers.read(provider.id(), data.as_bytes()).ok();
    config.providers.all().iter().filter_map(read).find(|event| event.context.event_type.is_some())
}

/// From the message alone.
fn untold(event_type: &str, data: &str, config: &Config, setting: &Setting) -> Note {
    if let Some(notice) = (event_type == TRIAL_ENDING).then(|| serde_json::from_str(data).ok()).flatten() {
        return of_trial(notice, config);
    }
    if event_type != ACCESS_CHANGED && Alert::parse(event_type).is_none() {
        return of_event(event_type, event_in(data, config), config);
    }
    let data: Value = serde_json::from_str(data).unwrap_or_default();
    let text = |field: &str| data[field].as_str().unwrap_or_default().to_owned();
    match (serde_json::from_value(data["account"].clone()), serde_json::from_value(data.clone())) {
        (Ok(account), Ok(access)) => of_access(account, &access, config, setting),
        _ => Note { title: text("title"), lines: vec![("Cause", text("cause"))], link: text("link"), account: None },
    }
}

fn of_event(event_type: &str, event: Option<Event>, config: &Config) -> Note {
    let (context, fact) = event.map(|event| (event.context, event.fact)).unwrap_or_default();
    let account = context.org_id.map(Lookup::Org).or(context.customer_id.map(Lookup::Customer));
    let lines = [
        ("Account", account.as_ref().map(|it| it.value().to_owned())),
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
        account,
    }
}

fn of_trial(TrialEnding { account, ends_at, will_be_billed, .. }: TrialEnding, config: &Config) -> Note {
    let then = if will_be_billed { "It is billed." } else { "It is set to cancel or pause, so it is not billed." };
    Note {
        title: format!("A trial ends on {}", ends_at.as_start()),
        lines: vec![("Account", account.value().to_owned()), ("Then", then.to_owned())],
        link: config.link(&paths::account(&account)),
        account: Some(account),
    }
}

fn of_access(account: Lookup, access: &Access, config: &Config, Setting { apps, orgs_are_used, .. }: &Setting) -> Note {
    const MAX_APPS: usize = 5;
    let states = access.by_app(apps);
    let name = |it: &AppState| it.app_key.map_or("A payment".to_owned(), |key| product_name(apps, key, it.plan));
    let unlocked: Vec<_> = states.iter().filter(|it| it.lock.is_none()).collect();
    let lacks_owner = *orgs_are_used && !matches!(account, Lookup::Org(_) | Lookup::Email(_));
    let outcome = match unlocked[..] {
        [] if states.iter().any(|it| it.lock == Some(Lock::Unlisted)) => "paid for, but it unlocks no app".to_owned(),
        [] => "nothing is active".to_owned(),
        _ if lacks_owner => "paid for, but no org owns it".to_owned(),
        [AppState { app_key: None, .. }] => "active".to_owned(),
        _ => format!("{} active", unlocked.iter().map(|it| name(it)).collect::<Vec<_>>().join(", ")),
    };
    let lines = states.iter().take(MAX_APPS).map(|it| {
        let label = if it.lock.is_none() { "Active" } else { "Locked" };
        (label, format!("{}. {}", name(it), it.sentence()))
    });
    Note {
        title: format!("Access changed: {outcome}"),
        lines: [("Account", account.value().to_owned())].into_iter().chain(lines).collect(),
        link: config.link(&paths::account(&account)),
        account: Some(account),
    }
}
