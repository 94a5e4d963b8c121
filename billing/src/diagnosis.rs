//! Why a signature failed, in words for the operator. The sender is never told.

use crate::{Provider, named_enum};

named_enum! {
    /// Why a signature failed.
    pub enum Diagnosis {
        MissingHeader = "missing_header",
        PaddleClassic = "paddle_classic",
        MalformedHeader = "malformed_header",
        NoSecret = "no_secret",
        StaleTimestamp = "stale_timestamp",
        FutureTimestamp = "future_timestamp",
        WrongDelimiter = "wrong_delimiter",
        BodyAltered = "body_altered",
        SecretIsApiKey = "secret_is_api_key",
        WrongSecret = "wrong_secret",
        WrongEnvironment = "wrong_environment",
    }
}

impl Diagnosis {
    pub fn header_is_missing(self) -> bool {
        matches!(self, Self::MissingHeader | Self::PaddleClassic)
    }

    /// Only a delivery with a well-formed header can pass a later check.
    pub fn header_is_well_formed(self) -> bool {
        !self.header_is_missing() && self != Self::MalformedHeader
    }

    pub fn cause(self, provider: Provider) -> &'static str {
        match (self, provider) {
            (Self::MissingHeader, _) => "The request had no signature header.",
            (Self::PaddleClassic, _) => "This is a Paddle Classic alert; Paidup reads Paddle Billing.",
            (Self::MalformedHeader, _) => "The signature header has no usable time or no signature.",
            (Self::NoSecret, Provider::Paddle) => "No webhook secret is set, so nothing can be verified.",
            (Self::NoSecret, _) => "Waffo's store id or public key is not set.",
            (Self::StaleTimestamp, _) => "The signature is right, but too old.",
            (Self::FutureTimestamp, _) => "The signature is right, but dated in the future.",
            (Self::WrongDelimiter, _) => "The sender has the key, but joins the time and the body the wrong way.",
            (Self::BodyAltered, _) => "The body was reformatted after it was signed.",
            (Self::SecretIsApiKey, _) => "The configured secret is an API key, a client token or a destination id.",
            (Self::WrongSecret, Provider::Paddle) => "The signature matches none of the configured secrets.",
            (Self::WrongSecret, _) => "The signature matches none of the configured public keys.",
            (Self::WrongEnvironment, _) => "The event's mode is not that of the key that signed it.",
        }
    }

    pub fn remedy(self, provider: Provider) -> &'static str {
        match (self, provider) {
            (Self::MissingHeader, _) => {
                "Scanners and smoke checks look like this. If it was a real event, let your proxy pass the header on."
            }
            (Self::PaddleClassic, _) => {
                "Remove this URL from Paddle Classic, and add it as a notification destination in Paddle Billing."
            }
            (Self::MalformedHeader, Provider::Paddle) => {
                "Paddle sends ts=SECONDS;h1=HEX. Check that no proxy rewrites the header, or fix the tool that sent it."
            }
            (Self::MalformedHeader, _) => {
                "Waffo sends t=MILLISECONDS,v1=BASE64. Check that no proxy rewrites the header."
            }
            (Self::NoSecret | Self::SecretIsApiKey | Self::WrongSecret, Provider::Paddle) => {
                "Copy the destination's secret key from Paddle (Developer tools, Notifications) into \
                 PADDLE_WEBHOOK_SECRET, restart Paidup, then rescue these deliveries."
            }
            (Self::NoSecret | Self::SecretIsApiKey | Self::WrongSecret, _) => {
                "Set WAFFO_STORE_ID, copy the keys from Waffo's dashboard into WAFFO_WEBHOOK_PROD_PUBLIC_KEY and \
                 WAFFO_WEBHOOK_TEST_PUBLIC_KEY, restart Paidup, then rescue these deliveries."
            }
            (Self::StaleTimestamp | Self::FutureTimestamp, Provider::Paddle) => {
                "Set this machine's clock by NTP; Paddle's next retry then passes. To rescue now, raise \
                 PADDLE_SIGNATURE_TOLERANCE above the skew and restart."
            }
            (Self::StaleTimestamp | Self::FutureTimestamp, _) => {
                "Set this machine's clock by NTP. If it is right, someone is replaying an old request."
            }
            (Self::WrongDelimiter, Provider::Paddle) => "Make that sender sign the time, a colon and the body.",
            (Self::WrongDelimiter, _) => "Make that sender sign the time, a dot and the body.",
            (Self::BodyAltered, _) => {
                "Make your proxy pass the body on byte for byte. The provider's next retry then passes."
            }
            (Self::WrongEnvironment, _) => {
                "Check that WAFFO_WEBHOOK_PROD_PUBLIC_KEY and WAFFO_WEBHOOK_TEST_PUBLIC_KEY are not swapped, \
                 restart Paidup, then rescue these deliveries."
            }
        }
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

    pub fn sentence(self, provider: Provider) -> String {
        let cause = self.diagnosis.cause(provider);
        match self.skew_seconds {
            Some(skew) => format!("{cause} Its time is {skew} seconds from this machine's."),
            None => cause.to_owned(),
        }
    }
}

impl From<Diagnosis> for Rejection {
    fn from(diagnosis: Diagnosis) -> Self {
        Self { diagnosis, skew_seconds: None }
    }
}
