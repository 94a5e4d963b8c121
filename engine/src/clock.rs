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
        now() + self.ahead_micros()
    }

    pub fn ahead_micros(&self) -> i64 {
        self.ahead_micros.load(Relaxed)
    }

    /// Says whether it moved. It may go back only once every account is forgotten, as standings would not notice.
    pub fn set_ahead(&self, micros: i64) -> bool {
        self.ahead_micros.swap(micros, Relaxed) != micros
    }
}
