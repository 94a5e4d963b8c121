//! Posts events as a provider would.

use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use engine::now;
use providers::{Provider, http_client};

use crate::settings::Signing;

pub struct Sender<'a> {
    http: reqwest::Client,
    pub url: String,
    provider: &'a Provider,
}

impl<'a> Sender<'a> {
    /// `provider` must have a key to sign with.
    pub fn new(url: String, provider: &'a Provider) -> Result<Self> {
        Ok(Self { http: client(&url)?, url, provider })
    }

    /// Gives the reply's status.
    pub async fn send(&self, body: &str) -> Result<u16> {
        let signature = self.provider.webhooks.sign(body.as_bytes(), now()).context("The event could not be signed")?;
        let mut request = self.http.post(&self.url).header("content-type", "application/json").body(body.to_owned());
        for (index, name) in self.provider.profile.signature_headers.iter().enumerate() {
            request = request.header(*name, signature.get(index));
        }
        let unreachable = |error| anyhow!("{} Is a receiver running at {}?", http_client::describe(error), self.url);
        Ok(request.send().await.map_err(unreachable)?.status().as_u16())
    }

    /// Says what to look at.
    pub fn refusal(&self, status: u16, signing: &Signing) -> anyhow::Error {
        let advice = match status {
            400 | 429 => signing.advice,
            403 => "Check that the receiver's PAIDUP_ALLOWED_IPS has this machine's address.",
            500.. => "The receiver could not store it. Its process log says why.",
            _ => "Check that the URL is a webhook route.",
        };
        anyhow!("{} answered {status}. {advice}", self.url)
    }
}

/// For requests to `url`. A proxy in the environment can't reach this machine, so it is not asked to.
pub fn client(url: &str) -> Result<reqwest::Client> {
    let builder = http_client::builder(Duration::from_secs(40));
    let is_local = ["http://127.", "http://localhost", "http://[::1]"].iter().any(|start| url.starts_with(start));
    Ok(if is_local { builder.no_proxy() } else { builder }.build()?)
}
