use billing::ProviderId;

use crate::{Capability, Profile};

pub const PROFILE: Profile = Profile {
    id: ProviderId::new("paddle"),
    name: "Paddle",
    signature_headers: &["Paddle-Signature"],
    event_id_field: "event_id",
    event_type_field: "event_type",
    event_families: &["subscription", "transaction", "adjustment", "customer"],
    event_types: &[
        "subscription.activated",
        "subscription.canceled",
        "subscription.created",
        "subscription.imported",
        "subscription.past_due",
        "subscription.paused",
        "subscription.resumed",
        "subscription.trialing",
        "subscription.updated",
        "transaction.billed",
        "transaction.canceled",
        "transaction.completed",
        "transaction.created",
        "transaction.paid",
        "transaction.past_due",
        "transaction.payment_failed",
        "transaction.ready",
        "transaction.revised",
        "transaction.updated",
        "adjustment.created",
        "adjustment.updated",
        "customer.created",
        "customer.imported",
        "customer.updated",
    ],
    id_prefixes: &["sub_", "txn_"],
    needed_events: &[
        "subscription.created",
        "subscription.updated",
        "subscription.activated",
        "subscription.trialing",
        "subscription.past_due",
        "subscription.paused",
        "subscription.resumed",
        "subscription.canceled",
        "transaction.completed",
        "adjustment.created",
        "adjustment.updated",
        "customer.created",
        "customer.updated",
    ],
    // They come in place of the `created` events.
    import_events: &["subscription.imported", "customer.imported"],
    invoice_events: &[
        "transaction.billed",
        "transaction.past_due",
        "transaction.canceled",
        "business.created",
        "business.updated",
    ],
    capabilities: &[
        Capability::Sync,
        Capability::LookUp,
        Capability::Checkout,
        Capability::Change,
        Capability::Portal,
        Capability::Prices,
        Capability::CheckDestination,
    ],
    api_setting: Some("PADDLE_API_KEY"),
    api_setup: "Create one in Paddle (My account, Settings, Authentication), set PADDLE_API_KEY and restart Paidup.",
};

/// How the ids of simulated events start.
pub(super) const SIMULATOR_PREFIX: &str = "ntfsimevt_";

/// Where Paddle sends from.
pub const LIVE_ADDRESSES: [&str; 6] =
    ["34.232.58.13", "34.195.105.136", "34.237.3.244", "35.155.119.135", "52.11.166.252", "34.212.5.7"];
pub const SANDBOX_ADDRESSES: [&str; 6] =
    ["34.194.127.46", "54.234.237.108", "3.208.120.145", "44.226.236.210", "44.241.183.62", "100.20.172.113"];
