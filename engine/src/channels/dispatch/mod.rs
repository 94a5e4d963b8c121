//! Sending. Each channel has a task of its own, so a slow one delays no other.

mod formats;
mod replies;
mod routing;
mod sender;

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, PoisonError, Weak},
    time::Duration,
};

use billing::{SECOND, Time};
use formats::Outgoing;
use providers::json;
use replies::Verdict;
use sender::Sender;
use store::{
    Db, channels,
    channels::{Settings, messages, messages::Claimed},
    ledger,
};
use tokio::{
    sync::{OnceCell, OwnedSemaphorePermit, Semaphore},
    task::JoinHandle,
    time::sleep,
};
use tokio_util::{sync::CancellationToken, task::TaskTracker};
use wire::{Alert, Attempt, ChannelKind, MessageStatus, paths};

use super::content::Setting;
use crate::{Config, Error, Result, alerts, loader::Loader, now};

/// How long a message is claimed for. An attempt ends well before that.
const CLAIM: i64 = 25 * SECOND;
const HTTP_SLOTS: usize = 8;
/// How long a slot rests after an attempt that could not be recorded.
const AFTER_A_FAULT: Duration = Duration::from_secs(1);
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
    sender: OnceCell<Arc<Sender>>,
    tasks: TaskTracker,
    /// What this node has a task for: channels by their ids, and [`ROUTING`].
    running: Mutex<HashMap<String, JoinHandle<()>>>,
    /// By channel, for as long as one is in use. A message holds a slot while it is being sent.
    slots: Mutex<HashMap<String, Weak<Semaphore>>>,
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
            slots: Mutex::default(),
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

    /// Starts the next message as soon as a slot is free, until none is due. It doesn't wait for the last replies.
    async fn drain(self: &Arc<Self>, id: &str) -> Result<()> {
        let new_sender = async || Sender::new(self.config.channel_allow.clone()).await.map(Arc::new);
        let sender = self.sender.get_or_try_init(new_sender).await?;
        let Some(channel) = channels::ready(&self.db, id).await? else { return Ok(()) };
        let slots = self.slots_of(&channel);
        while let Some(Ok(first)) = self.stop.run_until_cancelled(slots.clone().acquire_owned()).await {
            // Read each time, so that a pause or a new URL holds at once.
            let Some(channel) = channels::ready(&self.db, id).await?.map(Arc::new) else { break };
            let claimed = self.claim(&channel, first).await?;
            if claimed.is_empty() {
                break;
            }
            for (message, slot) in claimed {
                let (this, sender, channel) = (self.clone(), sender.clone(), channel.clone());
                self.tasks.spawn(async move { this.send(&sender, &channel, &message, slot).await });
            }
        }
        Ok(())
    }

    fn slots_of(&self, channel: &Settings) -> Arc<Semaphore> {
        let mut all = self.slots.lock().unwrap_or_else(PoisonError::into_inner);
        all.retain(|_, slots| slots.strong_count() > 0);
        all.get(&channel.id).and_then(Weak::upgrade).unwrap_or_else(|| {
            let slots = Arc::new(Semaphore::new(if channel.kind == ChannelKind::Http { HTTP_SLOTS } else { 1 }));
            all.insert(channel.id.clone(), Arc::downgrade(&slots));
            slots
        })
    }

    /// A message for `first`, and one for each other slot that is free by the time the transaction begins.
    async fn claim(
        &self,
        channel: &Settings,
        first: OwnedSemaphorePermit,
    ) -> Result<Vec<(Claimed, OwnedSemaphorePermit)>> {
        let (mut tx, interval) = (self.db.begin().await?, replies::min_interval(channel.kind));
        if !interval.is_zero() && !channels::reserve_send(&mut tx, &channel.id, after(interval)).await? {
            return Ok(Vec::new());
        }
        let (slots, mut free) = (first.semaphore().clone(), vec![first]);
        free.extend(std::iter::from_fn(|| slots.clone().try_acquire_owned().ok()));
        let mut claimed = messages::claim(&mut tx, &channel.id, free.len(), now() + CLAIM).await?;
        // With nothing to send, the reservation is rolled back.
        if !claimed.is_empty() {
            tx.commit().await?;
        }
        claimed.sort_by(|a, b| a.id.cmp(&b.id));
        Ok(claimed.into_iter().zip(free).collect())
    }

    async fn send(&self, sender: &Sender, channel: &Settings, message: &Claimed, _slot: OwnedSemaphorePermit) {
        let mut rest = replies::min_interval(channel.kind);
        if let Err(error) = self.deliver(sender, channel, message).await {
            tracing::warn!(channel = channel.id, %error, "an attempt was cut off, and will be made again");
            rest = rest.max(AFTER_A_FAULT);
        }
        if !rest.is_zero() {
            self.stop.run_until_cancelled(sleep(rest)).await;
        }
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
                Ok(outgoing) => {
                    // Only a chat is told in words, and a sample's app is in no catalog.
                    let is_worded = channel.kind != ChannelKind::Http && !message.is_sample;
                    let setting = match is_worded {
                        true => Setting::load_for(&self.loader, &outgoing.event_type, &outgoing.data).await?,
                        false => Setting::default(),
                    };
                    sender.send(channel, formats::post(channel, &outgoing, &self.config, &setting)).await
                }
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
