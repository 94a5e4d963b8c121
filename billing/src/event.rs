//! A provider's payload, as far as it could be read.

use sha2::{Digest, Sha256};

use crate::{
    Handler, Provider, Time,
    custom_data::{self, Spelling},
    fact::{Claims, Fact},
    json::Object,
};

/// The `scope` in `custom_data` that marks an entitlement event, and the `origin` that marks a support replay.
pub const ENTITLEMENT_SCOPE: &str = "app_entitlement";
pub const REPLAY_ORIGIN: &str = "support_replay";
/// The `origin` of an entity's current state, read from the provider's API and stored as an event.
pub const SNAPSHOT_ORIGIN: &str = "sync_full";

#[derive(Clone, Debug)]
pub struct Event {
    pub provider: Provider,
    /// Equal for two deliveries exactly when one repeats the other.
    pub key: String,
    pub handler: Handler,
    pub context: Context,
    pub occurred_at: Option<Time>,
    pub test: bool,
    /// The seller's account with the provider, where one key signs for many sellers.
    pub store_id: Option<String>,
    pub fact: Option<Fact>,
    /// What could not be understood.
    pub problem: Option<String>,
}

/// The ids that an event names, for the log.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Context {
    pub event_id: Option<String>,
    pub event_type: Option<String>,
    pub notification_id: Option<String>,
    pub scope: Option<String>,
    pub origin: Option<String>,
    pub org_id: Option<String>,
    pub source_tenant_id: Option<String>,
    pub app_key: Option<String>,
    pub customer_id: Option<String>,
    pub subscription_id: Option<String>,
    pub transaction_id: Option<String>,
}

impl Event {
    /// For an event that arrived in a sandbox, which its body doesn't show.
    pub fn marked_as_test_if(mut self, is_test: bool) -> Self {
        self.test |= is_test;
        if let Some(fact) = &mut self.fact {
            fact.test |= is_test;
        }
        self
    }

    pub fn looks_like_an_event(&self) -> bool {
        self.context.event_id.is_some() && self.context.event_type.is_some()
    }
}

pub(crate) fn claims(custom_data: &Object, owner_keys: &[String]) -> Claims {
    let owner = custom_data::first(custom_data, owner_keys, Spelling::Exact);
    Claims {
        loose_owner: owner.is_none().then(|| custom_data::first(custom_data, owner_keys, Spelling::Loose)).flatten(),
        owner,
        app_key: custom_data.text("app_key"),
        source_tenant_id: custom_data.text("source_tenant_id"),
        ..Claims::default()
    }
}

pub(crate) fn handler(scope: Option<&str>, is_billing: bool) -> Handler {
    match (scope, is_billing) {
        (Some(ENTITLEMENT_SCOPE), _) => Handler::AppEntitlement,
        (_, true) => Handler::Billing,
        (_, false) => Handler::Ignored,
    }
}

/// The id itself if an index can hold it; otherwise a digest of it, or of the body when there is no id.
pub(crate) fn key(id: Option<String>, body: &str) -> String {
    match id {
        Some(id) if id.len() <= 300 => id,
        id => format!("sha256:{}", hex::encode(Sha256::digest(id.as_deref().unwrap_or(body)))),
    }
}
