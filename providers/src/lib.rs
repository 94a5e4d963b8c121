//! The payment providers. Each has a folder, and the rest of Paidup knows it only by its id, its [`Profile`] and two
//! traits: [`Webhooks`], and [`Api`] if it has one. [`Providers`] is the registry.

pub mod api;
mod custom_data;
mod envelope;
mod feed;
pub mod http_client;
pub mod json;
pub mod paddle;
mod profile;
mod provider;
mod redact;
mod registry;
mod retries;
pub mod scenario;
mod signature;
pub mod waffo;
mod webhooks;

pub use api::{Api, ApiError, Capability};
pub use custom_data::Owner;
pub use feed::{Feed, FeedPage};
pub use profile::Profile;
pub use provider::Provider;
pub use registry::{Providers, Settings};
pub use signature::{Explanation, Rejection, SignatureHeaders};
pub use webhooks::{DashboardPage, ReplayEvent, WebhookKey, Webhooks};
