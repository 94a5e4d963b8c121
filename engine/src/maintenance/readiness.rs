//! Whether a delivery could be stored.

use std::time::Duration;

use store::ledger;
use tokio::{
    sync::Mutex,
    time::{Instant, sleep_until, timeout},
};

use super::Maintenance;
use crate::{Error, Result};

/// Anyone may ask, and each probe takes the write lock.
const BETWEEN_PROBES: Duration = Duration::from_millis(100);
/// A provider would have given up by then.
const PROBE_TIMEOUT: Duration = Duration::from_secs(5);

/// When the last probe began, and whether it passed.
#[derive(Default)]
pub(super) struct LastProbe(Mutex<Option<(Instant, bool)>>);

impl Maintenance {
    /// Succeeds while a delivery could be stored. Those who ask together share a probe that began after they asked.
    pub async fn ping(&self) -> Result<()> {
        let asked = Instant::now();
        let mut last = self.last_probe.0.lock().await;
        if last.is_none_or(|(began, _)| began < asked) {
            sleep_until(last.map_or(asked, |(began, _)| began + BETWEEN_PROBES)).await;
            // A request that is given up still counts against the pace.
            let (_, passed) = last.insert((Instant::now(), false));
            *passed = matches!(timeout(PROBE_TIMEOUT, self.probe()).await, Ok(Ok(())));
        }
        match *last {
            Some((_, true)) => Ok(()),
            _ => Err(Error::Unavailable("a delivery could not be stored".into())),
        }
    }

    async fn probe(&self) -> Result<()> {
        let mut tx = self.db.lock_as_writer(0).await?;
        ledger::probe(&mut tx).await?;
        Ok(tx.commit().await?)
    }
}
