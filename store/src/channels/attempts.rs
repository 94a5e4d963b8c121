//! The attempts to send a message, with what the receiver replied.

use billing::Time;
use wire::Attempt;

use super::Tokens;
use crate::{
    Result,
    db::{Conn, Db, sql, values},
};

pub(super) async fn insert(tx: &mut Conn, message_id: &str, attempt: &Attempt) -> Result<()> {
    let Attempt { attempted_at, http_status, response_body, error, millis } = attempt;
    let insert = sql("insert into attempts (message_id, attempted_at, http_status, response_body, error, millis)
         values ($1, $2, $3, $4, $5, $6)");
    let cells = values![message_id, *attempted_at, *http_status, response_body, error, *millis];
    insert.bind_all(cells).run(tx).await.map(drop)
}

/// Newest first, each with its message's id. They are masked again, as the first release stored some tokens.
pub(super) async fn of(conn: &mut Conn, message_ids: Vec<String>, tokens: &Tokens) -> Result<Vec<(String, Attempt)>> {
    let select = sql("select message_id, attempted_at, http_status, response_body, error, millis from attempts
         where message_id");
    let rows = select.among(message_ids).then(" order by attempted_at desc").all(conn).await?.into_iter();
    let mask = |text: Option<String>| text.map(|text| tokens.mask(&text));
    let attempts = rows.map(|(id, attempted_at, http_status, response_body, error, millis)| {
        (id, Attempt { attempted_at, http_status, response_body: mask(response_body), error: mask(error), millis })
    });
    Ok(attempts.collect())
}

/// Masks `tokens` for good, before the URL that they come from is forgotten.
pub async fn mask_stored(db: &Db, channel_id: &str, tokens: &Tokens) -> Result<()> {
    let mut after = String::new();
    loop {
        let next = sql("select id from messages where channel_id = $1 and id > $2 order by id limit 100");
        let ids: Vec<String> = next.bind(channel_id).bind(&after).all(db).await?;
        let Some(last) = ids.last() else { return Ok(()) };
        after.clone_from(last);
        let replies = sql("select message_id, attempted_at, response_body from attempts
             where response_body is not null and message_id");
        for (id, attempted_at, body) in replies.among(ids).all::<(String, Time, String)>(db).await? {
            let masked = tokens.mask(&body);
            if masked != body {
                let update = sql("update attempts set response_body = $4
                     where message_id = $1 and attempted_at = $2 and response_body = $3");
                update.bind_all(values![id, attempted_at, body, masked]).run(db).await?;
            }
        }
    }
}

/// For erasure. Discord and Telegram reply with the message, and any receiver may quote an event.
pub async fn forget_replies(db: &Db, event_keys: Vec<String>) -> Result<()> {
    let ids: Vec<String> =
        sql("select id from messages where event_key is not null and event_key").among(event_keys).all(db).await?;
    for some in ids.chunks(500) {
        sql("update attempts set response_body = null where message_id").among(some.to_vec()).run(db).await?;
    }
    Ok(())
}
