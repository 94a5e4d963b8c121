//! The one place that lists the providers.

use billing::{ProviderId, event::Event, own_entry::OwnEntry};
use serde::de::Error as _;

use crate::{Api, ApiError, Capability, Provider, json, paddle, waffo};

#[derive(Default)]
pub struct Settings {
    pub paddle: paddle::Settings,
    pub waffo: waffo::Settings,
    /// Keys of a checkout's free-form data that name the buying account; the first present wins.
    pub owner_keys: Vec<String>,
}

pub struct Providers {
    /// Never empty.
    all: Vec<Provider>,
    owner_keys: Vec<String>,
}

/// With nothing set up. It can still read every provider's events.
impl Default for Providers {
    fn default() -> Self {
        Self::new(Settings::default())
    }
}

impl Providers {
    pub fn new(settings: Settings) -> Self {
        Self { all: vec![settings.paddle.into(), settings.waffo.into()], owner_keys: settings.owner_keys }
    }

    /// With new keys that also sign, and no API. `None` if no key could be made.
    pub fn simulated() -> Option<Self> {
        let (paddle, waffo) = (paddle::Settings::simulated(), waffo::Settings::simulated()?);
        Some(Self::new(Settings { paddle, waffo, owner_keys: vec!["org_id".into()] }))
    }

    pub fn all(&self) -> &[Provider] {
        &self.all
    }

    /// The one that is meant where none is named.
    pub fn primary(&self) -> &Provider {
        &self.all[0]
    }

    pub fn get(&self, id: ProviderId) -> Option<&Provider> {
        self.all.iter().find(|provider| provider.id() == id)
    }

    pub fn owner_keys(&self) -> &[String] {
        &self.owner_keys
    }

    /// Those that are set up for it.
    pub fn apis(&self, capability: Capability) -> impl Iterator<Item = (&Provider, &dyn Api)> {
        self.all.iter().filter_map(move |provider| Some((provider, provider.api_for(capability)?)))
    }

    /// The first that is set up for it, or else which setting is missing.
    pub fn api(&self, capability: Capability) -> Result<(&Provider, &dyn Api), ApiError> {
        self.apis(capability).next().ok_or_else(|| {
            let capable = self.all.iter().map(|it| it.profile).filter(|it| it.capabilities.contains(&capability));
            let settings: Vec<_> = capable.filter_map(|profile| profile.api_setting).collect();
            ApiError::NotConfigured(format!("{} is not set.", settings.join(" or ")))
        })
    }

    /// Reads any entry of the ledger. A provider's fails only if it isn't JSON.
    pub fn read(&self, id: ProviderId, body: &[u8]) -> serde_json::Result<Event> {
        match self.get(id) {
            Some(provider) => provider.webhooks.read(&json::decode(body), &self.owner_keys),
            None if id == ProviderId::MANUAL => OwnEntry::parse(body).map(OwnEntry::event),
            None => Err(unknown(id)),
        }
    }

    /// A copy of a provider's event without personal data.
    pub fn redact(&self, id: ProviderId, body: &[u8]) -> serde_json::Result<Vec<u8>> {
        Ok(self.get(id).ok_or_else(|| unknown(id))?.webhooks.redact(body, &self.owner_keys))
    }

    /// As [`Self::redact`], but a business keeps its name.
    pub fn redact_keeping_company(&self, id: ProviderId, body: &[u8]) -> serde_json::Result<Vec<u8>> {
        Ok(self.get(id).ok_or_else(|| unknown(id))?.webhooks.redact_keeping_company(body, &self.owner_keys))
    }

    /// The provider whose event this is, by its fields.
    pub fn sender_of(&self, event: &json::Object) -> Option<&Provider> {
        let has = |field| !event.get(field).is_null();
        self.all.iter().find(|it| has(it.profile.event_id_field) && has(it.profile.event_type_field))
    }
}

fn unknown(id: ProviderId) -> serde_json::Error {
    serde_json::Error::custom(format!("this version has no provider {id}"))
}
