//! Removing what is old, in transactions short enough that no delivery waits long for the lock.

use std::time::Duration;

use billing::DAY;
use store::{
    auth::sessions,
    channels::messages,
    checkouts, deliveries,
    deliveries::{held, search},
    leases,
};

use super::Maintenance;
use crate::{Result, now};

const PAUSE: Duration = Duration::from_millis(10);

impl Maintenance {
    pub(crate) async fn apply_retention(&self) -> Result<()> {
        let db = &self.db;
        sessions::delete_expired(db).await?;
        checkouts::delete_old(db).await?;
        leases::delete_expired(db).await?;
        while let Some(seqs) = Some(held::expired(db).await?).filter(|seqs| !seqs.is_empty()) {
            let mut tx = db.lock().await?;
            held::release(&mut tx, seqs).await?;
            tx.commit().await?;
        }
        if self.config.retention_days != 0 {
            let horizon = now() - i64::from(self.config.retention_days) * DAY;
            while deliveries::retention::delete_before(db, horizon).await? > 0 {
                tokio::time::sleep(PAUSE).await;
            }
            while messages::delete_before(db, horizon).await? > 0 {
                tokio::time::sleep(PAUSE).await;
            }
        }
        Ok(search::prune(db).await?)
    }
}
