//! What every provider's signature check does alike.

use wire::Diagnosis;

use crate::json;

/// The values of the headers that a provider signs with, in the order in which its profile names them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SignatureHeaders(String);

impl SignatureHeaders {
    /// A header that is missing is empty.
    pub fn new(values: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        // No header has a line break in it.
        Self(values.into_iter().map(|value| format!("{}\n", value.as_ref())).collect::<String>().trim_end().to_owned())
    }

    pub fn get(&self, index: usize) -> &str {
        self.0.split('\n').nth(index).unwrap_or_default()
    }

    pub fn is_empty(&self) -> bool {
        self.0.trim().is_empty()
    }

    /// As it is stored with a rejected body, for a later rescue.
    pub fn as_stored(&self) -> &str {
        &self.0
    }

    pub fn from_stored(stored: String) -> Self {
        Self(stored)
    }
}

/// A failed signature check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rejection {
    pub diagnosis: Diagnosis,
    /// How far the signature's time was from ours, when that is the cause.
    pub skew_seconds: Option<u64>,
}

impl Rejection {
    /// Accepts a signature that is `age` seconds old, if that lies between `-ahead` and `behind`.
    pub fn unless_timely(age: i64, behind: i64, ahead: i64) -> Result<(), Self> {
        let diagnosis = match age {
            _ if age > behind => Diagnosis::StaleTimestamp,
            _ if age < -ahead => Diagnosis::FutureTimestamp,
            _ => return Ok(()),
        };
        Err(Self { diagnosis, skew_seconds: Some(age.unsigned_abs()) })
    }
}

impl From<Diagnosis> for Rejection {
    fn from(diagnosis: Diagnosis) -> Self {
        Self { diagnosis, skew_seconds: None }
    }
}

/// A diagnosis in words for the operator.
#[derive(Clone, Copy, Debug)]
pub struct Explanation {
    pub cause: &'static str,
    pub remedy: &'static str,
}

impl Explanation {
    /// In words that fit any provider. A provider replaces those for which it has better ones.
    pub fn generic(diagnosis: Diagnosis) -> Self {
        const COPY_THE_KEY: &str =
            "Copy the provider's webhook key into the settings, restart Paidup, then rescue these deliveries.";
        const SET_THE_CLOCK: &str =
            "Set this machine's clock by NTP. If it is right, someone is replaying an old request.";
        let (cause, remedy) = match diagnosis {
            Diagnosis::MissingHeader | Diagnosis::ClassicAlert => (
                "The request had no signature header.",
                "Scanners and smoke checks look like this. If it was a real event, let your proxy pass the header on.",
            ),
            Diagnosis::MalformedHeader => {
                ("The signature header has no usable time or no signature.", "Check that no proxy rewrites the header.")
            }
            Diagnosis::NoSecret => ("No webhook secret is set, so nothing can be verified.", COPY_THE_KEY),
            Diagnosis::StaleTimestamp => ("The signature is right, but too old.", SET_THE_CLOCK),
            Diagnosis::FutureTimestamp => ("The signature is right, but dated in the future.", SET_THE_CLOCK),
            Diagnosis::WrongDelimiter => (
                "The sender has the key, but joins the time and the body the wrong way.",
                "Make that sender sign as the provider does.",
            ),
            Diagnosis::BodyAltered => (
                "The body was reformatted after it was signed.",
                "Make your proxy pass the body on byte for byte. The provider's next retry then passes.",
            ),
            Diagnosis::SecretIsApiKey => {
                ("The configured secret is an API key, a client token or a destination id.", COPY_THE_KEY)
            }
            Diagnosis::WrongSecret => ("The signature matches none of the configured secrets.", COPY_THE_KEY),
            Diagnosis::WrongEnvironment => ("The event's mode is not that of the key that signed it.", COPY_THE_KEY),
        };
        Self { cause, remedy }
    }
}

/// The values of `name` in a header such as `a=1;b=2`.
pub(crate) fn header_values<'a>(header: &'a str, separator: char, name: &'a str) -> impl Iterator<Item = &'a str> {
    let pairs = header.split(separator).filter_map(|pair| pair.split_once('='));
    pairs.filter(move |(key, _)| key.trim() == name).map(|(_, value)| value.trim()).filter(|value| !value.is_empty())
}

/// The time of a signature header as it was signed, and as a number.
pub(crate) fn header_time<'a>(header: &'a str, separator: char, name: &'a str) -> Option<(&'a str, i64)> {
    let text = header_values(header, separator, name).next()?;
    Some((text, text.parse().ok().filter(|time| *time >= 0)?))
}

/// Whether `matches` accepts the body as it was before a proxy reformatted it.
pub(crate) fn was_reformatted(body: &[u8], matches: impl Fn(&[u8]) -> bool) -> bool {
    [body.trim_ascii(), &json::compact(body)]
        .into_iter()
        .any(|original| original.len() != body.len() && matches(original))
}
