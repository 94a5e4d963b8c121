//! An event that can't be repaired need not be warned of for ever.

use store::{auth::audit, deliveries::row, ledger};

use super::Deliveries;
use crate::{Error, Result, auth::Caller};

impl Deliveries {
    pub async fn is_dismissed(&self, id: &str) -> Result<bool> {
        let Some(key) = row::by_id(&self.db, id).await?.event_key else { return Ok(false) };
        Ok(ledger::is_error_dismissed(&self.db, &key).await?)
    }

    /// For the event of the delivery `id`, or else for all that have failed. Gives how many that changed.
    pub async fn set_dismissed(&self, by: &Caller, id: Option<&str>, is_dismissed: bool) -> Result<u64> {
        let key = match id {
            Some(id) => Some(row::by_id(&self.db, id).await?.event_key.ok_or_else(|| Error::no_such("event"))?),
            None => None,
        };
        let mut tx = self.db.lock().await?;
        let count = ledger::set_error_dismissed(&mut tx, key.as_deref(), is_dismissed).await?;
        if count > 0 {
            let action = if is_dismissed { "event.dismiss" } else { "event.restore" };
            let detail = key.is_none().then(|| format!("{count} events"));
            audit::record(&mut tx, by.name(), action, key.as_deref().unwrap_or("all"), detail).await?;
        }
        tx.commit().await?;
        Ok(count)
    }
}
