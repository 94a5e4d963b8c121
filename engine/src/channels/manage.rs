//! Adding, changing and removing channels.

use serde_json::{Value, json};
use store::{
    auth::audit,
    channels,
    channels::{Settings, attempts, messages},
    new_id,
};
use wire::{Channel, ChannelChange, ChannelKind, CreatedChannel, Environment, NewChannel};

use super::{
    Channels,
    checks::{check_settings, checked_events, checked_url, new_secret},
};
use crate::{Error, Result, audit_detail, auth::Caller, now, text};

const OLD_SECRET_SIGNS_FOR: i64 = billing::DAY;

impl Channels {
    pub async fn list(&self) -> Result<Vec<Channel>> {
        Ok(channels::list(&self.db, None).await?)
    }

    pub async fn get(&self, id: &str) -> Result<Channel> {
        channels::list(&self.db, Some(id)).await?.pop().ok_or_else(|| Error::no_such("channel"))
    }

    pub async fn add(&self, by: &Caller, new: NewChannel) -> Result<CreatedChannel> {
        let is_http = new.kind == ChannelKind::Http;
        // The emulator has only test traffic, so any other channel would hear nothing.
        let usual_environment = if self.config.emulator { Environment::Test } else { Environment::Prod };
        let settings = Settings {
            id: new_id(),
            name: text::optional("name", new.name.as_deref())?,
            kind: new.kind,
            events: checked_events(&new.events, &self.config.providers)?,
            url: checked_url(&new.url, &self.config.channel_allow).await?,
            environment: new.environment.unwrap_or(usual_environment),
            app_key: text::optional("app_key", new.app_key.as_deref())?,
            chat_id: text::optional("chat_id", new.chat_id.as_deref())?,
            secret: text::optional("secret", new.secret.as_deref())?.or_else(|| is_http.then(new_secret)),
            old_secret: None,
            enabled: true,
            disabled_reason: None,
            created_at: now(),
        };
        let mut tx = self.db.lock().await?;
        let detail = audit_detail::of_change(None, Some(audited(&settings)));
        audit::record(&mut tx, by.name(), "channel.add", &settings.label(), detail).await?;
        check_settings(&settings)?;
        channels::put(&mut tx, &settings).await?;
        tx.commit().await?;
        Ok(CreatedChannel { channel: self.get(&settings.id).await?, secret: settings.secret.filter(|_| is_http) })
    }

    pub async fn change(&self, by: &Caller, id: &str, change: ChannelChange) -> Result<Channel> {
        // A client that puts back what it read means no change.
        let before = Settings::load(&self.db, id).await?;
        let masked = before.masked_url();
        let url = match change.url.filter(|url| !url.trim().is_empty() && *url != masked) {
            Some(url) => Some(checked_url(&url, &self.config.channel_allow).await?),
            None => None,
        };
        if url.as_ref().is_some_and(|url| *url != before.url) {
            attempts::mask_stored(&self.db, id, &before.tokens()).await?;
        }
        let mut tx = self.db.lock().await?;
        let old = Settings::load(&mut tx, id).await?;
        let was = audited(&old);
        let replaced = |field, new: Option<String>, old| new.map_or(Ok(old), |new| text::optional(field, Some(&new)));
        let secret = replaced("secret", change.secret, old.secret.clone())?;
        let retired = old.secret.filter(|it| old.kind == ChannelKind::Http && Some(it) != secret.as_ref());
        let settings = Settings {
            name: replaced("name", change.name, old.name)?,
            url: url.unwrap_or(old.url),
            events: change
                .events
                .as_deref()
                .map_or(Ok(old.events), |events| checked_events(events, &self.config.providers))?,
            environment: change.environment.unwrap_or(old.environment),
            app_key: replaced("app_key", change.app_key, old.app_key)?,
            chat_id: replaced("chat_id", change.chat_id, old.chat_id)?,
            secret,
            old_secret: retired.map(|it| (it, now() + OLD_SECRET_SIGNS_FOR)).or(old.old_secret),
            enabled: change.enabled.unwrap_or(old.enabled),
            disabled_reason: old.disabled_reason.filter(|_| change.enabled != Some(true)),
            ..old
        };
        let switch = change.enabled.map(|enabled| if enabled { "enabled" } else { "paused" }.to_owned());
        let secrets = [("new URL", settings.url != before.url), ("new secret", settings.secret != before.secret)];
        let secrets = secrets.into_iter().filter(|(_, has_changed)| *has_changed).map(|(what, _)| what.to_owned());
        let parts =
            switch.into_iter().chain(audit_detail::of_change(Some(was), Some(audited(&settings)))).chain(secrets);
        let detail = parts.reduce(|all, next| format!("{all}; {next}"));
        audit::record(&mut tx, by.name(), "channel.change", &settings.label(), detail).await?;
        check_settings(&settings)?;
        channels::put(&mut tx, &settings).await?;
        tx.commit().await?;
        self.get(id).await
    }

    pub async fn delete(&self, by: &Caller, id: &str) -> Result<()> {
        let mut tx = self.db.lock().await?;
        let label = Settings::load(&mut tx, id).await?.label();
        audit::record(&mut tx, by.name(), "channel.delete", &label, None).await?;
        channels::delete(&mut tx, id).await?;
        tx.commit().await?;
        while messages::delete_of_channel(&self.db, id).await? > 0 {}
        Ok(())
    }
}

/// What of it may stand in the audit trail.
fn audited(it: &Settings) -> Value {
    json!({ "name": it.name, "events": it.events, "environment": it.environment, "app_key": it.app_key, "chat_id": it.chat_id })
}
