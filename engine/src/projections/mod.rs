//! What is derived from the stores, and the background work that keeps it current.

pub(crate) mod accounts;
pub(crate) mod alerts;
pub(crate) mod cache;
pub(crate) mod dispatch;
pub(crate) mod groups;
pub(crate) mod projector;
pub(crate) mod reading;
pub(crate) mod retention;
pub(crate) mod validation;
pub(crate) mod walk;
pub(crate) mod wording;
