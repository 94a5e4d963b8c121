//! Paddle Billing.

mod payload;
pub mod prices;
mod signature;

pub use payload::read;
pub use signature::{Verifier, sign};

/// How the ids of simulated events start.
pub const SIMULATOR_PREFIX: &str = "ntfsimevt_";

/// Where Paddle sends from.
pub const LIVE_ADDRESSES: [&str; 6] =
    ["34.232.58.13", "34.195.105.136", "34.237.3.244", "35.155.119.135", "52.11.166.252", "34.212.5.7"];
pub const SANDBOX_ADDRESSES: [&str; 6] =
    ["34.194.127.46", "54.234.237.108", "3.208.120.145", "44.226.236.210", "44.241.183.62", "100.20.172.113"];

/// The events that a notification destination must subscribe to for access to be right.
pub const NEEDED_EVENTS: [&str; 13] = [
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
];

/// Needed too, by a seller who moves customers to Paddle: they come in place of the `created` events.
pub const IMPORT_EVENTS: [&str; 2] = ["subscription.imported", "customer.imported"];

/// Paddle's warnings that an API key is about to stop working, or has.
pub const KEY_EXPIRY_EVENTS: [&str; 2] = ["api_key.expiring", "api_key.expired"];
