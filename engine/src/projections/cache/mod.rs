//! Answers to access checks, kept in memory and never old. Each check first learns what has been committed since the
//! last, on any node, and all the checks in flight share one such read.

mod recent;

use std::sync::{
    Arc,
    atomic::{AtomicI64, Ordering::Relaxed},
};

use billing::{Time, access::Lookup};
use futures_util::future::try_join;
use quick_cache::{
    DefaultHashBuilder, OptionsBuilder, Weighter,
    sync::{Cache, DefaultLifecycle},
};
pub(crate) use recent::Moment;
use recent::Recent;
use serde_json::value::RawValue;

use crate::{Error, Result, blocking::off_thread, context::Context, now, projections::accounts};

const MOST_BYTES: u64 = 12 << 20;
/// What an entry costs beside its text and names.
const ENTRY_BYTES: usize = 320;

/// An account, and the app that it is narrowed to.
type Question = (Lookup, Option<String>);

pub struct CachedAnswer {
    json: Box<RawValue>,
    /// A change to any of these may change it.
    names: Box<[i64]>,
    epoch: u64,
    /// It is known to reflect every change up to this log number.
    as_of: AtomicI64,
    /// When the clock changes it.
    until: Time,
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
        (ENTRY_BYTES + question + answer.json.get().len() + size_of_val(&*answer.names)) as u64
    }
}

pub(crate) struct AccessCache {
    answers: Cache<Question, Arc<CachedAnswer>, Bytes>,
    recent: Recent,
}

impl AccessCache {
    pub fn new() -> Result<Self> {
        // Few shards, as an answer that is larger than one is not kept.
        let options =
            OptionsBuilder::new().shards(2).weight_capacity(MOST_BYTES).estimated_items_capacity(10_000).build();
        let options = options.map_err(|error| Error::internal(error.to_string()))?;
        let answers = Cache::with_options(options, Bytes, DefaultHashBuilder::default(), DefaultLifecycle::default());
        Ok(Self { answers, recent: Recent::default() })
    }

    /// A moment after everything that was committed before this call.
    pub async fn catch_up(&self, cx: &Context) -> Result<Moment> {
        self.recent.catch_up(cx).await
    }

    /// The answer as of such a moment, and that moment.
    pub async fn current(&self, cx: &Context, question: &Question) -> Result<(Arc<CachedAnswer>, Moment)> {
        let last = (!cx.db.is_sqlite() && !self.answers.contains_key(question)).then(|| self.recent.latest());
        let moment = match last.filter(|last| last.epoch > 0) {
            None => self.catch_up(cx).await?,
            // The changes seldom bear on it, so an account is read beside them. That spares PostgreSQL a round trip.
            Some(last) => {
                let both = Box::pin(try_join(self.catch_up(cx), self.answer(cx, &last, question)));
                match both.await? {
                    (moment, answer) if self.holds(&answer, &moment) => return Ok((answer, moment)),
                    (moment, _) => moment,
                }
            }
        };
        Ok((self.answer(cx, &moment, question).await?, moment))
    }

    /// The answer at `moment` or later. Those who ask at once share one evaluation.
    pub async fn answer(&self, cx: &Context, moment: &Moment, question: &Question) -> Result<Arc<CachedAnswer>> {
        for _ in 0..3 {
            match self.answers.get_value_or_guard_async(question).await {
                Ok(answer) if self.holds(&answer, moment) => return Ok(answer),
                Ok(old) => drop(self.answers.remove_if(question, |it| Arc::ptr_eq(it, &old))),
                Err(guard) => {
                    let answer = evaluate(cx, &self.recent.latest(), question).await?;
                    let _ = guard.insert(answer.clone());
                    return Ok(answer);
                }
            }
        }
        evaluate(cx, &self.recent.latest(), question).await
    }

    fn holds(&self, answer: &CachedAnswer, moment: &Moment) -> bool {
        if answer.epoch < moment.epoch || answer.until <= now() {
            return false;
        }
        let as_of = answer.as_of.load(Relaxed);
        if answer.epoch > moment.epoch || as_of >= moment.last_change {
            return true;
        }
        let is_untouched = self.recent.is_untouched(&answer.names, as_of, moment);
        if is_untouched {
            answer.as_of.fetch_max(moment.seq, Relaxed);
        }
        is_untouched
    }
}

async fn evaluate(cx: &Context, moment: &Moment, (account, app_key): &Question) -> Result<Arc<CachedAnswer>> {
    metrics::counter!("paidup_access_evaluations_total").increment(1);
    cx.signals.note_read();
    let (access, names) = accounts::evaluate(cx, moment.apps.clone(), account, None).await?;
    let access = access.narrowed(app_key.as_deref());
    let json =
        off_thread(access.entitlements.len(), || serde_json::value::to_raw_value(&access)).map_err(Error::internal)?;
    let (names, until) = (names.into_iter().collect(), access.changes_at().unwrap_or(Time::MAX));
    Ok(Arc::new(CachedAnswer { json, names, epoch: moment.epoch, as_of: moment.seq.into(), until }))
}
