use std::net::IpAddr;

use billing::{
    Time,
    event::Event,
    fact::{Item, Status},
    price::Price,
};
use serde_json::Value;
use sha2::{Digest, Sha256};
use wire::Diagnosis;

use crate::{
    Explanation, Owner, Rejection, SignatureHeaders,
    scenario::{Buyer, Scenario},
};

/// How a provider's events are verified, read and made up. None of it does any I/O.
pub trait Webhooks: Send + Sync {
    /// Whether the operator has set it up.
    fn is_configured(&self) -> bool;

    fn accepts_address(&self, _address: IpAddr) -> bool {
        true
    }

    /// What signatures are checked with.
    fn keys(&self) -> Vec<WebhookKey>;

    /// Gives the place in [`Self::keys`] of the one that fits. `now` is when the request arrived, which for a rescue is
    /// days ago.
    fn verify(&self, headers: &SignatureHeaders, body: &[u8], now: Time) -> Result<usize, Rejection>;

    fn explain(&self, diagnosis: Diagnosis) -> Explanation {
        Explanation::generic(diagnosis)
    }

    /// Why a correctly signed event is another seller's, if it is.
    fn foreign(&self, _event: &Event) -> Option<String> {
        None
    }

    /// The same for all such events, on the console's banner.
    fn explain_foreign(&self) -> Explanation {
        Explanation {
            cause: "The events are another seller's.",
            remedy: "If they are yours, correct the settings, restart Paidup, then rescue these deliveries.",
        }
    }

    /// Fails only if the body isn't JSON. A change to what it gives raises [`billing::fact::PARSER_VERSION`].
    fn read(&self, body: &str, owner_keys: &[String]) -> serde_json::Result<Event>;

    /// A copy without personal data, which gives the same access.
    fn redact(&self, body: &[u8], owner_keys: &[String]) -> Vec<u8>;

    /// As [`Self::redact`], but a business keeps its name.
    fn redact_keeping_company(&self, body: &[u8], owner_keys: &[String]) -> Vec<u8> {
        self.redact(body, owner_keys)
    }

    /// The names and amounts of what an event was for.
    fn prices(&self, body: &str) -> Vec<Price>;

    /// What to tell the operator, if the event says that an API key is about to stop working, and it may be ours.
    fn key_warning(&self, _event_type: &str, _body: &[u8]) -> Option<&'static str> {
        None
    }

    /// A page of the provider's own dashboard.
    fn dashboard_url(&self, _page: DashboardPage) -> Option<String> {
        None
    }

    /// The body of an event that support makes in the provider's place.
    fn replay(&self, _event: &ReplayEvent) -> Option<Value> {
        None
    }

    /// As the provider would. `None` without a key to sign with.
    fn sign(&self, body: &[u8], now: Time) -> Option<SignatureHeaders>;

    /// Made-up test traffic, oldest first, the last of it about `end`. `None` if the provider has no such scenario.
    fn scenario(&self, scenario: Scenario, buyer: &Buyer, end: Time) -> Option<Vec<Value>>;

    /// A made-up event that doesn't bear on access.
    fn unrelated_event(&self, at: Time) -> Value;
}

/// A secret or a public key, as far as it may be shown and stored.
pub struct WebhookKey {
    pub setting: &'static str,
    /// What tells it from the others of that setting.
    pub hint: Option<String>,
    pub fingerprint: String,
}

impl WebhookKey {
    pub fn new(setting: &'static str, key: &[u8]) -> Self {
        Self { setting, hint: None, fingerprint: format!("{setting}:{}", hex::encode(&Sha256::digest(key)[..8])) }
    }
}

/// Each but the first has an id, escaped for a URL.
#[derive(Clone, Copy)]
pub enum DashboardPage<'a> {
    Home,
    Customer(&'a str),
    Subscription(&'a str),
    Transaction(&'a str),
}

/// A subscription that exists at the provider, as support states it.
pub struct ReplayEvent {
    pub event_id: String,
    pub event_type: String,
    pub occurred_at: Time,
    pub subscription_id: String,
    pub customer_id: String,
    pub status: Status,
    pub period_start: Time,
    pub period_end: Time,
    /// Without one, the subscription keeps the items that are known.
    pub item: Option<Item>,
    pub owner: Owner,
}
