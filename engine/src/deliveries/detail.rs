//! One delivery, with what it means.

use providers::json;
use store::{
    deliveries::{held, row, row::Logged},
    ledger,
};
use wire::{Delivery, DeliveryDetail, Filter};

use super::Deliveries;
use crate::{Result, processing::validation};

impl Deliveries {
    pub async fn get(&self, id: &str) -> Result<DeliveryDetail> {
        let Logged { seq, event_key, delivery } = row::by_id(&self.db, id).await?;
        let stored = match &event_key {
            Some(key) => ledger::get(&self.db, &self.config.providers, key).await?,
            None => None,
        };
        let (account, changes) = match stored.as_ref().and_then(|stored| stored.event.fact.as_ref()) {
            Some(fact) => self.accounts.effect(fact).await.map(|(account, changes)| (Some(account), changes))?,
            None => (None, Vec::new()),
        };
        let remedy = (delivery.diagnosis.zip(self.config.providers.get(delivery.provider)))
            .map(|(diagnosis, provider)| provider.webhooks.explain(diagnosis).remedy)
            .or(delivery.processing_error.as_deref().map(validation::remedy));
        let held = held::get(&self.db, seq).await?;
        Ok(DeliveryDetail {
            payload_text: stored.map(|stored| json::pretty(&json::decode(&stored.body))),
            remedy: remedy.filter(|_| delivery.rescued_as.is_none()).map(str::to_owned),
            retryable: delivery.processing_error.is_some() || held.is_some(),
            rescuable_now: held.is_some_and(|held| self.check_held(&held).is_ok()),
            other_deliveries: self.other_deliveries(seq, &delivery).await?,
            account,
            changes,
            delivery,
        })
    }

    async fn other_deliveries(&self, seq: i64, delivery: &Delivery) -> Result<Vec<Delivery>> {
        let Some(event_id) = &delivery.event_id else { return Ok(Vec::new()) };
        let event_type = delivery.event_type.iter().cloned().collect();
        let filter = Filter { q: vec![event_id.clone()], event_type, ..Filter::default() };
        let selection = self.select(&filter).await?;
        let others = selection.others_of_event(event_id, seq).await?;
        Ok(others.into_iter().map(|row| row.delivery).collect())
    }
}
