//! The entries that Paidup itself writes to the ledger. An entry's kind is the part of its type before the dot.

use serde::{Deserialize, Serialize};

use crate::{
    Handler, ProviderId, Time,
    event::{Context, Event},
    fact::{About, Claims, Fact, Grant},
};

/// No delivery can make one: only entries of [`ProviderId::MANUAL`] are read this way.
#[derive(Clone, Debug)]
pub enum OwnEntry {
    Grant(GrantEntry),
    /// Of a kind that a later version writes. It decides nothing here, and must be left as it is.
    Unknown(Header),
}

/// What every kind has.
#[derive(Clone, Debug, Deserialize)]
pub struct Header {
    pub event_id: String,
    pub event_type: String,
}

impl OwnEntry {
    pub fn parse(body: &[u8]) -> serde_json::Result<Self> {
        let header: Header = serde_json::from_slice(body)?;
        match header.event_type.split('.').next() {
            Some(GrantEntry::KIND) => serde_json::from_slice(body).map(Self::Grant),
            _ => Ok(Self::Unknown(header)),
        }
    }

    pub fn event(self) -> Event {
        match self {
            Self::Grant(entry) => entry.event(),
            Self::Unknown(header) => header.event(None),
        }
    }
}

impl Header {
    fn event(self, fact: Option<Fact>) -> Event {
        Event {
            provider: ProviderId::MANUAL,
            key: self.event_id.clone(),
            handler: Handler::Billing,
            context: Context { event_id: Some(self.event_id), event_type: Some(self.event_type), ..Context::default() },
            occurred_at: fact.as_ref().map(|fact| fact.occurred_at),
            test: false,
            store_id: None,
            problem: None,
            fact,
        }
    }
}

/// It is stored for good, so a field may be added, and none changed.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct GrantEntry {
    pub event_id: String,
    pub event_type: String,
    /// In microseconds since 1970.
    pub occurred_at: i64,
    pub grant_id: String,
    pub org_id: Option<String>,
    pub email: Option<String>,
    pub app_key: String,
    pub plan: Option<String>,
    pub quantity: u32,
    /// In microseconds since 1970.
    pub ends_at: Option<i64>,
    pub reason: String,
    pub author: String,
    /// Without it, it does.
    pub stacks: Option<bool>,
}

impl GrantEntry {
    pub const KIND: &str = "grant";
    pub const CREATED: &str = "grant.created";
    pub const CHANGED: &str = "grant.changed";
    pub const REVOKED: &str = "grant.revoked";
    /// The reason of an entry that named someone who was erased.
    pub const ERASED: &str = "Erased";

    pub fn event(self) -> Event {
        let occurred_at = Time::from_micros(self.occurred_at);
        let grant = Grant {
            id: self.grant_id,
            app_key: self.app_key,
            plan: self.plan,
            quantity: self.quantity,
            ends_at: self.ends_at.map(Time::from_micros),
            reason: self.reason,
            author: self.author,
            revoked: self.event_type == Self::REVOKED,
            stacks: self.stacks.unwrap_or(true),
        };
        let fact = Fact {
            provider: ProviderId::MANUAL,
            event_id: self.event_id.clone(),
            event_type: self.event_type.clone(),
            occurred_at,
            updated_at: None,
            test: false,
            replay: false,
            snapshot: false,
            customer_id: None,
            email: self.email,
            name: None,
            claims: Claims { owner: self.org_id, ..Claims::default() },
            about: About::Grant(grant),
        };
        Header { event_id: self.event_id, event_type: self.event_type }.event(Some(fact))
    }
}
