//! A channel's history, and messages sent by hand.

use wire::{MessagePage, Queued, TestMessage};

use crate::{
    Engine, Error, Result, now,
    projections::dispatch::content,
    stores::{
        auth::{Caller, audit},
        channels::{Listeners, Outbox, Payload, Settings, messages},
    },
    text,
};

impl Engine {
    pub async fn messages(&self, channel_id: &str, page: u32) -> Result<MessagePage> {
        Settings::load(&self.db, channel_id).await?;
        messages::page(&self.db, channel_id, page).await
    }

    /// Queues a sample of the given type, or else of the first that the channel takes. It is tried once.
    pub async fn test_channel(&self, by: &Caller, channel_id: &str, test: TestMessage) -> Result<Queued> {
        let channel = self.sending_channel(channel_id).await?;
        let asked = text::optional("type", test.event_type.as_deref())?;
        let pattern = asked.as_ref().or(channel.events.first()).map_or("*", String::as_str);
        let (event_type, data) = content::sample(pattern, &self.config).ok_or_else(|| {
            Error::invalid("type must be an event's name, such as subscription.created or access.changed.")
        })?;
        let listeners = Listeners::default();
        let mut outbox = Outbox::new(&listeners, now());
        let id = outbox.send(channel_id, &event_type, Payload::Sample(&data.to_string()));
        let mut tx = self.db.begin().await?;
        let queued = outbox.save(&mut tx).await?;
        audit::record(&mut tx, by, "channel.test", &channel.label(), Some(event_type)).await?;
        tx.commit().await?;
        queued.wake(&self.signals);
        Ok(Queued { id })
    }

    /// Sends a message again under the same id, with a fresh schedule.
    pub async fn resend(&self, by: &Caller, channel_id: &str, message_id: &str) -> Result<Queued> {
        let channel = self.sending_channel(channel_id).await?;
        let mut tx = self.db.begin().await?;
        messages::requeue(&mut tx, channel_id, message_id).await?;
        audit::record(&mut tx, by, "channel.resend", &channel.label(), Some(message_id.to_owned())).await?;
        tx.commit().await?;
        self.signals.outbox.notify_one();
        Ok(Queued { id: message_id.to_owned() })
    }

    async fn sending_channel(&self, id: &str) -> Result<Settings> {
        let channel = Settings::load(&self.db, id).await?;
        if channel.enabled {
            Ok(channel)
        } else {
            Err(Error::Conflict("The channel is paused or disabled. Enable it first.".into()))
        }
    }
}
