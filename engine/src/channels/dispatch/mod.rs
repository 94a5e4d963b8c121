//! Sending. Each channel has a task of its own, so a slow one delays no other.

mod content;
mod formats;
mod replies;
mod routing;
mod sender;

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

use billing::{SECOND, Time};
use formats::Outgoing;
use futures_util::future::join_all;
use providers::json;
use replies::Verdict;
use sender::Sender;
use store::{
    Db, channels,
    channels::{Settings, messages, messages::Claimed},
    ledger,
};
use tokio::{sync::OnceCell, task::JoinHandle};
use tokio_util::{sync::CancellationToken, task::TaskTracker};
use wire::{Alert, Attempt, ChannelKind, MessageStatus, paths};

use crate::{Config, Error, Result, alerts, loader::Loader, now};

/// How long a message is claimed for. An attempt ends well before that.
const CLAIM: i64 = 25 * SECOND;
const HTTP_AT_ONCE: u32 = 8;
/// A Telegram group moves once. A receiver that keeps saying so is failing.
const MAX_MOVES: i64 = 2;
/// How many attempts a message gets beyond its schedule when the last was cut off, as by a crash.
const EXTRA_ATTEMPTS: i64 = 3;

const ROUTING: &str = "routing";

pub(crate) struct Dispatcher {
    db: Db,
    config: Arc<Config>,
    loader: Arc<Loader>,
    /// Made when the first message is due.
    sender: OnceCell<Sender>,
    tasks: TaskTracker,
    /// What this node has a task for: channels by their ids, and [`ROUTING`].
    running: Mutex<HashMap<String, JoinHandle<()>>>,
    stop: CancellationToken,
}

impl Dispatcher {
    pub fn new(loader: Arc<Loader>, stop: CancellationToken) -> Arc<Self> {
        Arc::new(Self {
            db: loader.db.clone(),
            config: loader.config.clone(),
            loader,
            sender: OnceCell::new(),
            tasks: TaskTracker::new(),
            running: Mutex::default(),
            stop,
        })
    }

    pub async fn send_due(self: &Arc<Self>) -> Result<()> {
        for id in channels::with_work(&self.db).await? {
            let this = self.clone();
            self.spawn_unless_running(id.clone(), async move { this.drain(&id).await });
        }
        let this = self.clone();
        self.spawn_unless_running(ROUTING.into(), async move { routing::route_due(&this.loader, &this.stop).await });
        Ok(())
    }

    /// Returns once the messages that are being sent are settled.
    pub async fn finish(&self) {
        self.tasks.close();
        self.tasks.wait().await;
    }

    fn spawn_unless_running(&self, name: String, work: impl Future<Output = Result<()>> + Send + 'static) {
        let mut running = self.running.lock().unwrap_or_else(PoisonError::into_inner);
        running.retain(|_, task| !task.is_finished());
        running.entry(name.clone()).or_insert_with(|| {
            self.tasks.spawn(async move {
                if let Err(error) = work.await {
                    tracing::warn!(task = name, %error, "sending stopped, and will be tried again");
                }
            })
        });
    }

    async fn drain(&self, id: &str) -> Result<()> {
        let sender = self.sender.get_or_try_init(|| Sender::new(self.config.channel_allow.clone())).await?;
        while !self.stop.is_cancelled() {
            // Read each time, so that a pause or a new URL holds at once.
            let Some(channel) = channels::ready(&self.db, id).await? else { break };
            let claimed = self.claim(&channel).await?;
            if claimed.is_empty() {
                break;
            }
            // One that fails must not cut off the others, which would then be sent again.
            let outcomes = join_all(claimed.iter().map(|message| self.deliver(sender, &channel, message))).await;
            outcomes.into_iter().collect::<Result<()>>()?;
            self.stop.run_until_cancelled(tokio::time::sleep(replies::min_interval(channel.kind))).await;
        }
        Ok(())
    }

    async fn claim(&self, channel: &Settings) -> Result<Vec<Claimed>> {
        let at_once = if channel.kind == ChannelKind::Http { HTTP_AT_ONCE } else { 1 };
        let (mut tx, interval) = (self.db.begin().await?, replies::min_interval(channel.kind));
        if !interval.is_zero() && !channels::reserve_send(&mut tx, &channel.id, after(interval)).await? {
            return Ok(Vec::new());
        }
        let mut claimed = messages::claim(&mut tx, &channel.id, at_once, now() + CLAIM).await?;
        // With nothing to send, the reservation is rolled back.
        if !claimed.is_empty() {
            tx.commit().await?;
        }
        claimed.sort_by(|a, b| a.id.cmp(&b.id));
        Ok(claimed)
    }

