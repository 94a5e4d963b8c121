use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

const MAX_BYTES: usize = 16;

/// Who sells on the installation's behalf. `manual` is access that was given by hand.
// Padded with zeros and not a `String`, so that every fact can have a copy at no cost.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "schema", derive(utoipa::ToSchema), schema(as = Provider, value_type = String))]
pub struct ProviderId([u8; MAX_BYTES]);

impl ProviderId {
    /// Of the entries that Paidup itself writes to the ledger.
    pub const MANUAL: Self = Self::new("manual");

    /// For a constant, where a bad id stops the build.
    pub const fn new(id: &str) -> Self {
        Self::parse(id).expect("an id is 1 to 16 lowercase letters, digits or underscores")
    }

    /// It says nothing about whether such a provider exists.
    pub const fn parse(id: &str) -> Option<Self> {
        let (id, mut padded, mut index) = (id.as_bytes(), [0; MAX_BYTES], 0);
        while index < id.len() {
            if index == MAX_BYTES || !matches!(id[index], b'a'..=b'z' | b'0'..=b'9' | b'_') {
                return None;
            }
            padded[index] = id[index];
            index += 1;
        }
        if id.is_empty() { None } else { Some(Self(padded)) }
    }

    pub fn as_str(&self) -> &str {
        str::from_utf8(&self.0).unwrap_or_default().trim_end_matches('\0')
    }
}

impl fmt::Display for ProviderId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.as_str())
    }
}

impl fmt::Debug for ProviderId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.as_str())
    }
}

impl Serialize for ProviderId {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}

impl<'de> Deserialize<'de> for ProviderId {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::parse(&String::deserialize(deserializer)?).ok_or_else(|| de::Error::custom("expected a provider's id"))
    }
}
