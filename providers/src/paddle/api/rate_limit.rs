//! Paddle allows 240 requests a minute. Each purpose has a share of its own, so that none can starve another.

use std::{
    collections::VecDeque,
    sync::{Mutex, PoisonError},
    time::Duration,
};

use tokio::time::Instant;

use crate::api::Purpose;

pub(super) const MINUTE: Duration = Duration::from_secs(60);
/// One absurd `Retry-After` must not stop all sales for good.
const LONGEST_PAUSE: Duration = Duration::from_secs(3600);

/// Requests a minute. The shares leave 30 to checkouts, portals and changes, which are never held back.
fn share(purpose: Purpose) -> Option<usize> {
    match purpose {
        Purpose::Sync => Some(130),
        Purpose::Support => Some(25),
        Purpose::Confirm => Some(55),
        Purpose::Checkout | Purpose::Change => None,
    }
}

#[derive(Default)]
pub(super) struct RateLimit {
    /// When each purpose made its requests of the last minute.
    sent: Mutex<[VecDeque<Instant>; 3]>,
    paused_until: Mutex<Option<Instant>>,
}

impl RateLimit {
    /// Holds back every request, as Paddle has asked.
    pub fn pause(&self, now: Instant, length: Duration) {
        let mut until = self.paused_until.lock().unwrap_or_else(PoisonError::into_inner);
        *until = (*until).max(Some(now + length.min(LONGEST_PAUSE)));
    }

    pub fn pause_left(&self, now: Instant) -> Option<Duration> {
        let until = (*self.paused_until.lock().unwrap_or_else(PoisonError::into_inner))?;
        (now < until).then(|| until - now)
    }

    /// Counts a request, or says when it may be sent.
    pub fn spend(&self, purpose: Purpose, now: Instant) -> Result<(), Instant> {
        let Some(share) = share(purpose) else { return Ok(()) };
        let recent = &mut self.sent.lock().unwrap_or_else(PoisonError::into_inner)[purpose as usize];
        recent.retain(|at| now < *at + MINUTE);
        match recent.front() {
            Some(oldest) if recent.len() >= share => Err(*oldest + MINUTE),
            _ => {
                recent.push_back(now);
                Ok(())
            }
        }
    }
}

#[test]
fn a_purpose_that_has_spent_its_share_leaves_the_others_theirs() {
    let (limit, now) = (RateLimit::default(), Instant::now());
    let spent = [Purpose::Confirm, Purpose::Support, Purpose::Sync]
        .map(|it| (0..500).filter(|_| limit.spend(it, now).is_ok()).count());
    assert_eq!(spent, [55, 25, 130]);
    assert_eq!(limit.spend(Purpose::Checkout, now), Ok(()));
    assert_eq!(limit.spend(Purpose::Confirm, now), Err(now + MINUTE));
    assert_eq!(limit.spend(Purpose::Confirm, now + MINUTE), Ok(()));
}
