//! Derives everything again from the ledger's bodies. Other nodes may go on serving meanwhile.

use billing::fact;

use crate::{
    Engine, Error, Progress, Result,
    projections::{announcer, validation},
    stores::{
        deliveries::{row, search, totals},
        ledger,
        ledger::{StoredEvent, links},
        state,
    },
};

const DERIVED_WITH: &str = "facts";

impl Engine {
    /// Gives the number of events.
    pub async fn rebuild(&self, progress: Progress<'_>) -> Result<u64> {
        let (mut after, mut count) = (String::new(), 0);
        while let Some(page) = self.stored_after(&mut after).await? {
            let (mut tx, _) = state::begin_locked(&self.db, 0).await?;
            ledger::derive(&mut tx, &page).await?;
            tx.commit().await?;
            count += page.len() as u64;
            progress("Reading events", count);
        }
        // Only now, as an event is validated against the facts of others.
        let (mut after, mut validated) = (String::new(), 0);
        while let Some(page) = self.stored_after(&mut after).await? {
            for stored in &page {
                validation::revalidate(self, stored).await?;
            }
            validated += page.len() as u64;
            progress("Checking events", validated);
        }
        let (mut tx, _) = state::begin_locked(&self.db, 0).await?;
        links::reconnect_all(&mut tx).await?;
        row::copy_new_errors(&mut tx).await?;
        totals::recount(&mut tx).await?;
        search::clear(&mut tx).await?;
        announcer::review_all_access(&mut tx).await?;
        state::set(&mut tx, DERIVED_WITH, &self.derivation()).await?;
        tx.commit().await?;
        search::index(&self.db).await?;
        Ok(count)
    }

    async fn stored_after(&self, after: &mut String) -> Result<Option<Vec<StoredEvent>>> {
        let page = ledger::events_after(&self.db, &self.config.providers, after).await?;
        let Some(last) = page.last() else { return Ok(None) };
        after.clone_from(&last.event.key);
        Ok(Some(page))
    }

    pub async fn review_access_if_policy_changed(&self) -> Result<()> {
        announcer::review_access_if_policy_changed(self).await
    }

    /// Whether the stored facts were derived by another version, or with other owner keys.
    pub async fn needs_rebuild(&self) -> Result<bool> {
        let stored = state::get(&self.db, DERIVED_WITH).await?;
        if stored.is_none() {
            state::set(&self.db, DERIVED_WITH, &self.derivation()).await?;
        }
        Ok(stored.is_some_and(|stored| stored != self.derivation()))
    }

    /// A command that is run with other settings than the server's must not add facts that the server would not.
    pub(crate) async fn require_current_facts(&self) -> Result<()> {
        if self.needs_rebuild().await? {
            let advice = "The ledger was read by another version of Paidup or with other PAIDUP_OWNER_KEYS. Use the \
                          server's settings, or run `paidup rebuild` first.";
            return Err(Error::Conflict(advice.into()));
        }
        Ok(())
    }

    fn derivation(&self) -> String {
        format!("{} {}", fact::VERSION, self.config.providers.owner_keys.join(","))
    }
}
