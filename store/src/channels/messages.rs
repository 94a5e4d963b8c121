//! Queued messages, and their history.

use billing::{Time, access::Lookup};
use serde_json::json;
use wire::{Attempt, DEFAULT_LIMIT, Message, MessagePage, MessageStatus, Pagination};

use super::{Priority, Settings, attempts};
use crate::{
    Error, Result, WriteTx,
    db::{Conn, Db, Query, sql, values},
    now, offset,
};

/// Leaves out those that were never meant to be sent yet.
const SHOWN: &str = "status not in ('unrouted', 'missed')";

pub async fn page(db: &Db, channel: &Settings, page: u32) -> Result<MessagePage> {
    let (page, limit) = (page.max(1), DEFAULT_LIMIT);
    let conn = &mut db.snapshot().await?;
    let count = sql(format!("select count(*) from messages where channel_id = $1 and {SHOWN}"));
    let total = count.bind(&channel.id).one(&mut *conn).await?;
    let select = sql(format!(
        "select id, event_type, status, attempts, next_attempt_at, created_at from messages
         where channel_id = $1 and {SHOWN} order by id desc limit $2 offset $3"
    ));
    let rows: Vec<(String, _, _, _, _, _)> =
        select.bind_all(values![&channel.id, limit, offset(page, limit)]).all(&mut *conn).await?;
    let attempts = attempts::of(conn, rows.iter().map(|row| row.0.clone()).collect(), &channel.tokens()).await?;
    let messages = rows.into_iter().map(|(id, event_type, status, attempt_count, next_attempt_at, created_at)| {
        let history: Vec<_> = attempts.iter().filter(|it| it.0 == id).map(|it| it.1.clone()).collect();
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

/// What a message is about.
pub struct Content {
    pub id: String,
    pub event_type: String,
    pub is_sample: bool,
    /// Of a ledger event. Any other message has `data`.
    pub event_key: Option<String>,
    pub data: Option<String>,
}

pub async fn contents(db: &Db, ids: Vec<String>) -> Result<Vec<Content>> {
    let rows =
        sql("select id, event_type, is_sample, event_key, data from messages where id").among(ids).all(db).await?;
    let content = |(id, event_type, is_sample, event_key, data)| Content { id, event_type, is_sample, event_key, data };
    Ok(rows.into_iter().map(content).collect())
}

pub async fn delete_before(db: &Db, horizon: Time) -> Result<usize> {
    // One that is still being tried stays, however short the retention is.
    let old = "select id from messages where created_at < $1 and (status <> 'pending'
            or not exists (select 1 from channels where channels.id = channel_id and enabled = 1))";
    delete_some(db, sql(old).bind(horizon)).await
}

/// Deletes a batch of the messages whose ids `which` selects.
async fn delete_some(db: &Db, which: Query) -> Result<usize> {
    let ids: Vec<String> = which.then(" limit 500").all(db).await?;
    if !ids.is_empty() {
        let mut tx = db.begin().await?;
        sql("delete from messages where id").among(ids.clone()).run(&mut tx).await?;
        sql("delete from attempts where message_id").among(ids.clone()).run(&mut tx).await?;
        tx.commit().await?;
    }
    Ok(ids.len())
}

pub async fn delete_of_channel(db: &Db, channel_id: &str) -> Result<usize> {
    delete_some(db, sql("select id from messages where channel_id = $1").bind(channel_id)).await
}

pub async fn count_pending(db: &Db) -> Result<i64> {
    sql("select count(*) from messages where status = 'pending'").one(db).await
}

pub async fn requeue(tx: &mut WriteTx, channel_id: &str, id: &str) -> Result<()> {
    let requeue = sql("update messages set status = 'pending', failures = 0, next_attempt_at = $3, priority = $4
         where id = $1 and channel_id = $2");
    tx.changed.outbox = true;
    match requeue.bind_all(values![id, channel_id, now(), Priority::High as i64]).run(tx).await? {
        0 => Err(Error::NotFound("message")),
        _ => Ok(()),
    }
}

/// Queues afresh what the channel missed since then, and what failed its last attempt since then. Gives how many.
pub async fn recover(db: &Db, channel_id: &str, since: Time) -> Result<u64> {
    const LOST: &str = "status in ('failed', 'missed') and is_sample = 0";
    let (mut after, mut queued) = (String::new(), 0);
    loop {
        let next = sql(format!(
            "select id from messages where channel_id = $1 and id > $2 and {LOST} and (created_at >= $3
             or exists (select 1 from attempts where message_id = messages.id and attempted_at >= $3))
             order by id limit 500"
        ));
        let ids: Vec<String> = next.bind_all(values![channel_id, &after, since]).all(db).await?;
        let Some(last) = ids.last() else { return Ok(queued) };
        after.clone_from(last);
        let requeue = sql(format!(
            "update messages set status = 'pending', failures = 0, next_attempt_at = $1, priority = $2
             where {LOST} and id"
        ));
        queued += requeue.bind(now()).bind(Priority::Bulk as i64).among(ids).run(db).await?;
        db.signals().outbox.notify_one();
    }
}

pub struct Claimed {
    pub id: String,
    pub event_type: String,
    pub created_at: Time,
    pub is_sample: bool,
    /// Of the ledger event that it is about. Any other message has `data`.
    pub event_key: Option<String>,
    pub data: Option<String>,
    /// How many attempts came before this one, since the message was last queued.
    pub earlier_attempts: i64,
}

/// Moves the next attempt of the first few that are due to `until`. If this node dies, they simply fall due again.
/// The attempt counts as failed from now on, so that one whose outcome is never recorded can't be repeated for ever.
pub async fn claim(tx: &mut Conn, channel_id: &str, limit: usize, until: Time) -> Result<Vec<Claimed>> {
    let due = "status = 'pending' and next_attempt_at <= $2";
    // Each priority by itself, or the search would pass every message of a higher one that waits for a retry.
    let firsts = Priority::ALL.map(|priority| {
        format!(
            "select * from (select id, priority, next_attempt_at from messages
             where channel_id = $1 and priority = {0} and {due} order by next_attempt_at, id limit $4) as first_{0}",
            priority as i64
        )
    });
    let firsts = firsts.join(" union all ");
    let claim = sql(format!("update messages set next_attempt_at = $3, failures = failures + 1 where {due} and id"))
        .among_rows(&format!("select id from ({firsts}) as firsts order by priority, next_attempt_at, id limit $4"))
        .then(" returning event_key, data, failures - 1, id, event_type, created_at, is_sample");
    let rows = claim.bind_all(values![channel_id, now(), until, limit]).all(tx).await?;
    let claimed =
        rows.into_iter().map(|(event_key, data, earlier_attempts, (id, event_type, created_at, is_sample))| Claimed {
            id,
            event_type,
            created_at,
            is_sample,
            event_key,
            data,
            earlier_attempts,
        });
    Ok(claimed.collect())
}

/// Says whether the message is still there.
pub async fn record_attempt(
    tx: &mut Conn,
    id: &str,
    attempt: &Attempt,
    status: MessageStatus,
    next_attempt_at: Option<Time>,
) -> Result<bool> {
    let update = sql("update messages set status = $2, next_attempt_at = $3, attempts = attempts + 1 where id = $1");
    if update.bind_all(values![id, status.as_str(), next_attempt_at]).run(&mut *tx).await? == 0 {
        return Ok(false);
    }
    attempts::insert(tx, id, attempt).await?;
    Ok(true)
}

/// Removes the messages that are addressed by `email`, and the replies that quote it.
pub async fn forget_email(db: &Db, email: &str) -> Result<()> {
    let address = crate::ascii_json(json!(Lookup::Email(email.to_owned())).to_string());
    let addressed = sql("select id from messages where").contains("data", "$1").bind(address);
    while delete_some(db, addressed.clone()).await? > 0 {}
    let quoting = sql("select distinct message_id from attempts where").contains("lower(response_body)", "$1");
    for ids in quoting.bind(email).all::<String>(db).await?.chunks(500) {
        sql("update attempts set response_body = null where message_id").among(ids.to_vec()).run(db).await?;
    }
    Ok(())
}
