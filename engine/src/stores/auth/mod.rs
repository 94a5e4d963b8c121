//! Who may do what: users, their sessions, keys, and the trail of what they did.

pub(crate) mod audit;
mod caller;
pub(crate) mod keys;
pub(crate) mod sessions;
pub(crate) mod totp;
pub(crate) mod users;

pub(crate) use caller::holder_of;
pub use caller::{Caller, Right};
use rand::distr::{Alphanumeric, SampleString};
use sha2::{Digest, Sha256};

/// Letters and digits from a cryptographic generator: almost six bits each.
pub fn random_token(length: usize) -> String {
    Alphanumeric.sample_string(&mut rand::rng(), length)
}

/// Tokens are long and random, so a quick hash is enough to make a stolen table useless.
pub(crate) fn token_hash(token: &str) -> String {
    hex::encode(Sha256::digest(token))
}
