//! One request at a time for each subscription, across all nodes. It is a lease, so it holds no connection.

use std::time::{Duration, Instant};

use billing::{SECOND, access::Lookup};
use store::{Db, leases, leases::Lease, ledger::hashes};

use crate::{Error, Result, now};

const MAX_WAIT: Duration = Duration::from_secs(30);
/// How long a charge that got no answer may still be running.
const HOLD: Duration = Duration::from_secs(120);
const MIN_POLL_INTERVAL: Duration = Duration::from_millis(20);
const MAX_POLL_INTERVAL: Duration = Duration::from_millis(500);

pub(super) struct Lock {
    db: Db,
    leases: Vec<Lease>,
}

impl Lock {
    /// `id` is a subscription's, or that of a transaction that has none. With `account`, that is locked too, and first.
    pub async fn acquire(db: &Db, id: &str, account: Option<&Lookup>) -> Result<Self> {
        // By their hashes, as a database of some encodings couldn't hold every id.
        let account = account.map(|it| format!("account:{:016x}", hashes::of_lookup(it).0));
        let (mut lock, started) = (Self { db: db.clone(), leases: Vec::new() }, Instant::now());
        for name in account.into_iter().chain([format!("subscription:{:016x}", hashes::id(id).0)]) {
            match wait_for(db, &name, started).await {
                Ok(lease) => lock.leases.push(lease),
                Err(error) => return lock.finish(Err(error)).await,
            }
        }
        Ok(lock)
    }

    /// To be called just before each write, so that the lock outlasts the write even if this node dies.
    pub async fn renew(&self) -> Result<()> {
        for lease in &self.leases {
            if !lease.renew(&self.db).await? {
                return Err(busy(Duration::ZERO));
            }
        }
        Ok(())
    }

    /// Gives `outcome` back. If that is not known, the lock stays until it runs out.
    pub async fn finish<T>(self, outcome: Result<T>) -> Result<T> {
        let stays = outcome.as_ref().is_err_and(Error::is_outcome_unknown);
        for lease in self.leases {
            let finished = if stays { lease.renew(&self.db).await.map(drop) } else { lease.release(&self.db).await };
            if let Err(cause) = finished {
                tracing::warn!(%cause, "a subscription's lock is left to run out");
            }
        }
        outcome
    }
}

async fn wait_for(db: &Db, name: &str, started: Instant) -> Result<Lease> {
    loop {
        // Waiting only reads, so that it never keeps a delivery from the write lock.
        match leases::expiry(db, name).await? {
            Some(expiry) if started.elapsed() >= MAX_WAIT => {
                return Err(busy(Duration::from_micros((expiry - now()).try_into().unwrap_or(0))));
            }
            Some(_) => tokio::time::sleep((started.elapsed() / 4).clamp(MIN_POLL_INTERVAL, MAX_POLL_INTERVAL)).await,
            None => {
                if let Some(lease) = Lease::acquire(db, name, HOLD.as_secs().cast_signed() * SECOND).await? {
                    return Ok(lease);
                }
            }
        }
    }
}

fn busy(retry_after: Duration) -> Error {
    let message = "Another request is changing this subscription, or its outcome is not known yet. Nothing was sent.";
    Error::Busy { retry_after, message: message.into() }
}

/// For a write that got no usable answer, and that a second look didn't find. `cause` is a sentence.
pub(super) fn outcome_unknown(cause: &dyn std::fmt::Display) -> Error {
    Error::OutcomeUnknown { retry_after: HOLD, cause: cause.to_string() }
}
