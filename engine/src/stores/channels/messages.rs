//! Queued messages, and the attempts to send them.

use billing::Time;
use wire::{Attempt, DEFAULT_LIMIT, Message, MessagePage, MessageStatus, Pagination};

use crate::{
    Error, Result,
    db::{Conn, Db, Query, sql, values},
    now, offset,
};

pub(crate) async fn page(db: &Db, channel_id: &str, page: u32) -> Result<MessagePage> {
    let (page, limit) = (page.max(1), DEFAULT_LIMIT);

    let total = sql("select count(*) from messages where channel_id = $1").bind(channel_id).one(db).await?;
    let rows: Vec<(String, _, _, _, _, _)> =
        sql("select id, event_type, status, attempts, next_attempt_at, created_at from messages
                 where channel_id = $1 order by id desc limit $2 offset $3")
        .bind_all(values![channel_id, limit, offset(page, limit)])
        .all(db)
        .await?;
    let attempts: Vec<(String, _, _, _, _, _)> =
        sql("select message_id, attempted_at, http_status, response_body, error, millis from attempts
                 where message_id")
        .among(rows.iter().map(|row| row.0.clone()).collect::<Vec<_>>())
        .then(" order by attempted_at desc")
        .all(db)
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

pub(crate) async fn delete_before(db: &Db, horizon: Time) -> Result<usize> {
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

pub(crate) async fn delete_of_channel(db: &Db, channel_id: &str) -> Result<usize> {
    delete_some(db, sql("select id from messages where channel_id = $1").bind(channel_id)).await
}

pub(crate) async fn count_pending(db: &Db) -> Result<i64> {
    sql("select count(*) from messages where status = 'pending'").one(db).await
}

pub(crate) async fn requeue(tx: &mut Conn, channel_id: &str, id: &str) -> Result<()> {
    let requeue = sql("update messages set status = 'pending', failures = 0, next_attempt_at = $3
         where id = $1 and channel_id = $2");
    match requeue.bind_all(values![id, channel_id, now()]).run(tx).await? {
        0 => Err(Error::no_such("message")),
        _ => Ok(()),
    }
}

pub(crate) struct Claimed {
    pub id: String,
    pub event_type: String,
    pub created_at: Time,
    pub is_sample: bool,
    /// Of the ledger event that it is about. Any other message has `data`.
    pub event_key: Option<String>,
    pub data: Option<String>,
    pub failures: i64,
}

/// Moves the next attempt of the first few that are due to `until`. If this node dies, they simply fall due again.
pub(crate) async fn claim(db: &Db, channel_id: &str, most: u32, until: Time) -> Result<Vec<Claimed>> {
    let due = "status = 'pending' and next_attempt_at <= $2";
    let claim = sql(format!("update messages set next_attempt_at = $3 where {due} and id"))
        .among_rows(&format!(
            "select id from messages where channel_id = $1 and {due} order by next_attempt_at, id limit $4"
        ))
        .then(" returning event_key, data, failures, id, event_type, created_at, is_sample");
    let mut tx = db.begin().await?;
    let rows = claim.bind_all(values![channel_id, now(), until, most]).all(&mut tx).await?;
    tx.commit().await?;
    let claimed = rows.into_iter().map(|(event_key, data, failures, (id, event_type, created_at, is_sample))| {
        Claimed { id, event_type, created_at, is_sample, event_key, data, failures }
    });
    Ok(claimed.collect())
}

/// Says whether the message is still there.
pub(crate) async fn record_attempt(
    tx: &mut Conn,
    id: &str,
    attempt: &Attempt,
    status: MessageStatus,
    next_attempt_at: Option<Time>,
) -> Result<bool> {
    let Attempt { attempted_at, http_status, response_body, error, millis } = attempt;
    let update = sql("update messages set status = $2, next_attempt_at = $3, attempts = attempts + 1,
         failures = failures + $4 where id = $1");
    if update.bind_all(values![id, status.as_str(), next_attempt_at, error.is_some()]).run(&mut *tx).await? == 0 {
        return Ok(false);
    }
    let insert = sql("insert into attempts (message_id, attempted_at, http_status, response_body, error, millis)
         values ($1, $2, $3, $4, $5, $6)");
    insert.bind_all(values![id, *attempted_at, *http_status, response_body, error, *millis]).run(tx).await?;
    Ok(true)
}
