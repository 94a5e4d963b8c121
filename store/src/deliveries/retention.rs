//! Removing rows of the log, a small batch at a time.

use billing::Time;

use super::{
    row::{COLUMNS, Logged},
    totals::Totals,
};
use crate::{
    Result,
    db::{Db, Query, sql},
};

const BATCH_ROWS: i64 = 500;
const MAX_REJECTED_ROWS: i64 = 100_000;
/// Refused, or of a store that isn't ours.
const REJECTED: &str = "handler in ('none', 'ignored')";

/// Deletes a batch, and gives its size.
pub async fn delete_before(db: &Db, horizon: Time) -> Result<usize> {
    delete_oldest(db, |rows| rows.then_with("received_at < ?", horizon), BATCH_ROWS).await
}

pub async fn prune_rejected_rows(db: &Db) -> Result<()> {
    let count = format!(
        "select cast(coalesce(sum(total), 0) as bigint) from log_totals
             where event_type = '' and hour = -1 and has_error = 1 and {REJECTED}"
    );
    loop {
        let excess = sql(count.clone()).one::<i64>(db).await? - MAX_REJECTED_ROWS;
        // With the condition on `handler` hidden from its index, the index of errors gives the rows in order.
        let rejected = |rows: Query| rows.then(&format!("error is not null and '' || {REJECTED}"));
        if excess <= 0 || delete_oldest(db, rejected, excess.min(BATCH_ROWS)).await? == 0 {
            return Ok(());
        }
    }
}

async fn delete_oldest(db: &Db, condition: impl Fn(Query) -> Query, limit: i64) -> Result<usize> {
    let oldest = condition(sql("select seq from paddle_webhook_ingress_logs where "));
    let seqs: Vec<i64> = oldest.then_with(" order by received_at, seq limit ?", limit).all(db).await?;
    if seqs.is_empty() {
        return Ok(0);
    }
    let mut tx = db.lock().await?;
    let delete = sql("delete from paddle_webhook_ingress_logs where seq").among(seqs);
    let deleted: Vec<Logged> = delete.then(" returning ").then(COLUMNS).all(&mut tx).await?;
    let mut totals = Totals::default();
    for row in &deleted {
        totals.add(&row.delivery, row.has_error(), -1);
    }
    totals.save(&mut tx).await?;
    tx.commit().await?;
    Ok(deleted.len())
}
