//! The one client of Paddle's API.

mod budget;
mod destinations;
mod reads;

use std::{sync::OnceLock, time::Duration};

use billing::clip;
pub(crate) use budget::Use;
use budget::{Budget, MINUTE};
pub use reads::Destination;
pub(crate) use reads::List;
use reqwest::{Client, Method, StatusCode};
use secrecy::{ExposeSecret, SecretString};
use serde_json::Value;
use tokio::time::Instant;
use url::Url;

use crate::{Error, Result, http_client};

const TIMEOUT: Duration = Duration::from_secs(30);
const BUYERS_PATIENCE: Duration = Duration::from_secs(4);
const MOST_REPLY_BYTES: usize = 64 << 20;
const MOST_WAITS: u32 = 10;
const LONGEST_WAIT: Duration = Duration::from_secs(600);
const MOST_RETRIES: u32 = 2;
const SANDBOX_HOST: &str = "sandbox-api.paddle.com";

pub struct PaddleApi {
    key: SecretString,
    base: Url,
    /// Made at first use, as loading the system's certificates takes time and memory.
    http: OnceLock<Client>,
    budget: Budget,
}

struct Failure {
    status: Option<StatusCode>,
    retry_after: Option<Duration>,
    message: String,
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        match failure.status {
            Some(StatusCode::UNAUTHORIZED | StatusCode::FORBIDDEN) => Self::KeyRefused(failure.message),
            _ => Self::Provider(failure.message),
        }
    }
}

impl Failure {
    fn unanswered(why: &str) -> Self {
        Self { status: None, retry_after: None, message: format!("Paddle could not be reached. {why}") }
    }
}

impl PaddleApi {
    /// Without `base`, the key's prefix chooses between live and sandbox.
    pub fn new(key: SecretString, base: Option<Url>) -> Result<Self, url::ParseError> {
        let host = if key.expose_secret().starts_with("pdl_sdbx_") { SANDBOX_HOST } else { "api.paddle.com" };
        let base = base.map_or_else(|| Url::parse(&format!("https://{host}")), Ok)?;
        Ok(Self { key, base, http: OnceLock::new(), budget: Budget::default() })
    }

    pub(crate) fn is_sandbox(&self) -> bool {
        // An old key has no prefix.
        self.key.expose_secret().starts_with("pdl_sdbx_") || self.base.host_str() == Some(SANDBOX_HOST)
    }

    pub(crate) fn is_live(&self) -> bool {
        self.key.expose_secret().starts_with("pdl_live_") && !self.is_sandbox()
    }

    /// Sent once, as a failure doesn't prove that nothing was created. Gives the reply's `data`.
    pub(crate) async fn post(&self, path: &[&str], body: &Value) -> Result<Value> {
        let reply = self.send(Method::POST, self.url(path), Some(body)).await?;
        let mut reply: Value = serde_json::from_slice(&reply).map_err(unreadable)?;
        Ok(reply.get_mut("data").map(Value::take).unwrap_or_default())
    }

    async fn get(&self, url: Url, purpose: Use) -> Result<Vec<u8>, Failure> {
        if !purpose.can_wait() {
            self.budget.spend(purpose, Instant::now()).map_err(|_| Failure::unanswered("It was asked too often."))?;
            let reply = tokio::time::timeout(BUYERS_PATIENCE, self.send(Method::GET, url, None)).await;
            return reply.unwrap_or_else(|_| Err(Failure::unanswered("No answer came in time.")));
        }
        let (mut waits, mut retries) = (0, 0);
        loop {
            while let Err(room_at) = self.budget.spend(purpose, Instant::now()) {
                tokio::time::sleep_until(room_at).await;
            }
            let failure = match self.send(Method::GET, url.clone(), None).await {
                Ok(body) => return Ok(body),
                Err(failure) => failure,
            };
            let wait = match failure.status {
                Some(StatusCode::TOO_MANY_REQUESTS) if waits < MOST_WAITS => {
                    waits += 1;
                    Some(failure.retry_after.unwrap_or(MINUTE))
                }
                status if status.is_none_or(|it| it.is_server_error()) && retries < MOST_RETRIES => {
                    retries += 1;
                    Some(failure.retry_after.unwrap_or(Duration::from_millis(500) * retries))
                }
                _ => None,
            };
            tokio::time::sleep(wait.filter(|wait| *wait <= LONGEST_WAIT).ok_or(failure)?).await;
        }
    }

    async fn send(&self, method: Method, url: Url, body: Option<&Value>) -> Result<Vec<u8>, Failure> {
        let broken = |error| Failure::unanswered(&http_client::describe(error));
        let http = match self.http.get() {
            Some(http) => http,
            None => http_client::builder(TIMEOUT).build().map(|http| self.http.get_or_init(|| http)).map_err(broken)?,
        };
        let mut request = http.request(method, url).bearer_auth(self.key.expose_secret()).header("Paddle-Version", "1");
        if let Some(body) = body {
            request = request.json(body);
        }
        let mut response = request.send().await.map_err(broken)?;
        let (status, retry_after) = (response.status(), http_client::retry_after(response.headers()));
        match http_client::body_up_to(&mut response, MOST_REPLY_BYTES).await {
            (body, _) if !status.is_success() => {
                Err(Failure { status: Some(status), retry_after, message: refusal(status, &body) })
            }
            (_, false) => Err(Failure::unanswered("Its reply broke off.")),
            (body, true) => Ok(body),
        }
    }

    fn url(&self, path: &[&str]) -> Url {
        let mut url = self.base.clone();
        if let Ok(mut segments) = url.path_segments_mut() {
            segments.pop_if_empty().extend(path);
        }
        url
    }
}

/// Paddle's own words, and what to do where that is known.
fn refusal(status: StatusCode, body: &[u8]) -> String {
    let reply: Value = serde_json::from_slice(body).unwrap_or_default();
    let error = &reply["error"];
    let fields = error["errors"].as_array().into_iter().flatten().flat_map(|it| [&it["field"], &it["message"]]);
    let words: Vec<_> =
        [&error["code"], &error["detail"]].into_iter().chain(fields).filter_map(Value::as_str).collect();
    let words = if words.is_empty() { "no reason given".to_owned() } else { words.join(": ") };
    let request =
        reply["meta"]["request_id"].as_str().map(|id| format!(" (request {})", clip(id, 64))).unwrap_or_default();
    let advice = match (status.as_u16(), error["code"].as_str()) {
        (_, Some("transaction_default_checkout_url_not_set")) => {
            " Set a default payment link in Paddle's checkout settings."
        }
        (401 | 403, _) => {
            " Check that PADDLE_API_KEY has not expired, is of this environment, and has this permission."
        }
        _ => "",
    };
    format!("Paddle answered {}: {}{request}.{advice}", status.as_u16(), clip(&words, 600).trim_end_matches('.'))
}

fn unreadable(_: serde_json::Error) -> Error {
    Error::Provider("Paddle's reply is not the JSON that was expected. Check PADDLE_API_URL.".into())
}
