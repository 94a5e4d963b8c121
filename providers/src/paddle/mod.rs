//! Paddle Billing.

mod api;
mod payload;
mod prices;
mod profile;
mod scenarios;
mod settings;
mod signature;
mod webhooks;

pub use profile::{LIVE_ADDRESSES, PROFILE, SANDBOX_ADDRESSES};
pub use settings::Settings;
pub use signature::{Verifier, sign};

use crate::Provider;

impl From<Settings> for Provider {
    fn from(settings: Settings) -> Self {
        let api = api::PaddleApi::new(&settings).map(|api| Box::new(api) as _);
        Self { profile: &PROFILE, webhooks: Box::new(webhooks::PaddleWebhooks::new(settings)), api }
    }
}
