//! A file in a form.

use serde::{Deserialize, Serialize};

/// The argument `file` of a server function that an `<UploadForm>` is posted to. It travels as Base64, so that a
/// [question](crate::outcome::Question) about it can carry it like any other field and no node has to keep it.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Upload(String);

impl Upload {
    pub const FIELD: &str = "file";
    /// As Base64 it must still fit in a request.
    pub const MOST_BYTES: usize = 750_000;

    pub fn too_large() -> crate::Problem {
        crate::Problem::new(413, "The file is over 750 KB. Split it, or use the command line, which has no such limit.")
    }
}

#[cfg(feature = "ssr")]
impl Upload {
    pub fn encode(bytes: &[u8]) -> String {
        base64::Engine::encode(&base64::prelude::BASE64_URL_SAFE_NO_PAD, bytes)
    }

    pub fn bytes(&self) -> Result<Vec<u8>, crate::Problem> {
        let bytes = base64::Engine::decode(&base64::prelude::BASE64_URL_SAFE_NO_PAD, &self.0);
        bytes.map_err(|_| crate::Problem::unreadable())
    }
}
