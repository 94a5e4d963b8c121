//! Answers to access checks, kept in memory and never old. Before one is given again, the check learns what has been
//! committed since, on any node. All the checks in flight share one such read.

mod recent;

use std::{
    sync::{
        Arc,
        atomic::{AtomicI64, Ordering::Relaxed},
    },
    time::Duration,
};

use billing::{Time, access::Lookup};
use quick_cache::{
    DefaultHashBuilder, OptionsBuilder, Weighter,
    sync::{Cache, DefaultLifecycle, GuardResult},
};
pub(crate) use recent::Moment;
use recent::Recent;
use serde_json::value::RawValue;

use crate::{
    Error, Result,
    blocking::off_thread,
    context::Context,
    now,
    projections::accounts::{self, Evaluated},
};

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

    /// An answer that reflects everything that was committed before this call, and an epoch that does.
    pub async fn current(&self, cx: &Context, question: &Question) -> Result<(Arc<CachedAnswer>, u64)> {
        // An account that is read now needs no word of what changed before, unless that bears on every answer.
        if !self.answers.contains_key(question)
            && let last @ Moment { epoch: 1.., .. } = self.recent.latest()
            && let GuardResult::Guard(guard) = self.answers.get_value_or_guard(question, Some(Duration::ZERO))
        {
            let (answer, shared_version) = evaluate(cx, &last, question).await?;
            let _ = guard.insert(answer.clone());
            if last.is_in_force(cx, shared_version).await? {
                return Ok((answer, last.epoch));
            }
        }
        let moment = self.catch_up(cx).await?;
        Ok((self.answer(cx, &moment, question).await?, moment.epoch))
    }

    /// The answer at `moment` or later. Those who ask at once share one evaluation.
    pub async fn answer(&self, cx: &Context, moment: &Moment, question: &Question) -> Result<Arc<CachedAnswer>> {
        for _ in 0..3 {
            match self.answers.get_value_or_guard_async(question).await {
                Ok(answer) if self.holds(&answer, moment) => return Ok(answer),
                Ok(old) => drop(self.answers.remove_if(question, |it| Arc::ptr_eq(it, &old))),
                Err(guard) => {
                    let (answer, _) = evaluate(cx, &self.recent.latest(), question).await?;
                    let _ = guard.insert(answer.clone());
                    return Ok(answer);
                }
            }
        }
        Ok(evaluate(cx, &self.recent.latest(), question).await?.0)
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
            answer.as_of.fetch_max(moment.counters.last_seq, Relaxed);
        }
        is_untouched
    }
}

/// With the shared version that the database had meanwhile.
async fn evaluate(
    cx: &Context,
    moment: &Moment,
    (account, app_key): &Question,
) -> Result<(Arc<CachedAnswer>, Option<i64>)> {
    metrics::counter!("paidup_access_evaluations_total").increment(1);
    cx.signals.note_read();
    let Evaluated { access, names, shared_version } =
        accounts::evaluate(cx, moment.apps.clone(), account, None).await?;
    let access = access.narrowed(app_key.as_deref());
    let json =
        off_thread(access.entitlements.len(), || serde_json::value::to_raw_value(&access)).map_err(Error::internal)?;
    let (names, until) = (names.into_iter().collect(), access.changes_at().unwrap_or(Time::MAX));
    Ok((
        Arc::new(CachedAnswer { json, names, epoch: moment.epoch, as_of: moment.counters.last_seq.into(), until }),
        shared_version,
    ))
}
