//! What is allowed in a channel's settings and is probably a slip. Providers add events, and an app need not be listed.

use billing::catalog::{App, lacks_app};
use wire::{ACCESS_CHANGED, Alert, Channel, TRIAL_ENDING, event_matches};

use super::Channels;
use crate::Result;

/// A name that is more edits away than this is another name, not a misspelling.
const MAX_EDITS: usize = 3;

impl Channels {
    /// A sentence for each.
    pub fn doubts(&self, channel: &Channel, apps: &[App]) -> Vec<String> {
        let of_providers = self.config.providers.all().iter().flat_map(|it| it.profile.event_types).copied();
        let known: Vec<_> =
            of_providers.chain(Alert::ALL.iter().map(|it| it.as_str())).chain([ACCESS_CHANGED, TRIAL_ENDING]).collect();
        let unknown = channel.events.iter().filter(|pattern| !known.iter().any(|it| event_matches(pattern, it)));
        let events =
            unknown.map(|it| format!("No known event is called {it}.{}", suggestion(it, known.iter().copied())));
        let app = channel.app_key.iter().filter(|key| lacks_app(apps, Some(key))).map(|key| {
            format!("No app in the catalog has the key {key}.{}", suggestion(key, apps.iter().map(|it| &*it.app_key)))
        });
        events.chain(app).collect()
    }

    /// Whether an alert would be sent to anyone now.
    pub async fn any_takes_alerts(&self) -> Result<bool> {
        let is_sending = |channel: &Channel| channel.enabled && channel.disabled_reason.is_none();
        let sending: Vec<_> = self.list().await?.into_iter().filter(is_sending).map(|it| it.id).collect();
        let listeners = store::channels::Listeners::load(&self.db).await?;
        Ok(Alert::ALL.iter().any(|alert| listeners.of(alert.as_str(), None).any(|it| sending.contains(&it.id))))
    }
}

fn suggestion<'a>(typed: &str, known: impl Iterator<Item = &'a str>) -> String {
    let nearest = known.map(|name| (strsim::osa_distance(&typed.to_lowercase(), &name.to_lowercase()), name)).min();
    nearest
        .filter(|(edits, _)| *edits <= MAX_EDITS)
        .map(|(_, name)| format!(" Did you mean {name}?"))
        .unwrap_or_default()
}
