//! A channel's history, and messages sent by hand.

use billing::Time;
use wire::{Attempt, DEFAULT_LIMIT, Message, MessagePage, Pagination, Queued, TestMessage};

use super::{Listeners, Outbox, content, outbox::Payload, settings::Settings};
use crate::{
    Caller, Engine, Error, Result,
    db::{Query, sql, values},
    now, offset,
    people::audit,
    text,
};

impl Engine {
    pub async fn messages(&self, channel_id: &str, page: u32) -> Result<MessagePage> {
        let (page, limit) = (page.max(1), DEFAULT_LIMIT);
        Settings::load(&self.db, channel_id).await?;
        let total = sql("select count(*) from messages where channel_id = $1").bind(channel_id).one(&self.db).await?;
        let rows: Vec<(String, _, _, _, _, _)> =
            sql("select id, event_type, status, attempts, next_attempt_at, created_at from messages
                 where channel_id = $1 order by id desc limit $2 offset $3")
            .bind_all(values![channel_id, limit, offset(page, limit)])
            .all(&self.db)
            .await?;
        let attempts: Vec<(String, _, _, _, _, _)> =
            sql("select message_id, attempted_at, http_status, response_body, error, millis from attempts
                 where message_id")
            .among(rows.iter().map(|row| row.0.clone()).collect::<Vec<_>>())
            .then(" order by attempted_at desc")
            .all(&self.db)
            .await?;
        let messages = rows.into_iter().map(|(id, event_type, status, attempt_count, next_attempt_at, created_at)| {
            let history: Vec<_> = (attempts.iter().filter(|it| it.0 == id).cloned())
                .map(|(_, attempted_at, http_status, response_body, error, millis)| Attempt {
                    attempted_at,
                    http_status,
                    response_body,
                    error,
                    millis,
                })
                .collect();
            let newest = history.first();
            Message {
                id,
                event_type,
                status,
                attempts: attempt_count,
                http_status: newest.and_then(|it| it.http_status),
                response_body: newest.and_then(|it| it.response_body.clone()),
                error: newest.and_then(|it| it.error.clone()),
                attempted_at: newest.map(|it| it.attempted_at),
                next_attempt_at,
                created_at,
                history,
            }
        });
        Ok(MessagePage { messages: messages.collect(), pagination: Pagination { page, limit, total } })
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
        let requeue = sql(
            "update messages set status = 'pending', failures = 0, next_attempt_at = $3 where id = $1 and channel_id = $2",
        );
        if requeue.bind_all(values![message_id, channel_id, now()]).run(&mut tx).await? == 0 {
            return Err(Error::no_such("message"));
        }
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

    pub(crate) async fn delete_old_messages(&self, horizon: Time) -> Result<usize> {
        // One that is still being tried stays, however short the retention is.
        let old = "select id from messages where created_at < $1 and (status <> 'pending'
            or not exists (select 1 from channels where channels.id = channel_id and enabled = 1))";
        self.delete_messages(sql(old).bind(horizon)).await
    }

    /// Deletes a batch of the messages whose ids `which` selects.
    pub(super) async fn delete_messages(&self, which: Query) -> Result<usize> {
        let ids: Vec<String> = which.then(" limit 500").all(&self.db).await?;
        if !ids.is_empty() {
            let mut tx = self.db.begin().await?;
            sql("delete from messages where id").among(ids.clone()).run(&mut tx).await?;
            sql("delete from attempts where message_id").among(ids.clone()).run(&mut tx).await?;
            tx.commit().await?;
        }
        Ok(ids.len())
    }
}
