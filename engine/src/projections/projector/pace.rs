//! How long the projector rests between rounds. On few cores, it slows whatever runs beside it.

use std::{
    sync::atomic::Ordering::Relaxed,
    time::{Duration, Instant},
};

use tokio::{runtime::Handle, time::sleep};

use crate::context::Signals;

/// News that comes in a burst is projected together.
const GATHERING: Duration = Duration::from_millis(30);
const BREATH: Duration = Duration::from_millis(3);
/// How often it looks whether those it gives way to are done.
const PAUSE: Duration = Duration::from_millis(90);
const LONGEST_UNDER_LOAD: Duration = Duration::from_secs(2);
const LONGEST_FOR_READERS: Duration = Duration::from_secs(1);
/// Readers get at most one part in this many of its time, as they may never stop.
const READERS_SHARE: u32 = 10;

pub(crate) struct Pace {
    /// [`Signals::reads`], as last seen.
    reads: u64,
    for_readers: Allowance,
}

impl Default for Pace {
    fn default() -> Self {
        Self { reads: 0, for_readers: Allowance::full(Instant::now()) }
    }
}

impl Pace {
    /// After a round that took so long.
    pub async fn rest(&mut self, signals: &Signals, took: Duration, has_more: bool) {
        // Measured while it rests, as the writer may have been waiting for it before.
        let mut load = Load::during(signals, if has_more { BREATH } else { GATHERING }).await;
        let mut rested = Duration::ZERO;
        while rested < load.rest_after(took) {
            load = Load::during(signals, PAUSE).await;
            rested += PAUSE;
        }
        // Reads come in bursts: a search as it is typed, or the checks after a catalog change. A backlog can wait for one.
        while self.was_read_since(signals) && has_more && self.for_readers.spend(PAUSE, Instant::now()) {
            sleep(PAUSE).await;
        }
    }

    fn was_read_since(&mut self, signals: &Signals) -> bool {
        let reads = signals.reads.load(Relaxed);
        std::mem::replace(&mut self.reads, reads) != reads
    }
}

/// Who worked for more than half of the time.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Load {
    Light,
    Requests,
    Writer,
}

impl Load {
    async fn during(signals: &Signals, pause: Duration) -> Self {
        let writer = || Duration::from_micros(signals.writer_micros.load(Relaxed));
        let (writer_before, requests_before, start) = (writer(), request_threads_work(), Instant::now());
        sleep(pause).await;
        let half = start.elapsed() / 2;
        if writer() - writer_before > half {
            Self::Writer
        } else if request_threads_work().saturating_sub(requests_before) > half {
            Self::Requests
        } else {
            Self::Light
        }
    }

    fn rest_after(self, round: Duration) -> Duration {
        let times = match self {
            Self::Light => 0,
            Self::Requests => 9,
            Self::Writer => 40,
        };
        (round * times).min(LONGEST_UNDER_LOAD)
    }
}

/// How long the average one has worked in all. Background work and long computations run on other threads.
fn request_threads_work() -> Duration {
    let metrics = Handle::current().metrics();
    let threads = metrics.num_workers();
    (0..threads).map(|thread| metrics.worker_total_busy_duration(thread)).sum::<Duration>() / threads as u32
}

/// A token bucket of time.
struct Allowance {
    left: Duration,
    as_of: Instant,
}

impl Allowance {
    fn full(now: Instant) -> Self {
        Self { left: LONGEST_FOR_READERS, as_of: now }
    }

    /// Says whether that much was left.
    fn spend(&mut self, time: Duration, now: Instant) -> bool {
        let earned = (now - std::mem::replace(&mut self.as_of, now)) / READERS_SHARE;
        self.left = (self.left + earned).min(LONGEST_FOR_READERS);
        self.left.checked_sub(time).map(|left| self.left = left).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn readers_who_never_stop_get_a_second_and_then_a_tenth_of_the_time() {
        const ROUND: Duration = Duration::from_millis(100);
        let start = Instant::now();
        let (mut allowance, mut now, mut pauses) =
            (Allowance::full(start), start + Duration::from_secs(3600), Vec::new());
        for _ in 0..900 {
            let before = now;
            while allowance.spend(PAUSE, now) {
                now += PAUSE;
            }
            pauses.push(now - before);
            now += ROUND;
        }
        assert_eq!(pauses[0].as_millis(), 1080);
        assert_eq!(pauses[1..].iter().sum::<Duration>().as_secs_f32().round(), 10.0);
    }

    #[tokio::test(flavor = "multi_thread", worker_threads = 1)]
    async fn requests_that_keep_their_threads_at_work_count_as_load() {
        let becomes = async |expected| {
            let poll = async { while Load::during(&Signals::default(), GATHERING).await != expected {} };
            tokio::time::timeout(Duration::from_secs(30), poll).await.unwrap_or_else(|_| panic!("never {expected:?}"));
        };
        let requests = tokio::spawn(async {
            loop {
                std::thread::sleep(BREATH);
                tokio::task::yield_now().await;
            }
        });
        becomes(Load::Requests).await;
        requests.abort();
        becomes(Load::Light).await;
    }

    #[tokio::test]
    async fn only_a_backlog_gives_way_and_only_to_reads_since_the_last_round() {
        let signals = Signals::default();
        let gives_way = async |pace: &mut Pace, has_more| {
            pace.for_readers = Allowance::full(Instant::now());
            pace.rest(&signals, BREATH, has_more).await;
            pace.for_readers.left < LONGEST_FOR_READERS
        };
        let pace = &mut Pace::default();
        signals.note_read();
        assert!(!gives_way(pace, false).await);
        assert!(!gives_way(pace, true).await);
        signals.note_read();
        assert!(gives_way(pace, true).await);
        assert!(!gives_way(pace, true).await);
    }
}
