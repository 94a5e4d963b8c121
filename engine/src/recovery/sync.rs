//! Reads each provider's feed of events, and stores what the ledger lacks.

use std::{
    collections::VecDeque,
    sync::{
        Arc,
        atomic::{AtomicI64, Ordering::Relaxed},
    },
    time::Duration,
};

use billing::{DAY, MINUTE, SECOND, Time, event::Event};
use providers::{Api, Capability, Provider};
use store::{Conn, auth::audit, leases::Lease, state, sync_runs};
use wire::{Alert, SyncRun, SyncStatus, paths};

use super::{Fetched, Recovery};
use crate::{
    Error, OnProgress, Result, alerts,
    auth::Caller,
    intake::Announce,
    now,
    processing::{reparse, validation},
};

/// These names in the `state` table each have a provider's id after them.
const CURSOR: &str = "sync_cursor";
/// Set once the feed has been read to its end. Until then, what is found is history.
const CAUGHT_UP: &str = "sync_caught_up";
/// A provider doesn't promise that events appear in id order, so the cursor stays this far behind, in both measures.
const OVERLAP_EVENTS: usize = 100;
const OVERLAP_TIME: i64 = 15 * MINUTE;

/// The webhook of a younger event may still be on its way.
const IN_FLIGHT: i64 = MINUTE;

/// Proxies usually give up on a request after a minute.
const USUAL_WAIT: Duration = Duration::from_secs(45);
const HEARTBEAT: Duration = Duration::from_secs(3);
const FAILURES_TO_ALERT: usize = 3;
/// When the newest warning of a key's expiry that has been passed on occurred. A provider gives a week's notice.
const KEY_NOTICE: &str = "key_notice";
const KEY_NOTICE_LASTS: i64 = 7 * DAY;

pub struct SyncOptions<'a> {
    /// Also compares every subscription, customer, completed transaction, invoice, business and adjustment.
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
        Self { full: false, dry_run: false, progress: &|_, _| {}, found: &|_| {}, warn: &|_| {} }
    }
}

