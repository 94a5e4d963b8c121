//! Shares out the memory for large bodies, so that uploads that stall can't keep it from those that don't.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, HashMap},
    sync::{Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use tokio::{
    sync::{oneshot, watch},
    time::{Interval, MissedTickBehavior, interval},
};

/// How long an upload keeps its permit while others wait. A provider needs a fraction of that for the largest body.
const GRACE: Duration = Duration::from_secs(1);
/// It is counted in ticks, and missed ones are not made up: an upload is not to blame while this server is busy.
const GRACE_TICKS: u32 = 100;

pub struct Budget {
    state: Mutex<State>,
    has_waiters: watch::Sender<bool>,
}

#[derive(Default)]
struct State {
    free: usize,
    last_ticket: u64,
    waiting: BTreeMap<u64, Waiter>,
    /// Bytes, by sender.
    held: HashMap<String, usize>,
}

struct Waiter {
    sender: String,
    bytes: usize,
    admit: oneshot::Sender<()>,
}

/// Is given back when dropped, as is its place in the queue.
pub struct Permit {
    budget: &'static Budget,
    ticket: u64,
    sender: String,
    bytes: usize,
    clock: Interval,
    ticks_left: u32,
}

impl Budget {
    pub fn new(bytes: usize) -> Self {
        Self { state: Mutex::new(State { free: bytes, ..State::default() }), has_waiters: watch::Sender::new(false) }
    }

    pub async fn acquire(&'static self, sender: String, bytes: usize) -> Permit {
        let (admit, admitted) = oneshot::channel();
        let ticket = {
            let mut state = self.state();
            state.last_ticket += 1;
            let ticket = state.last_ticket;
            state.waiting.insert(ticket, Waiter { sender: sender.clone(), bytes, admit });
            self.admit(&mut state);
            ticket
        };
        let mut clock = interval(GRACE / GRACE_TICKS);
        clock.set_missed_tick_behavior(MissedTickBehavior::Delay);
        let permit = Permit { budget: self, ticket, sender, bytes, clock, ticks_left: GRACE_TICKS };
        let _ = admitted.await;
        permit
    }

    /// The sender that holds the least goes first, and then the newest upload, which has had no time to stall.
    fn admit(&self, state: &mut State) {
        let State { free, waiting, held, .. } = state;
        while let Some((&ticket, _)) = (waiting.iter())
            .min_by_key(|(ticket, it)| (held.get(&it.sender), Reverse(**ticket)))
            .filter(|(_, it)| it.bytes <= *free)
            && let Some(next) = waiting.remove(&ticket)
        {
            *free -= next.bytes;
            *held.entry(next.sender).or_default() += next.bytes;
            let _ = next.admit.send(());
        }
        let has_waiters = !waiting.is_empty();
        self.has_waiters.send_if_modified(|was| std::mem::replace(was, has_waiters) != has_waiters);
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Permit {
    /// Ends once it has had its time and another upload needs the budget.
    pub async fn revoked(&mut self) {
        while self.ticks_left > 0 {
            self.clock.tick().await;
            self.ticks_left -= 1;
        }
        let _ = self.budget.has_waiters.subscribe().wait_for(|has_waiters| *has_waiters).await;
    }
}

impl Drop for Permit {
    fn drop(&mut self) {
        let mut state = self.budget.state();
        if state.waiting.remove(&self.ticket).is_none() {
            state.free += self.bytes;
            if let Some(held) = state.held.remove(&self.sender).filter(|held| *held > self.bytes) {
                state.held.insert(self.sender.clone(), held - self.bytes);
            }
        }
        self.budget.admit(&mut state);
    }
}

#[tokio::test]
async fn the_budget_is_never_exceeded_and_goes_to_the_sender_with_the_least() {
    use futures_util::FutureExt;

    let budget: &Budget = Box::leak(Box::new(Budget::new(2)));
    let acquire = |sender: &str| Box::pin(budget.acquire(sender.into(), 1));
    let (first, _second) = (acquire("greedy").await, acquire("greedy").await);
    let mut queue = ["greedy", "modest", "greedy"].map(acquire);
    assert!(queue.iter_mut().all(|it| it.now_or_never().is_none()));
    drop(first);
    let admitted = queue.each_mut().map(|it| it.now_or_never());
    assert_eq!(admitted.each_ref().map(Option::is_some), [false, true, false]);
}

#[tokio::test]
async fn an_upload_keeps_its_time_while_the_server_is_busy() {
    use futures_util::FutureExt;

    let budget: &Budget = Box::leak(Box::new(Budget::new(1)));
    let mut upload = budget.acquire("first".into(), 1).await;
    let mut waiting = Box::pin(budget.acquire("second".into(), 1));
    assert!(waiting.as_mut().now_or_never().is_none());

    std::thread::sleep(GRACE);
    tokio::task::yield_now().await;
    assert!(upload.revoked().now_or_never().is_none());
    upload.revoked().await;
}
