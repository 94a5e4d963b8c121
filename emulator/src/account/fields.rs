//! Fields that several entities have, and how requests give them.

use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;

use crate::{Error, Result};

/// Whether an entity can be used for anything new.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    #[default]
    Active,
    Archived,
}

/// For a field of a change, where `null` clears it and leaving it out keeps it.
pub(super) fn present<'de, T: Deserialize<'de>, D: Deserializer<'de>>(deserializer: D) -> Result<Option<T>, D::Error> {
    T::deserialize(deserializer).map(Some)
}

/// Paddle takes an object or null. Every later event repeats it, so it must leave room in a webhook.
pub(super) fn checked_custom_data(data: Value) -> Result<Value> {
    const MAX_BYTES: usize = 65_536;
    match (data.is_null() || data.is_object()) && data.to_string().len() <= MAX_BYTES {
        true => Ok(data),
        false => Err(Error::field("custom_data", format!("must be an object of at most {MAX_BYTES} bytes"))),
    }
}

pub(super) fn check_text(field: &str, text: &str, most: usize) -> Result<()> {
    match (1..=most).contains(&text.chars().count()) {
        true => Ok(()),
        false => Err(Error::field(field, format!("must have 1 to {most} characters"))),
    }
}
