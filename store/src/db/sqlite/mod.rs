//! SQLite, called on the thread that asks. A driver that hands each statement to another thread costs the writer more
//! in waiting than the statements themselves take.

mod pool;
mod statement;
mod wal;

pub use pool::PooledConnection;
pub(super) use pool::{Mode, Pool};
use tokio::runtime::{Handle, RuntimeFlavor};

/// Lets other requests move to another thread meanwhile. The writer's runtime has nothing else to run.
fn blocking<T>(work: impl FnOnce() -> T) -> T {
    match Handle::current().runtime_flavor() {
        RuntimeFlavor::CurrentThread => work(),
        _ => tokio::task::block_in_place(work),
    }
}
