//! One transaction of the writer: ledger, log and outbox together.

use std::{collections::HashSet, sync::Arc};

use billing::Time;
use wire::{Alert, Delivery, Diagnosis, Environment, SignatureStatus, paths};

use super::{Announce, Job, Stored, erased, known_edges::KnownEdges};
use crate::{
    Result,
    context::Context,
    db::{Conn, Db},
    now,
    projections::{alerts, reading},
    stores::{
        changes,
        changes::{Kind, Touched},
        channels::{Listeners, Outbox, incidents},
        deliveries::{held, row, totals::Totals},
        ledger,
        ledger::{Entry, names},
        state,
        state::Counters,
    },
};

/// Well-formed signatures that must fail in a row before anyone is told.
const FAILURES_TO_ALERT: i64 = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Log {
    Write,
    Skip,
}

pub(super) struct Batcher {
    db: Db,
    cx: Arc<Context>,
    /// With the version of the channels that they were read at.
    listeners: (i64, Listeners),
    reading: i64,
    known_edges: KnownEdges,
    /// The log number that the next batch starts at, unless something else has used the database.
    next_seq: i64,
}

impl Batcher {
    pub fn new(cx: Arc<Context>) -> Self {
        Self {
            db: cx.db.clone(),
            reading: reading::own(&cx),
            cx,
            listeners: (-1, Listeners::default()),
            known_edges: KnownEdges::default(),
            next_seq: 0,
        }
    }

    pub async fn commit(&mut self, jobs: &[&Job], log: Log) -> Result<Vec<Stored>> {
        let (mut tx, counters) = state::begin_locked_as_writer(&self.db, jobs.len()).await?;
        let now = now();
        if self.listeners.0 != counters.channels_version {
            self.listeners = (counters.channels_version, Listeners::load(&mut tx).await?);
        }
        // A database that has gone back in time, by a restore or a failover, may lack edges that were committed.
        if counters.first_seq < self.next_seq {
            self.known_edges = KnownEdges::default();
        }
        let erased = erased::copies(&self.cx, &mut tx, jobs, &counters).await?;
        let entries: Vec<_> =
            jobs.iter().enumerate().map(|(place, job)| erased.get(&place).or(job.entry.as_ref())).collect();
        let outcomes = append_to_ledger(&mut tx, &entries, counters.reading != self.reading, now).await?;
        let new =
            entries.iter().zip(&outcomes).filter_map(|(entry, outcome)| entry.filter(|_| *outcome == Stored::New));
        let is_unknown = |entry: &Entry, edge| entry.has_email || !self.known_edges.has(edge);
        let edges: Vec<_> =
            new.flat_map(|entry| entry.edges.iter().copied().filter(move |edge| is_unknown(entry, *edge))).collect();
        names::connect(&mut tx, edges.clone()).await?;
        if log == Log::Write {
            write_log(&mut tx, jobs, &outcomes, counters.first_seq, now).await?;
        }
        let mut outbox = Outbox::new(&self.listeners.1, now);
        let (mut news, mut history) = (Touched::default(), Touched::default());
        for (((job, entry), outcome), seq) in jobs.iter().zip(&entries).zip(&outcomes).zip(counters.first_seq..) {
            let (Some(entry), Stored::New) = (entry, outcome) else { continue };
            let touched = if job.announce == Announce::Nothing { &mut history } else { &mut news };
            touched.seq = seq;
            touched.add(entry.subject, &entry.edges);
            if job.announce != Announce::Everything {
                continue;
            }
            let environment = if job.row.test { Environment::Test } else { Environment::Prod };
            outbox.event(job.row.event_type.as_deref().unwrap_or_default(), environment, &entry.key);
            if let Some(cause) = &entry.processing_error {
                alerts::raise(&mut tx, &mut outbox, Alert::ProcessingFailed, "", cause, &self.link(&job.row)).await?;
            }
        }
        if let Some(warning) = jobs.iter().find_map(|job| job.key_warning) {
            let link = self.cx.config.link(paths::RECOVERY);
            alerts::raise(&mut tx, &mut outbox, Alert::SyncFailing, "", warning, &link).await?;
        }
        self.watch_signatures(&mut tx, &mut outbox, jobs, &counters).await?;
        changes::note(&mut tx, Kind::News, news).await?;
        changes::note(&mut tx, Kind::History, history).await?;
        let queued = outbox.save(&mut tx).await?;
        tx.commit().await?;
        self.next_seq = counters.first_seq + jobs.len() as i64;
        for edge in edges {
            self.known_edges.add(edge);
        }
        queued.wake(&self.cx.signals);
        self.cx.signals.changes.notify_one();
        self.cx.signals.log.send_replace(());
        Ok(outcomes)
    }

    async fn watch_signatures(
        &self,
        tx: &mut Conn,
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
        self.cx.config.link(&format!("{}/{}", paths::DELIVERIES, row.id))
    }
}

async fn append_to_ledger(tx: &mut Conn, entries: &[Option<&Entry>], is_stale: bool, now: Time) -> Result<Vec<Stored>> {
    let mut seen = HashSet::new();
    let firsts: Vec<_> = entries.iter().copied().flatten().filter(|it| seen.insert(&it.key)).collect();
    let mut new = ledger::append(tx, &firsts, is_stale, now).await?;
    let outcomes = entries.iter().map(|entry| match entry {
        Some(entry) if !new.remove(&entry.key) => Stored::Duplicate,
        _ => Stored::New,
    });
    Ok(outcomes.collect())
}

async fn write_log(tx: &mut Conn, jobs: &[&Job], outcomes: &[Stored], first_seq: i64, now: Time) -> Result<()> {
    let repeats = jobs.iter().zip(outcomes).filter(|(_, outcome)| **outcome == Stored::Duplicate);
    let repeats: Vec<_> = repeats.filter_map(|(job, _)| Some(job.entry.as_ref()?.key.clone())).collect();
    let stored_errors = ledger::processing_errors(tx, repeats).await?;
    let (mut rows, mut totals, mut to_hold) = (row::table(), Totals::default(), Vec::new());
    for ((job, outcome), seq) in jobs.iter().zip(outcomes).zip(first_seq..) {
        let duplicate = *outcome == Stored::Duplicate;
        if duplicate && job.only_if_new {
            continue;
        }
        let processing_error = job
            .entry
            .as_ref()
            .and_then(|entry| stored_errors.get(&entry.key).unwrap_or(&entry.processing_error).as_deref());
        let event_key = job.entry.as_ref().map(|entry| entry.key.as_str());
        rows.push(row::cells(&job.row, row::Outcome { seq, event_key, duplicate, processing_error, written_at: now }));
        totals.add(&job.row, job.row.error.is_some() || processing_error.is_some(), 1);
        to_hold.extend(job.held.as_ref().map(|held| (seq, held, job.row.diagnosis)));
        if let Some(old) = job.rescues {
            row::mark_rescued(tx, old, &job.row.id).await?;
        }
    }
    rows.insert(tx, "").await?;
    totals.save(tx).await?;
    held::release(tx, jobs.iter().filter_map(|job| job.rescues).collect()).await?;
    held::hold(tx, &to_hold).await
}
