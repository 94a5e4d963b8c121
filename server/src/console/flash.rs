//! Carries what came of a plain form across the redirect that follows it. It is a cookie, so that any node can show it
//! and no secret is in an address.

use app::{Flash, paths};
use axum::http::{HeaderValue, header, request::Parts};
use base64::{Engine as _, prelude::BASE64_URL_SAFE_NO_PAD};
use engine::Engine;

const LIFETIME_SECONDS: u32 = 60;
/// Browsers drop a cookie over 4 KB, and by default nginx allows that for all the headers of a reply.
const MAX_BYTES: usize = 3000;

/// The `Set-Cookie` value that shows `flash` on the page at `address`, or `None` if it does not fit.
pub fn write(engine: &Engine, address: &str, flash: &Flash) -> Option<HeaderValue> {
    let value = BASE64_URL_SAFE_NO_PAD.encode(serde_json::to_vec(&(paths::split(address).0, flash)).ok()?);
    if value.len() > MAX_BYTES { None } else { cookie(engine, &value, LIFETIME_SECONDS) }
}

/// The flash that is meant for the requested page.
pub fn read(engine: &Engine, request: &Parts) -> Option<Flash> {
    let lines = request.headers.get_all(header::COOKIE).into_iter();
    let pairs = lines.flat_map(|line| line.as_bytes().split(|byte| *byte == b';'));
    let mut cookies = pairs.filter_map(|pair| str::from_utf8(pair).ok()?.trim().split_once('='));
    let (_, value) = cookies.find(|(given, _)| *given == name(engine))?;
    let (path, flash): (String, Flash) = serde_json::from_slice(&BASE64_URL_SAFE_NO_PAD.decode(value).ok()?).ok()?;
    (path == request.uri.path()).then_some(flash)
}

pub fn clear(engine: &Engine) -> Option<HeaderValue> {
    cookie(engine, "", 0)
}

fn cookie(engine: &Engine, value: &str, seconds: u32) -> Option<HeaderValue> {
    let secure = if is_https(engine) { "; Secure" } else { "" };
    format!("{}={value}; Path=/; Max-Age={seconds}; HttpOnly; SameSite=Strict{secure}", name(engine)).parse().ok()
}

/// The prefix stops a sibling domain from planting a question. Browsers take it only over HTTPS.
fn name(engine: &Engine) -> &'static str {
    if is_https(engine) { "__Host-paidup_flash" } else { "paidup_flash" }
}

fn is_https(engine: &Engine) -> bool {
    engine.config.public_url.starts_with("https:")
}
