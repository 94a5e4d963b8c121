//! Sends one channel every account's present answer.

use std::{sync::Arc, time::Duration};

use store::{
    IdHash,
    auth::audit,
    channels::{Listener, Listeners, Outbox, Priority},
    standings,
    standings::{history_run, versions},
};
use tokio::time::{Instant, sleep};
use wire::QueuedCount;

use super::{Standings, message, projector};
use crate::{Error, Result, auth::Caller, channels::sending_channel, now};

/// Accounts in one transaction.
const BATCH_SIZE: usize = 250;
const WAIT_FOR_HISTORY: Duration = Duration::from_secs(20);

impl Standings {
    /// Runs to its end even if the caller stops waiting.
    pub async fn resync(self: &Arc<Self>, by: &Caller, channel_id: &str) -> Result<QueuedCount> {
        let channel = sending_channel(&self.db, channel_id).await?;
        self.listener(&Listeners::load(&self.db).await?, channel_id)?;
        self.wait_for_history().await?;
        self.settled().await?;
        audit::record(&self.db, by.name(), "channel.resync", &channel.label(), None).await?;
        let this = self.clone();
        let queued =
            tokio::spawn(async move { this.queue_all(&channel.id).await }).await.map_err(Error::internal)??;
        Ok(QueuedCount { queued })
    }

    /// The accounts that history brings are not announced, so one that has no standing yet would be left out for good.
    async fn wait_for_history(&self) -> Result<()> {
        let deadline = Instant::now() + WAIT_FOR_HISTORY;
        while projector::is_behind_history(&self.db).await? {
            if Instant::now() > deadline {
                let cause = "Paidup is still working out the accounts that were loaded. Resync when it has finished.";
                return Err(Error::Conflict(cause.into()));
            }
            sleep(Duration::from_millis(100)).await;
        }
        Ok(())
    }

    async fn queue_all(&self, channel_id: &str) -> Result<u64> {
        // The copy is about to have every account, so history that is still being loaded must not change one in silence.
        history_run::begin(&self.db).await?;
        let (mut after, mut queued) = (IdHash::MIN, 0);
        while let ids @ [.., last] = &standings::ids_after(&self.db, after, BATCH_SIZE).await?[..] {
            after = *last;
            let mut tx = self.db.lock().await?;
            let listeners = Listeners::load(&mut tx).await?;
            let channel = self.listener(&listeners, channel_id)?;
            let mut some = standings::documents(&mut tx, ids.to_vec()).await?;
            versions::raise(&mut tx, some.values_mut().map(|it| &mut it.version).collect()).await?;
            versions::set(&mut tx, some.iter().map(|(id, it)| (*id, it.version)).collect()).await?;
            let mut outbox = Outbox::new(&listeners, now());
            for standing in some.into_values() {
                let access = standing.access.narrowed(channel.app_key.as_deref());
                outbox.access_changed(
                    channel,
                    &message::data(&standing.account, standing.version, &access, None)?,
                    Priority::Bulk,
                );
                queued += 1;
            }
            outbox.save(&mut tx).await?;
            tx.commit().await?;
        }
        Ok(queued)
    }

    fn listener<'a>(&self, listeners: &'a Listeners, channel_id: &str) -> Result<&'a Listener> {
        let environment = self.config.environment();
        listeners.of_access(environment).find(|it| it.id == channel_id).ok_or_else(|| {
            Error::Conflict(format!("The channel must take access.changed, and have the environment {environment}."))
        })
    }
}
