//! The names of the ways in which a signature can fail. The sender is never told.

use billing::named_enum;

named_enum! {
    /// Why a signature failed.
    pub enum Diagnosis {
        MissingHeader = "missing_header",
        ClassicAlert = "paddle_classic",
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
        matches!(self, Self::MissingHeader | Self::ClassicAlert)
    }

    /// Only a delivery with a well-formed header can pass a later check.
    pub fn header_is_well_formed(self) -> bool {
        !self.header_is_missing() && self != Self::MalformedHeader
    }
}
