//! The moment after paying, when the buyer may be quicker than the webhook.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, PoisonError},
    time::{Duration, Instant},
};

use billing::{access::Lookup, fact::TransactionStatus};
use providers::{Capability, api::Purpose};
use wire::{Confirmation, PaymentState};

use super::Subscriptions;
use crate::{Error, Result, alerts, text};

const MIN_INTERVAL: Duration = Duration::from_secs(2);

/// When the provider was last asked about a transaction, and what it said. Locked while it is being asked.
type LastRead = Arc<tokio::sync::Mutex<Option<(Instant, Option<TransactionStatus>)>>>;

#[derive(Default)]
pub(super) struct RecentConfirms(Mutex<HashMap<String, LastRead>>);

impl RecentConfirms {
    fn of(&self, transaction_id: &str) -> LastRead {
        let mut recent = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let is_recent =
            |read: &LastRead| read.try_lock().is_ok_and(|it| it.is_some_and(|(at, _)| at.elapsed() < MIN_INTERVAL));
        recent.retain(|_, read| Arc::strong_count(read) > 1 || is_recent(read));
        recent.entry(transaction_id.to_owned()).or_default().clone()
    }
}

impl Subscriptions {
    /// The owner comes from the provider's record of the transaction, so a caller can only hasten what was bought.
    pub async fn confirm(self: &Arc<Self>, transaction_id: &str) -> Result<Confirmation> {
        let id = text::required("transaction_id", transaction_id)?;
        let mut status = self.transaction_status(&id).await?;
        if status != Some(TransactionStatus::Completed) && self.config.api_for_events(Capability::LookUp).is_ok() {
            // In a task of its own, so that a buyer who moves on doesn't leave it half done.
            let asked = tokio::spawn(self.clone().ask_provider(id.clone())).await.map_err(Error::internal)??;
            // If the provider doesn't say, one that was still open may have been paid since.
            let is_closed = |it: &_| matches!(it, TransactionStatus::Completed | TransactionStatus::Canceled);
            let still_open = asked.filter(|it| !is_closed(it));
            status = self.transaction_status(&id).await?.filter(is_closed).or(still_open);
        }
        let state = match status {
            Some(TransactionStatus::Completed) => PaymentState::Completed,
            Some(TransactionStatus::Paid) | None => PaymentState::Pending,
            Some(_) => PaymentState::Unpaid,
        };
        Ok(Confirmation { state, access: self.loader.access(&Lookup::Transaction(id), None, None).await? })
    }

    async fn ask_provider(self: Arc<Self>, id: String) -> Result<Option<TransactionStatus>> {
        let mut last = self.confirms.of(&id).lock_owned().await;
        // The emulator has no rate limit to spare, and a test must not have to wait.
        if let Some((_, status)) = last.filter(|(at, _)| at.elapsed() < MIN_INTERVAL && !self.config.emulator) {
            return Ok(status);
        }
        let status = match alerts::if_key_refused(&self.db, &self.config, self.read_and_store(&id).await).await {
            Err(Error::Provider(cause)) => {
                tracing::debug!(%cause, "a payment is confirmed from the ledger alone");
                None
            }
            status => status?,
        };
        *last = Some((Instant::now(), status));
        Ok(status)
    }

    async fn read_and_store(&self, id: &str) -> Result<Option<TransactionStatus>> {
        let (_, api) = self.config.api_for_events(Capability::LookUp)?;
        let Some(transaction) = api.read_transaction(id, Purpose::Confirm).await? else { return Ok(None) };
        let status = transaction.status;
        let Some(closed @ (TransactionStatus::Completed | TransactionStatus::Canceled)) = status else {
            return Ok(status);
        };
        let mut snapshots = transaction.snapshots;
        // The payment counts even if the rest of its buyer can't be read now.
        let rest = match transaction.customer_id.filter(|_| closed == TransactionStatus::Completed) {
            Some(customer_id) => {
                self.recovery.fetch_buyer(&customer_id, Purpose::Confirm).await.map(|it| snapshots.extend(it))
            }
            None => Ok(()),
        };
        self.recovery.store_snapshots(snapshots).await?;
        rest.map(|()| status)
    }
}
