//! Messages for one app's channel, while it is not known whether their event is that app's.

use billing::Time;

use crate::{
    Result, WriteTx,
    db::{Conn, Db, sql},
    now,
};

pub struct Unrouted {
    pub id: String,
    pub event_key: String,
    pub created_at: Time,
    /// The channel's. `None` if it has been widened to every app since.
    pub app_key: Option<String>,
}

pub async fn due(db: &Db, limit: u32) -> Result<Vec<Unrouted>> {
    let select = sql("select messages.id, event_key, messages.created_at, app_key
         from messages join channels on channels.id = channel_id
         where status = 'unrouted' and next_attempt_at <= $1 order by next_attempt_at, messages.id limit $2");
    let rows = select.bind(now()).bind(limit).all(db).await?.into_iter();
    Ok(rows.map(|(id, event_key, created_at, app_key)| Unrouted { id, event_key, created_at, app_key }).collect())
}

/// Under the lock, so that nothing is missed by a channel that has just been enabled.
pub async fn accept(tx: &mut WriteTx, ids: Vec<String>) -> Result<()> {
    let update = sql("update messages set next_attempt_at = created_at, status = case
         when exists (select 1 from channels where channels.id = channel_id and disabled_reason is not null)
         then 'missed' else 'pending' end where status = 'unrouted' and id");
    tx.changed.outbox = true;
    update.among(ids).run(tx).await.map(drop)
}

pub async fn discard(tx: &mut Conn, ids: Vec<String>) -> Result<()> {
    sql("delete from messages where status = 'unrouted' and id").among(ids).run(tx).await.map(drop)
}

/// Each waits half as long again as it has so far, and at least until `soonest`.
pub async fn put_off(tx: &mut Conn, ids: Vec<String>, soonest: Time) -> Result<()> {
    let update =
        sql("update messages set next_attempt_at = $1 + ($1 - created_at) / 2 where status = 'unrouted' and id");
    update.bind(soonest).among(ids).run(tx).await.map(drop)
}