    async fn deliver(&self, sender: &Sender, channel: &Settings, message: &Claimed) -> Result<()> {
        let unsent = |why: &str| {
            let attempt = Attempt {
                attempted_at: now(),
                http_status: None,
                response_body: None,
                error: Some(why.into()),
                millis: 0,
            };
            (attempt, Verdict::Failed { why: why.into(), wait: None })
        };
        let (attempt, verdict) = if message.earlier_attempts > self.config.retry_schedule.len() as i64 + EXTRA_ATTEMPTS
        {
            unsent("Its last attempts were all cut off, so it is not tried again. The process log may have the cause.")
        } else {
            match self.outgoing(message).await {
                Ok(outgoing) => sender.send(channel, formats::post(channel, &outgoing, &self.config)).await,
                Err(Error::Corrupt(_)) => {
                    unsent("Its event can't be read from the ledger. The process log has the cause.")
                }
                Err(error) => return Err(error),
            }
        };
        match self.record(channel, message, &attempt, &verdict).await {
            // The receiver's reply has characters that the database's encoding lacks.
            Err(Error::Unstorable) => {
                let escaped = |text: Option<String>| text.map(store::ascii_json);
                let attempt =
                    Attempt { response_body: escaped(attempt.response_body), error: escaped(attempt.error), ..attempt };
                self.record(channel, message, &attempt, &verdict).await
            }
            outcome => outcome,
        }
    }

    async fn outgoing(&self, message: &Claimed) -> Result<Outgoing> {
        let data = match &message.event_key {
            Some(key) => {
                let stored = ledger::get(&self.db, &self.config.providers, key).await?;
                stored.map(|stored| json::decode(&stored.body).into_owned())
            }
            None => message.data.clone(),
        };
        Ok(Outgoing {
            id: message.id.clone(),
            event_type: message.event_type.clone(),
            created_at: message.created_at,
            is_sample: message.is_sample,
            data: data.unwrap_or("null".into()),
        })
    }

    async fn record(&self, channel: &Settings, message: &Claimed, attempt: &Attempt, verdict: &Verdict) -> Result<()> {
        let by_schedule = |wait: Option<Duration>| {
            let step = self.config.retry_schedule.get(message.earlier_attempts as usize).filter(|_| !message.is_sample);
            let step = step.map(|step| step.mul_f64(rand::random_range(1.0..1.2)).max(wait.unwrap_or_default()));
            (step.map_or(MessageStatus::Failed, |_| MessageStatus::Pending), step.map(after), wait.map(after))
        };
        let follows_a_move = matches!(verdict, Verdict::Moved(_)) && message.earlier_attempts < MAX_MOVES;
        let (status, next_attempt_at, not_before) = match verdict {
            Verdict::Delivered => (MessageStatus::Success, None, None),
            Verdict::Gone(_) => (MessageStatus::Failed, None, None),
            Verdict::Moved(_) if follows_a_move => (MessageStatus::Pending, Some(now()), None),
            Verdict::Moved(_) => by_schedule(None),
            Verdict::Failed { wait, .. } => by_schedule(*wait),
        };

        if let Verdict::Gone(why) = verdict {
            let mut tx = self.db.lock().await?;
            channels::disable(&mut tx, &channel.id, why).await?;
            tx.commit().await?;
        }
        let mut tx = self.db.begin().await?;
        if !messages::record_attempt(&mut tx, &message.id, attempt, status, next_attempt_at).await? {
            return Ok(());
        }
        if let Some(not_before) = not_before {
            channels::hold_back(&mut tx, &channel.id, not_before).await?;
        }
        if let Verdict::Moved(chat_id) = verdict {
            channels::move_chat(&mut tx, channel, chat_id).await?;
        }
        tx.commit().await?;

        let outcome = if attempt.error.is_some() { "failure" } else { "success" };
        metrics::counter!("paidup_channel_attempts_total", "outcome" => outcome).increment(1);
        // Whoever sends a sample is watching already.
        if let Some(why) = attempt.error.as_ref().filter(|_| !message.is_sample && !follows_a_move) {
            let (cause, path) = (format!("{}: {why}", channel.label()), format!("{}/{}", paths::CHANNELS, channel.id));
            alerts::send(&self.db, &self.config, Alert::ChannelFailing, &channel.id, &cause, &path).await?;
        }
        Ok(())
    }
}

fn after(wait: Duration) -> Time {
    now() + wait.as_micros().try_into().unwrap_or(i64::MAX)
}
