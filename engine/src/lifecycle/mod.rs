//! A subscription's life after its sale: the billing API, and what support can do. Only this moves money.

mod app;
mod change;
mod keeps;
mod links;
mod lock;
mod pricing;
mod quote;
mod refund;
mod summary;
mod support;
mod target;
mod trail;

use std::sync::Arc;

pub use app::OrgOfApp;
use pricing::PriceCache;
use store::Db;
pub use support::{SupportAction, SupportOptions};

use crate::{Config, loader::Loader, recovery::Recovery};

pub struct Lifecycle {
    db: Db,
    config: Arc<Config>,
    loader: Arc<Loader>,
    recovery: Arc<Recovery>,
    prices: PriceCache,
}

impl Lifecycle {
    pub(crate) fn new(db: Db, config: Arc<Config>, loader: Arc<Loader>, recovery: Arc<Recovery>) -> Self {
        Self { db, config, loader, recovery, prices: PriceCache::default() }
    }
}
