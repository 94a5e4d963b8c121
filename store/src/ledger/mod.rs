//! The ledger: every billing event once, with the fact that was read from it.

pub mod bodies;
pub mod hashes;
pub mod links;
mod load;
pub mod people;
mod stored;

use std::{
    cell::RefCell,
    collections::{HashMap, HashSet},
};

use billing::{
    ProviderId, Time,
    event::Event,
    fact::{About, Fact, Milestone, Purpose},
};
pub use load::{LoadedFacts, subjects_after, subjects_of};
use providers::Providers;
pub use stored::{
    StoredEvent, events_after, facts_of, get, get_many, keys_of, reparse, reparse_in_bulk, rewrite_erased, stale_events,
};

use crate::{
    Error, IdHash, Result, WriteTx,
    changes::ChangeKind,
    db::{Conn, Db, Rows, sql, values},
};

/// An event, ready to be written. All the work of making one happens before the writer's transaction.
pub struct Entry {
    pub key: String,
    pub processing_error: Option<String>,
    pub test: bool,
    /// See [`hashes::of_buyer`].
    pub buyer: Vec<IdHash>,
    /// Set if it completes a checkout.
    pub checked_out_at: Option<Time>,
    subject: IdHash,
    edges: Vec<(IdHash, IdHash)>,
    provider: ProviderId,
    event_type: Option<String>,
    is_erased: bool,
    fact: Option<Vec<u8>>,
    searched: Option<Vec<u8>>,
    body: Vec<u8>,
}

impl Entry {
    pub fn new(event: &Event, body: &[u8], processing_error: Option<String>) -> Result<Self> {
        let (subject, edges) = hashes::of_event(event);
        Ok(Self {
            key: event.key.clone(),
            subject,
            processing_error,
            provider: event.provider,
            test: event.test,
            event_type: event.context.event_type.clone(),
            edges,
            buyer: hashes::of_buyer(event),
            checked_out_at: checked_out_at(event),
            is_erased: false,
            fact: encode_fact(event)?,
            searched: searched(event),
            body: compress(body)?,
        })
    }

    /// A copy without personal data.
    pub fn erased(&self, providers: &Providers, keeps_company: bool) -> Result<Self> {
        let redact = if keeps_company { Providers::redact_keeping_company } else { Providers::redact };
        let body = zstd::decode_all(self.body.as_slice()).map_err(Error::corrupt)?;
        let body = redact(providers, self.provider, &body).map_err(Error::internal)?;
        let event = providers.read(self.provider, &body).map_err(Error::corrupt)?.marked_as_test_if(self.test);
        let copy = Self::new(&Event { key: self.key.clone(), ..event }, &body, self.processing_error.clone())?;
        Ok(Self { is_erased: true, ..copy })
    }

    pub fn size(&self) -> usize {
        self.body.len() + self.fact.as_ref().map_or(0, Vec::len)
    }
}

fn checked_out_at(event: &Event) -> Option<Time> {
    let fact = event.fact.as_ref()?;
    match &fact.about {
        // An edit to an old checkout says `completed` too.
        _ if event.context.event_type.as_deref() == Some("transaction.updated") => None,
        About::Transaction(it) if it.purpose == Purpose::Checkout => it.completed_at,
        About::Subscription(it) if it.milestone == Some(Milestone::Activated) => Some(fact.occurred_at),
        _ => None,
    }
}

/// Stores those that the ledger lacks, and gives their keys. No key may be among them twice. They are stale if the ledger
/// is to be parsed another way than they were.
pub async fn append(
    tx: &mut WriteTx,
    entries: &[(&Entry, ChangeKind)],
    is_stale: bool,
    now: Time,
) -> Result<HashSet<String>> {
    let columns = "event_id, provider, event_type, received_at, subject, test, erased, processing_error, fact, buyer, body, stale";
    let mut rows = Rows::new("paddle_webhook_events", columns);
    for (it, _) in entries {
        let (provider, fact, body) = (it.provider, it.fact.as_deref(), it.body.as_slice());
        rows.push(values![
            &it.key,
            provider,
            &it.event_type,
            now,
            it.subject,
            it.test,
            it.is_erased,
            &it.processing_error,
            fact,
            it.searched.as_deref(),
            body,
            is_stale
        ]);
    }
    let (new_keys, mut edges) = (rows.insert_new(tx).await?, Vec::new());
    for (entry, kind) in entries.iter().filter(|(entry, _)| new_keys.contains(&entry.key)) {
        edges.extend(&entry.edges);
        tx.changed.of_kind(*kind).add(entry.subject, &entry.edges);
    }
    hashes::connect(tx, edges).await?;
    Ok(new_keys)
}

