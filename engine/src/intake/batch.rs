//! One transaction of the writer: ledger, log and outbox together.

use std::{collections::HashSet, sync::Arc};

use billing::Time;
use store::{
    Db, WriteTx,
    changes::ChangeKind,
    channels::{Listeners, Outbox, incidents},
    deliveries::{held, row},
    ledger,
    ledger::Entry,
    state,
    state::Counters,
};
use wire::{Alert, Delivery, Diagnosis, Environment, SignatureStatus, paths};

use super::{Announce, Job, Stored, erased};
use crate::{Config, Result, alerts, now, processing::reparse};

/// Well-formed signatures that must fail in a row before anyone is told.
const FAILURES_TO_ALERT: i64 = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Log {
    Write,
    Skip,
}

pub(super) struct Batcher {
    db: Db,
    config: Arc<Config>,
    /// With the version of the channels that they were read at.
    listeners: (i64, Listeners),
    parser: i64,
}

impl Batcher {
    pub fn new(db: Db, config: Arc<Config>) -> Self {
        Self { db, parser: reparse::parser_hash(&config), config, listeners: (-1, Listeners::default()) }
    }

    pub async fn commit(&mut self, jobs: &[&Job], log: Log) -> Result<Vec<Stored>> {
        let mut tx = self.db.lock_as_writer(jobs.len()).await?;
        let counters = tx.counters();
        let now = now();
        if self.listeners.0 != counters.channels_version {
            self.listeners = (counters.channels_version, Listeners::load(&mut tx).await?);
        }
        let erased = erased::copies(&self.config, &mut tx, jobs, &counters).await?;
        let entries: Vec<_> =
            jobs.iter().enumerate().map(|(place, job)| erased.get(&place).or(job.entry.as_ref())).collect();
        let outcomes = append_to_ledger(&mut tx, jobs, &entries, counters.parser != self.parser, now).await?;
        if log == Log::Write {
            write_log(&mut tx, jobs, &outcomes, now).await?;
        }
        let mut outbox = Outbox::new(&self.listeners.1, now);
        for ((job, entry), outcome) in jobs.iter().zip(&entries).zip(&outcomes) {
            let (Some(entry), Stored::New) = (entry, outcome) else { continue };
            if job.announce != Announce::Everything || !job.row.handler.enters_ledger() {
                continue;
            }
            let environment = if job.row.test { Environment::Test } else { Environment::Prod };
            outbox.event(job.row.event_type.as_deref().unwrap_or_default(), environment, &entry.key);
            if let Some(cause) = &entry.processing_error {
                alerts::raise(&mut tx, &mut outbox, Alert::ProcessingFailed, "", cause, &self.link(&job.row)).await?;
            }
        }
        if let Some(warning) = jobs.iter().find_map(|job| job.key_warning) {
            let link = self.config.link(paths::RECOVERY);
            alerts::raise(&mut tx, &mut outbox, Alert::SyncFailing, "", warning, &link).await?;
        }
        self.watch_signatures(&mut tx, &mut outbox, jobs, &counters).await?;
        outbox.save(&mut tx).await?;
        tx.commit().await?;
        Ok(outcomes)
    }

    async fn watch_signatures(
        &self,
        tx: &mut WriteTx,
        outbox: &mut Outbox<'_>,
        jobs: &[&Job],
        counters: &Counters,
    ) -> Result<()> {
        let (mut streak, mut alarming, mut any_failed) = (counters.rejected_streak, None, false);
        for Job { row, .. } in jobs.iter().filter(|job| job.row.sender_address.is_some()) {
            if row.diagnosis.is_some_and(Diagnosis::header_is_well_formed) {
                any_failed = true;
                streak = (streak + 1) % FAILURES_TO_ALERT;
                alarming = if streak == 0 { Some(row) } else { alarming };
            } else if row.signature_status == SignatureStatus::Valid && row.error.is_none() {
                streak = 0;
            }
        }
        if let Some(row) = alarming {
            let cause = row.error.as_deref().unwrap_or_default();
            alerts::raise(tx, outbox, Alert::SignaturesFailing, "", cause, &self.link(row)).await?;
        } else if any_failed {
            incidents::prolong(tx, Alert::SignaturesFailing, "").await?;
        }
        if streak != counters.rejected_streak {
            state::set_rejected_streak(tx, streak).await?;
        }
        Ok(())
    }

    fn link(&self, row: &Delivery) -> String {
        self.config.link(&format!("{}/{}", paths::DELIVERIES, row.id))
    }
}

async fn append_to_ledger(
    tx: &mut WriteTx,
    jobs: &[&Job],
    entries: &[Option<&Entry>],
    is_stale: bool,
    now: Time,
) -> Result<Vec<Stored>> {
    let mut seen = HashSet::new();
    let kind = |job: &Job| if job.announce == Announce::Nothing { ChangeKind::History } else { ChangeKind::Live };
    let all = entries.iter().zip(jobs).filter_map(|(entry, job)| Some(((*entry)?, kind(job))));
    let firsts: Vec<_> = all.filter(|(entry, _)| seen.insert(&entry.key)).collect();
    let mut new = ledger::append(tx, &firsts, is_stale, now).await?;
    let outcomes = entries.iter().map(|entry| match entry {
        Some(entry) if !new.remove(&entry.key) => Stored::Duplicate,
        _ => Stored::New,
    });
    Ok(outcomes.collect())
}

async fn write_log(tx: &mut WriteTx, jobs: &[&Job], outcomes: &[Stored], now: Time) -> Result<()> {
    let repeats = jobs.iter().zip(outcomes).filter(|(_, outcome)| **outcome == Stored::Duplicate);
    let repeats: Vec<_> = repeats.filter_map(|(job, _)| Some(job.entry.as_ref()?.key.clone())).collect();
    let stored_errors = ledger::processing_errors(tx, repeats).await?;
    let (mut rows, mut to_hold) = (Vec::new(), Vec::new());
    for ((job, outcome), seq) in jobs.iter().zip(outcomes).zip(tx.first_seq()..) {
        let duplicate = *outcome == Stored::Duplicate;
        if duplicate && job.only_if_new {
            continue;
        }
        let processing_error = job
            .entry
            .as_ref()
            .and_then(|entry| stored_errors.get(&entry.key).unwrap_or(&entry.processing_error).as_deref());
        let event_key = job.entry.as_ref().map(|entry| entry.key.as_str());
        rows.push((&job.row, row::Outcome { seq, event_key, duplicate, processing_error, written_at: now }));
        to_hold.extend(job.held.as_ref().map(|held| (seq, held, job.row.diagnosis)));
        if let Some(old) = job.rescues {
            row::mark_rescued(tx, old, &job.row.id).await?;
        }
    }
    row::insert(tx, rows).await?;
    held::release(tx, jobs.iter().filter_map(|job| job.rescues).collect()).await?;
    Ok(held::hold(tx, &to_hold).await?)
}
