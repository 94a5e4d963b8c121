//! The one place that chooses between providers.

use crate::{Diagnosis, Provider, Rejection, Time, event::Event, grant, json, paddle, waffo};

/// What an installation knows about its providers.
#[derive(Default)]
pub struct Providers {
    pub paddle: paddle::Verifier,
    pub waffo: waffo::Verifier,
    /// Keys of `custom_data` that name the buying account; the first present wins.
    pub owner_keys: Vec<String>,
}

impl Providers {
    pub fn verify(&self, provider: Provider, header: &str, body: &[u8], now: Time) -> Result<(), Rejection> {
        match provider {
            Provider::Paddle => self.paddle.verify(header, body, now),
            Provider::Waffo => self.waffo.verify(header, body, now),
            // No signature makes a grant.
            Provider::Manual => Err(Diagnosis::NoSecret.into()),
        }
    }

    /// Fails only if the body isn't JSON.
    pub fn read(&self, provider: Provider, body: &[u8]) -> serde_json::Result<Event> {
        let read = match provider {
            Provider::Paddle => paddle::read,
            Provider::Waffo => waffo::read,
            Provider::Manual => return grant::read(body),
        };
        read(&json::decode(body), &self.owner_keys)
    }

    /// Why a correctly signed event is someone else's, if it is.
    pub fn foreign(&self, event: &Event) -> Option<String> {
        match event.provider {
            Provider::Paddle | Provider::Manual => None,
            Provider::Waffo => self.waffo.foreign(event.store_id.as_deref()),
        }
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
