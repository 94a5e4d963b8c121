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

/// How long an upload keeps its share while others wait. A provider needs a fraction of that for the largest body.
const GRACE: Duration = Duration::from_secs(1);
/// It is counted in ticks, and missed ones are not made up: an upload is not to blame while this server is busy.
const GRACE_TICKS: u32 = 100;

pub struct Room {
    state: Mutex<State>,
    is_crowded: watch::Sender<bool>,
}

#[derive(Default)]
struct State {
    free: usize,
    last_ticket: u64,
    waiting: BTreeMap<u64, Waiting>,
    /// Bytes, by sender.
    held: HashMap<String, usize>,
}

struct Waiting {
    sender: String,
    bytes: usize,
    admit: oneshot::Sender<()>,
}

/// Is given back when dropped, as is its place in the queue.
pub struct Share {
    room: &'static Room,
    ticket: u64,
    sender: String,
    bytes: usize,
    clock: Interval,
    ticks_left: u32,
}

impl Room {
    pub fn new(bytes: usize) -> Self {
        Self { state: Mutex::new(State { free: bytes, ..State::default() }), is_crowded: watch::Sender::new(false) }
    }

    pub async fn enter(&'static self, sender: String, bytes: usize) -> Share {
        let (admit, admitted) = oneshot::channel();
        let ticket = {
            let mut state = self.state();
            state.last_ticket += 1;
            let ticket = state.last_ticket;
            state.waiting.insert(ticket, Waiting { sender: sender.clone(), bytes, admit });
            self.admit(&mut state);
            ticket
        };
        let mut clock = interval(GRACE / GRACE_TICKS);
        clock.set_missed_tick_behavior(MissedTickBehavior::Delay);
        let share = Share { room: self, ticket, sender, bytes, clock, ticks_left: GRACE_TICKS };
        let _ = admitted.await;
        share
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
        let is_crowded = !waiting.is_empty();
        self.is_crowded.send_if_modified(|was| std::mem::replace(was, is_crowded) != is_crowded);
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Share {
    /// Ends once it has had its time and another upload needs the room.
    pub async fn crowded_out(&mut self) {
        while self.ticks_left > 0 {
            self.clock.tick().await;
            self.ticks_left -= 1;
        }
        let _ = self.room.is_crowded.subscribe().wait_for(|is_crowded| *is_crowded).await;
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        let mut state = self.room.state();
        if state.waiting.remove(&self.ticket).is_none() {
            state.free += self.bytes;
            if let Some(held) = state.held.remove(&self.sender).filter(|held| *held > self.bytes) {
                state.held.insert(self.sender.clone(), held - self.bytes);
            }
        }
        self.room.admit(&mut state);
    }
}

#[tokio::test]
async fn the_room_is_never_overfilled_and_goes_to_the_sender_with_the_least() {
    use futures_util::FutureExt;

    let room: &Room = Box::leak(Box::new(Room::new(2)));
    let enter = |sender: &str| Box::pin(room.enter(sender.into(), 1));
    let (first, _second) = (enter("greedy").await, enter("greedy").await);
    let mut queue = ["greedy", "modest", "greedy"].map(enter);
    assert!(queue.iter_mut().all(|it| it.now_or_never().is_none()));
    drop(first);
    let admitted = queue.each_mut().map(|it| it.now_or_never());
    assert_eq!(admitted.each_ref().map(Option::is_some), [false, true, false]);
}

#[tokio::test]
async fn an_upload_keeps_its_time_while_the_server_is_busy() {
    use futures_util::FutureExt;

    let room: &Room = Box::leak(Box::new(Room::new(1)));
    let mut upload = room.enter("first".into(), 1).await;
    let mut waiting = Box::pin(room.enter("second".into(), 1));
    assert!(waiting.as_mut().now_or_never().is_none());

    std::thread::sleep(GRACE);
    tokio::task::yield_now().await;
    assert!(upload.crowded_out().now_or_never().is_none());
    upload.crowded_out().await;
}
