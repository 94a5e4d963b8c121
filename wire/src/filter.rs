//! The parameters of the delivery list, the same in the API and in the console's address.

use billing::{Handler, ProviderId, Time};

use crate::SignatureStatus;

pub const DEFAULT_LIMIT: u32 = 50;
pub const MAX_LIMIT: u32 = 100;
/// How many values one filter can be given.
pub const MAX_FILTER_VALUES: usize = 25;

/// Whether a filter's `values` let `value` through. With none, everything passes.
pub fn admits<T: PartialEq>(values: &[T], value: &T) -> bool {
    values.is_empty() || values.contains(value)
}

/// A filter that is repeated means either value.
pub fn add_value<T: PartialEq>(name: &str, values: &mut Vec<T>, value: Option<T>) -> Result<(), String> {
    let new = value.filter(|value| !values.contains(value));
    values.extend(new);
    match values.len() {
        ..=MAX_FILTER_VALUES => Ok(()),
        _ => Err(format!("{name} can be given at most {MAX_FILTER_VALUES} times.")),
    }
}

/// A query string, without a `?`.
pub(crate) fn query_string<'a>(parameters: impl IntoIterator<Item = (&'a str, Vec<String>)>) -> String {
    let pairs = parameters.into_iter().flat_map(|(name, values)| values.into_iter().map(move |value| (name, value)));
    form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()
}

pub fn texts<T: ToString>(values: impl IntoIterator<Item = T>) -> Vec<String> {
    values.into_iter().map(|value| value.to_string()).collect()
}

#[derive(Clone, Debug, PartialEq)]
pub struct Filter {
    pub page: u32,
    pub limit: u32,
    pub signature_status: Vec<SignatureStatus>,
    pub handler: Vec<Handler>,
    pub provider: Vec<ProviderId>,
    pub event_type: Vec<String>,
    pub q: Vec<String>,
    pub errors: bool,
    pub from: Option<Time>,
    pub to: Option<Time>,
}

impl Default for Filter {
    fn default() -> Self {
        Self {
            page: 1,
            limit: DEFAULT_LIMIT,
            signature_status: Vec::new(),
            handler: Vec::new(),
            provider: Vec::new(),
            event_type: Vec::new(),
            q: Vec::new(),
            errors: false,
            from: None,
            to: None,
        }
    }
}

impl Filter {
    /// Reads a query string. A bad value falls back to its default, except for an unreadable time.
    pub fn parse(query: &str) -> Result<Self, String> {
        let (mut filter, mut errors) = (Self::default(), Vec::new());
        for (name, value) in form_urlencoded::parse(query.trim_start_matches('?').as_bytes()) {
            let text = (!value.trim().is_empty()).then(|| value.trim().replace('\0', "\u{fffd}"));
            let time = || {
                let unreadable = || format!("{name} must be a time such as 2026-05-02T16:07:49Z, or a date.");
                text.as_deref().map(|text| Time::parse_typed(text).ok_or_else(unreadable)).transpose()
            };
            match &*name {
                "page" => filter.page = positive(&value).unwrap_or(1),
                "limit" => filter.limit = positive(&value).unwrap_or(DEFAULT_LIMIT).min(MAX_LIMIT),
                "signatureStatus" => add_value(&name, &mut filter.signature_status, SignatureStatus::parse(&value))?,
                "handler" => add_value(&name, &mut filter.handler, Handler::parse(&value))?,
                "provider" => add_value(&name, &mut filter.provider, ProviderId::parse(&value))?,
                "eventType" => add_value(&name, &mut filter.event_type, text)?,
                "q" => add_value(&name, &mut filter.q, text)?,
                "errors" => add_value(&name, &mut errors, text.map(|_| value == "true"))?,
                "from" => filter.from = filter.from.into_iter().chain(time()?).min(),
                "to" => filter.to = filter.to.max(time()?),
                _ => {}
            }
        }
        Ok(Self { errors: errors == [true], ..filter })
    }

    /// The query string, without a `?` and without defaults.
    pub fn to_query(&self) -> String {
        query_string([
            ("q", self.q.clone()),
            ("signatureStatus", texts(&self.signature_status)),
            ("handler", texts(&self.handler)),
            ("provider", texts(&self.provider)),
            ("eventType", self.event_type.clone()),
            ("errors", texts(self.errors.then_some(true))),
            ("from", texts(self.from)),
            ("to", texts(self.to)),
            ("limit", texts((self.limit != DEFAULT_LIMIT).then_some(self.limit))),
            ("page", texts((self.page != 1).then_some(self.page))),
        ])
    }
}

fn positive(text: &str) -> Option<u32> {
    match text.trim().parse() {
        Ok(0) => None,
        Ok(number) => Some(number),
        Err(error) => (*error.kind() == std::num::IntErrorKind::PosOverflow).then_some(u32::MAX),
    }
}
