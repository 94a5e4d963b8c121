//! Adding, changing and removing channels.

use wire::{Channel, ChannelChange, ChannelKind, CreatedChannel, Environment, NewChannel};

use super::{
    Listeners, review_all_access,
    settings::{COLUMNS, Settings, checked_events, checked_url, new_secret},
};
use crate::{
    Caller, Engine, Error, Result,
    db::{Conn, Query, sql, values},
    new_id, now,
    people::audit,
    state, text,
};

impl Engine {
    pub async fn channels(&self) -> Result<Vec<Channel>> {
        self.read_channels(None).await
    }

    pub async fn channel(&self, id: &str) -> Result<Channel> {
        self.read_channels(Some(id)).await?.pop().ok_or_else(|| Error::no_such("channel"))
    }

    async fn read_channels(&self, id: Option<&str>) -> Result<Vec<Channel>> {
        let count =
            |status| format!("(select count(*) from messages where channel_id = channels.id and status = '{status}')");
        let query = sql(format!("select {COLUMNS}, {}, {} from channels", count("pending"), count("failed")));
        let rows: Vec<(Settings, i64, i64)> =
            query.then_if(" where id = ?", id).then(" order by id").all(&self.db).await?;
        let channels = rows.into_iter().map(|(it, pending, failed)| {
            let url = it.masked_url();
            let Settings { id, name, kind, events, environment, chat_id, enabled, disabled_reason, created_at, .. } =
                it;
            Channel {
                id,
                name,
                kind,
                url,
                events,
                environment,
                chat_id,
                enabled,
                disabled_reason,
                created_at,
                pending,
                failed,
            }
        });
        Ok(channels.collect())
    }

    pub async fn add_channel(&self, by: &Caller, new: NewChannel) -> Result<CreatedChannel> {
        let is_http = new.kind == ChannelKind::Http;
        let settings = Settings {
            id: new_id(),
            name: text::optional("name", new.name.as_deref())?,
            kind: new.kind,
            events: checked_events(&new.events)?,
            url: checked_url(&new.url, &self.config.channel_allow).await?,
            environment: new.environment.unwrap_or(Environment::Prod),
            chat_id: text::optional("chat_id", new.chat_id.as_deref())?,
            secret: text::optional("secret", new.secret.as_deref())?.or_else(|| is_http.then(new_secret)),
            enabled: true,
            disabled_reason: None,
            created_at: now(),
        };
        let (mut tx, _) = state::begin_locked(&self.db, 0).await?;
        audit::record(&mut tx, by, "channel.add", &settings.label(), None).await?;
        self.commit_channels(tx, upsert(&settings)?).await?;
        Ok(CreatedChannel { channel: self.channel(&settings.id).await?, secret: settings.secret.filter(|_| is_http) })
    }

    pub async fn change_channel(&self, by: &Caller, id: &str, change: ChannelChange) -> Result<Channel> {
        // A client that puts back what it read means no change.
        let masked = Settings::load(&self.db, id).await?.masked_url();
        let url = match change.url.filter(|url| !url.trim().is_empty() && *url != masked) {
            Some(url) => Some(checked_url(&url, &self.config.channel_allow).await?),
            None => None,
        };
        let (mut tx, _) = state::begin_locked(&self.db, 0).await?;
        let old = Settings::load(&mut tx, id).await?;
        let replaced = |field, new: Option<String>, old| new.map_or(Ok(old), |new| text::optional(field, Some(&new)));
        let settings = Settings {
            name: replaced("name", change.name, old.name)?,
            url: url.unwrap_or(old.url),
            events: change.events.as_deref().map_or(Ok(old.events), checked_events)?,
            environment: change.environment.unwrap_or(old.environment),
            chat_id: replaced("chat_id", change.chat_id, old.chat_id)?,
            secret: replaced("secret", change.secret, old.secret)?,
            enabled: change.enabled.unwrap_or(old.enabled),
            disabled_reason: old.disabled_reason.filter(|_| change.enabled != Some(true)),
            ..old
        };
        let detail = change.enabled.map(|enabled| if enabled { "enabled" } else { "paused" }.to_owned());
        audit::record(&mut tx, by, "channel.change", &settings.label(), detail).await?;
        self.commit_channels(tx, upsert(&settings)?).await?;
        self.channel(id).await
    }

    pub async fn delete_channel(&self, by: &Caller, id: &str) -> Result<()> {
        let (mut tx, _) = state::begin_locked(&self.db, 0).await?;
        let label = Settings::load(&mut tx, id).await?.label();
        audit::record(&mut tx, by, "channel.delete", &label, None).await?;
        self.commit_channels(tx, sql("delete from channels where id = $1").bind(id)).await?;
        while self.delete_messages(sql("select id from messages where channel_id = $1").bind(id)).await? > 0 {}
        Ok(())
    }

    /// Makes a change to `channels` known to every node's writer. `tx` must hold the counters' lock.
    pub(super) async fn commit_channels(&self, mut tx: Conn, change: Query) -> Result<()> {
        let watched_access = Listeners::load(&mut tx).await?.watch_access();
        change.run(&mut tx).await?;
        sql("update counters set channels_version = channels_version + 1").run(&mut tx).await?;
        if Listeners::load(&mut tx).await?.watch_access() != watched_access {
            review_all_access(&mut tx).await?;
        }
        tx.commit().await?;
        self.signals.outbox.notify_one();
        self.signals.access.notify_one();
        Ok(())
    }
}

fn upsert(it: &Settings) -> Result<Query> {
    it.check()?;
    let query = sql(format!(
        "insert into channels ({COLUMNS}, not_before) values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, 0)
         on conflict (id) do update set name = $2, url = $4, events = $5, environment = $6, chat_id = $7, secret = $8,
         enabled = $9, disabled_reason = $10, not_before = 0"
    ));
    Ok(query
        .bind_all(values![
            &it.id,
            &it.name,
            it.kind.as_str(),
            it.url.as_str(),
            it.events.join(" "),
            it.environment.as_str()
        ])
        .bind_all(values![&it.chat_id, &it.secret, it.enabled, &it.disabled_reason, it.created_at]))
}
