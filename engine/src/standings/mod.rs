//! Every account at once.

mod csv;
mod message;
pub(crate) mod projector;
mod resync;

use std::sync::Arc;

use billing::{
    access::{Clock, Lookup},
    findings::{Finding, FindingKind, findings},
};
use futures_util::{Stream, stream};
use store::{Db, IdHash, auth::audit, ledger::hashes, standings, standings::dismissals};
use tokio::sync::Semaphore;
use wire::{Dismissal, StandingCounts, StandingFilter, StandingPage};

use crate::{Config, Error, Result, auth::Caller, loader::Loader, text};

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

    /// Hides a finding for as long as its cause is the same.
    pub async fn dismiss(&self, by: &Caller, dismissal: Dismissal) -> Result<()> {
        let note = dismissal
            .note
            .as_deref()
            .filter(|it| !it.trim().is_empty())
            .map(|it| text::note("note", it))
            .transpose()?;
        let account = Lookup::new(dismissal.account.field(), dismissal.account.value()).unwrap_or(dismissal.account);
        let found = self.loader.load(&account).await?;
        let access = self.loader.answer(&found, &account, Clock::Now(self.config.clock.now()));
        let own: Vec<_> = access.entitlements.iter().filter(|it| it.account() == account).collect();
        let finding = findings(&own, found.rules(self.config.policy), self.config.clock.now())
            .into_iter()
            .find(|it| it.kind == dismissal.kind);
        drop(found);
        let finding = finding
            .ok_or_else(|| Error::NotFound("The account has no such finding. It may have been mended.".into()))?;

        let id = hashes::of_lookup(&account);
        let mut tx = self.db.lock().await?;
        dismissals::add(&mut tx, id, &finding).await?;
        // Not the account, which may be an email that the audit trail would keep past an erasure.
        let detail = note.map_or_else(|| finding.kind.to_string(), |note| format!("{}: {note}", finding.kind));
        audit::record(&mut tx, by.name(), "finding.dismiss", &finding.ids.join(", "), Some(detail)).await?;
        tx.commit().await?;
        self.settled().await
    }

    /// Leaves out those that are dismissed. Each comes with the hash of its account.
    pub(crate) async fn open_findings(&self, mut all: Vec<(IdHash, Finding)>) -> Result<Vec<Finding>> {
        let dismissed = dismissals::of(&self.db, all.iter().map(|(account, _)| *account).collect()).await?;
        let (_, has_owners) = standings::counts(&self.db).await?;
        all.retain(|(account, it)| !dismissed.hides(*account, it) && (has_owners || it.kind != FindingKind::NoOwner));
        Ok(all.into_iter().map(|(_, finding)| finding).take(20).collect())
    }
}
