//! Background work. Each worker reconciles what is stored with what should be, so any node may run it at any time.

use std::time::Duration;

use tokio::sync::Notify;
use tokio_util::{sync::CancellationToken, task::TaskTracker};

use crate::{
    Engine, Result,
    projections::{announcer, dispatch, retention, validation},
    stores::deliveries::search,
};

const SECOND: Duration = Duration::from_secs(1);

impl Engine {
    /// Runs until `stop` is cancelled, and then until the messages being sent are settled.
    pub async fn work(self, stop: CancellationToken) {
        let (signals, senders) = (&self.signals, TaskTracker::new());
        let busy = Default::default();
        let workers = async {
            tokio::join!(
                repeat("outbox", SECOND, Some(&signals.outbox), || dispatch::send_due(
                    &self.context,
                    &senders,
                    &busy,
                    &stop
                )),
                repeat("access", SECOND, Some(&signals.access), || announcer::announce_access(&self)),
                repeat("search index", 2 * SECOND, None, || search::index(&self.db)),
                repeat("rejects", 2 * SECOND, None, || self.tidy_rejects()),
                repeat("retention", 3600 * SECOND, None, || retention::apply(&self)),
                repeat("failed events", 600 * SECOND, None, || validation::revalidate_failed(&self, None)),
                repeat("sync", SECOND * self.config.sync_interval.clamp(1, 30), None, || self.sync_if_due()),
            )
        };
        stop.run_until_cancelled(workers).await;
        senders.close();
        senders.wait().await;
    }
}

async fn repeat<F: Future<Output = Result<()>>>(
    name: &str,
    every: Duration,
    wake: Option<&Notify>,
    step: impl Fn() -> F,
) {
    loop {
        if let Err(error) = step().await {
            tracing::warn!(worker = name, %error, "background work failed, and will be tried again");
            tokio::time::sleep(3 * SECOND).await;
        } else if let Some(wake) = wake {
            let _ = tokio::time::timeout(every, wake.notified()).await;
        } else {
            tokio::time::sleep(every).await;
        }
    }
}
