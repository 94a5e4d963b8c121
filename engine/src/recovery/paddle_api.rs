//! The one client of Paddle's API.

use std::{collections::VecDeque, sync::OnceLock, time::Duration};

use billing::clip;
use reqwest::{Client, Method, StatusCode};
use secrecy::{ExposeSecret, SecretString};
use serde::Deserialize;
use serde_json::{Value, value::RawValue};
use tokio::{sync::Mutex, time::Instant};
use url::Url;

use crate::{Engine, Error, Result, http_client};

const TIMEOUT: Duration = Duration::from_secs(30);
const MOST_REPLY_BYTES: usize = 64 << 20;
/// Paddle allows 240. The rest is left to checkouts, which never wait here.
const READS_A_MINUTE: usize = 200;
const MINUTE: Duration = Duration::from_secs(60);
const MOST_WAITS: u32 = 10;
const LONGEST_WAIT: Duration = Duration::from_secs(600);
const MOST_RETRIES: u32 = 2;

pub struct PaddleApi {
    key: SecretString,
    base: Url,
    /// Made at first use, as loading the system's certificates takes time and memory.
    http: OnceLock<Client>,
    recent_reads: Mutex<VecDeque<Instant>>,
}

/// One of Paddle's lists, and how to ask for all of it.
#[derive(Clone, Copy)]
pub(super) struct List {
    pub name: &'static str,
    pub per_page: u32,
    pub status: Option<&'static str>,
}

pub(super) struct Page {
    pub items: Vec<Box<RawValue>>,
    /// What to pass as `after` for the next page, if there is one.
    pub next: Option<String>,
}

/// A notification destination.
pub struct Destination {
    pub url: String,
    pub active: bool,
    pub events: Vec<String>,
    pub secret: Option<SecretString>,
}

struct Failure {
    status: Option<StatusCode>,
    retry_after: Option<Duration>,
    message: String,
}

impl PaddleApi {
    /// Without `base`, the key's prefix chooses between live and sandbox.
    pub fn new(key: SecretString, base: Option<Url>) -> Result<Self, url::ParseError> {
        let host =
            if key.expose_secret().starts_with("pdl_sdbx_") { "sandbox-api.paddle.com" } else { "api.paddle.com" };
        let base = base.map_or_else(|| Url::parse(&format!("https://{host}")), Ok)?;
        Ok(Self { key, base, http: OnceLock::new(), recent_reads: Mutex::default() })
    }

    pub(crate) fn is_sandbox(&self) -> bool {
        self.key.expose_secret().starts_with("pdl_sdbx_")
    }

    /// Sent once, as a failure doesn't prove that nothing was created. Gives the reply's `data`.
    pub(crate) async fn post(&self, path: &[&str], body: &Value) -> Result<Value> {
        let reply =
            self.send(Method::POST, self.url(path), Some(body)).await.map_err(|it| Error::Provider(it.message))?;
        let mut reply: Value = serde_json::from_slice(&reply).map_err(unreadable)?;
        Ok(reply.get_mut("data").map(Value::take).unwrap_or_default())
    }

    /// Oldest first. The URL is always built here, so the key never follows a link to another host.
    pub(super) async fn page(&self, list: List, after: Option<&str>) -> Result<Page> {
        #[derive(Deserialize)]
        struct Reply {
            data: Vec<Box<RawValue>>,
            #[serde(default)]
            meta: Value,
        }
        let mut url = self.url(&[list.name]);
        url.query_pairs_mut()
            .extend_pairs([("order_by", "id[ASC]"), ("per_page", &list.per_page.to_string())])
            .extend_pairs(list.status.map(|status| ("status", status)))
            .extend_pairs(after.map(|id| ("after", id)));
        let Reply { data, meta } = serde_json::from_slice(&self.get(url).await?).map_err(unreadable)?;
        let last = data.last().and_then(|item| billing::json::Object::parse(item.get()).ok());
        let last_id = last.and_then(|item| item.text("event_id").or_else(|| item.text("id")));
        let has_more = meta["pagination"]["has_more"] == true;
        if has_more && (last_id.is_none() || last_id.as_deref() == after) {
            return Err(Error::Provider(format!("Paddle says that /{} has more, but gave no way on.", list.name)));
        }
        Ok(Page { items: data, next: last_id.filter(|_| has_more) })
    }

    pub async fn destinations(&self) -> Result<Vec<Destination>> {
        let list = List { name: "notification-settings", per_page: 200, status: None };
        let (mut destinations, mut after) = (Vec::new(), None);
        loop {
            let page = self.page(list, after.as_deref()).await?;
            for item in page.items {
                let item: Value = serde_json::from_str(item.get()).map_err(unreadable)?;
                let events = item["subscribed_events"].as_array().into_iter().flatten();
                destinations.push(Destination {
                    url: item["destination"].as_str().unwrap_or_default().to_owned(),
                    active: item["active"] == true,
                    events: events.filter_map(|event| Some(event["name"].as_str()?.to_owned())).collect(),
                    secret: item["endpoint_secret_key"].as_str().map(SecretString::from),
                });
            }
            after = page.next;
            if after.is_none() {
                return Ok(destinations);
            }
        }
    }

    async fn get(&self, url: Url) -> Result<Vec<u8>> {
        let (mut waits, mut retries) = (0, 0);
        loop {
            self.keep_pace().await;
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
            tokio::time::sleep(wait.filter(|wait| *wait <= LONGEST_WAIT).ok_or(Error::Provider(failure.message))?)
                .await;
        }
    }

    async fn keep_pace(&self) {
        let mut recent = self.recent_reads.lock().await;
        if recent.len() == READS_A_MINUTE
            && let Some(oldest) = recent.pop_front()
        {
            tokio::time::sleep_until(oldest + MINUTE).await;
        }
        recent.push_back(Instant::now());
    }

    async fn send(&self, method: Method, url: Url, body: Option<&Value>) -> Result<Vec<u8>, Failure> {
        let unanswered = |why: String| Failure {
            status: None,
            retry_after: None,
            message: format!("Paddle could not be reached. {why}"),
        };
        let broken = |error| unanswered(http_client::describe(error));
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
            (_, false) => Err(unanswered("Its reply broke off.".into())),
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

impl Engine {
    pub(crate) fn paddle_api(&self) -> Result<&PaddleApi> {
        self.config.paddle_api.as_ref().ok_or(Error::NotConfigured("PADDLE_API_KEY is not set."))
    }
}
