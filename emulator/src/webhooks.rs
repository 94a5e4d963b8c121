//! Signing webhooks and sending them.

use std::{collections::BTreeMap, time::Duration};

use futures_util::{StreamExt, stream};
use hmac::{Hmac, KeyInit, Mac};
use reqwest::{Client, redirect::Policy};
use sha2::Sha256;
use tokio::sync::{mpsc, oneshot};

use crate::{account::Webhook, time::real_now};

/// The receiver can store those that arrive together in one commit.
const CUSTOMERS_AT_ONCE: usize = 64;
/// Paddle's own.
const FORWARD_TIMEOUT: Duration = Duration::from_secs(5);
/// Longer, as a busy test machine must not lose an event.
const RECEIVER_TIMEOUT: Duration = Duration::from_secs(30);

#[derive(Clone)]
pub struct Destination {
    pub url: String,
    pub secret: String,
}

pub(crate) struct Sender {
    destination: Destination,
    http: Client,
}

enum Failure {
    Status(u16),
    Timeout,
    Unreachable,
}

impl Sender {
    pub fn to_receiver(destination: Destination) -> reqwest::Result<Self> {
        Self::new(destination, RECEIVER_TIMEOUT)
    }

    fn new(destination: Destination, timeout: Duration) -> reqwest::Result<Self> {
        let mut http = Client::builder().user_agent("Paddle").redirect(Policy::none()).no_proxy().timeout(timeout);
        if destination.url.starts_with("http:") {
            // Loading the system's certificates would take longer than all the rest of start-up.
            http = http.tls_certs_only([]);
        }
        Ok(Self { destination, http: http.build()? })
    }

    /// Each customer's in order. Gives those that were not accepted, and all that come after one of them.
    pub async fn send_all(&self, webhooks: Vec<Webhook>) -> Vec<Webhook> {
        let mut by_customer = BTreeMap::<_, Vec<_>>::new();
        webhooks.into_iter().for_each(|it| by_customer.entry(it.customer_id.clone()).or_default().push(it));
        // A checkout is opened before anyone knows its customer.
        let mut unsent = self.send_in_order(by_customer.remove(&None).unwrap_or_default()).await;
        let sending = stream::iter(by_customer.into_values()).map(|theirs| self.send_in_order(theirs));
        unsent.extend(sending.buffer_unordered(CUSTOMERS_AT_ONCE).concat().await);
        unsent
    }

    async fn send_in_order(&self, mut webhooks: Vec<Webhook>) -> Vec<Webhook> {
        let mut sent = 0;
        while sent < webhooks.len() && self.send(&webhooks[sent]).await.is_ok() {
            sent += 1;
        }
        webhooks.split_off(sent)
    }

    async fn send(&self, webhook: &Webhook) -> Result<(), Failure> {
        let request = (self.http.post(&self.destination.url).body(webhook.body.clone()))
            .header("Content-Type", "application/json")
            .header("Paddle-Version", "1")
            .header("Paddle-Signature", signature(&self.destination.secret, real_now().timestamp(), &webhook.body));
        let broken = |error: reqwest::Error| if error.is_timeout() { Failure::Timeout } else { Failure::Unreachable };
        let mut response = request.send().await.map_err(broken)?;
        // So that the connection can be used again.
        while let Ok(Some(_)) = response.chunk().await {}
        if response.status().is_success() { Ok(()) } else { Err(Failure::Status(response.status().as_u16())) }
    }
}

/// By real time, whatever the emulator's clock says, or no receiver would take it.
fn signature(secret: &str, seconds: i64, body: &str) -> String {
    let mac = Hmac::<Sha256>::new_from_slice(secret.as_bytes()).expect("HMAC takes a key of any length");
    let mac = mac.chain_update(format!("{seconds}:")).chain_update(body).finalize();
    format!("ts={seconds};h1={}", hex::encode(mac.into_bytes()))
}

/// Sends to a seller's own handler, one webhook at a time and each once. It works in the background, as the handler may
/// be busy with the very request that caused the webhook, or may call the API itself.
pub(crate) struct Forwarder(mpsc::UnboundedSender<Job>);

enum Job {
    Send(Vec<Webhook>),
    /// Asks what has failed since the last report.
    Report(oneshot::Sender<Option<String>>),
}

impl Forwarder {
    pub fn start(destination: Destination) -> reqwest::Result<Self> {
        let (jobs, queue) = mpsc::unbounded_channel();
        tokio::spawn(forward(Sender::new(destination, FORWARD_TIMEOUT)?, queue));
        Ok(Self(jobs))
    }

    pub fn send(&self, webhooks: Vec<Webhook>) {
        let _ = self.0.send(Job::Send(webhooks));
    }

    /// Waits for all that was given to it. Gives a sentence if the handler failed.
    pub async fn flush(&self) -> Option<String> {
        let (reply, report) = oneshot::channel();
        self.0.send(Job::Report(reply)).ok()?;
        report.await.ok()?
    }
}

async fn forward(sender: Sender, mut queue: mpsc::UnboundedReceiver<Job>) {
    let (mut failed, mut cause, mut hangs) = (0, String::new(), false);
    while let Some(job) = queue.recv().await {
        match job {
            Job::Report(reply) => {
                let sentence = format!("The --forward handler did not accept {failed} of the webhooks: {cause}.");
                let _ = reply.send((std::mem::take(&mut failed) > 0).then_some(sentence));
            }
            Job::Send(webhooks) => {
                for webhook in webhooks {
                    // A handler that hangs would otherwise cost the time-out for each that is waiting.
                    let outcome = if hangs { Err(Failure::Timeout) } else { sender.send(&webhook).await };
                    let Err(failure) = outcome else { continue };
                    hangs = matches!(failure, Failure::Timeout);
                    cause = match failure {
                        Failure::Status(status) => format!("it answered {status}"),
                        Failure::Timeout => "it did not answer within 5 seconds".into(),
                        Failure::Unreachable => "it could not be reached".into(),
                    };
                    if failed == 0 {
                        tracing::warn!(cause, event_id = webhook.event_id, "the --forward handler failed");
                    }
                    failed += 1;
                }
            }
        }
        hangs &= !queue.is_empty();
    }
}
