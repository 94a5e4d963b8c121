//! Waffo Pancake.

mod keys;
mod payload;
mod profile;
mod scenarios;
mod signature;
mod webhooks;

pub use keys::{PublicKey, Signer};
pub use profile::PROFILE;
pub use signature::Verifier;
pub use webhooks::{SIMULATED_STORE, Settings};

use crate::Provider;

impl From<Settings> for Provider {
    fn from(settings: Settings) -> Self {
        Self { profile: &PROFILE, webhooks: Box::new(settings), api: None }
    }
}
