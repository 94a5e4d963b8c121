//! The delivery log: reading it, repairing from it, and keeping it small.

mod chart;
mod detail;
mod export;
pub(crate) mod held;
mod list;
mod retention;
mod retry;
pub(crate) mod row;
mod search;
mod status;
mod tail;
pub(crate) mod totals;
