//! Waffo Pancake.

mod keys;
mod payload;
mod signature;

pub use keys::{PublicKey, Signer};
pub use payload::read;
pub use signature::Verifier;
