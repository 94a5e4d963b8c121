//! Reading the delivery log, and repairing from it.

mod alarms;
mod detail;
mod explain;
mod export;
mod headline;
mod retry;
mod search;
mod status;
mod tail;

use std::sync::Arc;

use store::{
    Db,
    deliveries::{Selection, chart},
};
use tokio::sync::Semaphore;
use wire::{Bar, DeliveryPage, Filter};

use crate::{Config, Result, accounts::Accounts, intake::Intake, loader::Loader};

pub struct Deliveries {
    db: Db,
    config: Arc<Config>,
    loader: Arc<Loader>,
    scans: Arc<Semaphore>,
    accounts: Arc<Accounts>,
    intake: Arc<Intake>,
}

impl Deliveries {
    pub(crate) fn new(
        db: Db,
        config: Arc<Config>,
        loader: Arc<Loader>,
        scans: Arc<Semaphore>,
        accounts: Arc<Accounts>,
        intake: Arc<Intake>,
    ) -> Self {
        Self { db, config, loader, scans, accounts, intake }
    }

    pub async fn list(&self, filter: &Filter) -> Result<DeliveryPage> {
        Ok(self.select(filter).await?.page().await?)
    }

    /// Without `from`, the day before `to` or now.
    pub async fn chart(&self, filter: &Filter) -> Result<Vec<Bar>> {
        Ok(chart::bars(&self.select(filter).await?).await?)
    }

    async fn select(&self, filter: &Filter) -> Result<Selection<'_>> {
        let related = self.related(&filter.q).await?;
        Ok(Selection::new(&self.db, &self.scans, self.without_unknown_provider(filter), related).await?)
    }

    /// As with the filter's other choices, a value that is none of them is ignored.
    pub fn without_unknown_provider(&self, filter: &Filter) -> Filter {
        let exists = |id: &_| *id == billing::ProviderId::MANUAL || self.config.providers.get(*id).is_some();
        Filter { provider: filter.provider.iter().copied().filter(exists).collect(), ..filter.clone() }
    }
}
