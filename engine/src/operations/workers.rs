//! Background work. Each worker reconciles what is stored with what should be, so any node may run it at any time.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::time::Duration;
use std::time::Instant;

use futures_util::FutureExt;
use tokio::runtime::Handle;
use tokio::sync::Notify;
use tokio::task::JoinSet;
use tokio_util::sync::CancellationToken;

use crate::Engine;
use crate::Error;
use crate::Result;
use crate::projections::dispatch;
use crate::projections::projector::Projector;
use crate::projections::reading;
use crate::projections::retention;
use crate::projections::validation;
use store::Signals;
use store::deliveries::search;

const SECOND: Duration = Duration::from_secs(1);
const AFTER_A_FAILURE: Duration = Duration::from_secs(3);

impl Engine {
    /// Runs until `stop` is cancelled, and then until the messages being sent are settled.
    pub async fn work(self, stop: CancellationToken) {
        let dispatcher = dispatch::Dispatcher::new(self.context.clone(), stop.clone());
        let mut workers = Workers { engine: self.clone(), stop: stop.clone(), tasks: JoinSet::new() };
        let sending = dispatcher.clone();
        workers.start("outbox", move |_| {
            let sending = sending.clone();
            async move {
                sending.send_due().await?;
                Ok(Rest::AtMost(SECOND, |signals| &signals.outbox))
            }
        });
        let projector = Arc::new(tokio::sync::Mutex::new(Projector::default()));
        workers.start("projector", move |engine| project(engine, projector.clone()));
        workers.every("reading", SECOND, async |engine| reading::catch_up(&engine).await);
        workers.start("search index", index);
        workers.every("rejects", 2 * SECOND, async |engine| engine.tidy_rejects().await);
        workers.every("erased pages", 2 * SECOND, async |engine| engine.forget_old_pages().await);
        workers.every("returned buyers", 2 * SECOND, async |engine| engine.refresh_returned_buyers().await);
        workers.every("retention", 3600 * SECOND, async |engine| retention::apply(&engine).await);
        workers.every("failed events", 600 * SECOND, async |engine| validation::revalidate_failed(&engine, None).await);
        workers
            .every("sync", SECOND * self.config.sync_interval.clamp(1, 30), async |engine| engine.sync_if_due().await);
        while workers.tasks.join_next().await.is_some() {}
        dispatcher.finish().await;
    }
}

async fn project(engine: Engine, projector: Arc<tokio::sync::Mutex<Projector>>) -> Result<Rest> {
    let projector = &mut *projector.lock().await;
    let started = Instant::now();
    let has_more = projector.step(&engine).await?;
    tokio::time::sleep(started.elapsed()).await;
    Ok(if has_more { Rest::For(Duration::ZERO) } else { Rest::AtMost(SECOND, |signals| &signals.changes) })
}

/// A search scans whatever has no index yet, so this keeps close behind while the log grows.
async fn index(engine: Engine) -> Result<Rest> {
    let mut log = engine.db.signals().log.subscribe();
    search::index(&engine.db).await?;
    let _ = tokio::time::timeout(2 * SECOND, log.changed()).await;
    Ok(Rest::For(SECOND / 10))
}

enum Rest {
    For(Duration),
    /// Or until it is woken.
    AtMost(Duration, fn(&Signals) -> &Notify),
}

struct Workers {
    engine: Engine,
    stop: CancellationToken,
    tasks: JoinSet<()>,
}

impl Workers {
    fn every<F>(&mut self, name: &'static str, period: Duration, step: impl Fn(Engine) -> F + Send + 'static)
    where
        F: Future<Output = Result<()>> + Send,
    {
        self.start(name, move |engine| step(engine).map(move |outcome| outcome.map(|()| Rest::For(period))));
    }

    /// On a thread of its own, so that it holds up neither another nor a request, and its memory stays in one place. One
    /// that fails or panics is started again.
    fn start<F>(&mut self, name: &'static str, step: impl Fn(Engine) -> F + Send + 'static)
    where
        F: Future<Output = Result<Rest>> + Send,
    {
        let engine = self.engine.clone();
        let failures = metrics::counter!("paidup_worker_failures_total", "worker" => name);
        let is_up = metrics::gauge!("paidup_worker_up", "worker" => name);
        is_up.set(1);
        let work = self.stop.clone().run_until_cancelled_owned(async move {
            loop {
                let outcome = AssertUnwindSafe(step(engine.clone())).catch_unwind();
                let outcome = outcome.await.unwrap_or_else(|_| Err(Error::internal("it panicked")));
                is_up.set(u8::from(outcome.is_ok()));
                match outcome {
                    Ok(Rest::For(period)) => tokio::time::sleep(period).await,
                    Ok(Rest::AtMost(period, wake)) => {
                        drop(tokio::time::timeout(period, wake(engine.db.signals()).notified()).await)
                    }
                    Err(error) => {
                        failures.increment(1);
                        tracing::warn!(worker = name, %error, "background work failed, and will be tried again");
                        tokio::time::sleep(AFTER_A_FAILURE).await;
                    }
                }
            }
        });
        self.tasks.spawn_blocking(|| Handle::current().block_on(work.map(drop)));
    }
}
