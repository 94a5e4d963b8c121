//! What background work and operations share.

use tokio::sync::{Notify, watch};

use crate::{Config, db::Db};

pub struct Context {
    pub config: Config,
    pub(crate) db: Db,
    pub(crate) signals: Signals,
}

/// Wake this node's workers at once. Other nodes notice at their next tick.
#[derive(Default)]
pub(crate) struct Signals {
    pub outbox: Notify,
    pub access: Notify,
    pub log: watch::Sender<()>,
}
