//! Every account at once.

mod csv;
mod dismissals;
mod message;
pub(crate) mod projector;
mod resync;
mod subscriptions;

use std::sync::Arc;

use billing::Time;
pub use dismissals::{DismissedFinding, DismissedPage};
use futures_util::{Stream, stream};
use store::{Db, channels::Listeners, standings};
use tokio::sync::Semaphore;
use wire::{StandingCounts, StandingFilter, StandingPage};

use crate::{Config, Error, Result, loader::Loader};

pub struct Standings {
    db: Db,
    config: Arc<Config>,
    loader: Arc<Loader>,
    scans: Arc<Semaphore>,
}

impl Standings {
    pub(crate) fn new(db: Db, config: Arc<Config>, loader: Arc<Loader>, scans: Arc<Semaphore>) -> Self {
        Self { db, config, loader, scans }
    }

    pub async fn list(&self, filter: &StandingFilter) -> Result<StandingPage> {
        self.settled_if_emulated().await?;
        let _permit = if filter.q.is_empty() { None } else { self.scans.acquire().await.ok() };
        // Read first, or a page that is still short could be called whole.
        let percent_projected = projector::percent_projected(&self.db).await?;
        let behind_since = projector::behind_since(&self.db).await?;
        Ok(StandingPage { percent_projected, behind_since, ..standings::page(&self.db, filter).await? })
    }

    /// Of all accounts. It scans nothing.
    pub async fn counts(&self) -> Result<StandingCounts> {
        Ok(standings::counts(&self.db).await?.0)
    }

    /// Waits a moment for the standings to show what has just been changed.
    pub async fn settled(&self) -> Result<()> {
        projector::settled(&self.loader).await
    }

    /// So that a test need not poll after it has controlled the emulator.
    async fn settled_if_emulated(&self) -> Result<()> {
        if self.config.emulator { self.settled().await } else { Ok(()) }
    }

    /// When the clock alone next changes an account, once all before that is announced. `None` if no channel would hear.
    pub async fn next_change_to_announce(&self) -> Result<Option<Time>> {
        if !Listeners::load(&self.db).await?.watch_the_clock() {
            return Ok(None);
        }
        self.settled().await?;
        Ok(standings::next_due(&self.db).await?)
    }

    /// A page at a time, so that a slow download holds no connection.
    pub fn export_csv(self: &Arc<Self>, filter: StandingFilter) -> impl Stream<Item = Result<Vec<u8>>> + Send + use<> {
        let first = StandingFilter { limit: Some(u32::MAX), after: None, ..filter };
        stream::try_unfold((self.clone(), Some(first), None), |(this, filter, apps)| async move {
            let Some(filter) = filter else { return Ok(None) };
            // The header names them, so they must not change from page to page.
            let apps: Arc<Vec<_>> = match apps {
                Some(apps) => apps,
                None => this.loader.apps().await?,
            };
            let page = this.list(&filter).await?;
            let bytes = csv::page(page.accounts, &filter, &apps).map_err(Error::internal)?;
            let next = page.next.map(|after| StandingFilter { after: Some(after), ..filter });
            Ok(Some((bytes, (this, next, Some(apps)))))
        })
    }
}
