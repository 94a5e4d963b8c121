//! Sending. Each channel has a task of its own, so a slow one delays no other.

mod content;
mod formats;
mod replies;
mod routing;

use std::collections::HashSet;
use std::sync::Arc;
use std::sync::Mutex;
use std::sync::PoisonError;
use std::time::Duration;
use std::time::Instant;

use billing::SECOND;
use billing::Time;
use billing::clip;
use formats::Outgoing;
use formats::Post;
use futures_util::future::try_join_all;
use providers::http_client;
use providers::json;
use replies::Verdict;
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;
use wire::Alert;
use wire::Attempt;
use wire::ChannelKind;
use wire::MessageStatus;
use wire::paths;

use crate::Error;
use crate::Result;
use crate::address_guard::Guard;
use crate::context::Context;
use crate::now;
use crate::projections::alerts;
use store::channels;
use store::channels::Settings;
use store::channels::messages;
use store::ledger;

const TIMEOUT: Duration = Duration::from_secs(15);
/// How long a message is claimed for.
const CLAIM: i64 = 25 * SECOND;
const HTTP_AT_ONCE: u32 = 8;
const MOST_REPLY_BYTES: usize = 16 << 10;

/// A Telegram group moves once. A receiver that keeps saying so is failing.
const MOVES_AT_ONCE: i64 = 2;
const ROUTING: &str = "routing";

/// What this node has a task for: channels by their ids, and [`ROUTING`].
pub(crate) type Busy = Arc<Mutex<HashSet<String>>>;

/// A task's entry in [`Busy`], which goes with the task however that ends.
struct Task {
    name: String,
    busy: Busy,
}

impl Task {
    fn claim(busy: &Busy, name: &str) -> Option<Self> {
        let is_free = busy.lock().unwrap_or_else(PoisonError::into_inner).insert(name.to_owned());
        is_free.then(|| Self { name: name.to_owned(), busy: busy.clone() })
    }

    async fn run(self, work: impl Future<Output = Result<()>>) {
        if let Err(error) = work.await {
            tracing::warn!(task = self.name, %error, "sending stopped, and will be tried again");
        }
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        self.busy.lock().unwrap_or_else(PoisonError::into_inner).remove(&self.name);
    }
}

pub(crate) async fn send_due(
    cx: &Arc<Context>,
    senders: &TaskTracker,
    busy: &Busy,
    stop: &CancellationToken,
) -> Result<()> {
    for id in channels::with_work(&cx.db).await? {
        if let Some(task) = Task::claim(busy, &id) {
            let (cx, stop) = (cx.clone(), stop.clone());
            senders.spawn(task.run(async move { drain(&cx, &id, &stop).await }));
        }
    }
    if let Some(task) = Task::claim(busy, ROUTING) {
        let (cx, stop) = (cx.clone(), stop.clone());
        senders.spawn(task.run(async move { routing::route_due(&cx, &stop).await }));
    }
    Ok(())
}

async fn drain(cx: &Context, id: &str, stop: &CancellationToken) -> Result<()> {
    let mut client = None;
    while !stop.is_cancelled() {
        // Read each round, so that a pause or a new URL holds at once.
        let Some(channel) = channels::ready(&cx.db, id).await? else { break };
        let claimed = claim(cx, &channel).await?;
        if claimed.is_empty() {
            break;
        }
        let guard = Guard::new(&cx.config.channel_allow, &channel.url);
        let http = match client.take().filter(|(url, _)| *url == channel.url) {
            Some((_, http)) => http,
            // A proxy would dial for us, out of the guard's sight.
            None => {
                http_client::builder(TIMEOUT).no_proxy().dns_resolver(guard.clone()).build().map_err(Error::internal)?
            }
        };
        try_join_all(claimed.iter().map(|(message, failures)| async {
            let post = formats::post(&channel, message, &cx.config);
            let (attempt, verdict) = attempt(&http, &guard, &channel, post).await;
            settle(cx, &channel, message, *failures, attempt, verdict).await
        }))
        .await?;
        stop.run_until_cancelled(tokio::time::sleep(replies::pace(channel.kind))).await;
        client = Some((channel.url, http));
    }
    Ok(())
}

