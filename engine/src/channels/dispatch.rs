//! Sending. Each channel has a task of its own, so a slow one delays no other.

use std::{
    collections::HashSet,
    sync::{Arc, Mutex, PoisonError},
    time::{Duration, Instant},
};

use billing::{SECOND, clip, json};
use futures_util::future::try_join_all;
use tokio_util::{sync::CancellationToken, task::TaskTracker};
use wire::{Alert, Attempt, ChannelKind, MessageStatus, paths};

use super::{
    formats::{self, Outgoing, Post},
    guard::Guard,
    replies::{self, Verdict},
    settings::{COLUMNS, Settings},
};
use crate::{
    Engine, Error, Result,
    db::{sql, values},
    http_client, now, state,
};

const TIMEOUT: Duration = Duration::from_secs(15);
/// A message is claimed by moving its next attempt this far ahead. If its node dies, it simply falls due again.
const CLAIM: i64 = 25 * SECOND;
const HTTP_AT_ONCE: u32 = 8;
const MOST_REPLY_BYTES: usize = 16 << 10;

/// The channels that this node has a task for.
pub(crate) type Busy = Arc<Mutex<HashSet<String>>>;

impl Engine {
    pub(crate) async fn dispatch_messages(
        &self,
        senders: &TaskTracker,
        busy: &Busy,
        stop: &CancellationToken,
    ) -> Result<()> {
        let with_work = "select id from channels where enabled = 1 and not_before <= $1 and exists (
            select 1 from messages where channel_id = channels.id and status = 'pending' and next_attempt_at <= $1)";
        for id in sql(with_work).bind(now()).all::<String>(&self.db).await? {
            if busy.lock().unwrap_or_else(PoisonError::into_inner).insert(id.clone()) {
                let (engine, busy, stop) = (self.clone(), busy.clone(), stop.clone());
                senders.spawn(async move {
                    if let Err(error) = engine.drain(&id, &stop).await {
                        tracing::warn!(channel = id, %error, "sending stopped, and will be tried again");
                    }
                    busy.lock().unwrap_or_else(PoisonError::into_inner).remove(&id);
                });
            }
        }
        Ok(())
    }

    async fn drain(&self, id: &str, stop: &CancellationToken) -> Result<()> {
        let mut client = None;
        while !stop.is_cancelled() {
            // Read each round, so that a pause or a new URL holds at once.
            let ready =
                sql(format!("select {COLUMNS} from channels where id = $1 and enabled = 1 and not_before <= $2"));
            let Some(channel) = ready.bind(id).bind(now()).first::<Settings>(&self.db).await? else { break };
            let claimed = self.claim(&channel).await?;
            if claimed.is_empty() {
                break;
            }
            let guard = Guard::new(&self.config.channel_allow, &channel.url);
            let http = match client.take().filter(|(url, _)| *url == channel.url) {
                Some((_, http)) => http,
                // A proxy would dial for us, out of the guard's sight.
                None => http_client::builder(TIMEOUT)
                    .no_proxy()
                    .dns_resolver(guard.clone())
                    .build()
                    .map_err(Error::internal)?,
            };
            try_join_all(claimed.iter().map(|(message, failures)| async {
                let post = formats::post(&channel, message, &self.config);
                let (attempt, verdict) = attempt(&http, &guard, &channel, post).await;
                self.settle(&channel, message, *failures, attempt, verdict).await
            }))
            .await?;
            stop.run_until_cancelled(tokio::time::sleep(replies::pace(channel.kind))).await;
            client = Some((channel.url, http));
        }
        Ok(())
    }

    /// Each message, with how often it has failed.
    async fn claim(&self, channel: &Settings) -> Result<Vec<(Outgoing, i64)>> {
        let due = "status = 'pending' and next_attempt_at <= $2";
        let claim = sql(format!("update messages set next_attempt_at = $3 where {due} and id"))
            .among_rows(&format!(
                "select id from messages where channel_id = $1 and {due} order by next_attempt_at, id limit $4"
            ))
            .then(" returning event_key, data, failures, id, event_type, created_at, is_sample");
        let at_once = if channel.kind == ChannelKind::Http { HTTP_AT_ONCE } else { 1 };
        let mut tx = self.db.begin().await?;
        let claim = claim.bind_all(values![&channel.id, now(), now() + CLAIM, at_once]);
        let rows: Vec<(Option<String>, Option<String>, _, _)> = claim.all(&mut tx).await?;
        tx.commit().await?;
        let mut claimed = Vec::new();
        for (event_key, data, failures, (id, event_type, created_at, is_sample)) in rows {
            let data = match event_key {
                Some(key) => self.stored_event(&key).await?.map(|stored| json::decode(&stored.body).into_owned()),
                None => data,
            };
            claimed.push((
                Outgoing { id, event_type, created_at, is_sample, data: data.unwrap_or("null".into()) },
                failures,
            ));
        }
        claimed.sort_by(|a, b| a.0.id.cmp(&b.0.id));
        Ok(claimed)
    }

    async fn settle(
        &self,
        channel: &Settings,
        message: &Outgoing,
        failures: i64,
        attempt: Attempt,
        verdict: Verdict,
    ) -> Result<()> {
        let after = |wait: Duration| now() + wait.as_micros().try_into().unwrap_or(i64::MAX);
        let (status, next_attempt_at, not_before) = match &verdict {
            Verdict::Delivered => (MessageStatus::Success, None, None),
            Verdict::Gone(_) => (MessageStatus::Failed, None, None),
            Verdict::Failed { wait, .. } => {
                let step = self.config.retry_schedule.get(failures as usize).filter(|_| !message.is_sample);
                let step = step.map(|step| step.mul_f64(rand::random_range(1.0..1.2)).max(wait.unwrap_or_default()));
                (step.map_or(MessageStatus::Failed, |_| MessageStatus::Pending), step.map(after), wait.map(after))
            }
        };
        let mut tx = self.db.begin().await?;
        let still_there = sql("update messages set status = $2, next_attempt_at = $3, attempts = attempts + 1, failures = failures + $4 where id = $1")
            .bind_all(values![&message.id, status.as_str(), next_attempt_at, attempt.error.is_some()])
            .run(&mut tx)
            .await?;
        if still_there == 0 {
            return Ok(());
        }
        let Attempt { attempted_at, http_status, response_body, error, millis } = &attempt;
        sql("insert into attempts (message_id, attempted_at, http_status, response_body, error, millis) values ($1, $2, $3, $4, $5, $6)")
            .bind_all(values![&message.id, *attempted_at, *http_status, response_body, error, *millis])
            .run(&mut tx)
            .await?;
        if let Some(not_before) = not_before {
            sql("update channels set not_before = $2 where id = $1")
                .bind(&channel.id)
                .bind(not_before)
                .run(&mut tx)
                .await?;
        }
        tx.commit().await?;
        metrics::counter!("paidup_channel_attempts_total", "outcome" => if error.is_some() { "failure" } else { "success" }).increment(1);

        if let Verdict::Gone(why) = &verdict {
            let disable =
                sql("update channels set enabled = 0, disabled_reason = $2 where id = $1").bind(&channel.id).bind(why);
            self.commit_channels(state::begin_locked(&self.db, 0).await?.0, disable).await?;
        }
        // Whoever sends a sample is watching already.
        if let Some(why) = error.as_ref().filter(|_| !message.is_sample) {
            let (cause, path) = (format!("{}: {why}", channel.label()), format!("{}/{}", paths::CHANNELS, channel.id));
            self.alert(Alert::ChannelFailing, &channel.id, &cause, &path).await?;
        }
        Ok(())
    }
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
            let shown = clip(&channel.scrub(&body), 1000).to_owned();
            (replies::verdict(channel.kind, status, wait, &body), Some(status), Some(shown))
        }
        Err(why) => (Verdict::Failed { why: channel.scrub(&why), wait: None }, None, None),
    };
    let error = match &verdict {
        Verdict::Delivered => None,
        Verdict::Failed { why, .. } | Verdict::Gone(why) => Some(why.clone()),
    };
    (Attempt { attempted_at, http_status, response_body, error, millis: started.elapsed().as_millis() as i64 }, verdict)
}
