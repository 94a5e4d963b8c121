//! Messages are queued in the transaction that causes them, so a crash loses none.

use billing::Time;
use wire::{ACCESS_CHANGED, Alert, ChannelKind, Environment, TRIAL_ENDING, event_matches};

use crate::{
    Result, WriteTx,
    db::{On, Rows, sql, values},
    new_id,
};

/// The channels that messages are queued for, which is all of them.
#[derive(Default)]
pub struct Listeners(Vec<Listener>);

pub struct Listener {
    /// Set if it hears of that app alone.
    pub app_key: Option<String>,
    pub id: String,
    pub kind: ChannelKind,
    events: String,
    environment: Environment,
    /// Its receiver is gone, so its messages wait for a recovery. A paused channel's only wait for it to resume.
    is_disabled: bool,
}

impl Listener {
    fn takes(&self, event_type: &str) -> bool {
        let mut patterns = self.events.split(' ').filter(|pattern| event_matches(pattern, event_type));
        // An alert is about the whole installation, so one app's channel has to ask for it by name.
        patterns.any(|pattern| pattern != "*" || self.app_key.is_none() || Alert::parse(event_type).is_none())
    }
}

impl Listeners {
    pub async fn load(on: impl Into<On<'_>>) -> Result<Self> {
        let select = sql("select app_key, id, kind, events, environment, disabled_reason from channels");
        let rows = select.all::<(_, _, _, _, _, Option<String>)>(on).await?.into_iter();
        let listeners = rows.map(|(app_key, id, kind, events, environment, disabled_reason)| Listener {
            app_key,
            id,
            kind,
            events,
            environment,
            is_disabled: disabled_reason.is_some(),
        });
        Ok(Self(listeners.collect()))
    }

    /// With no environment, those of both.
    pub fn of(&self, event_type: &str, environment: Option<Environment>) -> impl Iterator<Item = &Listener> {
        self.0.iter().filter(move |it| environment.is_none_or(|own| own == it.environment) && it.takes(event_type))
    }

    /// Those that want `access.changed`.
    pub fn of_access(&self, environment: Environment) -> impl Iterator<Item = &Listener> {
        self.of(ACCESS_CHANGED, Some(environment))
    }

    pub fn watch_access(&self) -> bool {
        self.of(ACCESS_CHANGED, None).next().is_some()
    }

    /// Whether any takes a message that the clock alone can cause.
    pub fn watch_the_clock(&self) -> bool {
        self.watch_access() || self.of(TRIAL_ENDING, None).next().is_some()
    }
}

/// Which of a channel's due messages goes first. The numbers are stored.
#[derive(Clone, Copy)]
pub enum Priority {
    /// Someone is waiting for it: a buyer, or the operator.
    High = 0,
    Normal = 1,
    /// One of very many, such as copies of events and the messages of a sweep or an import.
    Bulk = 2,
}

impl Priority {
    pub(super) const ALL: [Self; 3] = [Self::High, Self::Normal, Self::Bulk];
}

pub struct Outbox<'a> {
    listeners: &'a Listeners,
    now: Time,
    messages: Rows,
}

/// What a message is about.
#[derive(Clone, Copy)]
pub enum Payload<'a> {
    LedgerEvent(&'a str),
    Data(&'a str),
    Sample(&'a str),
}

impl<'a> Outbox<'a> {
    pub fn new(listeners: &'a Listeners, now: Time) -> Self {
        let columns = "id, channel_id, event_type, event_key, data, is_sample, status, attempts, failures, next_attempt_at, created_at, priority";
        Self { listeners, now, messages: Rows::new("messages", columns) }
    }

    pub fn event(&mut self, event_type: &str, environment: Environment, key: &str) {
        self.broadcast(event_type, Some(environment), Payload::LedgerEvent(key));
    }

    pub fn broadcast(&mut self, event_type: &str, environment: Option<Environment>, payload: Payload) {
        let priority = if matches!(payload, Payload::LedgerEvent(_)) { Priority::Bulk } else { Priority::High };
        for listener in self.listeners.of(event_type, environment) {
            self.queue_for(listener, event_type, payload, priority);
        }
    }

    /// `data` is JSON, narrowed already if the listener has an app.
    pub fn access_changed(&mut self, listener: &Listener, data: &str, priority: Priority) {
        self.queue_for(listener, ACCESS_CHANGED, Payload::Data(data), priority);
    }

    pub fn trial_ending(&mut self, listener: &Listener, data: &str) {
        self.queue_for(listener, TRIAL_ENDING, Payload::Data(data), Priority::Normal);
    }

    /// Gives the message's id.
    pub fn sample(&mut self, channel_id: &str, event_type: &str, data: &str) -> String {
        self.push(channel_id, event_type, Payload::Sample(data), "pending", Priority::High)
    }

    fn queue_for(&mut self, listener: &Listener, event_type: &str, payload: Payload, priority: Priority) {
        let status = match payload {
            // Finding an event's app takes its account, which the writer has no time to load.
            Payload::LedgerEvent(_) if listener.app_key.is_some() => "unrouted",
            _ if listener.is_disabled => "missed",
            _ => "pending",
        };
        self.push(&listener.id, event_type, payload, status, priority);
    }

    fn push(
        &mut self,
        channel_id: &str,
        event_type: &str,
        payload: Payload,
        status: &str,
        priority: Priority,
    ) -> String {
        let (key, data) = match payload {
            Payload::LedgerEvent(key) => (Some(key), None),
            Payload::Data(data) | Payload::Sample(data) => (None, Some(data)),
        };
        let (id, is_sample, now) = (new_id(), matches!(payload, Payload::Sample(_)), self.now);
        let (attempts, failures) = (0_i64, 0_i64);
        let content = values![&id, channel_id, event_type, key, data, is_sample];
        self.messages.push(content.into_iter().chain(values![status, attempts, failures, now, now, priority as i64]));
        id
    }

    pub async fn save(mut self, tx: &mut WriteTx) -> Result<()> {
        tx.changed.outbox |= !self.messages.is_empty();
        self.messages.insert(tx, "").await
    }
}
