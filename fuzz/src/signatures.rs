//! An input is a signature header on its first line, and then a body.

use providers::{Provider, Rejection, SignatureHeaders};

use crate::now;

pub fn split(input: &[u8]) -> (String, &[u8]) {
    let mut parts = input.splitn(2, |byte| *byte == b'\n');
    (String::from_utf8_lossy(parts.next().unwrap_or_default()).into_owned(), parts.next().unwrap_or_default())
}

pub fn verify(provider: &Provider, header: &str, body: &[u8]) -> Result<(), Rejection> {
    provider.webhooks.verify(&SignatureHeaders::new([header]), body, now()).map(drop)
}

/// A header made without the key is refused, with an explanation.
pub fn check_forgery(provider: &Provider, header: &str, body: &[u8]) {
    let rejection = verify(provider, header, body).expect_err("a forged signature was accepted");
    assert!(!provider.describe(rejection).is_empty());
}
