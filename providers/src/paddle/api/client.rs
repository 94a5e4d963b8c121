//! Requests to Paddle's API: its rate limit, retries of reads, and what its failures mean.

use std::time::Duration;

use billing::clip;
use reqwest::{Method, StatusCode};
use secrecy::{ExposeSecret, SecretString};
use serde_json::Value;
use tokio::time::{Instant, sleep_until, timeout};
use url::Url;

use super::{
    permissions,
    rate_limit::{MINUTE, RateLimit},
};
use crate::{
    api::{ApiError, Purpose, Result},
    http_client::{self, LazyClient},
    retries::{Patience, Retries},
};

const TIMEOUT: Duration = Duration::from_secs(30);
/// Someone is looking at a page, so a request that hangs is not tried again.
const SUPPORTS_TIMEOUT: Duration = Duration::from_secs(10);
const BUYERS_TIMEOUT: Duration = Duration::from_secs(4);
const MAX_REPLY_BYTES: usize = 64 << 20;
const PATIENCE: Patience = Patience { max_waits: 10, usual_wait: MINUTE, max_wait: Duration::from_secs(600) };

pub(super) struct Client {
    key: SecretString,
    base: Url,
    http: LazyClient,
    rate_limit: RateLimit,
    /// It is on this machine, and has no rate limit.
    is_emulator: bool,
}

impl Client {
    pub fn new(key: SecretString, base: Url, is_emulator: bool) -> Self {
        Self { key, base, http: LazyClient::default(), rate_limit: RateLimit::default(), is_emulator }
    }

    /// Counts a request against its purpose's share, or says when it may be sent.
    fn spend(&self, purpose: Purpose) -> std::result::Result<(), Instant> {
        if self.is_emulator { Ok(()) } else { self.rate_limit.spend(purpose, Instant::now()) }
    }

    fn builder(&self) -> reqwest::ClientBuilder {
        let builder = http_client::builder(TIMEOUT);
        // A proxy in the environment can't reach this machine, and plain HTTP needs no certificates.
        if self.is_emulator { builder.no_proxy().tls_certs_only([]) } else { builder }
    }

    /// Sent once, as a failure doesn't prove that nothing was created. Gives the reply's `data`.
    pub async fn post(&self, path: &[&str], body: &Value) -> Result<Value> {
        self.write(Method::POST, path, body).await
    }

    pub async fn patch(&self, path: &[&str], body: &Value) -> Result<Value> {
        self.write(Method::PATCH, path, body).await
    }

    async fn write(&self, method: Method, path: &[&str], body: &Value) -> Result<Value> {
        data(&self.send(method, self.url(path), Some(body)).await?)
    }

    /// A request that changes nothing, though it is no `GET`.
    pub async fn preview_patch(&self, path: &[&str], body: &Value) -> Result<Value> {
        timeout(SUPPORTS_TIMEOUT, self.patch(path, body)).await.unwrap_or_else(|_| Err(too_late()))
    }

    /// Whether Paddle has asked for no more requests of any kind for now.
    pub fn is_paused(&self) -> bool {
        self.rate_limit.pause_left(Instant::now()).is_some()
    }

    pub async fn get(&self, url: Url, purpose: Purpose) -> Result<Vec<u8>> {
        if matches!(purpose, Purpose::Confirm | Purpose::Checkout | Purpose::Change) {
            self.spend(purpose).map_err(|free_at| ApiError::RateLimited {
                retry_after: Some(free_at - Instant::now()),
                message: "Paddle could not be reached. It was asked too often.".into(),
            })?;
            let limit = if purpose == Purpose::Change { SUPPORTS_TIMEOUT } else { BUYERS_TIMEOUT };
            let reply = timeout(limit, self.send(Method::GET, url, None)).await;
            return reply.unwrap_or_else(|_| Err(too_late()));
        }
        let mut retries = Retries::new(PATIENCE);
        loop {
            while let Err(free_at) = self.spend(purpose) {
                sleep_until(free_at).await;
            }
            let sent = self.send(Method::GET, url.clone(), None);
            let reply = match purpose {
                Purpose::Support => timeout(SUPPORTS_TIMEOUT, sent).await.map_err(|_| too_late())?,
                _ => sent.await,
            };
            match reply {
                Ok(body) => return Ok(body),
                Err(error) => retries.wait_after(error).await?,
            }
        }
    }

