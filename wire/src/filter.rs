//! The parameters of the delivery list, the same in the API and in the console's address.

use billing::{Handler, ProviderId, Time};

use crate::SignatureStatus;

pub const DEFAULT_LIMIT: u32 = 50;
pub const MAX_LIMIT: u32 = 100;

#[derive(Clone, Debug, PartialEq)]
pub struct Filter {
    pub page: u32,
    pub limit: u32,
    pub signature_status: Option<SignatureStatus>,
    pub handler: Option<Handler>,
    pub provider: Option<ProviderId>,
    pub event_type: Option<String>,
    pub q: Option<String>,
    pub errors: bool,
    pub from: Option<Time>,
    pub to: Option<Time>,
}

impl Default for Filter {
    fn default() -> Self {
        Self {
            page: 1,
            limit: DEFAULT_LIMIT,
            signature_status: None,
            handler: None,
            provider: None,
            event_type: None,
            q: None,
            errors: false,
            from: None,
            to: None,
        }
    }
}

impl Filter {
    /// Reads a query string. Only an unreadable time is an error; any other bad value falls back to its default.
    pub fn parse(query: &str) -> Result<Self, String> {
        let mut filter = Self::default();
        for (name, value) in form_urlencoded::parse(query.trim_start_matches('?').as_bytes()) {
            let text = (!value.trim().is_empty()).then(|| value.trim().replace('\0', "\u{fffd}"));
            let time = || {
                let unreadable = || format!("{name} must be a time such as 2026-05-02T16:07:49Z, or a date.");
                text.as_deref().map(|text| Time::parse_typed(text).ok_or_else(unreadable)).transpose()
            };
            match &*name {
                "page" => filter.page = positive(&value).unwrap_or(1),
                "limit" => filter.limit = positive(&value).unwrap_or(DEFAULT_LIMIT).min(MAX_LIMIT),
                "signatureStatus" => filter.signature_status = SignatureStatus::parse(&value),
                "handler" => filter.handler = Handler::parse(&value),
                "provider" => filter.provider = ProviderId::parse(&value),
                "eventType" => filter.event_type = text,
                "q" => filter.q = text,
                "errors" => filter.errors = value == "true",
                "from" => filter.from = time()?,
                "to" => filter.to = time()?,
                _ => {}
            }
        }
        Ok(filter)
    }

    /// The query string, without a `?` and without defaults.
    pub fn to_query(&self) -> String {
        let pairs = [
            ("q", self.q.clone()),
            ("signatureStatus", self.signature_status.map(|it| it.to_string())),
            ("handler", self.handler.map(|it| it.to_string())),
            ("provider", self.provider.map(|it| it.to_string())),
            ("eventType", self.event_type.clone()),
            ("errors", self.errors.then(|| "true".to_owned())),
            ("from", self.from.map(|it| it.to_string())),
            ("to", self.to.map(|it| it.to_string())),
            ("limit", (self.limit != DEFAULT_LIMIT).then(|| self.limit.to_string())),
            ("page", (self.page != 1).then(|| self.page.to_string())),
        ];
        let present = pairs.into_iter().filter_map(|(name, value)| Some((name, value?)));
        form_urlencoded::Serializer::new(String::new()).extend_pairs(present).finish()
    }
}

fn positive(text: &str) -> Option<u32> {
    match text.trim().parse() {
        Ok(0) => None,
        Ok(number) => Some(number),
        Err(error) => (*error.kind() == std::num::IntErrorKind::PosOverflow).then_some(u32::MAX),
    }
}
