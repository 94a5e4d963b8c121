//! Keeps long computations from holding up other requests.

use tokio::runtime::{Handle, RuntimeFlavor};

/// Below this many items, moving to another thread would cost more than the work.
const FEW: usize = 200;

/// Runs work over `count` items. If they are many, this thread's other tasks move to another meanwhile.
pub fn off_thread<T>(count: usize, work: impl FnOnce() -> T) -> T {
    if count > FEW && Handle::current().runtime_flavor() == RuntimeFlavor::MultiThread {
        tokio::task::block_in_place(work)
    } else {
        work()
    }
}
