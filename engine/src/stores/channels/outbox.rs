//! Messages are queued in the transaction that causes them, so a crash loses none.

use billing::Time;
use wire::{ACCESS_CHANGED, Environment};

use crate::{
    Result,
    context::Signals,
    db::{Conn, On, Rows, sql, values},
    new_id,
};

/// The channels that messages are queued for: paused ones too, but not those whose receiver is gone.
#[derive(Default)]
pub(crate) struct Listeners(Vec<(String, String, Environment)>);

impl Listeners {
    pub async fn load(on: impl Into<On<'_>>) -> Result<Self> {
        sql("select id, events, environment from channels where disabled_reason is null").all(on).await.map(Self)
    }

    /// With no environment, those of both.
    fn of(&self, event_type: &str, environment: Option<Environment>) -> impl Iterator<Item = &String> {
        let listening = self.0.iter().filter(move |(_, events, own)| {
            environment.is_none_or(|it| it == *own) && events.split(' ').any(|pattern| matches(pattern, event_type))
        });
        listening.map(|(id, ..)| id)
    }

    pub fn watch_access(&self) -> bool {
        self.of(ACCESS_CHANGED, None).next().is_some()
    }
}

pub(crate) fn matches(pattern: &str, event_type: &str) -> bool {
    pattern.strip_suffix('*').map_or(pattern == event_type, |prefix| event_type.starts_with(prefix))
}

pub(crate) struct Outbox<'a> {
    listeners: &'a Listeners,
    now: Time,
    messages: Rows,
    pending_access: Rows,
}

/// What a message is about.
#[derive(Clone, Copy)]
pub(crate) enum Payload<'a> {
    LedgerEvent(&'a str),
    Data(&'a str),
    Sample(&'a str),
}

/// Which workers have something to do once the transaction commits.
pub(crate) struct Queued {
    messages: bool,
    access: bool,
}

impl<'a> Outbox<'a> {
    pub fn new(listeners: &'a Listeners, now: Time) -> Self {
        let columns = "id, channel_id, event_type, event_key, data, is_sample, status, attempts, failures, next_attempt_at, created_at";
        let pending_access = Rows::new("access_pending", "seq, subject, quiet");
        Self { listeners, now, messages: Rows::new("messages", columns), pending_access }
    }

    pub fn event(&mut self, event_type: &str, environment: Environment, key: &str) {
        self.broadcast(event_type, Some(environment), Payload::LedgerEvent(key));
    }

    pub(crate) fn broadcast(&mut self, event_type: &str, environment: Option<Environment>, payload: Payload) {
        for channel_id in self.listeners.of(event_type, environment) {
            self.send(channel_id, event_type, payload);
        }
    }

    /// Gives the message's id.
    pub(crate) fn send(&mut self, channel_id: &str, event_type: &str, payload: Payload) -> String {
        let (key, data) = match payload {
            Payload::LedgerEvent(key) => (Some(key), None),
            Payload::Data(data) | Payload::Sample(data) => (None, Some(data)),
        };
        let (id, is_sample, now) = (new_id(), matches!(payload, Payload::Sample(_)), self.now);
        self.messages
            .push(values![&id, channel_id, event_type, key, data, is_sample, "pending", 0_i64, 0_i64, now, now]);
        id
    }

    /// Notes that `subject`'s access may have changed. `seq` is a log number that this transaction reserved.
    pub fn watch_access(&mut self, seq: i64, subject: i64, quiet: bool) {
        if self.listeners.watch_access() {
            self.pending_access.push(values![seq, subject, quiet]);
        }
    }

    pub async fn save(mut self, tx: &mut Conn) -> Result<Queued> {
        let queued = Queued { messages: !self.messages.is_empty(), access: !self.pending_access.is_empty() };
        self.messages.insert(tx, "").await?;
        self.pending_access.insert(tx, "").await?;
        Ok(queued)
    }
}

impl Queued {
    pub fn wake(self, signals: &Signals) {
        if self.messages {
            signals.outbox.notify_one();
        }
        if self.access {
            signals.access.notify_one();
        }
    }
}
