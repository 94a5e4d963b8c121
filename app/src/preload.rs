//! What the server knows before it draws a page, and how data reaches the WASM that hydrates it.

use billing::Time;
use leptos::{
    prelude::*,
    server::codee::{Decoder, Encoder},
};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::{Outcome, Problem, Submission, viewer::Viewer};

#[derive(Clone, Serialize, Deserialize)]
pub struct Preload {
    /// Known beforehand, so that nothing is read or drawn for someone who may not see it.
    pub viewer: Result<Viewer, Problem>,
    pub flash: Option<Flash>,
    /// How many accounts need attention.
    pub flagged: Option<i64>,
    pub now: Time,
}

/// What came of a form that was posted without WASM, for the page after it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Flash {
    pub outcome: Outcome,
    /// What was typed, if the form has to be shown again.
    pub draft: Option<Submission>,
}

impl Preload {
    #[cfg(feature = "ssr")]
    pub fn new(viewer: Result<Viewer, Problem>, flash: Option<Flash>) -> Self {
        Self { viewer, flash, flagged: None, now: engine::now() }
    }

    pub(crate) fn take() -> Self {
        let missing = || Self {
            viewer: Err(Problem::new(500, "The page could not be read.")),
            flash: None,
            flagged: None,
            now: Time::MIN,
        };
        SharedValue::<_, JsonCodec>::new_with_encoding(|| use_context().unwrap_or_else(missing)).into_inner()
    }
}

/// Reads JSON from bytes, as server functions do. Leptos's default reads from a `str`, which would put a second reader
/// for every record in the WASM.
pub(crate) struct JsonCodec;

impl<T: Serialize> Encoder<T> for JsonCodec {
    type Error = serde_json::Error;
    type Encoded = String;

    fn encode(value: &T) -> Result<String, Self::Error> {
        serde_json::to_string(value)
    }
}

impl<T: DeserializeOwned> Decoder<T> for JsonCodec {
    type Error = serde_json::Error;
    type Encoded = str;

    fn decode(json: &str) -> Result<T, Self::Error> {
        serde_json::from_slice(json.as_bytes())
    }
}
