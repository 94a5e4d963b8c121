//! The one writer. It takes whatever is waiting, with no timer, and commits it together, so that many deliveries share
//! one sync to disk.

use std::{
    panic::AssertUnwindSafe,
    sync::Arc,
    time::{Duration, Instant},
};

use futures_util::FutureExt;
use store::Db;
use tokio::sync::{OwnedSemaphorePermit, Semaphore, mpsc, oneshot};

use super::{
    batch::{Batcher, Log},
    job::{Job, Stored},
};
use crate::{Config, Error, Result};

const MAX_JOBS_A_BATCH: usize = 512;
const MAX_BYTES_A_BATCH: usize = 4 << 20;
/// A connection that has gone silent must not stop the writer for good.
const BATCH_TIMEOUT: Duration = Duration::from_secs(20);
/// Rejects wait in a queue of their own, in which a large body takes several places.
const REJECT_PLACES: usize = 1024;
const BYTES_A_PLACE: usize = 16 << 10;

struct Waiting {
    job: Box<Job>,
    /// The job goes back too, so that freeing it is not the writer's work.
    reply: oneshot::Sender<(Option<Stored>, Box<Job>)>,
    _place: OwnedSemaphorePermit,
}

pub(crate) struct Writer {
    runtime: tokio::runtime::Handle,
    queue: mpsc::UnboundedSender<Waiting>,
    places: Arc<Semaphore>,
    reject_places: Arc<Semaphore>,
    /// For sync, import and rescue, which would rather wait than fail, and must leave deliveries their places.
    background_places: Arc<Semaphore>,
}

impl Writer {
    pub fn start(db: Db, config: Arc<Config>) -> std::io::Result<Self> {
        let (queue, waiting) = mpsc::unbounded_channel();
        let queue_size = config.queue_size;
        // On a thread of its own. Among the requests' tasks, it would wait to be scheduled after each statement.
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let handle = runtime.handle().clone();
        std::thread::Builder::new()
            .name("writer".into())
            .spawn(move || runtime.block_on(run(Batcher::new(db, config), waiting)))?;
        let places = |count| Arc::new(Semaphore::new(count));
        Ok(Self {
            runtime: handle,
            queue,
            places: places(queue_size),
            reject_places: places(REJECT_PLACES),
            background_places: places(MAX_JOBS_A_BATCH),
        })
    }

    /// A connection is woken by the runtime that opened it, so the writer opens its own.
    pub async fn connect(&self, db: &Db) -> Result<()> {
        let db = db.clone();
        Ok(self.runtime.spawn(async move { db.start_serving().await }).await.map_err(Error::internal)??)
    }

    /// Fails at once if the queue is full.
    pub async fn write_now(&self, job: Job) -> Result<Stored> {
        self.write(job, self.places.clone().try_acquire_owned().ok()).await
    }

    pub async fn write_reject(&self, job: Job) -> Result<Stored> {
        let places = 1 + (job.size() / BYTES_A_PLACE) as u32;
        self.write(job, self.reject_places.clone().try_acquire_many_owned(places).ok()).await
    }

    pub async fn write_when_free(&self, job: Job) -> Result<Stored> {
        self.write(job, self.background_places.clone().acquire_owned().await.ok()).await
    }

    async fn write(&self, job: Job, place: Option<OwnedSemaphorePermit>) -> Result<Stored> {
        let Some(_place) = place else {
            metrics::counter!("paidup_queue_full_total").increment(1);
            return Err(Error::Unavailable("the write queue is full".into()));
        };
        let (reply, outcome) = oneshot::channel();
        let _ = self.queue.send(Waiting { job: Box::new(job), reply, _place });
        outcome
            .await
            .ok()
            .and_then(|(stored, _)| stored)
            .ok_or_else(|| Error::Unavailable("the event could not be stored".into()))
    }
}

async fn run(mut batcher: Batcher, mut queue: mpsc::UnboundedReceiver<Waiting>) {
    while let Some(first) = queue.recv().await {
        let (mut bytes, mut batch) = (first.job.size(), vec![first]);
        while batch.len() < MAX_JOBS_A_BATCH
            && bytes < MAX_BYTES_A_BATCH
            && let Ok(next) = queue.try_recv()
        {
            bytes += next.job.size();
            batch.push(next);
        }
        let started = Instant::now();
        let outcomes = write(&mut batcher, &batch.iter().map(|waiting| &*waiting.job).collect::<Vec<_>>()).await;
        metrics::counter!("paidup_write_batches_total").increment(1);
        metrics::counter!("paidup_write_microseconds_total").increment(started.elapsed().as_micros() as u64);
        metrics::gauge!("paidup_queue_length").set(queue.len() as f64);
        for (waiting, outcome) in batch.into_iter().zip(outcomes) {
            let _ = waiting.reply.send((outcome, waiting.job));
        }
    }
}

/// A row that fails must not fail its neighbours, nor the log the ledger.
async fn write(batcher: &mut Batcher, jobs: &[&Job]) -> Vec<Option<Stored>> {
    match attempt(batcher, jobs, Log::Write).await {
        Ok(outcomes) => return outcomes.into_iter().map(Some).collect(),
        Err(Error::Unavailable(_)) => return vec![None; jobs.len()],
        Err(_) => {}
    }
    let mut outcomes = Vec::new();
    for &job in jobs {
        let mut outcome = attempt(batcher, &[job], Log::Write).await;
        if matches!(outcome, Err(Error::Internal(_) | Error::Corrupt(_) | Error::Unstorable)) {
            outcome = attempt(batcher, &[job], Log::Skip).await;
            if outcome.is_ok() {
                tracing::error!(
                    delivery = job.row.id,
                    "the delivery was handled, but its log row could not be written"
                );
            }
        }
        outcomes.push(outcome.ok().and_then(|mut stored| stored.pop()));
    }
    outcomes
}

async fn attempt(batcher: &mut Batcher, jobs: &[&Job], log: Log) -> Result<Vec<Stored>> {
    // A fault in one batch must not end the only writer.
    let commit = AssertUnwindSafe(batcher.commit(jobs, log)).catch_unwind();
    let outcome = tokio::time::timeout(BATCH_TIMEOUT, commit).await.map_err(|_| {
        tracing::error!("a batch of deliveries was not committed in time");
        Error::Unavailable("the commit got no answer".into())
    })?;
    outcome.map_err(|_| Error::internal("the writer panicked"))?
}
