//! What every outgoing request has in common.

use std::{
    sync::OnceLock,
    time::{Duration, SystemTime},
};

use reqwest::{ClientBuilder, Response, header::HeaderMap, redirect::Policy};

/// Follows no redirect, so that a secret goes only where it was addressed.
pub fn builder(timeout: Duration) -> ClientBuilder {
    let agent = concat!("Paidup/", env!("CARGO_PKG_VERSION"));
    reqwest::Client::builder().user_agent(agent).redirect(Policy::none()).timeout(timeout)
}

/// Made at first use, as loading the system's certificates takes time and memory.
#[derive(Default)]
pub(crate) struct LazyClient(OnceLock<reqwest::Client>);

impl LazyClient {
    pub fn get(&self, builder: impl FnOnce() -> ClientBuilder) -> reqwest::Result<&reqwest::Client> {
        match self.0.get() {
            Some(client) => Ok(client),
            None => builder().build().map(|client| self.0.get_or_init(|| client)),
        }
    }
}

/// Why a request got no answer, as a sentence without its URL, which may hold a token.
pub fn describe(error: reqwest::Error) -> String {
    if error.is_timeout() {
        return "No answer came in time.".to_owned();
    }
    let error = error.without_url();
    let causes = std::iter::successors(Some(&error as &dyn std::error::Error), |error| error.source());
    format!("The request failed: {}.", causes.last().map(ToString::to_string).unwrap_or_default().trim_end_matches('.'))
}

/// In seconds, or as a date.
pub fn retry_after(headers: &HeaderMap) -> Option<Duration> {
    let text = headers.get("retry-after")?.to_str().ok()?.trim();
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.or_else(|| httpdate::parse_http_date(text).ok()?.duration_since(SystemTime::now()).ok())
}

/// The start of the body, and whether that is all of it.
pub async fn body_up_to(response: &mut Response, limit: usize) -> (Vec<u8>, bool) {
    let mut body = Vec::new();
    while body.len() <= limit {
        match response.chunk().await {
            Ok(Some(chunk)) => body.extend_from_slice(&chunk),
            Ok(None) => return (body, true),
            Err(_) => break,
        }
    }
    (body, false)
}
