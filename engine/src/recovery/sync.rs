//! A run of sync: it asks every provider for what the ledger lacks, one run at a time, and is recorded.

use std::{
    sync::{
        Arc,
        atomic::{AtomicI64, Ordering::Relaxed},
    },
    time::Duration,
};

use billing::{SECOND, Time, event::Event};
use futures_util::future::join_all;
use providers::{Api, Capability, Provider};
use store::{auth::audit, leases::Lease, sync_runs};
use wire::{Alert, SyncRun, SyncStatus, paths};

use super::{Fetched, Recovery};
use crate::{
    Error, OnProgress, Result, alerts,
    auth::Caller,
    intake::Announce,
    now,
    processing::{reparse, validation},
};

/// Proxies usually give up on a request after a minute.
const USUAL_WAIT: Duration = Duration::from_secs(45);
const HEARTBEAT: Duration = Duration::from_secs(3);
const FAILURES_TO_ALERT: usize = 3;

pub struct SyncOptions<'a> {
    /// Also compares the snapshots of a provider that has them, and lets the others read from their start.
    pub full: bool,
    pub dry_run: bool,
    pub progress: OnProgress<'a>,
    /// Announced of each event that the ledger lacks.
    pub found: &'a (dyn Fn(&Event) + Send + Sync),
    /// Told of what the run has left out, although it succeeds.
    pub warn: &'a (dyn Fn(&str) + Send + Sync),
}

impl Default for SyncOptions<'_> {
    fn default() -> Self {
        Self { full: false, dry_run: false, progress: &|_, _| {}, found: &|_| {}, warn: &|it| tracing::warn!("{it}") }
    }
}

/// A run under way.
pub(super) struct SyncJob<'a> {
    pub options: SyncOptions<'a>,
    pub examined: AtomicI64,
    recovered: AtomicI64,
}

impl SyncJob<'_> {
    fn so_far(&self, run: &SyncRun) -> SyncRun {
        SyncRun { examined: self.examined.load(Relaxed), recovered: self.recovered.load(Relaxed), ..run.clone() }
    }
}

impl Recovery {
    pub async fn sync_status(&self) -> Result<SyncStatus> {
        let (runs, running) = sync_runs::recent(&self.db).await?;
        let (api_key_is_set, interval_seconds) =
            (self.config.providers.api(Capability::Sync).is_ok(), self.config.sync_interval);
        Ok(SyncStatus { api_key_is_set, interval_seconds, running, runs })
    }

    /// Those in use that have a feed, with an API key or without. Until any is in use, it is the primary one.
    pub fn providers_to_sync(&self) -> Vec<&Provider> {
        let providers = &self.config.providers;
        // The demo takes no key.
        let is_in_use = |it: &&Provider| it.api.is_some() || it.webhooks.is_configured() && !self.config.demo;
        let in_use = providers.all().iter().filter(is_in_use);
        let mut in_use: Vec<_> = in_use.collect();
        in_use.extend(in_use.is_empty().then(|| providers.primary()));
        in_use.retain(|it| it.profile.capabilities.contains(&Capability::Sync));
        in_use
    }

    /// Runs to its end even if the caller stops waiting. After `wait`, it gives the run so far, with no `finished_at`.
    pub async fn sync(self: &Arc<Self>, by: &Caller, wait: Option<Duration>) -> Result<SyncRun> {
        self.require_a_feed()?;
        let (this, by) = (self.clone(), by.clone());
        let run = tokio::spawn(async move { this.sync_with(&by, SyncOptions::default()).await });
        match tokio::time::timeout(wait.unwrap_or(USUAL_WAIT), run).await {
            Ok(outcome) => outcome.map_err(Error::internal)?,
            Err(_) => {
                let (runs, running) = sync_runs::recent(&self.db).await?;
                let under_way = runs.into_iter().next().filter(|run| running && run.finished_at.is_none());
                Ok(under_way.unwrap_or_else(|| new_run(false)))
            }
        }
    }

    /// Waits up to a minute for a run that is under way.
    pub async fn sync_with(&self, by: &Caller, options: SyncOptions<'_>) -> Result<SyncRun> {
        self.require_a_feed()?;
        reparse::require_current_facts(&self.loader).await?;
        if options.dry_run {
            return self.run(None, new_run(options.full), options).await;
        }
        let start = || async {
            let run = new_run(options.full);
            Ok(sync_runs::start(&self.db, &run, Time::MAX).await?.map(|lease| (lease, run)))
        };
        let (lease, run) = after_any_run(start).await?;
        audit::record(&self.db, by.name(), "sync.run", if run.full { "full" } else { "events" }, None).await?;
        self.run(Some(lease), run, options).await
    }

    /// For work that a run must not straddle. It waits up to a minute for one that is under way.
    pub async fn between_runs<T>(&self, work: impl Future<Output = T>) -> Result<T> {
        let lease = after_any_run(|| async { Ok(sync_runs::hold_off(&self.db).await?) }).await?;
        let outcome = work.await;
        lease.release(&self.db).await?;
        Ok(outcome)
    }

