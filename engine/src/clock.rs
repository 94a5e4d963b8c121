//! Billing time, by which access starts and ends. Sessions, signatures, retries and leases go by [`now`] instead.

use std::sync::{
    Arc,
    atomic::{AtomicI64, Ordering::Relaxed},
};

use billing::Time;
use store::now;

/// It is real time until it is advanced. Its clones move with it.
#[derive(Clone, Default)]
pub struct BillingClock {
    ahead_micros: Arc<AtomicI64>,
}

impl BillingClock {
    pub fn now(&self) -> Time {
        now() + self.ahead_micros.load(Relaxed)
    }

    /// It never goes back, as cached answers and standings would not notice.
    pub fn advance_to(&self, time: Time) {
        self.ahead_micros.fetch_max(time - now(), Relaxed);
    }
}
