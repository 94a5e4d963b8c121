//! Paidup's rules, with no I/O.
//!
//! A provider's module checks a signature and turns a payload into a [`fact::Fact`]. [`access`] turns the facts of an
//! account into entitlements, and never learns which provider they came from.

pub mod access;
pub mod catalog;
mod diagnosis;
pub mod fact;
pub mod findings;
mod money;
mod names;
pub mod plan;
pub mod price;
pub mod sale;
mod time;

#[cfg(feature = "providers")]
mod custom_data;
#[cfg(feature = "providers")]
pub mod event;
#[cfg(feature = "providers")]
pub mod grant;
#[cfg(feature = "providers")]
pub mod json;
#[cfg(feature = "providers")]
pub mod paddle;
#[cfg(feature = "providers")]
pub mod providers;
#[cfg(feature = "providers")]
pub mod redact;
#[cfg(feature = "providers")]
pub mod scenario;
#[cfg(feature = "providers")]
pub mod waffo;

pub use diagnosis::{Diagnosis, Rejection};
pub use money::Money;
pub use time::{DAY, HOUR, MINUTE, SECOND, Time};

named_enum! {
    /// Who sells on the installation's behalf. `manual` is access that was given by hand.
    pub enum Provider { Paddle = "paddle", Waffo = "waffo", Manual = "manual" }
}

impl Provider {
    /// Those that send webhooks.
    pub const SENDERS: &[Self] = &[Self::Paddle, Self::Waffo];

    /// The path that its events come in by.
    pub fn route(self) -> &'static str {
        match self {
            Self::Paddle => "/api/webhooks/paddle",
            Self::Waffo => "/api/webhooks/waffo",
            Self::Manual => "/api/admin/platform/grants",
        }
    }

    pub fn signature_header(self) -> &'static str {
        match self {
            Self::Paddle => "Paddle-Signature",
            Self::Waffo => "X-Waffo-Signature",
            Self::Manual => "Authorization",
        }
    }
}

named_enum! {
    /// What became of a delivery's body.
    pub enum Handler { AppEntitlement = "app_entitlement", Billing = "billing", Ignored = "ignored", None = "none" }
}

impl Handler {
    pub fn enters_ledger(self) -> bool {
        matches!(self, Self::AppEntitlement | Self::Billing)
    }
}

/// The form in which emails are stored and compared.
pub fn normal_email(email: &str) -> String {
    email.trim().to_lowercase()
}

/// The first `limit` characters of `text`.
pub fn clip(text: &str, limit: usize) -> &str {
    text.char_indices().nth(limit).map_or(text, |(end, _)| &text[..end])
}
