//! Getting events that never arrived: from a provider's API, from files, or made by support.

mod destination;
mod feeds;
mod import;
mod records;
mod refresh;
mod replay;
mod snapshots;
mod sync;

use std::sync::Arc;

use billing::event::Event;
pub use destination::DestinationCheck;
use destination::LastCheck;
pub(crate) use feeds::start_with_empty_feed;
use futures_util::future::try_join_all;
pub use import::ImportTotals;
use providers::{Provider, api::EventBody};
use store::{Db, deliveries::row, ledger};
pub use sync::SyncOptions;

use crate::{
    Config, Result,
    intake::{Announce, Intake, Job, Stored},
    loader::Loader,
    now,
    processing::validation,
};

/// An event from a source that needs no signature, with its body.
pub(crate) type Fetched = (Event, Vec<u8>);

pub struct Recovery {
    db: Db,
    config: Arc<Config>,
    loader: Arc<Loader>,
    intake: Arc<Intake>,
    destination_check: LastCheck,
}

impl Recovery {
    pub(crate) fn new(db: Db, config: Arc<Config>, loader: Arc<Loader>, intake: Arc<Intake>) -> Self {
        Self { db, config, loader, intake, destination_check: LastCheck::default() }
    }

    /// Leaves out those that aren't JSON, and those that are another seller's.
    fn parse_all(&self, provider: &Provider, bodies: Vec<EventBody>) -> Vec<Fetched> {
        let parse = |body: EventBody| Some((self.config.providers.read(provider.id(), &body).ok()?, body));
        bodies.into_iter().filter_map(parse).filter(|(event, _)| provider.webhooks.foreign(event).is_none()).collect()
    }

    /// Those that belong in the ledger and are not in it.
    async fn unknown(&self, mut events: Vec<Fetched>) -> Result<Vec<Fetched>> {
        let known = ledger::known(&self.db, events.iter().map(|(event, _)| event.key.clone()).collect()).await?;
        events.retain(|(event, _)| event.enters_ledger() && !known.contains(&event.key));
        Ok(events)
    }

    /// Stores them through the writer, each with a log row, and gives those that were new.
    async fn store_fetched(&self, route: &str, events: Vec<Fetched>, announce: Announce) -> Result<Vec<Event>> {
        // An event that lacks an owner may get it from one beside it, so those that need no other go first.
        let (plain, dependent): (Vec<_>, Vec<_>) =
            events.into_iter().partition(|(event, _)| validation::stands_alone(event));
        let mut new = Vec::new();
        for group in [plain, dependent] {
            let mut jobs = Vec::new();
            for (event, body) in &group {
                let job = self.intake.prepare(row::new(event.provider, route, now()), event, body).await?;
                jobs.push(self.intake.writer.write_when_free(Job { announce, only_if_new: true, ..job }));
            }
            let outcomes = group.into_iter().zip(try_join_all(jobs).await?);
            new.extend(outcomes.filter(|(_, outcome)| *outcome == Stored::New).map(|((event, _), _)| event));
        }
        Ok(new)
    }
}
