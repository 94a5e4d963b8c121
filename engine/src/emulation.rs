//! The database's side of running on an emulated provider: the mark that keeps it from real money, and what it saves.

use std::{sync::Arc, time::Duration};

use billing::SECOND;
pub use store::emulator::Record as EmulatorRecord;
use store::{Db, auth::audit, emulator, leases::Lease, state};
use tokio::{
    sync::Mutex,
    time::{Instant, sleep},
};

use crate::{Config, Error, Result, recovery};

/// These are names in the `state` table. A demo of format 1 or 2 has only the second.
const MARK: &str = "emulator";
const DEMO_MARK: &str = "demo";
/// Short, as a start after a crash has to wait for it.
const LEASE: i64 = 3 * SECOND;
const RENEWAL_PERIOD: Duration = Duration::from_millis(500);

pub struct Emulation {
    db: Db,
    config: Arc<Config>,
}

/// The right to be the one emulator on a database.
pub struct EmulatorLease {
    db: Db,
    /// Each start leaves another.
    mark: String,
    lease: Mutex<Lease>,
}

impl Emulation {
    pub(crate) fn new(db: Db, config: Arc<Config>) -> Self {
        Self { db, config }
    }

    /// What the last emulator on this database left there, if there was one.
    pub async fn mark(&self) -> Result<Option<String>> {
        Ok(state::get(&self.db, MARK).await?)
    }

    pub async fn holds_demo(&self) -> Result<bool> {
        Ok(state::get(&self.db, DEMO_MARK).await?.is_some())
    }

    /// For whatever would put made-up payments among real ones.
    pub async fn require_unmarked(&self) -> Result<()> {
        let kind = match (self.holds_demo().await?, self.mark().await?) {
            (true, _) => "This database holds demo data, which the emulator made up",
            (false, Some(_)) => "This database belongs to the emulator, so its payments are made up",
            (false, None) => return Ok(()),
        };
        Err(Error::Conflict(format!(
            "{kind}. Only `paidup serve --emulator` can serve it. For real payments, point DATABASE_URL at another one."
        )))
    }

    /// Marks the database for good, once any emulator that has just died on it has let go.
    pub async fn claim(&self, mark: &str) -> Result<EmulatorLease> {
        let deadline = Instant::now() + Duration::from_micros(LEASE.unsigned_abs()) + RENEWAL_PERIOD;
        loop {
            let mut tx = self.db.lock().await?;
            if let Some(lease) = Lease::acquire(&mut tx, MARK, LEASE).await? {
                state::set(&mut tx, MARK, mark).await?;
                if self.config.demo {
                    state::set(&mut tx, DEMO_MARK, "true").await?;
                }
                recovery::start_with_empty_feed(&mut tx, self.config.providers.primary()).await?;
                tx.commit().await?;
                return Ok(EmulatorLease { db: self.db.clone(), mark: mark.to_owned(), lease: lease.into() });
            }
            tx.commit().await?;
            if Instant::now() > deadline {
                return Err(Error::Conflict("Another emulator is running on this database. Only one may.".into()));
            }
            sleep(Duration::from_millis(100)).await;
        }
    }

    /// Those of one kind, or all.
    pub async fn load(&self, kind: Option<&str>) -> Result<Vec<EmulatorRecord>> {
        Ok(emulator::load(&self.db, kind).await?)
    }

    pub async fn save(&self, records: Vec<EmulatorRecord>) -> Result<()> {
        let mut tx = self.db.lock().await?;
        emulator::save(&mut tx, records).await?;
        Ok(tx.commit().await?)
    }

    /// Forgets every account, and leaves the emulator only `records`.
    pub async fn reset(&self, records: Vec<EmulatorRecord>) -> Result<()> {
        let mut tx = self.db.lock().await?;
        if !self.config.emulator || state::get(&mut tx, MARK).await?.is_none() {
            return Err(Error::Conflict("Only the emulator's database can be reset.".into()));
        }
        emulator::forget_accounts(&mut tx).await?;
        emulator::save(&mut tx, records).await?;
        recovery::start_with_empty_feed(&mut tx, self.config.providers.primary()).await?;
        audit::record(&mut tx, "emulator", "emulator.reset", "all accounts", None).await?;
        Ok(tx.commit().await?)
    }

    pub fn set_clock(&self, ahead_micros: i64) {
        if self.config.clock.set_ahead(ahead_micros) {
            self.db.signals().changes.notify_one();
        }
    }
}

impl EmulatorLease {
    /// Returns only if another emulator has taken the database, as one can while this process is suspended.
    pub async fn keep(&self) {
        while !matches!(self.renew().await, Ok(false)) {
            sleep(RENEWAL_PERIOD).await;
        }
    }

    /// A lease that expired while a laptop slept may have been tidied away, with nobody else having come.
    async fn renew(&self) -> Result<bool> {
        let mut lease = self.lease.lock().await;
        if lease.renew(&self.db).await? {
            return Ok(true);
        }
        let mut tx = self.db.lock().await?;
        let is_ours = state::get(&mut tx, MARK).await?.as_ref() == Some(&self.mark);
        let Some(new) = Lease::acquire(&mut tx, MARK, LEASE).await?.filter(|_| is_ours) else { return Ok(false) };
        tx.commit().await?;
        *lease = new;
        Ok(true)
    }

    pub async fn release(self) -> Result<()> {
        Ok(self.lease.into_inner().release(&self.db).await?)
    }
}
