//! Parsing the ledger again: by command, and at start when the parser or its settings have changed.

use std::time::{Duration, Instant};

use store::{
    deliveries::{search, totals},
    state,
};

use super::Maintenance;
use crate::{OnProgress, Result, processing::reparse, standings::projector};

impl Maintenance {
    /// Gives the number of events. Nodes may go on serving meanwhile, and then work out every standing again.
    pub async fn rebuild(&self, progress: OnProgress<'_>) -> Result<u64> {
        reparse::claim(&self.loader).await?;
        let events = reparse::reparse_all(&self.loader, progress).await?;
        projector::repair_checkpoint(&self.db).await?;
        totals::recount(&self.db).await?;
        search::reindex(&self.db).await?;
        Ok(events)
    }

    /// For a node that starts: its rules and settings are the newest. [`Self::work`] then reads what must be read.
    pub async fn claim_parser(&self) -> Result<()> {
        reparse::claim(&self.loader).await
    }

    /// Returns once the ledger is read by this node's rules. A large one is not waited for.
    pub async fn wait_for_reparse(&self) -> Result<()> {
        const TIMEOUT: Duration = Duration::from_secs(10);
        let started = Instant::now();
        while started.elapsed() < TIMEOUT
            && reparse::is_under_way(&self.loader, &state::counters(&self.db).await?).await?
        {
            tokio::time::sleep(Duration::from_millis(20)).await;
        }
        Ok(())
    }
}
