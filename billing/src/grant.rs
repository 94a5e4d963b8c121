//! A grant's entries in the ledger. Only Paidup writes them, so they have a reader of their own.

use serde::{Deserialize, Serialize};

use crate::{
    Handler, Provider, Time,
    event::{Context, Event},
    fact::{About, Claims, Fact, Grant},
};

pub const CREATED: &str = "grant.created";
pub const CHANGED: &str = "grant.changed";
pub const REVOKED: &str = "grant.revoked";
/// The reason of an entry that named someone who was erased.
pub const ERASED: &str = "Erased";

/// The body of an entry. It is stored for good, so a field may be added, and none changed.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Entry {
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
}

impl Entry {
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
            revoked: self.event_type == REVOKED,
        };
        Event {
            provider: Provider::Manual,
            key: self.event_id.clone(),
            handler: Handler::Billing,
            context: Context {
                event_id: Some(self.event_id.clone()),
                event_type: Some(self.event_type.clone()),
                ..Context::default()
            },
            occurred_at: Some(occurred_at),
            test: false,
            store_id: None,
            problem: None,
            fact: Some(Fact {
                provider: Provider::Manual,
                event_id: self.event_id,
                event_type: self.event_type,
                occurred_at,
                updated_at: None,
                test: false,
                replay: false,
                customer_id: None,
                email: self.email,
                name: None,
                claims: Claims { owner: self.org_id, ..Claims::default() },
                about: About::Grant(grant),
            }),
        }
    }
}

pub fn read(body: &[u8]) -> serde_json::Result<Event> {
    serde_json::from_slice(body).map(Entry::event)
}
