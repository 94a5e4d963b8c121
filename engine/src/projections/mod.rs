//! What is derived from the stores, and the background work that keeps it current.

pub(crate) mod accounts;
pub(crate) mod alerts;
pub(crate) mod announcer;
pub(crate) mod dispatch;
pub(crate) mod retention;
pub(crate) mod validation;
pub(crate) mod wording;
