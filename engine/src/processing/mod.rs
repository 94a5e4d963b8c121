//! Keeps what is derived from each stored event current: its fact, and its processing error.

pub(crate) mod reparse;
pub(crate) mod validation;
