//! Answers to access checks, kept in memory and never old. Before one is given again, the check learns what has been
//! committed since, on any node. All the checks in flight share one such read.

use std::{
    sync::{
        Arc,
        atomic::{AtomicI64, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

use billing::{Time, access::Lookup};
use quick_cache::{
    DefaultHashBuilder, OptionsBuilder, Weighter,
    sync::{Cache, DefaultLifecycle},
};
use serde_json::value::RawValue;
use store::{IdHash, off_thread};

use super::recent_changes::{CacheView, RecentChanges};
use crate::{
    Error, Result,
    loader::{Evaluated, Loader},
};

const MAX_BYTES: u64 = 12 << 20;
/// Whatever changes the database without recording it, such as an operator's own SQL, is noticed within this time.
const MAX_AGE: Duration = Duration::from_secs(60);
/// What an entry costs beside its text and ids.
const ENTRY_BYTES: usize = 320;

/// An account, and the app that it is narrowed to.
type Question = (Lookup, Option<String>);

pub struct CachedAnswer {
    json: Box<RawValue>,
    /// A change to any of these may change it.
    depends_on: Box<[IdHash]>,
    epoch: u64,
    /// It is known to reflect every change up to this log number.
    as_of: AtomicI64,
    /// When billing time changes it.
    until: Time,
    computed_at: Instant,
}

impl CachedAnswer {
    /// An [`Access`].
    pub fn json(&self) -> &RawValue {
        &self.json
    }
}

#[derive(Clone)]
struct Bytes;

impl Weighter<Question, Arc<CachedAnswer>> for Bytes {
    fn weight(&self, (account, app_key): &Question, answer: &Arc<CachedAnswer>) -> u64 {
        let question = account.value().len() + app_key.as_ref().map_or(0, String::len);
        (ENTRY_BYTES + question + answer.json.get().len() + size_of_val(&*answer.depends_on)) as u64
    }
}

pub(super) struct AccessCache {
    answers: Cache<Question, Arc<CachedAnswer>, Bytes>,
    recent: RecentChanges,
}

impl AccessCache {
    pub fn new() -> Result<Self> {
        // Few shards, as an answer that is larger than one is not kept.
        let options =
            OptionsBuilder::new().shards(2).weight_capacity(MAX_BYTES).estimated_items_capacity(10_000).build();
        let options = options.map_err(|error| Error::internal(error.to_string()))?;
        let answers = Cache::with_options(options, Bytes, DefaultHashBuilder::default(), DefaultLifecycle::default());
        Ok(Self { answers, recent: RecentChanges::default() })
    }

    /// A view after everything that was committed before this call.
    pub async fn catch_up(&self, loader: &Loader) -> Result<CacheView> {
        self.recent.catch_up(loader).await
    }

    /// The answer at `view` or later. Those who ask at once share one evaluation.
    pub async fn answer(&self, loader: &Loader, view: &CacheView, question: &Question) -> Result<Arc<CachedAnswer>> {
        for _ in 0..3 {
            match self.answers.get_value_or_guard_async(question).await {
                Ok(answer) if self.holds(&answer, view, loader.config.clock.now()) => return Ok(answer),
                Ok(old) => drop(self.answers.remove_if(question, |it| Arc::ptr_eq(it, &old))),
                Err(guard) => {
                    let answer = evaluate(loader, &self.recent.latest(), question).await?;
                    let _ = guard.insert(answer.clone());
                    return Ok(answer);
                }
            }
        }
        evaluate(loader, &self.recent.latest(), question).await
    }

    fn holds(&self, answer: &CachedAnswer, view: &CacheView, billing_now: Time) -> bool {
        if answer.epoch < view.epoch || answer.until <= billing_now || answer.computed_at.elapsed() >= MAX_AGE {
            return false;
        }
        let as_of = answer.as_of.load(Relaxed);
        if answer.epoch > view.epoch || as_of >= view.seq() {
            return true;
        }
        let is_untouched = self.recent.is_untouched(&answer.depends_on, as_of, view);
        if is_untouched {
            answer.as_of.fetch_max(view.seq(), Relaxed);
        }
        is_untouched
    }
}

async fn evaluate(loader: &Loader, view: &CacheView, (account, app_key): &Question) -> Result<Arc<CachedAnswer>> {
    metrics::counter!("paidup_access_evaluations_total").increment(1);
    let computed_at = Instant::now();
    let Evaluated { access, depends_on } = loader.evaluate(view.apps.clone(), account, None).await?;
    let access = access.narrowed(app_key.as_deref());
    let json =
        off_thread(access.entitlements.len(), || serde_json::value::to_raw_value(&access)).map_err(Error::internal)?;
    let (depends_on, until) = (depends_on.into_iter().collect(), access.changes_at().unwrap_or(Time::MAX));
    Ok(Arc::new(CachedAnswer { json, depends_on, epoch: view.epoch, as_of: view.seq().into(), until, computed_at }))
}
