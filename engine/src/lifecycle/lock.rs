//! One request at a time for each subscription, across all nodes. It is a lease, so it holds no connection.

use std::time::{Duration, Instant};

use billing::SECOND;
use store::{Db, leases, leases::Lease, ledger::hashes};

use crate::{Error, Result, now};

const MAX_WAIT: Duration = Duration::from_secs(30);
/// How long a charge that got no answer may still be running.
pub(super) const HOLD: Duration = Duration::from_secs(120);
const POLL_INTERVALS: std::ops::RangeInclusive<Duration> = Duration::from_millis(20)..=Duration::from_millis(500);

pub(super) struct Lock {
    db: Db,
    lease: Lease,
}

impl Lock {
    /// `id` is a subscription's, or that of a transaction that has none.
    pub async fn acquire(db: &Db, id: &str) -> Result<Self> {
        // An id is a provider's text, which a database of some encodings couldn't hold.
        let (name, started) = (format!("subscription:{:016x}", hashes::id(id).0), Instant::now());
        loop {
            // Waiting only reads, so that it never keeps a delivery from the write lock.
            match leases::expiry(db, &name).await? {
                Some(expiry) if started.elapsed() >= MAX_WAIT => {
                    return Err(busy(Duration::from_micros((expiry - now()).try_into().unwrap_or(0))));
                }
                Some(_) => {
                    let interval = (started.elapsed() / 4).clamp(*POLL_INTERVALS.start(), *POLL_INTERVALS.end());
                    tokio::time::sleep(interval).await;
                }
                None => {
                    if let Some(lease) = Lease::acquire(db, &name, HOLD.as_secs().cast_signed() * SECOND).await? {
                        return Ok(Self { db: db.clone(), lease });
                    }
                }
            }
        }
    }

    /// To be called just before each write, so that the lock outlasts the write even if this node dies.
    pub async fn renew(&self) -> Result<()> {
        if self.lease.renew(&self.db).await? { Ok(()) } else { Err(busy(Duration::ZERO)) }
    }

    /// Gives `outcome` back. If that is not known, the lock stays until it runs out.
    pub async fn finish<T>(self, outcome: Result<T>) -> Result<T> {
        let finished = match outcome {
            Err(Error::OutcomeUnknown { .. }) => self.lease.renew(&self.db).await.map(drop),
            _ => self.lease.release(&self.db).await,
        };
        if let Err(cause) = finished {
            tracing::warn!(%cause, "a subscription's lock is left to run out");
        }
        outcome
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
