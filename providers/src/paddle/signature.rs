//! `Paddle-Signature: ts=SECONDS;h1=HEX`, an HMAC-SHA256 over the time, a colon and the raw body.

use billing::Time;
use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;
use wire::Diagnosis;

use crate::signature::{Rejection, header_time, header_values, was_reformatted};

/// How Paddle's other credentials start. They are easily pasted in place of a destination's secret.
const NOT_SECRETS: [&str; 5] = ["pdl_live_apikey_", "pdl_sdbx_apikey_", "live_", "test_", "ntfset_"];

#[derive(Default)]
pub struct Verifier {
    keys: Vec<Hmac<Sha256>>,
    has_another_credential: bool,
    tolerance_seconds: i64,
}

impl Verifier {
    pub fn new<'a>(secrets: impl IntoIterator<Item = &'a str>, tolerance_seconds: u32) -> Self {
        let secrets: Vec<_> = secrets.into_iter().filter(|secret| !secret.is_empty()).collect();
        Self {
            keys: secrets.iter().map(|secret| key(secret)).collect(),
            has_another_credential: secrets.iter().any(|it| NOT_SECRETS.iter().any(|prefix| it.starts_with(prefix))),
            tolerance_seconds: tolerance_seconds.into(),
        }
    }

    /// Gives the place of the secret that fits.
    pub fn verify(&self, header: &str, body: &[u8], now: Time) -> Result<usize, Rejection> {
        if header.trim().is_empty() {
            let classic = body.windows(11).any(|part| part == b"p_signature");
            return Err(if classic { Diagnosis::ClassicAlert } else { Diagnosis::MissingHeader }.into());
        }
        let values: Vec<_> = header_values(header, ';', "h1").chain(header_values(header, ';', "v1")).collect();
        let (ts, seconds) =
            header_time(header, ';', "ts").filter(|_| !values.is_empty()).ok_or(Diagnosis::MalformedHeader)?;
        if self.keys.is_empty() {
            return Err(Diagnosis::NoSecret.into());
        }
        let signatures: Vec<_> = values.iter().filter_map(|value| hex::decode(value).ok()).collect();
        let signer = |delimiter: &str, body: &[u8]| {
            self.keys.iter().position(|key| {
                let expected = mac(key, ts, delimiter, body);
                signatures.iter().any(|given| expected.clone().verify_slice(given).is_ok())
            })
        };
        if let Some(key) = signer(":", body) {
            let age = now.seconds().saturating_sub(seconds);
            return Rejection::unless_timely(age, self.tolerance_seconds, self.tolerance_seconds).map(|()| key);
        }
        let diagnosis = if signer(".", body).is_some() {
            Diagnosis::WrongDelimiter
        } else if was_reformatted(body, |original| signer(":", original).is_some()) {
            Diagnosis::BodyAltered
        } else if self.has_another_credential {
            Diagnosis::SecretIsApiKey
        } else {
            Diagnosis::WrongSecret
        };
        Err(diagnosis.into())
    }
}

/// The header that Paddle would send.
pub fn sign(secret: &str, body: &[u8], now: Time) -> String {
    let ts = now.seconds().to_string();
    format!("ts={ts};h1={}", hex::encode(mac(&key(secret), &ts, ":", body).finalize().into_bytes()))
}

fn key(secret: &str) -> Hmac<Sha256> {
    Hmac::new_from_slice(secret.as_bytes()).expect("HMAC takes a key of any length")
}

fn mac(key: &Hmac<Sha256>, ts: &str, delimiter: &str, body: &[u8]) -> Hmac<Sha256> {
    key.clone().chain_update(ts).chain_update(delimiter).chain_update(body)
}
