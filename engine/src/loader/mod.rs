//! Loads accounts from the ledger, and works out their answers.

pub(crate) mod buyers;
pub(crate) mod groups;
pub(crate) mod parts;
pub(crate) mod walk;

use std::{
    collections::HashSet,
    sync::{Arc, Mutex, PoisonError},
    time::{Duration, Instant},
};

use billing::{
    Time,
    access::{Access, Clock, Lookup, Statement},
    catalog::App,
    fact::{About, Fact},
};
use store::{
    Db, IdHash, catalog, changes,
    changes::Head,
    ledger::{LoadedFacts, hashes},
    off_thread,
};
use tokio::sync::Semaphore;

use crate::{Config, Error, Result};

/// An account is held in memory whole, so only one with more rows than this is loaded at a time.
const LARGE_ACCOUNT_ROWS: usize = 1_000;
const APPS_MAX_AGE: Duration = Duration::from_secs(60);

pub(crate) struct Loader {
    pub db: Db,
    pub config: Arc<Config>,
    apps: Mutex<Option<CachedApps>>,
    large_accounts: Arc<Semaphore>,
}

#[derive(Clone)]
struct CachedApps {
    apps: Arc<Vec<App>>,
    version: (i64, i64),
    read_at: Instant,
}

pub(crate) struct Evaluated {
    pub access: Access,
    /// The hashes of the ids that it depends on.
    pub depends_on: HashSet<IdHash>,
}

impl Loader {
    pub fn new(db: Db, config: Arc<Config>) -> Self {
        Self { db, config, apps: Mutex::default(), large_accounts: Arc::new(Semaphore::new(1)) }
    }

    /// A large account holds the one permit until it is dropped. Access checks may need that permit, so drop the account
    /// before any other use of the database or the network.
    pub async fn load(&self, lookup: &Lookup) -> Result<LoadedFacts> {
        self.load_from(&[hashes::of_lookup(lookup)], None).await
    }

    /// As [`Self::load`]. `unstored` is treated as if it were in the ledger already.
    pub async fn load_from(&self, starts: &[IdHash], unstored: Option<&Fact>) -> Result<LoadedFacts> {
        self.load_with(self.apps().await?, starts, unstored).await
    }

    async fn load_with(&self, apps: Arc<Vec<App>>, starts: &[IdHash], unstored: Option<&Fact>) -> Result<LoadedFacts> {
        let found = self.load_into(LoadedFacts::at_most(LARGE_ACCOUNT_ROWS, apps.clone()), starts, unstored).await?;
        if !found.is_cut_short() {
            return Ok(found);
        }
        drop(found);
        let permit = self.large_accounts.clone().acquire_owned().await.map_err(Error::internal)?;
        self.load_into(LoadedFacts::with_permit(permit, apps), starts, unstored).await
    }

    async fn load_into(
        &self,
        mut found: LoadedFacts,
        starts: &[IdHash],
        unstored: Option<&Fact>,
    ) -> Result<LoadedFacts> {
        found.follow(&self.db, &self.config.providers, starts, unstored).await?;
        if found.is_cut_short() {
            return Ok(found);
        }
        // A pass ends after its holder's others, by whatever id it is asked for.
        let mut holders = buyers_of_passes(&found);
        if !holders.is_empty() {
            holders.extend(owners(&found));
            found.follow(&self.db, &self.config.providers, &holders, None).await?;
        }
        Ok(found)
    }

    /// The catalog's apps with their plans, as they are now on every node.
    pub async fn apps(&self) -> Result<Arc<Vec<App>>> {
        let head = changes::head(&mut self.db.look_up().await?).await?;
        self.apps_as_of(head).await
    }

    /// While they are unchanged, it gives the very same `Arc`.
    pub async fn apps_as_of(&self, head: Head) -> Result<Arc<Vec<App>>> {
        let cached = || self.apps.lock().unwrap_or_else(PoisonError::into_inner);
        let (last, version) = (cached().clone(), (head.catalog_seq, head.cache_version));
        if let Some(last) = last.as_ref().filter(|it| it.version == version && it.read_at.elapsed() < APPS_MAX_AGE) {
            return Ok(last.apps.clone());
        }
        let read = catalog::apps::all(&mut self.db.look_up().await?).await?;
        let apps = last.map(|last| last.apps).filter(|apps| **apps == read).unwrap_or_else(|| Arc::new(read));
        *cached() = Some(CachedApps { apps: apps.clone(), version, read_at: Instant::now() });
        Ok(apps)
    }

    /// Reflects every event that was answered 200, on any node.
    pub async fn access(&self, lookup: &Lookup, app_key: Option<&str>, at: Option<Time>) -> Result<Access> {
        Ok(self.evaluate(self.apps().await?, lookup, at).await?.access.narrowed(app_key))
    }

    pub async fn evaluate(&self, apps: Arc<Vec<App>>, lookup: &Lookup, at: Option<Time>) -> Result<Evaluated> {
        let found = self.load_with(apps, &[hashes::of_lookup(lookup)], None).await?;
        Ok(Evaluated { access: self.answer(&found, lookup, self.clock(at)), depends_on: found.subjects })
    }

    pub async fn statement(&self, apps: Arc<Vec<App>>, lookup: &Lookup) -> Result<Statement> {
        let (found, now) = (self.load_with(apps, &[hashes::of_lookup(lookup)], None).await?, self.config.clock.now());
        Ok(off_thread(found.facts.len(), || found.rules(self.config.policy).statement(&found.facts, lookup, now)))
    }

    pub fn answer(&self, found: &LoadedFacts, lookup: &Lookup, clock: Clock) -> Access {
        off_thread(found.facts.len(), || found.rules(self.config.policy).access(&found.facts, lookup, clock))
    }

    pub fn clock(&self, at: Option<Time>) -> Clock {
        at.map_or_else(|| Clock::Now(self.config.clock.now()), Clock::At)
    }
}

fn buyers_of_passes(found: &LoadedFacts) -> Vec<IdHash> {
    let is_a_pass = |fact: &&Fact| match &fact.about {
        About::Transaction(it) => it.one_time_items.iter().any(|item| found.catalog.is_pass(item)),
        _ => false,
    };
    let buyer = |fact: &Fact| match (&fact.customer_id, &fact.email) {
        (Some(customer_id), _) => hashes::id(customer_id),
        (_, Some(email)) => hashes::email(email),
        _ => hashes::id(fact.subject()),
    };
    found.facts.iter().filter(is_a_pass).map(buyer).collect()
}

/// Every org that a fact or link names.
fn owners(found: &LoadedFacts) -> Vec<IdHash> {
    let linked = found.catalog.links.values().map(|link| link.org_id.as_str());
    let named: HashSet<_> = found.facts.iter().flat_map(|fact| fact.claims.owners()).chain(linked).collect();
    named.into_iter().map(hashes::org).collect()
}
