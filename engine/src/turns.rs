//! Those who read a single account hold one large one in memory at a time. Groups, as the projector's, take no turn.

use std::sync::Arc;

use tokio::sync::{Mutex, OwnedMutexGuard};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reader {
    AccessCheck,
    Other,
}

#[derive(Default)]
pub(crate) struct Turns {
    memory: Arc<Mutex<()>>,
    /// Other readers queue here first, so that a check waits for one page at most.
    others: Arc<Mutex<()>>,
}

pub(crate) struct Turn {
    _memory: OwnedMutexGuard<()>,
    _others: Option<OwnedMutexGuard<()>>,
}

impl Turns {
    pub async fn take(&self, reader: Reader) -> Turn {
        let _others = if reader == Reader::Other { Some(self.others.clone().lock_owned().await) } else { None };
        Turn { _memory: self.memory.clone().lock_owned().await, _others }
    }
}

#[cfg(test)]
mod tests {
    use std::pin::pin;

    use futures_util::FutureExt;

    use super::*;

    #[tokio::test]
    async fn one_has_the_turn_and_a_check_goes_before_the_pages_that_wait() {
        let turns = Turns::default();
        let first = turns.take(Reader::Other).await;
        let (mut page, mut check) = (pin!(turns.take(Reader::Other)), pin!(turns.take(Reader::AccessCheck)));
        assert!(page.as_mut().now_or_never().is_none());
        assert!(check.as_mut().now_or_never().is_none());

        drop(first);
        assert!(page.as_mut().now_or_never().is_none());
        let second = check.now_or_never().expect("the check is next");
        assert!(page.as_mut().now_or_never().is_none());

        drop(second);
        assert!(page.now_or_never().is_some());
    }
}
