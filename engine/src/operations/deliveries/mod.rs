//! Reading the delivery log, and repairing from it.

mod detail;
mod explain;
mod export;
mod headline;
mod retry;
mod status;
mod tail;

use wire::{Bar, DeliveryPage, Filter};

use crate::{
    Engine, Result,
    stores::deliveries::{Selection, chart},
};

impl Engine {
    pub async fn deliveries(&self, filter: &Filter) -> Result<DeliveryPage> {
        self.select(filter).await?.page().await
    }

    /// Without `from`, the day before `to` or now.
    pub async fn chart(&self, filter: &Filter) -> Result<Vec<Bar>> {
        chart::bars(&self.select(filter).await?).await
    }

    async fn select<'a>(&'a self, filter: &'a Filter) -> Result<Selection<'a>> {
        self.signals.note_read();
        Selection::new(&self.db, &self.scans, filter).await
    }
}
