//! Waffo Pancake.

mod keys;
mod payload;
mod signature;

pub use keys::{PublicKey, Signer};
pub use payload::{product, read};
pub use signature::Verifier;
