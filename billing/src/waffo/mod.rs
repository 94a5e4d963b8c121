//! Waffo Pancake.

mod keys;
mod payload;
mod signature;
pub(crate) mod story;

pub use keys::{PublicKey, Signer};
pub use payload::read;
pub use signature::Verifier;
