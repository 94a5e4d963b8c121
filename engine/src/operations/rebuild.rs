//! Reading the ledger again: by command, and by itself when the rules or the settings have changed.

use std::time::Duration;
use std::time::Instant;

use crate::Engine;
use crate::Error;
use crate::OnProgress;
use crate::Result;
use crate::projections::reading;
use store::deliveries::search;
use store::deliveries::totals;
use store::state;

impl Engine {
    /// Gives the number of events. Nodes may go on serving meanwhile, and then work out every standing again.
    pub async fn rebuild(&self, progress: OnProgress<'_>) -> Result<u64> {
        reading::claim(self).await?;
        let events = reading::read_all(self, progress).await?;
        totals::recount(&self.db).await?;
        search::reindex(&self.db).await?;
        Ok(events)
    }

    /// For a node that starts: its rules and settings are the newest. [`Self::work`] then reads what must be read.
    pub async fn claim_reading(&self) -> Result<()> {
        reading::claim(self).await
    }

    /// Returns once the ledger is read by this node's rules. A large one is not waited for.
    pub async fn wait_for_reading(&self) -> Result<()> {
        const LONGEST: Duration = Duration::from_secs(10);
        let started = Instant::now();
        while started.elapsed() < LONGEST && reading::is_under_way(self, &state::counters(&self.db).await?).await? {
            tokio::time::sleep(Duration::from_millis(20)).await;
        }
        Ok(())
    }

    /// A command that is run with other settings than the server's is most likely a mistake.
    pub(crate) async fn require_current_facts(&self) -> Result<()> {
        let advice = "The ledger was read by another version of Paidup or with other PAIDUP_OWNER_KEYS. Use the \
                      server's settings, or run `paidup rebuild` first.";
        if reading::is_own(self).await? { Ok(()) } else { Err(Error::Conflict(advice.into())) }
    }
}
