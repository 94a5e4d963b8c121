//! The entries that Paidup itself writes to the ledger. An entry's kind is the part of its type before the dot.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{
    Handler, ProviderId, Time,
    event::{Context, Event},
    fact::{About, Claims, Fact, Grant, Item, Kept},
    offer::Cycle,
    plan::{Limit, NegotiatedTerms},
};

/// No delivery can make one: only entries of [`ProviderId::MANUAL`] are read this way.
#[derive(Clone, Debug)]
pub enum OwnEntry {
    Grant(GrantEntry),
    Keep(KeepEntry),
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
            Some(KeepEntry::KIND) => serde_json::from_slice(body).map(Self::Keep),
            _ => Ok(Self::Unknown(header)),
        }
    }

    pub fn event(self) -> Event {
        match self {
            Self::Grant(entry) => entry.event(),
            Self::Keep(entry) => entry.event(),
            Self::Unknown(header) => header.event(None),
        }
    }
}

impl Header {
    /// `occurred_at` is in microseconds since 1970.
    fn fact(&self, occurred_at: i64, about: About) -> Fact {
        let Self { event_id, event_type } = self.clone();
        Fact { event_id, event_type, ..Fact::proposed(ProviderId::MANUAL, Time::from_micros(occurred_at), about) }
    }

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
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub features: Vec<String>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub limits: BTreeMap<String, Limit>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub while_paid: bool,
}

impl GrantEntry {
    pub const KIND: &str = "grant";
    pub const CREATED: &str = "grant.created";
    pub const CHANGED: &str = "grant.changed";
    pub const REVOKED: &str = "grant.revoked";
    /// The reason of an entry that named someone who was erased.
    pub const ERASED: &str = "Erased";

    pub fn event(self) -> Event {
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
            negotiated: NegotiatedTerms { features: self.features, limits: self.limits },
            while_paid: self.while_paid,
        };
        let header = Header { event_id: self.event_id, event_type: self.event_type };
        let claims = Claims { owner: self.org_id, ..Claims::default() };
        let fact = Fact { email: self.email, claims, ..header.fact(self.occurred_at, About::Grant(grant)) };
        header.event(Some(fact))
    }
}

/// What a subscription keeps after a downgrade, or the end of that. It is stored for good, as a [`GrantEntry`] is.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct KeepEntry {
    pub event_id: String,
    pub event_type: String,
    /// In microseconds since 1970.
    pub occurred_at: i64,
    pub subscription_id: String,
    pub items: Vec<Item>,
    pub cycle: Option<Cycle>,
    /// In microseconds since 1970.
    pub period_start: Option<i64>,
    /// In microseconds since 1970.
    pub until: i64,
}

impl KeepEntry {
    pub const KIND: &str = "keep";
    pub const STARTED: &str = "keep.started";
    pub const ENDED: &str = "keep.ended";

    pub fn new(event_id: String, event_type: &str, occurred_at: Time, subscription_id: &str, kept: &Kept) -> Self {
        Self {
            event_id,
            event_type: event_type.to_owned(),
            occurred_at: occurred_at.micros(),
            subscription_id: subscription_id.to_owned(),
            items: kept.items.clone(),
            cycle: kept.cycle,
            period_start: kept.period_start.map(Time::micros),
            until: kept.until.micros(),
        }
    }

    pub fn event(self) -> Event {
        let Self { event_id, event_type, occurred_at, subscription_id, items, cycle, period_start, until } = self;
        let kept =
            Kept { items, cycle, period_start: period_start.map(Time::from_micros), until: Time::from_micros(until) };
        let about = About::Keep { subscription_id, kept, ends: event_type == Self::ENDED };
        let header = Header { event_id, event_type };
        let fact = header.fact(occurred_at, about);
        header.event(Some(fact))
    }
}
