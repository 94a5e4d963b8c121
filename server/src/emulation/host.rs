//! What Paidup gives the emulator: the catalog's prices, a place to save, and a clock that follows its own.

use std::sync::Arc;

use async_trait::async_trait;
use billing::catalog::product_name;
use chrono::TimeDelta;
use emulator::{
    Error, Result, Time,
    account::{ListedPrice, Record},
};
use engine::{EmulatorRecord, Engine};

pub(super) struct Host(pub Arc<Engine>);

#[async_trait]
impl emulator::Host for Host {
    async fn listed_prices(&self) -> Result<Vec<ListedPrice>> {
        let apps = self.0.catalog.apps().await.map_err(unavailable)?;
        let listed = apps.iter().flat_map(|app| app.prices().map(move |id| (app, id))).map(|(app, id)| {
            let plan = app.plan_of_price(id);
            ListedPrice {
                id: id.clone(),
                name: product_name(&apps, &app.app_key, plan.map(|plan| plan.plan_key.as_str())),
                is_one_time: plan.is_some_and(|plan| plan.days.is_some()),
            }
        });
        Ok(listed.collect())
    }

    async fn save(&self, changed: Vec<Record>) -> Result<()> {
        self.0.emulation.save(rows(changed)).await.map_err(unavailable)
    }

    async fn reset(&self, records: Vec<Record>) -> Result<()> {
        self.0.emulation.reset(rows(records)).await.map_err(unavailable)
    }

    async fn before_step(&self) -> Result<Option<Time>> {
        let next = self.0.standings.next_change_to_announce().await.map_err(unavailable)?;
        Ok(next.and_then(|at| Time::from_timestamp_micros(at.micros())))
    }

    fn set_clock(&self, ahead: TimeDelta) {
        self.0.emulation.set_clock(ahead.num_microseconds().unwrap_or_default());
    }
}

fn rows(records: Vec<Record>) -> Vec<EmulatorRecord> {
    records.into_iter().map(|Record { kind, id, json }| (kind, id, json)).collect()
}

pub(super) fn unavailable(error: engine::Error) -> Error {
    Error::unavailable(error.to_string())
}