/// Each message, with how often it has failed.
async fn claim(cx: &Context, channel: &Settings) -> Result<Vec<(Outgoing, i64)>> {
    let at_once = if channel.kind == ChannelKind::Http { HTTP_AT_ONCE } else { 1 };
    let (mut tx, pace) = (cx.db.begin().await?, replies::pace(channel.kind));
    if !pace.is_zero() && !channels::reserve_send(&mut tx, &channel.id, after(pace)).await? {
        return Ok(Vec::new());
    }
    let due = messages::claim(&mut tx, &channel.id, at_once, now() + CLAIM).await?;
    if due.is_empty() {
        // The turn is given back.
        return Ok(Vec::new());
    }
    tx.commit().await?;
    let mut claimed = Vec::new();
    for message in due {
        let messages::Claimed { id, event_type, created_at, is_sample, event_key, data, failures } = message;
        let data = match event_key {
            Some(key) => ledger::get(&cx.db, &cx.config.providers, &key)
                .await?
                .map(|stored| json::decode(&stored.body).into_owned()),
            None => data,
        };
        claimed
            .push((Outgoing { id, event_type, created_at, is_sample, data: data.unwrap_or("null".into()) }, failures));
    }
    claimed.sort_by(|a, b| a.0.id.cmp(&b.0.id));
    Ok(claimed)
}

async fn settle(
    cx: &Context,
    channel: &Settings,
    message: &Outgoing,
    failures: i64,
    attempt: Attempt,
    verdict: Verdict,
) -> Result<()> {
    let by_schedule = |wait: Option<Duration>| {
        let step = cx.config.retry_schedule.get(failures as usize).filter(|_| !message.is_sample);
        let step = step.map(|step| step.mul_f64(rand::random_range(1.0..1.2)).max(wait.unwrap_or_default()));
        (step.map_or(MessageStatus::Failed, |_| MessageStatus::Pending), step.map(after), wait.map(after))
    };
    let follows_a_move = matches!(verdict, Verdict::Moved(_)) && failures < MOVES_AT_ONCE;
    let (status, next_attempt_at, not_before) = match &verdict {
        Verdict::Delivered => (MessageStatus::Success, None, None),
        Verdict::Gone(_) => (MessageStatus::Failed, None, None),
        Verdict::Moved(_) if follows_a_move => (MessageStatus::Pending, Some(now()), None),
        Verdict::Moved(_) => by_schedule(None),
        Verdict::Failed { wait, .. } => by_schedule(*wait),
    };
    if let Verdict::Gone(why) = &verdict {
        let mut tx = cx.db.lock().await?;
        channels::disable(&mut tx, &channel.id, why).await?;
        tx.commit().await?;
    }
    let mut tx = cx.db.begin().await?;
    if !messages::record_attempt(&mut tx, &message.id, &attempt, status, next_attempt_at).await? {
        return Ok(());
    }
    if let Some(not_before) = not_before {
        channels::hold_back(&mut tx, &channel.id, not_before).await?;
    }
    match &verdict {
        Verdict::Moved(chat_id) => channels::move_chat(&mut tx, channel, chat_id).await?,

        _ => {}
    }
    tx.commit().await?;
    let error = &attempt.error;
    metrics::counter!("paidup_channel_attempts_total", "outcome" => if error.is_some() { "failure" } else { "success" }).increment(1);

    // Whoever sends a sample is watching already.
    if let Some(why) = error.as_ref().filter(|_| !message.is_sample && !follows_a_move) {
        let (cause, path) = (format!("{}: {why}", channel.label()), format!("{}/{}", paths::CHANNELS, channel.id));
        alerts::send(cx, Alert::ChannelFailing, &channel.id, &cause, &path).await?;
    }
    Ok(())
}

async fn attempt(http: &reqwest::Client, guard: &Guard, channel: &Settings, post: Post) -> (Attempt, Verdict) {
    let (attempted_at, started) = (now(), Instant::now());
    let reply = async {
        guard.check_written(&post.url)?;
        let request = http.post(post.url).header("content-type", "application/json").body(post.body);
        let request = post.headers.into_iter().fold(request, |request, (name, value)| request.header(name, value));
        let mut response = request.send().await.map_err(http_client::describe)?;
        let (status, wait) = (response.status().as_u16(), http_client::retry_after(response.headers()));
        // The status is the answer, even if the body breaks off.
        let (body, _) = http_client::body_up_to(&mut response, MOST_REPLY_BYTES).await;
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
        Verdict::Moved(chat_id) => Some(format!("The group has moved to {chat_id}, where messages go from now on.")),
        Verdict::Failed { why, .. } | Verdict::Gone(why) => Some(why.clone()),
    };
    (Attempt { attempted_at, http_status, response_body, error, millis: started.elapsed().as_millis() as i64 }, verdict)
}

fn after(wait: Duration) -> Time {
    now() + wait.as_micros().try_into().unwrap_or(i64::MAX)
}
