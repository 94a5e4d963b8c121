//! The delivery log, its totals and search index, and the rejected bodies that are held for rescue.

pub(crate) mod chart;
pub(crate) mod held;
mod list;
pub(crate) mod retention;
pub(crate) mod row;
pub(crate) mod search;
pub(crate) mod totals;

pub(crate) use list::{Candidate, Selection};