    async fn send(&self, method: Method, url: Url, body: Option<&Value>) -> Result<Vec<u8>> {
        if let Some(wait) = self.rate_limit.pause_left(Instant::now()) {
            let message = format!("Paddle has had too many requests. Try again in {} seconds.", wait.as_secs() + 1);
            return Err(ApiError::RateLimited { retry_after: Some(wait), message });
        }
        let broken = |error| unanswered(&http_client::describe(error));
        let http = self.http.get(|| self.builder()).map_err(broken)?;
        let permissions = permissions::needed(&method, &url, &self.base);
        let mut request = http.request(method, url).bearer_auth(self.key.expose_secret()).header("Paddle-Version", "1");
        if let Some(body) = body {
            request = request.json(body);
        }
        let mut response = request.send().await.map_err(broken)?;
        let (status, retry_after) = (response.status(), http_client::retry_after(response.headers()));
        match http_client::body_up_to(&mut response, MAX_REPLY_BYTES).await {
            (body, _) if !status.is_success() => {
                let reply: Value = serde_json::from_slice(&body).unwrap_or_default();
                // Paddle's other 429s are about one subscription or one route.
                if status == StatusCode::TOO_MANY_REQUESTS && reply["error"]["code"] == "too_many_requests" {
                    self.rate_limit.pause(Instant::now(), retry_after.unwrap_or(MINUTE));
                }
                Err(failure(status, retry_after, &reply, &permissions))
            }
            (_, false) => Err(unanswered("Its reply broke off.")),
            (body, true) => Ok(body),
        }
    }

    pub fn url(&self, path: &[&str]) -> Url {
        let mut url = self.base.clone();
        if let Ok(mut segments) = url.path_segments_mut() {
            segments.pop_if_empty().extend(path);
        }
        url
    }
}

/// With Paddle's own words, and what to do where that is known.
fn failure(status: StatusCode, retry_after: Option<Duration>, reply: &Value, permissions: &[String]) -> ApiError {
    let error = &reply["error"];
    let fields = error["errors"].as_array().into_iter().flatten().flat_map(|it| [&it["field"], &it["message"]]);
    let words: Vec<_> =
        [&error["code"], &error["detail"]].into_iter().chain(fields).filter_map(Value::as_str).collect();
    let words = if words.is_empty() { "no reason given".to_owned() } else { words.join(": ") };
    let request =
        reply["meta"]["request_id"].as_str().map(|id| format!(" (request {})", clip(id, 64))).unwrap_or_default();
    let advice = match (status.as_u16(), error["code"].as_str()) {
        (_, Some("transaction_default_checkout_url_not_set")) => {
            " Set a default payment link in Paddle, under Checkout, Checkout configuration.".to_owned()
        }
        (401 | 403, _) => format!(
            " Check that PADDLE_API_KEY has not expired, is of this environment, and has the permission {}.",
            permissions.join(" and ")
        ),
        _ => String::new(),
    };
    let (status, code) = (status.as_u16(), error["code"].as_str().map(str::to_owned));
    let message = format!("Paddle answered {status}: {}{request}.{advice}", clip(&words, 600).trim_end_matches('.'));
    match status {
        // The emulator's word for what it lacks.
        501 if code.as_deref() == Some("not_implemented") => ApiError::Refused { status, code, message },
        _ => ApiError::of_status(status, retry_after, code, message),
    }
}

fn too_late() -> ApiError {
    unanswered("No answer came in time.")
}

fn unanswered(why: &str) -> ApiError {
    ApiError::OutcomeUnknown { retry_after: None, message: format!("Paddle could not be reached. {why}") }
}

pub(super) fn data(reply: &[u8]) -> Result<Value> {
    let mut reply: Value = serde_json::from_slice(reply).map_err(unreadable)?;
    Ok(reply.get_mut("data").map(Value::take).unwrap_or_default())
}

pub(super) fn unreadable(_: serde_json::Error) -> ApiError {
    ApiError::BadReply("Paddle's reply is not the JSON that was expected. Check PADDLE_API_URL.".into())
}

pub(super) fn required(value: &Value, what: &str) -> Result<String> {
    value.as_str().map(str::to_owned).ok_or_else(|| ApiError::BadReply(format!("Paddle's reply has no {what}.")))
}
