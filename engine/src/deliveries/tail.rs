//! New rows, as they are committed on any node.

use std::time::Duration;

use store::{deliveries::Selection, state};
use wire::{Delivery, Filter};

use super::Deliveries;
use crate::Result;

/// A reader who falls further behind than this skips ahead.
const MAX_BEHIND: i64 = 1000;

impl Deliveries {
    /// Where the log ends now.
    pub async fn log_position(&self) -> Result<i64> {
        Ok(state::last_seq(&self.db).await?)
    }

    /// As [`Self::since`]. If there is no new row at all, it first waits up to a second for one.
    pub async fn tail(&self, filter: &Filter, position: &mut i64) -> Result<Vec<(i64, Delivery)>> {
        let mut written = self.db.signals().log.subscribe();
        if self.log_position().await? == *position {
            let _ = tokio::time::timeout(Duration::from_secs(1), written.changed()).await;
        }
        self.since(filter, position).await
    }

    /// Moves `position` to the log's end, and gives the matching rows that it passed, with their positions.
    pub async fn since(&self, filter: &Filter, position: &mut i64) -> Result<Vec<(i64, Delivery)>> {
        let end = self.log_position().await?;
        if end == *position {
            return Ok(Vec::new());
        }
        let after = (*position).max(end - MAX_BEHIND);
        let selection = Selection::unindexed(&self.db, self.without_unknown_provider(filter));
        let rows = selection.with(self.related(&filter.q).await?).rows_between(after, end).await?;
        *position = end;
        Ok(rows.into_iter().map(|row| (row.seq, row.delivery)).collect())
    }
}
