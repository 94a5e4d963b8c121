//! The metrics that are read from the database when they are asked for.

use billing::SECOND;
use store::{
    channels::messages,
    deliveries::{held, totals},
    ledger, sync_runs,
};

use super::Maintenance;
use crate::{Result, now, standings::projector};

impl Maintenance {
    pub async fn measure(&self) -> Result<()> {
        let db = &self.db;
        for (gauge, value) in [
            ("paidup_log_rows", totals::all_rows(db).await?),
            ("paidup_failed_events", ledger::count_failed(db).await?),
            ("paidup_held_bytes", held::total_bytes(db).await?),
            ("paidup_pending_messages", messages::count_pending(db).await?),
            (
                "paidup_last_sync_timestamp_seconds",
                sync_runs::last_success(db).await?.map_or(0, |at| at.millis() / 1000),
            ),
        ] {
            metrics::gauge!(gauge).set(value as f64);
        }
        for (queue, made_at) in projector::oldest_unprojected(db).await? {
            let age = made_at.map_or(0, |made_at| (now() - made_at).max(1));
            metrics::gauge!("paidup_unprojected_change_age_seconds", "queue" => queue).set(age as f64 / SECOND as f64);
        }
        Ok(())
    }
}
