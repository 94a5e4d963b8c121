//! Removing what is old, in turns short enough that no delivery waits long for the lock.

use std::time::Duration;

use billing::DAY;

use crate::{
    Result,
    context::Context,
    now,
    stores::{
        auth::sessions,
        channels::messages,
        checkouts, deliveries,
        deliveries::{held, search},
        state,
    },
};

const BREATH: Duration = Duration::from_millis(10);

pub(crate) async fn apply(cx: &Context) -> Result<()> {
    let db = &cx.db;
    sessions::delete_expired(db).await?;
    checkouts::delete_old(db).await?;
    while let Some(seqs) = Some(held::expired(db).await?).filter(|seqs| !seqs.is_empty()) {
        let (mut tx, _) = state::begin_locked(db, 0).await?;
        held::release(&mut tx, seqs).await?;
        tx.commit().await?;
    }
    if cx.config.retention_days != 0 {
        let horizon = now() - i64::from(cx.config.retention_days) * DAY;
        while deliveries::retention::delete_before(db, horizon).await? > 0 {
            tokio::time::sleep(BREATH).await;
        }
        while messages::delete_before(db, horizon).await? > 0 {
            tokio::time::sleep(BREATH).await;
        }
    }
    search::prune(db).await
}
