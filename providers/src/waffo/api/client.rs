//! Signed GraphQL requests, their retries, and what their failures mean.

use std::time::{Duration, SystemTime};

use base64::{Engine, prelude::BASE64_STANDARD};
use billing::clip;
use serde_json::Value;
use sha2::{Digest, Sha256};
use url::Url;

use crate::{
    api::{ApiError, Result},
    http_client::{self, LazyClient},
    json::{self, Object},
    retries::{Patience, Retries},
    waffo::settings::Merchant,
};

const API_URL: &str = "https://api.waffo.ai";
const PATH: &str = "/v1/graphql";
const TIMEOUT: Duration = Duration::from_secs(30);
const MAX_REPLY_BYTES: usize = 64 << 20;
const PATIENCE: Patience =
    Patience { max_waits: 5, usual_wait: Duration::from_secs(5), max_wait: Duration::from_secs(120) };

pub(super) struct Client {
    merchant: Merchant,
    url: Url,
    http: LazyClient,
}

impl Client {
    pub fn new(merchant: Merchant) -> Option<Self> {
        let base = merchant.api_url.as_ref().map_or(API_URL, Url::as_str).trim_end_matches('/');
        Some(Self { url: Url::parse(&format!("{base}{PATH}")).ok()?, merchant, http: LazyClient::default() })
    }

    /// Gives the reply, which may have `errors` beside its `data`.
    pub async fn query(&self, request: &Value) -> Result<String> {
        let mut retries = Retries::new(PATIENCE);
        loop {
            match self.send(request.to_string()).await {
                Ok(reply) => return Ok(reply),
                Err(error) => retries.wait_after(error).await?,
            }
        }
    }

    async fn send(&self, body: String) -> Result<String> {
        let broken = |error| unanswered(&http_client::describe(error));
        let http = self.http.get(|| http_client::builder(TIMEOUT)).map_err(broken)?;
        let timestamp = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
        let signed = format!("POST\n{PATH}\n{timestamp}\n{}", BASE64_STANDARD.encode(Sha256::digest(&body)));
        let signature = self.merchant.key.signature(signed.as_bytes());
        let signature = signature.ok_or_else(|| ApiError::KeyRefused("WAFFO_PRIVATE_KEY could not sign.".into()))?;
        let request = (http.post(self.url.clone()))
            .header("Content-Type", "application/json")
            .header("X-Merchant-Id", &self.merchant.id)
            .header("X-Timestamp", timestamp)
            .header("X-Signature", signature);
        let mut response = request.body(body).send().await.map_err(broken)?;
        let (status, retry_after) = (response.status(), http_client::retry_after(response.headers()));
        let (reply, is_whole) = http_client::body_up_to(&mut response, MAX_REPLY_BYTES).await;
        let reply = json::decode(&reply).into_owned();
        if !status.is_success() {
            return Err(failure(status.as_u16(), retry_after, &reply));
        }
        if is_whole { Ok(reply) } else { Err(unanswered("Its reply broke off.")) }
    }
}

/// Waffo's own words, if the reply has `errors`.
pub(super) fn errors(reply: &Object) -> Option<String> {
    let said = |error: json::Json| error.object().text("message").unwrap_or_else(|| "no reason given".into());
    let mut messages: Vec<_> = reply.get("errors").array().into_iter().map(said).collect();
    messages.dedup();
    (!messages.is_empty()).then(|| clip(&messages.join("; "), 600).trim_end_matches('.').to_owned())
}

fn failure(status: u16, retry_after: Option<Duration>, reply: &str) -> ApiError {
    let words = errors(&Object::parse(reply).unwrap_or_default()).unwrap_or_else(|| "no reason given".into());
    let advice = match status {
        401 | 403 => {
            " Check that WAFFO_PRIVATE_KEY is an API key of WAFFO_MERCHANT_ID, that every store in WAFFO_STORE_ID is \
             that merchant's, and that this machine's clock is right."
        }
        _ => "",
    };
    ApiError::of_status(status, retry_after, None, format!("Waffo answered {status}: {words}.{advice}"))
}

fn unanswered(why: &str) -> ApiError {
    ApiError::OutcomeUnknown { retry_after: None, message: format!("Waffo could not be reached. {why}") }
}
