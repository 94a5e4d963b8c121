//! Paddle allows 240 requests a minute. Each use has a share of its own, so that none can starve another.

use std::{
    collections::VecDeque,
    sync::{Mutex, PoisonError},
    time::Duration,
};

use tokio::time::Instant;

pub(super) const MINUTE: Duration = Duration::from_secs(60);

/// What a read is for. The shares leave 30 to checkouts and portals, which are never held back.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Use {
    Sync,
    /// Support's look at one buyer, or at the prices.
    Support,
    /// A buyer is waiting, so it is tried once, briefly, and not at all when its share is used up.
    Confirm,
    /// As `Confirm`, and outside the shares.
    Checkout,
}

impl Use {
    pub(super) fn can_wait(self) -> bool {
        matches!(self, Self::Sync | Self::Support)
    }

    fn share(self) -> Option<usize> {
        match self {
            Self::Sync => Some(130),
            Self::Support => Some(25),
            Self::Confirm => Some(55),
            Self::Checkout => None,
        }
    }
}

/// When each use made its requests of the last minute.
#[derive(Default)]
pub(super) struct Budget(Mutex<[VecDeque<Instant>; 3]>);

impl Budget {
    /// Counts a request, or says when there is room for it.
    pub fn spend(&self, purpose: Use, now: Instant) -> Result<(), Instant> {
        let Some(share) = purpose.share() else { return Ok(()) };
        let recent = &mut self.0.lock().unwrap_or_else(PoisonError::into_inner)[purpose as usize];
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
fn a_use_that_has_spent_its_share_leaves_the_others_theirs() {
    let (budget, now) = (Budget::default(), Instant::now());
    let spent =
        [Use::Confirm, Use::Support, Use::Sync].map(|it| (0..500).filter(|_| budget.spend(it, now).is_ok()).count());
    assert_eq!(spent, [55, 25, 130]);
    assert_eq!(budget.spend(Use::Checkout, now), Ok(()));
    assert_eq!(budget.spend(Use::Confirm, now), Err(now + MINUTE));
    assert_eq!(budget.spend(Use::Confirm, now + MINUTE), Ok(()));
}
