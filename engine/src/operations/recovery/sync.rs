//! Reads Paddle's event feed, and stores what the ledger lacks.

use std::{
    collections::VecDeque,
    sync::atomic::{AtomicI64, Ordering::Relaxed},
    time::Duration,
};

use billing::{
    DAY, MINUTE, Provider, SECOND, Time,
    event::Event,
    paddle::{IMPORT_EVENTS, KEY_EXPIRY_EVENTS, NEEDED_EVENTS},
};
use wire::{Alert, SyncRun, SyncStatus, paths};

use super::Fetched;
use crate::{
    Engine, Error, Progress, Result, now,
    operations::intake::Announce,
    paddle::{List, Use},
    projections::{alerts, validation},
    stores::{
        auth::{Caller, audit},
        state, sync_runs,
    },
};

const CURSOR: &str = "sync_cursor";
/// Set once the feed has been read to its end. Until then, what is found is history, not news.
const CAUGHT_UP: &str = "sync_caught_up";
/// Paddle doesn't promise that events appear in id order, so the cursor stays this far behind, in both measures.
const OVERLAP_EVENTS: usize = 100;
const OVERLAP_TIME: i64 = 15 * MINUTE;

/// The webhook of a younger event may still be on its way.
const IN_FLIGHT: i64 = MINUTE;

const FAILURES_TO_ALERT: usize = 3;
/// When the newest warning of a key's expiry that has been passed on occurred. Paddle gives a week's notice.
const KEY_NOTICE: &str = "key_notice";
const KEY_NOTICE_LASTS: i64 = 7 * DAY;

pub struct SyncOptions<'a> {
    /// Also compares every subscription, customer, completed transaction and adjustment.
    pub full: bool,
    pub dry_run: bool,
    pub progress: Progress<'a>,
    /// Told of each event that the ledger lacks.
    pub found: &'a (dyn Fn(&Event) + Send + Sync),
}

impl Default for SyncOptions<'_> {
    fn default() -> Self {
        Self { full: false, dry_run: false, progress: &|_, _| {}, found: &|_| {} }
    }
}

/// A run under way.
pub(super) struct Pass<'a> {
    pub options: SyncOptions<'a>,
    pub examined: AtomicI64,
    recovered: AtomicI64,
    /// Recovered events that a webhook should have brought.
    missed: AtomicI64,
}

impl Pass<'_> {
    fn so_far(&self, run: &SyncRun) -> SyncRun {
        SyncRun { examined: self.examined.load(Relaxed), recovered: self.recovered.load(Relaxed), ..run.clone() }
    }
}

impl Engine {
    pub async fn sync_status(&self) -> Result<SyncStatus> {
        let (runs, running) = sync_runs::recent(&self.db).await?;
        let (api_key_is_set, interval_seconds) = (self.config.paddle_api.is_some(), self.config.sync_interval);
        Ok(SyncStatus { api_key_is_set, interval_seconds, running, runs })
    }

    /// Runs to its end even if the caller stops waiting.
    pub async fn sync(&self, by: &Caller) -> Result<SyncRun> {
        let (engine, by) = (self.clone(), by.clone());
        let run = tokio::spawn(async move { engine.sync_with(&by, SyncOptions::default()).await });
        run.await.map_err(Error::internal)?
    }

    /// Waits up to a minute for a run that is under way.
    pub async fn sync_with(&self, by: &Caller, options: SyncOptions<'_>) -> Result<SyncRun> {
        self.config.paddle_for_events()?;
        self.require_current_facts().await?;
        if options.dry_run {
            return self.run(None, new_run(options.full), options).await;
        }
        for _ in 0..300 {
            let run = new_run(options.full);
            if let Some(id) = sync_runs::start(&self.db, &run, 0).await? {
                audit::record(&self.db, by, "sync.run", if run.full { "full" } else { "events" }, None).await?;
                return self.run(Some(&id), run, options).await;
            }
            tokio::time::sleep(Duration::from_millis(200)).await;
        }
        Err(Error::Conflict("Another sync is still running. Try again when it is done.".into()))
    }

    pub(crate) async fn sync_if_due(&self) -> Result<()> {
        let (run, interval) = (new_run(false), i64::from(self.config.sync_interval) * SECOND);
        if self.config.paddle_for_events().is_ok()
            && interval > 0
            && let Some(id) = sync_runs::start(&self.db, &run, interval).await?
        {
            self.run(Some(&id), run, SyncOptions::default()).await?;
        }
        Ok(())
    }

