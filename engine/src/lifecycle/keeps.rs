//! The ledger's record of what a subscription keeps after a downgrade.

use billing::{
    Time,
    fact::{About, Kept},
    own_entry::KeepEntry,
};
use store::{
    changes::ChangeKind,
    ledger,
    ledger::{Entry, hashes},
    new_id,
};

use super::Lifecycle;
use crate::{Error, Result, now};

impl Lifecycle {
    /// The subscription's lock must be held.
    pub(super) async fn record_keeps(&self, subscription_id: &str, started: &[Kept], ended: &[Kept]) -> Result<()> {
        let started = started.iter().map(|kept| (KeepEntry::STARTED, kept));
        let changes: Vec<_> = ended.iter().map(|kept| (KeepEntry::ENDED, kept)).chain(started).collect();
        if changes.is_empty() {
            return Ok(());
        }
        let subjects = vec![hashes::id(subscription_id)];
        let facts = ledger::facts_of(&mut self.db.look_up().await?, &self.config.providers, subjects).await?;
        let earlier = facts.iter().filter(|(fact, _)| matches!(fact.about, About::Keep { .. }));
        // The last entry may be of a node whose clock is ahead.
        let after = earlier.map(|(fact, _)| fact.occurred_at + 1).max().unwrap_or(Time::MIN);
        let at = self.config.clock.now().floor(1000).max(after);
        let entry = |((event_type, kept), later): ((&str, &Kept), i64)| {
            let entry = KeepEntry::new(format!("keep_{}", new_id()), event_type, at + later, subscription_id, kept);
            let body = serde_json::to_vec(&entry).map_err(Error::internal)?;
            Ok(Entry::new(&entry.event(), &body, None)?)
        };
        let entries = changes.into_iter().zip(0..).map(entry).collect::<Result<Vec<_>>>()?;
        let mut tx = self.db.lock().await?;
        ledger::append(&mut tx, &Vec::from_iter(entries.iter().map(|it| (it, ChangeKind::Live))), false, now()).await?;
        Ok(tx.commit().await?)
    }
}
