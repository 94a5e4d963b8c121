//! One attempt to send a message, over connections that all channels share.

use std::time::{Duration, Instant};

use billing::clip;
use ipnet::IpNet;
use providers::http_client;
use store::channels::Settings;
use wire::Attempt;

use super::{formats::Post, replies, replies::Verdict};
use crate::{Error, Result, channels::address_guard::Guard, now};

const TIMEOUT: Duration = Duration::from_secs(15);
/// Many servers close an idle connection after five seconds, and a message that is sent just then fails.
const IDLE_TIMEOUT: Duration = Duration::from_secs(4);
const MAX_REPLY_BYTES: usize = 16 << 10;

/// A client for each scheme, as the address guard is stricter about plain http.
pub(super) struct Sender {
    http: (reqwest::Client, Guard),
    https: (reqwest::Client, Guard),
}

impl Sender {
    pub async fn new(allowed: Vec<IpNet>) -> Result<Self> {
        let client = move |scheme| {
            let guard = Guard::for_scheme(&allowed, scheme);
            // A proxy would dial for us, out of the guard's sight.
            let builder = http_client::builder(TIMEOUT).pool_idle_timeout(IDLE_TIMEOUT).no_proxy();
            builder.dns_resolver(guard.clone()).build().map(|client| (client, guard)).map_err(Error::internal)
        };
        // Building one reads the system's certificates.
        let building = tokio::task::spawn_blocking(move || Ok(Self { http: client("http")?, https: client("https")? }));
        building.await.map_err(Error::internal)?
    }

    pub async fn send(&self, channel: &Settings, post: Post) -> (Attempt, Verdict) {
        let (http, guard) = if post.url.scheme() == "https" { &self.https } else { &self.http };
        let (attempted_at, started) = (now(), Instant::now());
        let reply = async {
            guard.check_written(&post.url)?;
            let request = http.post(post.url).header("content-type", "application/json").body(post.body);
            let request = post.headers.into_iter().fold(request, |request, (name, value)| request.header(name, value));
            let mut response = request.send().await.map_err(http_client::describe)?;
            let (status, wait) = (response.status().as_u16(), http_client::retry_after(response.headers()));
            // The status is the answer, even if the body breaks off.
            let (body, _) = http_client::body_up_to(&mut response, MAX_REPLY_BYTES).await;
            Ok::<_, String>((status, wait, String::from_utf8_lossy(&body).into_owned()))
        };
        let (verdict, http_status, response_body) = match reply.await {
            Ok((status, wait, body)) => {
                let shown = clip(&channel.tokens().mask(&body), 1000).to_owned();
                (replies::verdict(channel, status, wait, &body), Some(status), Some(shown))
            }
            Err(why) => (Verdict::Failed { why: channel.tokens().mask(&why), wait: None }, None, None),
        };
        let error = match &verdict {
            Verdict::Delivered => None,
            Verdict::Moved(chat_id) => {
                Some(format!("The group has moved to {chat_id}, where messages go from now on."))
            }
            Verdict::Failed { why, .. } | Verdict::Gone(why) => Some(why.clone()),
        };
        (
            Attempt { attempted_at, http_status, response_body, error, millis: started.elapsed().as_millis() as i64 },
            verdict,
        )
    }
}
