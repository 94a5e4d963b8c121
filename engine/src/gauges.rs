//! The metrics that are read from the database when they are asked for.

use crate::{Engine, Result, db::sql};

impl Engine {
    pub async fn measure(&self) -> Result<()> {
        for (gauge, query) in [
            (
                "paidup_log_rows",
                "select cast(sum(total) as bigint) from log_totals where event_type = '' and hour = -1",
            ),
            ("paidup_failed_events", "select count(*) from paddle_webhook_events where processing_error is not null"),
            ("paidup_held_bytes", "select held_bytes from counters"),
            ("paidup_pending_messages", "select count(*) from messages where status = 'pending'"),
            (
                "paidup_last_sync_timestamp_seconds",
                "select max(finished_at) / 1000000 from sync_runs where error is null",
            ),
        ] {
            metrics::gauge!(gauge).set(sql(query).one::<Option<i64>>(&self.db).await?.unwrap_or(0) as f64);
        }
        Ok(())
    }
}
