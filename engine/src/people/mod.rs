//! Who may do what: users, their sessions, keys, and the trail of what they did.

pub(crate) mod audit;
mod caller;
mod keys;
mod passwords;
mod sessions;
mod users;

pub use caller::{Caller, Right};
pub(crate) use passwords::Passwords;
use rand::distr::{Alphanumeric, SampleString};
pub use sessions::SESSION_COOKIE;
use sha2::{Digest, Sha256};

/// Letters and digits from a cryptographic generator: almost six bits each.
pub fn random_token(length: usize) -> String {
    Alphanumeric.sample_string(&mut rand::rng(), length)
}

/// Tokens are long and random, so a quick hash is enough to make a stolen table useless.
fn token_hash(token: &str) -> String {
    hex::encode(Sha256::digest(token))
}