/// Writes an entry and takes it out again.
pub async fn probe(tx: &mut Conn) -> Result<()> {
    let key = crate::new_id();
    let insert = "insert into paddle_webhook_events (event_id, provider, received_at, subject, test, erased, body)
                  values ($1, '', 0, 0, 0, 0, $2)";
    sql(insert).bind(&key).bind(key.as_bytes()).run(&mut *tx).await?;
    sql("delete from paddle_webhook_events where event_id = $1").bind(key).run(tx).await.map(drop)
}

/// Those of `keys` that the ledger has.
pub async fn known(db: &Db, keys: Vec<String>) -> Result<HashSet<String>> {
    let query = sql("select event_id from paddle_webhook_events where event_id").among(keys);
    Ok(query.all(db).await?.into_iter().collect())
}

/// Of those that need not be read again.
pub async fn facts_by_key(db: &Db, keys: Vec<String>) -> Result<HashMap<String, Fact>> {
    let query = sql("select event_id, fact, stale from paddle_webhook_events where event_id").among(keys);
    let rows: Vec<(String, Option<Vec<u8>>, bool)> = query.all(db).await?;
    Ok(rows
        .into_iter()
        .filter_map(|(key, fact, is_stale)| Some((key, decode_fact(fact.as_deref(), is_stale)??)))
        .collect())
}

pub async fn processing_errors(tx: &mut Conn, keys: Vec<String>) -> Result<HashMap<String, Option<String>>> {
    if keys.is_empty() {
        return Ok(HashMap::new());
    }
    let query = sql("select event_id, processing_error from paddle_webhook_events where event_id").among(keys);
    Ok(query.all::<(String, Option<String>)>(tx).await?.into_iter().collect())
}

pub async fn set_processing_error(tx: &mut WriteTx, key: &str, error: Option<&str>) -> Result<()> {
    let update = sql("update paddle_webhook_events set processing_error = $2, error_dismissed = 0 where event_id = $1");
    update.bind(key).bind(error).run(tx).await.map(drop)
}

/// The keys of the events that have one of `errors`: all, or those of `subjects`.
pub async fn failed_with(db: &Db, errors: Vec<String>, subjects: Option<Vec<IdHash>>) -> Result<Vec<String>> {
    let failed = sql("select event_id from paddle_webhook_events where processing_error is not null")
        .then(" and processing_error")
        .among(errors);
    match subjects {
        Some(subjects) => failed.then(" and subject").among(subjects).all(db).await,
        None => failed.all(db).await,
    }
}

/// Less those that are dismissed.
pub async fn count_failed(db: &Db) -> Result<i64> {
    let count = "select count(*) from paddle_webhook_events where processing_error is not null and error_dismissed = 0";
    sql(count).one(db).await
}

pub async fn is_error_dismissed(db: &Db, key: &str) -> Result<bool> {
    let dismissed = sql("select error_dismissed from paddle_webhook_events where event_id = $1").bind(key);
    Ok(dismissed.first(db).await?.unwrap_or(false))
}

/// Of one event, or of all that have failed. Gives how many it changed.
pub async fn set_error_dismissed(tx: &mut Conn, key: Option<&str>, is_dismissed: bool) -> Result<u64> {
    let update = sql("update paddle_webhook_events set error_dismissed = $1
        where processing_error is not null and error_dismissed <> $1");
    update.bind(is_dismissed).then_if(" and event_id = ?", key).run(tx).await
}

/// The subjects of the next grants, for a walk through them all.
pub async fn grant_subjects_after(db: &Db, after: IdHash, limit: usize) -> Result<Vec<IdHash>> {
    let next = "select distinct subject from paddle_webhook_events where provider = 'manual' and event_type like 'grant.%' and subject > $1
        order by subject limit $2";
    sql(next).bind(after).bind(limit).all(db).await
}

fn encode_fact(event: &Event) -> Result<Option<Vec<u8>>> {
    event.fact.as_ref().map(rmp_serde::to_vec).transpose().map_err(Error::internal)
}

fn searched(event: &Event) -> Option<Vec<u8>> {
    event.fact.as_ref().and_then(people::searched).map(String::into_bytes)
}

/// `None` if it must be read from its body again.
fn decode_fact(bytes: Option<&[u8]>, is_stale: bool) -> Option<Option<Fact>> {
    if is_stale { None } else { bytes.map(rmp_serde::from_slice).transpose().ok() }
}

fn compress(body: &[u8]) -> Result<Vec<u8>> {
    thread_local! {
        // Setting one up costs more than compressing an event.
        static COMPRESSOR: RefCell<Option<zstd::bulk::Compressor<'static>>> = const { RefCell::new(None) };
    }
    let compressed = COMPRESSOR.with_borrow_mut(|compressor| match compressor {
        Some(compressor) => compressor.compress(body),
        None => compressor.insert(zstd::bulk::Compressor::new(1)?).compress(body),
    });
    let mut compressed = compressed.map_err(Error::internal)?;
    compressed.shrink_to_fit();
    Ok(compressed)
}
