use serde::{Deserialize, Serialize};

/// The hash of an id or an email, as the indexes hold it. Only [`crate::ledger::hashes`] makes one from text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct IdHash(pub i64);

impl IdHash {
    /// Where a walk through all of them starts.
    pub const MIN: Self = Self(i64::MIN);
    pub const MAX: Self = Self(i64::MAX);
}
