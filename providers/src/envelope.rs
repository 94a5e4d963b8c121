//! What every provider's parser does alike.

use billing::{Handler, fact::Claims};
use sha2::{Digest, Sha256};

use crate::{
    custom_data::{self, ENTITLEMENT_SCOPE, Spelling},
    json::Object,
};

/// The `origin` that marks a support replay.
pub(crate) const REPLAY_ORIGIN: &str = "support_replay";
/// The `origin` of an entity's current state, read from the provider's API and stored as an event.
pub(crate) const SNAPSHOT_ORIGIN: &str = "sync_full";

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
