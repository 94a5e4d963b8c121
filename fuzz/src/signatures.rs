//! An input is a signature header on its first line, and then a body.

use billing::{Provider, providers::Providers};

use crate::now;

pub fn split(input: &[u8]) -> (String, &[u8]) {
    let mut parts = input.splitn(2, |byte| *byte == b'\n');
    (String::from_utf8_lossy(parts.next().unwrap_or_default()).into_owned(), parts.next().unwrap_or_default())
}

/// A header made without the key is refused, with an explanation.
pub fn check_forgery(providers: &Providers, provider: Provider, header: &str, body: &[u8]) {
    let rejection = providers.verify(provider, header, body, now()).expect_err("a forged signature was accepted");
    assert!(!rejection.sentence(provider).is_empty());
}
