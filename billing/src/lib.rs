//! Paidup's rules, with no I/O.
//!
//! The `providers` crate reads each payload into a [`fact::Fact`]. [`access`] turns the facts of an account into
//! entitlements, whichever provider they came from.

pub mod access;
pub mod catalog;
pub mod event;
pub mod fact;
pub mod findings;
pub mod lifecycle;
mod money;
mod named_enum;
pub mod offer;
pub mod own_entry;
pub mod plan;
pub mod price;
mod provider_id;
pub mod sale;
pub mod selection;
mod time;

pub use money::Money;
pub use provider_id::ProviderId;
pub use time::{DAY, HOUR, MINUTE, SECOND, Time};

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
