//! Posts events as a provider would.

use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use billing::{Provider, paddle, waffo};
use engine::{http_client, now};
use secrecy::{ExposeSecret, SecretString};

pub enum Signer {
    Paddle(SecretString),
    Waffo(waffo::Signer),
}

pub struct Sender {
    http: reqwest::Client,
    pub url: String,
    signer: Signer,
}

impl Sender {
    pub fn new(url: String, signer: Signer) -> Result<Self> {
        Ok(Self { http: client(&url)?, url, signer })
    }

    pub fn provider(&self) -> Provider {
        match self.signer {
            Signer::Paddle(_) => Provider::Paddle,
            Signer::Waffo(_) => Provider::Waffo,
        }
    }

    /// What to look at when the receiver answers `status`.
    pub fn advice(&self, status: u16) -> &'static str {
        match (status, self.provider()) {
            (400 | 429, Provider::Paddle) => {
                "Check that PADDLE_WEBHOOK_SECRET is the receiver's own. Paidup's console says more."
            }
            (400 | 429, Provider::Waffo) => {
                "Give the receiver the store id and the key above. Paidup's console says more."
            }
            (403, _) => "Check that the receiver's PAIDUP_ALLOWED_IPS has this machine's address.",
            (500.., _) => "The receiver could not store it. Its process log says why.",
            _ => "Check that the URL is a webhook route.",
        }
    }

    /// Gives the reply's status.
    pub async fn send(&self, body: &str) -> Result<u16> {
        let signature = match &self.signer {
            Signer::Paddle(secret) => paddle::sign(secret.expose_secret(), body.as_bytes(), now()),
            Signer::Waffo(key) => key.sign(body.as_bytes(), now()).context("The event could not be signed")?,
        };
        self.send_with(&signature, body).await
    }

    pub async fn send_with(&self, signature: &str, body: &str) -> Result<u16> {
        let request = self.http.post(&self.url).header("content-type", "application/json");
        let request = request.header(self.provider().signature_header(), signature).body(body.to_owned());
        let unreachable = |error| anyhow!("{} Is a receiver running at {}?", http_client::describe(error), self.url);
        Ok(request.send().await.map_err(unreachable)?.status().as_u16())
    }
}

/// For requests to `url`. A proxy in the environment can't reach this machine, so it is not asked to.
pub fn client(url: &str) -> Result<reqwest::Client> {
    let builder = http_client::builder(Duration::from_secs(40));
    let is_local = ["http://127.", "http://localhost", "http://[::1]"].iter().any(|start| url.starts_with(start));
    Ok(if is_local { builder.no_proxy() } else { builder }.build()?)
}
