//! Waffo Pancake.

mod api;
mod keys;
mod payload;
mod profile;
mod scenarios;
mod settings;
mod signature;
mod webhooks;

pub use keys::{KeyError, PublicKey, Signer};
pub use profile::PROFILE;
pub use settings::{Merchant, SIMULATED_STORE, Settings};
pub use signature::Verifier;

use crate::Provider;

impl From<Settings> for Provider {
    fn from(mut settings: Settings) -> Self {
        let api = settings.merchant.take().and_then(|merchant| api::WaffoApi::new(merchant, &settings.verifier));
        Self { profile: &PROFILE, webhooks: Box::new(settings), api: api.map(|api| Box::new(api) as _) }
    }
}