    /// Without an id, nothing is recorded.
    async fn run(&self, id: Option<&str>, run: SyncRun, options: SyncOptions<'_>) -> Result<SyncRun> {
        let pass = Pass { options, examined: 0.into(), recovered: 0.into(), missed: 0.into() };
        let work = async {
            self.read_feed(&pass).await?;
            if pass.options.full {
                self.read_snapshots(&pass).await?;
            }
            Ok::<_, Error>(())
        };
        let Some(id) = id else {
            return work.await.map(|()| SyncRun { finished_at: Some(now()), ..pass.so_far(&run) });
        };
        let heartbeat = async {
            loop {
                tokio::time::sleep(sync_runs::HEARTBEAT).await;
                // A database that is away also fails the work, which reports it.
                let _ = sync_runs::update(&self.db, id, &pass.so_far(&run)).await;
            }
        };
        let outcome = tokio::select! { outcome = work => outcome, never = heartbeat => never };
        let error = outcome.as_ref().err().map(ToString::to_string);
        let run = SyncRun { finished_at: Some(now()), error, ..pass.so_far(&run) };
        if let missed @ 1.. = pass.missed.load(Relaxed) {
            let cause = format!(
                "Sync recovered events that no webhook had brought: {missed}. Check the destination in Paddle."
            );
            alerts::send(self, Alert::EventsMissed, "", &cause, paths::RECOVERY).await?;
        }
        if run.recovered > 0 {
            validation::revalidate_failed(self, None).await?;
        }
        sync_runs::update(&self.db, id, &run).await?;
        if let Some(error) = &run.error {
            let recent = self.sync_status().await?.runs.into_iter().take(FAILURES_TO_ALERT);
            if recent.filter(|run| run.error.is_some()).count() == FAILURES_TO_ALERT {
                alerts::send(self, Alert::SyncFailing, "", error, paths::RECOVERY).await?;
            }
        }
        self.watching_the_key(outcome).await.map(|()| run)
    }

    /// Raises an alert if Paddle refused the key.
    pub(crate) async fn watching_the_key<T>(&self, outcome: Result<T>) -> Result<T> {
        if let Err(Error::KeyRefused(cause)) = &outcome {
            alerts::send(self, Alert::SyncFailing, "", cause, paths::RECOVERY).await?;
        }
        outcome
    }

    /// The feed has Paddle's warning even if the destination doesn't subscribe to it. The overlap repeats it.
    async fn notice_key_expiry(&self, events: &[Fetched]) -> Result<()> {
        let warnings = events
            .iter()
            .map(|(event, _)| event)
            .filter(|event| event.context.event_type.as_deref().is_some_and(|name| KEY_EXPIRY_EVENTS.contains(&name)));
        let Some(newest) = warnings.filter_map(|event| event.occurred_at).max() else { return Ok(()) };
        let noticed = state::get(&self.db, KEY_NOTICE).await?.and_then(|at| Time::parse(&at));
        if newest > noticed.unwrap_or(Time::MIN).max(now() - KEY_NOTICE_LASTS) {
            alerts::send(self, Alert::SyncFailing, "", alerts::KEY_EXPIRY, paths::RECOVERY).await?;
            state::set(&self.db, KEY_NOTICE, &newest.exact()).await?;
        }
        Ok(())
    }

    async fn read_feed(&self, pass: &Pass<'_>) -> Result<()> {
        let SyncOptions { dry_run, progress, .. } = pass.options;
        let quiet = state::get(&self.db, CAUGHT_UP).await?.is_none();
        let mut after = state::get(&self.db, CURSOR).await?;
        let (mut overlap, settled) = (VecDeque::new(), now() - OVERLAP_TIME);
        loop {
            let page = self.config.paddle_for_events()?.page(List::EVENTS, after.as_deref(), Use::Sync).await?;
            let events: Vec<Fetched> =
                page.items.iter().filter_map(|item| self.read_paddle(item.get().as_bytes().to_vec())).collect();
            overlap.extend(events.iter().map(|(event, _)| (event.context.event_id.clone(), event.occurred_at)));
            progress(
                "Reading events",
                (pass.examined.fetch_add(events.len() as i64, Relaxed) as usize + events.len()) as u64,
            );
            if !dry_run {
                self.notice_key_expiry(&events).await?;
            }
            self.recover(pass, events, quiet).await?;

            let mut cursor = None;
            while overlap.len() > OVERLAP_EVENTS
                && overlap.front().is_some_and(|(_, at)| at.is_none_or(|at| at < settled))
            {
                cursor = overlap.pop_front().and_then(|(id, _)| id).or(cursor);
            }
            if let Some(cursor) = cursor.filter(|_| !dry_run) {
                state::set(&self.db, CURSOR, &cursor).await?;
            }
            after = page.next;
            if after.is_none() {
                return if dry_run { Ok(()) } else { state::set(&self.db, CAUGHT_UP, "true").await };
            }
        }
    }

    pub(super) fn read_paddle(&self, body: Vec<u8>) -> Option<Fetched> {
        Some((self.config.providers.read(Provider::Paddle, &body).ok()?, body))
    }

    pub(super) async fn recover(&self, pass: &Pass<'_>, events: Vec<Fetched>, quiet: bool) -> Result<()> {
        let lacking = self.unknown(events).await?;
        let new = match pass.options.dry_run {
            true => lacking.into_iter().map(|(event, _)| event).collect(),
            false => {
                self.store_fetched("sync", lacking, if quiet { Announce::Nothing } else { Announce::Everything })
                    .await?
            }
        };
        for event in &new {
            (pass.options.found)(event);
            pass.recovered.fetch_add(1, Relaxed);
            // The feed also has types that the destination need not subscribe to.
            let name = event.context.event_type.as_deref().unwrap_or_default();
            let was_due = NEEDED_EVENTS.contains(&name) || IMPORT_EVENTS.contains(&name);
            let is_overdue = event.occurred_at.is_some_and(|at| now() - at > IN_FLIGHT);
            pass.missed.fetch_add((was_due && is_overdue && !quiet).into(), Relaxed);
        }
        Ok(())
    }
}

fn new_run(full: bool) -> SyncRun {
    SyncRun { started_at: now(), finished_at: None, full, examined: 0, recovered: 0, error: None }
}
