//! `X-Waffo-Signature: t=MILLISECONDS,v1=BASE64`, RSA with SHA-256 over the time, a dot and the raw body.

use billing::{Time, clip};
use wire::Diagnosis;

use super::keys::{PublicKey, lenient_base64};
use crate::{
    WebhookKey,
    json::{self, Object},
    signature::{Rejection, header_time, header_values, was_reformatted},
};

/// A retry reuses its first header, so a genuine signature can be this old.
const SECONDS_BEHIND: i64 = 45 * 60;
const SECONDS_AHEAD: i64 = 60;

#[derive(Default)]
pub struct Verifier {
    pub store_ids: Vec<String>,
    pub prod_key: Option<PublicKey>,
    pub test_key: Option<PublicKey>,
}

impl Verifier {
    /// Those that are set, the production key first.
    pub(super) fn keys(&self) -> Vec<WebhookKey> {
        let keys = [(Mode::Production, &self.prod_key), (Mode::Test, &self.test_key)].into_iter();
        keys.filter_map(|(mode, key)| Some(WebhookKey::new(mode.public_key_setting(), key.as_ref()?.as_der())))
            .collect()
    }

    /// Gives the place in [`Self::keys`] of the one that fits.
    pub fn verify(&self, header: &str, body: &[u8], now: Time) -> Result<usize, Rejection> {
        if header.trim().is_empty() {
            return Err(Diagnosis::MissingHeader.into());
        }
        let (t, millis) = header_time(header, ',', "t").ok_or(Diagnosis::MalformedHeader)?;
        let signature = header_values(header, ',', "v1").next().ok_or(Diagnosis::MalformedHeader)?;
        if self.store_ids.is_empty() {
            return Err(Diagnosis::NoSecret.into());
        }
        let signature = lenient_base64(signature).unwrap_or_default();
        let signed_by = |key: &Option<PublicKey>, delimiter: &[u8], body: &[u8]| {
            key.as_ref().is_some_and(|key| key.signed(&[t.as_bytes(), delimiter, body].concat(), &signature))
        };
        // Any merchant can have test events signed, so whatever doesn't say `test` needs the production key.
        let (own, place, other) = match Object::parse(&json::decode(body)) {
            Ok(envelope) if Mode::of(&envelope) == Mode::Test => {
                (&self.test_key, self.prod_key.iter().len(), &self.prod_key)
            }
            _ => (&self.prod_key, 0, &self.test_key),
        };
        if signed_by(own, b".", body) {
            let age = now.millis().saturating_sub(millis) / 1000;
            return Rejection::unless_timely(age, SECONDS_BEHIND, SECONDS_AHEAD).map(|()| place);
        }
        let diagnosis = if signed_by(other, b".", body) {
            Diagnosis::WrongEnvironment
        } else if own.is_none() {
            Diagnosis::NoSecret
        } else if signed_by(own, b":", body) {
            Diagnosis::WrongDelimiter
        } else if was_reformatted(body, |original| signed_by(own, b".", original)) {
            Diagnosis::BodyAltered
        } else {
            Diagnosis::WrongSecret
        };
        Err(diagnosis.into())
    }

    /// Waffo signs for all its merchants with the same keys, so only the store tells ours from theirs.
    pub(crate) fn foreign(&self, store_id: Option<&str>) -> Option<String> {
        let store_id = store_id.unwrap_or_default();
        (!self.store_ids.iter().any(|ours| ours == store_id)).then(|| {
            let store_id = clip(store_id, 100);
            format!("The store \"{store_id}\" is not in WAFFO_STORE_ID. If it is yours, add it, restart and retry.")
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Mode {
    Production,
    Test,
}

impl Mode {
    pub fn of(envelope: &Object) -> Self {
        if envelope.text("mode").as_deref() == Some("test") { Self::Test } else { Self::Production }
    }

    pub fn public_key_setting(self) -> &'static str {
        match self {
            Self::Production => "WAFFO_WEBHOOK_PROD_PUBLIC_KEY",
            Self::Test => "WAFFO_WEBHOOK_TEST_PUBLIC_KEY",
        }
    }
}
