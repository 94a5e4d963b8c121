//! Channels, and the outbox that feeds them.

pub mod attempts;
pub mod incidents;
mod masks;
pub mod messages;
mod outbox;
pub mod settings;
pub mod trial_notices;
pub mod unrouted;

use billing::Time;
pub use masks::{MASK, Tokens};
pub use outbox::{Listener, Listeners, Outbox, Payload, Priority};
use settings::COLUMNS;
pub use settings::Settings;
use wire::Channel;

use crate::{
    Result, WriteTx,
    db::{Conn, Db, sql, values},
    now,
};

/// All of them, or the one with that id.
pub async fn list(db: &Db, id: Option<&str>) -> Result<Vec<Channel>> {
    let count =
        |status| format!("(select count(*) from messages where channel_id = channels.id and status = '{status}')");
    let query =
        sql(format!("select {COLUMNS}, {} from channels", ["pending", "failed", "missed"].map(count).join(", ")));
    let rows: Vec<(Settings, i64, i64, i64)> = query.then_if(" where id = ?", id).then(" order by id").all(db).await?;
    let channels = rows.into_iter().map(|(it, pending, failed, missed)| {
        let url = it.masked_url();
        let Settings {
            id,
            name,
            kind,
            events,
            environment,
            app_key,
            chat_id,
            enabled,
            disabled_reason,
            created_at,
            ..
        } = it;
        Channel {
            id,
            name,
            kind,
            url,
            events,
            environment,
            app_key,
            chat_id,
            enabled,
            disabled_reason,
            created_at,
            pending,
            failed,
            missed,
        }
    });
    Ok(channels.collect())
}

pub async fn put(tx: &mut WriteTx, it: &Settings) -> Result<()> {
    let (old_secret, old_secret_until) = it.old_secret.clone().unzip();
    let query = sql(format!(
        "insert into channels ({COLUMNS}, not_before)
         values ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, 0)
         on conflict (id) do update set name = $2, url = $4, events = $5, environment = $6, chat_id = $7, secret = $8,
         enabled = $9, disabled_reason = $10, app_key = $12, old_secret = $13, old_secret_until = $14, not_before = 0"
    ));
    query
        .bind_all(values![
            &it.id,
            &it.name,
            it.kind.as_str(),
            it.url.as_str(),
            it.events.join(" "),
            it.environment.as_str()
        ])
        .bind_all(values![&it.chat_id, &it.secret, it.enabled, &it.disabled_reason, it.created_at])
        .bind_all(values![&it.app_key, old_secret, old_secret_until])
        .run(&mut *tx)
        .await?;
    tx.changed.channels = true;
    Ok(())
}

pub async fn delete(tx: &mut WriteTx, id: &str) -> Result<()> {
    sql("delete from channels where id = $1").bind(id).run(&mut *tx).await?;
    tx.changed.channels = true;
    Ok(())
}

pub async fn disable(tx: &mut WriteTx, id: &str, why: &str) -> Result<()> {
    sql("update channels set enabled = 0, disabled_reason = $2 where id = $1").bind(id).bind(why).run(&mut *tx).await?;
    tx.changed.channels = true;
    Ok(())
}

pub async fn hold_back(tx: &mut Conn, id: &str, until: Time) -> Result<()> {
    sql("update channels set not_before = $2 where id = $1").bind(id).bind(until).run(tx).await.map(drop)
}

/// Says whether the channel's rate limit allows a message now. If so, no node sends another before `next`.
pub async fn reserve_send(tx: &mut Conn, id: &str, next: Time) -> Result<bool> {
    let update = sql("update channels set not_before = $2 where id = $1 and not_before <= $3");
    Ok(update.bind_all(values![id, next, now()]).run(tx).await? > 0)
}

/// Unless someone has named another chat meanwhile.
pub async fn move_chat(tx: &mut Conn, channel: &Settings, chat_id: &str) -> Result<()> {
    let update = sql("update channels set chat_id = $3 where id = $1 and chat_id = $2");
    update.bind_all(values![&channel.id, &channel.chat_id, chat_id]).run(tx).await.map(drop)
}

pub async fn enabled(db: &Db) -> Result<Vec<Settings>> {
    sql(format!("select {COLUMNS} from channels where enabled = 1 order by id")).all(db).await
}

/// The ids of those that have a message due.
pub async fn with_work(db: &Db) -> Result<Vec<String>> {
    // With `exists`, PostgreSQL may read a whole backlog. Each of these is one step into an index.
    let is_due = Priority::ALL.map(|priority| {
        format!(
            "(select min(next_attempt_at) from messages
             where channel_id = channels.id and status = 'pending' and priority = {}) <= $1",
            priority as i64
        )
    });
    let with_work =
        format!("select id from channels where enabled = 1 and not_before <= $1 and ({})", is_due.join(" or "));
    sql(with_work).bind(now()).all(db).await
}

/// Unless it is paused, disabled or held back.
pub async fn ready(db: &Db, id: &str) -> Result<Option<Settings>> {
    let ready = sql(format!("select {COLUMNS} from channels where id = $1 and enabled = 1 and not_before <= $2"));
    ready.bind(id).bind(now()).first(db).await
}
