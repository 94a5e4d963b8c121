use wire::{ChannelChange, ChannelKind, Environment, NewChannel, TestMessage};

use super::{Answer, Order, done};
use crate::{
    routes,
    screen::{Outcome, Secret},
};

impl Order<'_> {
    pub(super) async fn add_channel(&self) -> Answer {
        let form = self.form;
        let channel = NewChannel {
            kind: form.choice("kind", ChannelKind::parse)?,
            url: form.text("url"),
            events: form.list("events"),
            name: form.optional("name"),
            environment: Some(form.choice("environment", Environment::parse)?),
            chat_id: form.optional("chat_id"),
            secret: form.optional("secret"),
        };
        let Some(value) = self.engine.add_channel(self.by, channel).await?.secret else {
            return done("Added the channel. Open it to send a test message.");
        };
        let usage = "Your app verifies each message with it, using any Standard Webhooks library.".to_owned();
        Ok(Outcome::Reveal(Secret { title: "The channel's signing secret".to_owned(), usage, value }))
    }

    pub(super) async fn edit_channel(&self) -> Answer {
        let form = self.form;
        let change = ChannelChange {
            name: Some(form.text("name")),
            url: form.optional("url"),
            events: Some(form.list("events")),
            environment: Some(form.choice("environment", Environment::parse)?),
            chat_id: form.optional("chat_id"),
            secret: form.optional("secret"),
            enabled: None,
        };
        self.engine.change_channel(self.by, &self.subject(), change).await?;
        done("Saved the channel.")
    }

    pub(super) async fn switch_channel(&self, enabled: bool) -> Answer {
        let change = ChannelChange { enabled: Some(enabled), ..ChannelChange::default() };
        self.engine.change_channel(self.by, &self.subject(), change).await?;
        done(if enabled { "Resumed the channel." } else { "Paused the channel." })
    }

    pub(super) async fn delete_channel(&self) -> Answer {
        if !self.is_confirmed() {
            let effect = "Its history goes with it, and messages that are still waiting are never sent.";
            return self.warn("Delete this channel?".to_owned(), effect, "Delete");
        }
        self.engine.delete_channel(self.by, &self.subject()).await?;
        done("Deleted the channel.")
    }

    pub(super) async fn test_channel(&self) -> Answer {
        let sample = TestMessage { event_type: self.form.optional("type") };
        self.engine.test_channel(self.by, &self.subject(), sample).await?;
        done("Queued a test message.")
    }

    /// The subject is the message; the channel is that of the page.
    pub(super) async fn resend(&self) -> Answer {
        let channel = routes::split(self.address).0.trim_end_matches('/').rsplit('/').next().unwrap_or_default();
        self.engine.resend(self.by, channel, &self.subject()).await?;
        done("Queued the message again.")
    }
}
