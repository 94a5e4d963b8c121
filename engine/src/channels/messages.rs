//! A channel's history, and messages sent by hand.

use store::{
    Db,
    auth::audit,
    channels::{self, Listeners, Outbox, Settings, messages},
};
use wire::{ChannelRecovery, MessagePage, Queued, QueuedCount, TestMessage};

use super::{
    Channels,
    samples::{self, Sample},
};
use crate::{Error, Result, auth::Caller, now, text};

impl Channels {
    pub async fn messages(&self, channel_id: &str, page: u32) -> Result<MessagePage> {
        Ok(messages::page(&self.db, &Settings::load(&self.db, channel_id).await?, page).await?)
    }

    /// Queues a sample of the given type, or else of one that the channel takes. It is tried once.
    pub async fn test(&self, by: &Caller, channel_id: &str, test: TestMessage) -> Result<Queued> {
        let channel = sending_channel(&self.db, channel_id).await?;
        Ok(Queued { id: self.queue_samples(by, &[channel], test).await?.pop().unwrap_or_default() })
    }

    /// As [`Self::test`], for each one that is enabled.
    pub async fn test_all(&self, by: &Caller, test: TestMessage) -> Result<QueuedCount> {
        let ids = self.queue_samples(by, &channels::enabled(&self.db).await?, test).await?;
        Ok(QueuedCount { queued: ids.len() as u64 })
    }

    async fn queue_samples(&self, by: &Caller, channels: &[Settings], test: TestMessage) -> Result<Vec<String>> {
        let asked = text::optional("type", test.event_type.as_deref())?;
        let unknown =
            || Error::invalid("type must be an event's name, such as subscription.created or access.changed.");
        let samples =
            channels.iter().map(|it| samples::for_channel(it, asked.as_deref(), &self.config).ok_or_else(unknown));
        let samples = samples.collect::<Result<Vec<_>>>()?;
        let listeners = Listeners::default();
        let (mut outbox, mut ids) = (Outbox::new(&listeners, now()), Vec::new());
        let mut tx = self.db.lock().await?;
        for (channel, Sample { event_type, data }) in channels.iter().zip(samples) {
            ids.push(outbox.sample(&channel.id, &event_type, &data.to_string()));
            audit::record(&mut tx, by.name(), "channel.test", &channel.label(), Some(event_type)).await?;
        }
        outbox.save(&mut tx).await?;
        tx.commit().await?;
        Ok(ids)
    }

    /// Sends what failed since a time, and what the channel missed since then while it was disabled.
    pub async fn recover(&self, by: &Caller, id: &str, recovery: ChannelRecovery) -> Result<QueuedCount> {
        let (channel, since) = (sending_channel(&self.db, id).await?, recovery.since);
        audit::record(&self.db, by.name(), "channel.recover", &channel.label(), Some(format!("since {since}"))).await?;
        let queued = messages::recover(&self.db, id, since).await?;
        Ok(QueuedCount { queued })
    }

    /// Sends a message again under the same id, with a fresh schedule.
    pub async fn resend(&self, by: &Caller, channel_id: &str, message_id: &str) -> Result<Queued> {
        let channel = sending_channel(&self.db, channel_id).await?;
        let mut tx = self.db.lock().await?;
        messages::requeue(&mut tx, channel_id, message_id).await?;
        audit::record(&mut tx, by.name(), "channel.resend", &channel.label(), Some(message_id.to_owned())).await?;
        tx.commit().await?;
        Ok(Queued { id: message_id.to_owned() })
    }
}

pub(crate) async fn sending_channel(db: &Db, id: &str) -> Result<Settings> {
    let channel = Settings::load(db, id).await?;
    if channel.enabled {
        Ok(channel)
    } else {
        Err(Error::Conflict("The channel is paused or disabled. Enable it first.".into()))
    }
}