/// A run under way.
pub(super) struct SyncJob<'a> {
    pub options: SyncOptions<'a>,
    pub examined: AtomicI64,
    recovered: AtomicI64,
    /// Recovered events that a webhook should have brought.
    missed: AtomicI64,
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
        let outcome = self.read_feed(job, provider, api).await;
        if let missed @ 1.. = job.missed.swap(0, Relaxed)
            && !job.options.dry_run
        {
            let name = provider.profile.name;
            let cause = format!(
                "Sync recovered events that no webhook had brought: {missed}. Check the destination in {name}."
            );
            alerts::send(&self.db, &self.config, Alert::EventsMissed, "", &cause, paths::RECOVERY).await?;
        }
        outcome?;
        if job.options.full { self.read_snapshots(job, provider, api).await } else { Ok(()) }
    }

    /// Without a lease, nothing is recorded.
    async fn run(&self, lease: Option<Lease>, run: SyncRun, options: SyncOptions<'_>) -> Result<SyncRun> {
        let job = SyncJob { options, examined: 0.into(), recovered: 0.into(), missed: 0.into() };
        let work = async {
            // One provider's failure doesn't stop another.
            let mut outcome = Ok(());
            for (provider, api) in self.config.providers.apis(Capability::Sync) {
                outcome = outcome.and(self.sync_provider(&job, provider, api).await);
            }
            outcome
        };
        let Some(lease) = lease else {
            return work.await.map(|()| SyncRun { finished_at: Some(now()), ..job.so_far(&run) });
        };
        let heartbeat = async {
            loop {
                tokio::time::sleep(HEARTBEAT).await;
                // A database that is away also fails the work, which reports it.
                let _ = sync_runs::update(&self.db, &lease, &job.so_far(&run)).await;
            }
        };
        let outcome = tokio::select! { outcome = work => outcome, never = heartbeat => never };
        let error = outcome.as_ref().err().map(ToString::to_string);
        let run = SyncRun { finished_at: Some(now()), error, ..job.so_far(&run) };
        if run.recovered > 0 {
            validation::revalidate_failed(&self.loader, None).await?;
        }
        sync_runs::update(&self.db, &lease, &run).await?;
        if let Some(error) = &run.error {
            let recent = self.sync_status().await?.runs.into_iter().take(FAILURES_TO_ALERT);
            if recent.filter(|run| run.error.is_some()).count() == FAILURES_TO_ALERT {
                alerts::send(&self.db, &self.config, Alert::SyncFailing, "", error, paths::RECOVERY).await?;
            }
        }
        alerts::if_key_refused(&self.db, &self.config, outcome).await.map(|()| run)
    }

    /// The feed has the warning even if the destination doesn't subscribe to it. The overlap repeats it.
    async fn notice_key_expiry(&self, provider: &Provider, events: &[Fetched]) -> Result<()> {
        let warnings = events.iter().filter_map(|(event, body)| {
            Some((event.occurred_at?, provider.webhooks.key_warning(event.context.event_type.as_ref()?, body)?))
        });
        let Some((newest, warning)) = warnings.max() else { return Ok(()) };
        let noticed = state::get(&self.db, &state_key(KEY_NOTICE, provider)).await?.and_then(|at| Time::parse(&at));
        if newest > noticed.unwrap_or(Time::MIN).max(self.config.clock.now() - KEY_NOTICE_LASTS) {
            alerts::send(&self.db, &self.config, Alert::SyncFailing, "", warning, paths::RECOVERY).await?;
            state::set(&self.db, &state_key(KEY_NOTICE, provider), &newest.exact()).await?;
        }
        Ok(())
    }

    async fn read_feed(&self, job: &SyncJob<'_>, provider: &Provider, api: &dyn Api) -> Result<()> {
        let SyncOptions { full, dry_run, progress, .. } = job.options;
        let quiet = state::get(&self.db, &state_key(CAUGHT_UP, provider)).await?.is_none();
        if (quiet || full) && !dry_run {
            self.begin_history().await?;
        }
        let mut after = state::get(&self.db, &state_key(CURSOR, provider)).await?;
        let (mut overlap, settled) = (VecDeque::new(), self.config.clock.now() - OVERLAP_TIME);
        loop {
            let page = api.events(after.as_deref()).await?;
            let events = self.parse_all(provider, page.events);
            overlap.extend(events.iter().map(|(event, _)| (event.context.event_id.clone(), event.occurred_at)));
            progress(
                "Reading events",
                (job.examined.fetch_add(events.len() as i64, Relaxed) as usize + events.len()) as u64,
            );
            if !dry_run {
                self.notice_key_expiry(provider, &events).await?;
            }
            self.recover(job, provider, events, quiet).await?;

            let mut cursor = None;
            while overlap.len() > OVERLAP_EVENTS
                && overlap.front().is_some_and(|(_, at)| at.is_none_or(|at| at < settled))
            {
                cursor = overlap.pop_front().and_then(|(id, _)| id).or(cursor);
            }
            if let Some(cursor) = cursor.filter(|_| !dry_run) {
                state::set(&self.db, &state_key(CURSOR, provider), &cursor).await?;
            }
            after = page.next;
            if after.is_none() {
                return if dry_run {
                    Ok(())
                } else {
                    Ok(state::set(&self.db, &state_key(CAUGHT_UP, provider), "true").await?)
                };
            }
        }
    }

    pub(super) async fn recover(
        &self,
        job: &SyncJob<'_>,
        provider: &Provider,
        events: Vec<Fetched>,
        quiet: bool,
    ) -> Result<()> {
        let lacking = self.unknown(events).await?;
        let new = match job.options.dry_run {
            true => lacking.into_iter().map(|(event, _)| event).collect(),
            false => {
                self.store_fetched("sync", lacking, if quiet { Announce::Nothing } else { Announce::Everything })
                    .await?
            }
        };
        for event in &new {
            (job.options.found)(event);
            job.recovered.fetch_add(1, Relaxed);
            // The feed also has types that the destination need not subscribe to.
            let name = event.context.event_type.as_deref().unwrap_or_default();
            let was_due =
                provider.profile.needed_events.contains(&name) || provider.profile.import_events.contains(&name);
            let is_overdue = event.occurred_at.is_some_and(|at| self.config.clock.now() - at > IN_FLIGHT);
            job.missed.fetch_add((was_due && is_overdue && !quiet).into(), Relaxed);
        }
        Ok(())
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

/// For a provider whose every event is known to be new, so that even the first sync announces what it finds.
pub(crate) async fn start_with_empty_feed(tx: &mut Conn, provider: &Provider) -> Result<()> {
    state::remove(&mut *tx, &state_key(CURSOR, provider)).await?;
    Ok(state::set(tx, &state_key(CAUGHT_UP, provider), "true").await?)
}

fn state_key(name: &str, provider: &Provider) -> String {
    format!("{name}:{}", provider.id())
}

fn new_run(full: bool) -> SyncRun {
    SyncRun { started_at: now(), finished_at: None, full, examined: 0, recovered: 0, error: None }
}
