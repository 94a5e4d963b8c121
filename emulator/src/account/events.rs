//! The feed of events, and which of them are still to be sent as webhooks.

use chrono::SecondsFormat;
use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::Account;
use crate::Time;

/// Paddle keeps 90 days, which one move of the clock could outrun. A count lets a sync find what was dropped.
const KEPT_EVENTS: usize = 20_000;

/// Those that the emulator sends.
#[rustfmt::skip]
pub const EVENT_TYPES: [&str; 29] = [
    "address.created", "adjustment.created", "adjustment.updated", "business.created", "business.updated",
    "customer.created", "customer.updated",
    "discount.created", "discount.updated", "price.created", "price.updated", "product.created",
    "subscription.activated", "subscription.canceled", "subscription.created", "subscription.past_due",
    "subscription.paused", "subscription.resumed", "subscription.trialing", "subscription.updated",
    "transaction.billed", "transaction.canceled", "transaction.completed", "transaction.created", "transaction.paid",
    "transaction.past_due", "transaction.payment_failed", "transaction.ready", "transaction.updated",
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Delivery {
    /// Each customer's in order.
    #[default]
    Normal,
    Shuffled,
    Duplicated,
    Dropped,
    /// Until the mode changes.
    Held,
}

#[derive(Serialize, Deserialize)]
pub struct Event {
    pub id: String,
    pub event_type: String,
    pub occurred_at: Time,
    pub customer_id: Option<String>,
    /// JSON, kept as text because that takes a tenth of the memory.
    data: String,
}

#[derive(Clone)]
pub struct Webhook {
    pub event_id: String,
    pub customer_id: Option<String>,
    pub occurred_at: Time,
    pub body: String,
}

impl Event {
    /// Always with six decimals, as handlers order events by comparing this text.
    fn instant(&self) -> String {
        self.occurred_at.to_rfc3339_opts(SecondsFormat::Micros, true)
    }

    pub fn view(&self) -> Value {
        let data: Value = serde_json::from_str(&self.data).unwrap_or_default();
        json!({ "event_id": self.id, "event_type": self.event_type, "occurred_at": self.instant(), "data": data })
    }

    pub fn webhook(&self) -> Webhook {
        let Self { id, event_type, occurred_at, data, .. } = self;
        let head = format!(r#""event_id":"{id}","event_type":"{event_type}","occurred_at":{}"#, json!(self.instant()));
        let body = format!(r#"{{{head},"notification_id":"{}","data":{data}}}"#, id.replacen("evt", "ntf", 1));
        Webhook { event_id: id.clone(), customer_id: self.customer_id.clone(), occurred_at: *occurred_at, body }
    }
}

impl Account {
    /// Events that one change causes share their instant, as they can in Paddle.
    pub(super) fn emit(&mut self, event_types: &[&str], customer_id: Option<&str>, data: &Value) {
        let (occurred_at, data) = (self.now, data.to_string());
        for event_type in event_types {
            let id = self.new_id("evt");
            if self.settings.delivery == Delivery::Dropped {
                self.settings.dropped += 1;
            } else {
                self.outbox.put(id.clone(), ());
                self.unsent.push(id.clone());
            }
            let (event_type, customer_id) = (event_type.to_string(), customer_id.map(str::to_owned));
            self.events.put(id.clone(), Event { id, event_type, occurred_at, customer_id, data: data.clone() });
        }
        let excess = self.events.all().len().saturating_sub(KEPT_EVENTS);
        let oldest = self.events.ids().take(excess).take_while(|id| self.outbox.find(id).is_none());
        oldest.cloned().collect::<Vec<_>>().iter().for_each(|id| self.events.remove(id));
    }

    pub fn delivery(&self) -> Delivery {
        self.settings.delivery
    }

    pub fn set_delivery(&mut self, delivery: Delivery) {
        self.settings.delivery = delivery;
    }

    pub fn dropped_webhooks(&self) -> u64 {
        self.settings.dropped
    }

    pub fn held_webhooks(&self) -> usize {
        self.unsent.len()
    }

    /// Those that are due, in the order in which to send them. Each stays in the outbox until [`Self::mark_delivered`].
    pub fn take_webhooks(&mut self) -> Vec<Webhook> {
        let mut ids = match self.settings.delivery {
            Delivery::Held => return Vec::new(),
            _ => std::mem::take(&mut self.unsent),
        };
        match self.settings.delivery {
            Delivery::Shuffled => ids.shuffle(&mut rand::rng()),
            Delivery::Duplicated => ids.extend_from_within(..),
            _ => {}
        }
        ids.iter().filter_map(|id| self.events.find(id)).map(Event::webhook).collect()
    }

    pub fn mark_delivered(&mut self, event_id: &str) {
        self.outbox.remove(event_id);
    }
}
