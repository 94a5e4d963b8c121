//! Each store owns its tables, and is the only one to write SQL for them.

pub(crate) mod auth;
pub(crate) mod catalog;
pub(crate) mod changes;
pub(crate) mod channels;
pub(crate) mod checkouts;
pub(crate) mod deliveries;
pub(crate) mod erasures;
pub(crate) mod ledger;
pub(crate) mod standings;
pub(crate) mod state;
pub(crate) mod sync_runs;