    pub(crate) async fn sync_if_due(&self) -> Result<()> {
        let (run, interval) = (new_run(false), i64::from(self.config.sync_interval) * SECOND);
        if self.require_a_feed().is_ok()
            && interval > 0
            && let Some(lease) = sync_runs::start(&self.db, &run, now() - interval).await?
        {
            self.run(Some(lease), run, SyncOptions::default()).await?;
        }
        Ok(())
    }

    fn require_a_feed(&self) -> Result<()> {
        let has_one = self.config.providers.apis(Capability::Sync).any(|(_, api)| api.why_untrusted().is_none());
        if has_one { Ok(()) } else { self.config.api_for_events(Capability::Sync).map(drop) }
    }

    async fn sync_provider(&self, job: &SyncJob<'_>, provider: &Provider, api: &dyn Api) -> Result<()> {
        if let Some(why) = api.why_untrusted() {
            return Err(Error::Conflict(why.into()));
        }
        self.read_feeds(job, provider, api).await?;
        if job.options.full { self.read_snapshots(job, provider, api).await } else { Ok(()) }
    }

    /// Without a lease, nothing is recorded.
    async fn run(&self, lease: Option<Lease>, run: SyncRun, options: SyncOptions<'_>) -> Result<SyncRun> {
        let job = SyncJob { options, examined: 0.into(), recovered: 0.into() };
        let work = async {
            // Side by side, so that a provider that fails or hangs holds up no other.
            let apis = self.config.providers.apis(Capability::Sync);
            let runs: Vec<_> = apis.map(|(provider, api)| self.sync_provider(&job, provider, api)).collect();
            join_all(runs).await
        };
        let Some(lease) = lease else {
            return Error::all_of(work.await).map(|()| SyncRun { finished_at: Some(now()), ..job.so_far(&run) });
        };
        let heartbeat = async {
            loop {
                tokio::time::sleep(HEARTBEAT).await;
                // A database that is away also fails the work, which reports it.
                let _ = sync_runs::update(&self.db, &lease, &job.so_far(&run)).await;
            }
        };
        let outcomes = tokio::select! { outcomes = work => outcomes, never = heartbeat => never };
        let failures: Vec<_> = (self.config.providers.apis(Capability::Sync).zip(&outcomes))
            .filter_map(|((provider, _), outcome)| Some((provider, outcome.as_ref().err()?)))
            .collect();
        let error = failures.iter().map(|(_, error)| error.to_string()).reduce(|all, next| format!("{all} {next}"));
        let run = SyncRun { finished_at: Some(now()), error, ..job.so_far(&run) };
        if run.recovered > 0 {
            validation::revalidate_failed(&self.loader, None).await?;
        }
        sync_runs::update(&self.db, &lease, &run).await?;
        let keeps_failing = run.error.is_some() && self.keeps_failing().await?;
        for (provider, error) in failures.into_iter().filter(|(_, error)| keeps_failing || error.is_key_refused()) {
            self.alert_of(provider, &error.to_string()).await?;
        }
        Error::all_of(outcomes).map(|()| run)
    }

    async fn keeps_failing(&self) -> Result<bool> {
        let recent = self.sync_status().await?.runs.into_iter().take(FAILURES_TO_ALERT);
        Ok(recent.filter(|run| run.error.is_some()).count() == FAILURES_TO_ALERT)
    }

    /// Each provider has its own incident, so that one that keeps failing silences no other. The primary one shares
    /// its incident with every other use of its key.
    pub(super) async fn alert_of(&self, provider: &Provider, cause: &str) -> Result<()> {
        let scope = if provider.id() == self.config.providers.primary().id() { "" } else { provider.profile.name };
        alerts::send(&self.db, &self.config, Alert::SyncFailing, scope, cause, paths::RECOVERY).await
    }

    /// Stores those that the ledger lacks, and gives them.
    pub(super) async fn recover(&self, job: &SyncJob<'_>, events: Vec<Fetched>, quiet: bool) -> Result<Vec<Event>> {
        if events.is_empty() {
            return Ok(Vec::new());
        }
        let lacking = self.unknown(events).await?;
        let announce = if quiet { Announce::Nothing } else { Announce::Everything };
        let new = match job.options.dry_run {
            true => lacking.into_iter().map(|(event, _)| event).collect(),
            false => self.store_fetched("sync", lacking, announce).await?,
        };
        new.iter().for_each(job.options.found);
        job.recovered.fetch_add(new.len() as i64, Relaxed);
        Ok(new)
    }
}

async fn after_any_run<T, F: Future<Output = Result<Option<T>>>>(start: impl Fn() -> F) -> Result<T> {
    for _ in 0..300 {
        if let Some(started) = start().await? {
            return Ok(started);
        }
        tokio::time::sleep(Duration::from_millis(200)).await;
    }
    Err(Error::Conflict("Another sync is still running. Try again when it is done.".into()))
}

fn new_run(full: bool) -> SyncRun {
    SyncRun { started_at: now(), finished_at: None, full, examined: 0, recovered: 0, error: None }
}
