//! The delivery log, its totals and search index, and the rejected bodies that are held for rescue.

pub mod chart;
pub mod held;
mod list;
pub mod retention;
pub mod row;
pub mod search;
pub mod totals;

pub use list::{Candidate, Related, Selection};
