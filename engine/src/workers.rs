//! Background work. Each worker reconciles what is stored with what should be, so any node may run it at any time.

use std::{
    panic::AssertUnwindSafe,
    sync::Arc,
    time::{Duration, Instant},
};

use futures_util::FutureExt;
use store::deliveries::search;
use tokio::{
    sync::Mutex,
    task::JoinSet,
    time::{sleep, timeout},
};
use tokio_util::sync::CancellationToken;

use crate::{
    Engine, Error, Result,
    channels::dispatch::Dispatcher,
    processing::{reparse, validation},
    standings::projector::{self, Projector},
};

const SECOND: Duration = Duration::from_secs(1);
const AFTER_A_FAILURE: Duration = Duration::from_secs(3);
/// After a large account, other accounts have waited long enough.
const PROJECTOR_MAX_REST: Duration = Duration::from_millis(200);

/// Runs until `stop` is cancelled, and then until the messages being sent are settled.
pub async fn run(engine: Arc<Engine>, stop: CancellationToken) {
    let dispatcher = Dispatcher::new(engine.loader.clone(), stop.clone());
    let (sending, projector) = (dispatcher.clone(), Arc::new(Mutex::new(Projector::default())));
    let sync_period = SECOND * engine.config.sync_interval.clamp(1, 30);

    // Their names are labels of the metrics.
    let mut workers = Workers { engine, stop, tasks: JoinSet::new() };
    workers.spawn("outbox", Duration::ZERO, move |engine| send(engine, sending.clone()));
    workers.spawn("projector", Duration::ZERO, move |engine| project(engine, projector.clone()));
    workers.spawn("reading", SECOND, async |engine| reparse::catch_up(&engine.loader).await);
    workers.spawn("search index", SECOND / 10, index);
    workers.spawn("rejects", 2 * SECOND, async |engine| engine.intake.tidy_rejects().await);
    workers.spawn("credential uses", SECOND, async |engine| engine.credential_uses.save().await);
    workers.spawn("erased pages", 2 * SECOND, async |engine| engine.erasure.forget_old_pages().await);
    workers.spawn("returned buyers", 2 * SECOND, async |engine| engine.erasure.refresh_returned_buyers().await);
    workers.spawn("retention", 3600 * SECOND, async |engine| engine.maintenance.apply_retention().await);
    workers
        .spawn("failed events", 600 * SECOND, async |engine| validation::revalidate_failed(&engine.loader, None).await);
    workers.spawn("sync", sync_period, async |engine| engine.recovery.sync_if_due().await);

    while workers.tasks.join_next().await.is_some() {}
    dispatcher.finish().await;
}

async fn send(engine: Arc<Engine>, dispatcher: Arc<Dispatcher>) -> Result<()> {
    dispatcher.send_due().await?;
    let _ = timeout(SECOND, engine.db.signals().outbox.notified()).await;
    Ok(())
}

async fn project(engine: Arc<Engine>, projector: Arc<Mutex<Projector>>) -> Result<()> {
    let started = Instant::now();
    let has_more = projector.lock().await.step(&engine.loader).await?;
    // Resting as long as it worked leaves a small machine to deliveries and access checks.
    sleep(started.elapsed().min(PROJECTOR_MAX_REST)).await;
    if !has_more {
        let _ = timeout(SECOND, engine.db.signals().changes.notified()).await;
        sleep(projector::DEBOUNCE).await;
    }
    Ok(())
}

/// A search scans whatever has no index yet, so this keeps close behind while the log grows.
async fn index(engine: Arc<Engine>) -> Result<()> {
    let mut log = engine.db.signals().log.subscribe();
    search::index(&engine.db).await?;
    let _ = timeout(2 * SECOND, log.changed()).await;
    Ok(())
}

struct Workers {
    engine: Arc<Engine>,
    stop: CancellationToken,
    tasks: JoinSet<Option<()>>,
}

impl Workers {
    /// Repeats `step`, with `pause` in between. One that fails or panics is started again.
    fn spawn<F>(&mut self, name: &'static str, pause: Duration, step: impl Fn(Arc<Engine>) -> F + Send + 'static)
    where
        F: Future<Output = Result<()>> + Send,
    {
        let engine = self.engine.clone();
        let failures = metrics::counter!("paidup_worker_failures_total", "worker" => name);
        let is_up = metrics::gauge!("paidup_worker_up", "worker" => name);
        is_up.set(1);
        self.tasks.spawn(self.stop.clone().run_until_cancelled_owned(async move {
            loop {
                let outcome = AssertUnwindSafe(step(engine.clone())).catch_unwind();
                let outcome = outcome.await.unwrap_or_else(|_| Err(Error::internal("it panicked")));
                is_up.set(u8::from(outcome.is_ok()));
                if let Err(error) = &outcome {
                    failures.increment(1);
                    tracing::warn!(worker = name, %error, "background work failed, and will be tried again");
                }
                sleep(if outcome.is_ok() { pause } else { AFTER_A_FAILURE }).await;
            }
        }));
    }
}
