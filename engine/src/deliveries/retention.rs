//! Removing what is old, in batches small enough that no delivery waits long for the lock.

use std::time::Duration;

use billing::DAY;

use super::{
    held,
    row::{COLUMNS, Logged},
    totals::Totals,
};
use crate::{
    Engine, Result,
    db::{Query, sql},
    now, state,
};

const BATCH_ROWS: i64 = 500;
const MOST_REJECTED_ROWS: i64 = 100_000;
/// Refused, or of a store that isn't ours.
const REJECTED: &str = "handler in ('none', 'ignored')";
const BREATH: Duration = Duration::from_millis(10);

impl Engine {
    pub(crate) async fn apply_retention(&self) -> Result<()> {
        sql("delete from sessions where expires_at < $1").bind(now()).run(&self.db).await?;
        crate::checkouts::delete_old(&self.db).await?;
        let expired = sql("select seq from held_bodies where received_at < $1 limit 100").bind(now() - held::KEPT_FOR);
        while let Some(seqs) = Some(expired.clone().all(&self.db).await?).filter(|seqs| !seqs.is_empty()) {
            let (mut tx, _) = state::begin_locked(&self.db, 0).await?;
            held::release(&mut tx, seqs).await?;
            tx.commit().await?;
        }
        if self.config.retention_days != 0 {
            let horizon = now() - i64::from(self.config.retention_days) * DAY;
            while self.delete_oldest(|rows| rows.then_with("received_at < ?", horizon), BATCH_ROWS).await? > 0 {
                tokio::time::sleep(BREATH).await;
            }
            while self.delete_old_messages(horizon).await? > 0 {
                tokio::time::sleep(BREATH).await;
            }
        }
        self.prune_search_index().await
    }

    pub(crate) async fn prune_rejected_rows(&self) -> Result<()> {
        let count = format!(
            "select cast(coalesce(sum(total), 0) as bigint) from log_totals
             where event_type = '' and hour = -1 and has_error = 1 and {REJECTED}"
        );
        loop {
            let excess = sql(count.clone()).one::<i64>(&self.db).await? - MOST_REJECTED_ROWS;
            // With the condition on `handler` hidden from its index, the index of errors gives the rows in order.
            let rejected = |rows: Query| rows.then(&format!("error is not null and '' || {REJECTED}"));
            if excess <= 0 || self.delete_oldest(rejected, excess.min(BATCH_ROWS)).await? == 0 {
                return Ok(());
            }
        }
    }

    async fn delete_oldest(&self, condition: impl Fn(Query) -> Query, most: i64) -> Result<usize> {
        let oldest = condition(sql("select seq from paddle_webhook_ingress_logs where "));
        let seqs: Vec<i64> = oldest.then_with(" order by received_at, seq limit ?", most).all(&self.db).await?;
        if seqs.is_empty() {
            return Ok(0);
        }
        let (mut tx, _) = state::begin_locked(&self.db, 0).await?;
        let delete = sql("delete from paddle_webhook_ingress_logs where seq").among(seqs);
        let deleted: Vec<Logged> = delete.then(" returning ").then(COLUMNS).all(&mut tx).await?;
        let mut totals = Totals::default();
        for Logged { delivery, .. } in &deleted {
            totals.add(delivery, delivery.error.is_some(), -1);
        }
        totals.save(&mut tx).await?;
        tx.commit().await?;
        Ok(deleted.len())
    }
}
