//! Loads saved events.

use std::{
    io::{BufReader, Read},
    sync::Arc,
};

use providers::{
    Providers,
    json::{Json, Object},
};
use store::{auth::audit, standings::history_run};
use tokio::sync::mpsc;

use super::{
    Fetched, Recovery,
    records::{Record, Records},
};
use crate::{
    Error, MAX_BODY_BYTES, OnProgress, Result,
    auth::Caller,
    intake::Announce,
    processing::{reparse, validation},
    text,
};

const CHUNK_EVENTS: usize = 256;
const CHUNK_BYTES: usize = 4 << 20;
const NOT_UNICODE: &str = "The record is not UTF-8 or UTF-16, so its letters would be misread. Save the file as UTF-8.";

#[derive(Clone, Copy, Default)]
pub struct ImportTotals {
    pub stored: u64,
    pub already_known: u64,
    /// Of a type that doesn't bear on access.
    pub ignored: u64,
    pub unreadable: u64,
}

/// An event, or the place and cause of a bad record.
type Item = Result<Fetched, String>;

impl Recovery {
    /// To be called once before some files are imported, or some lists read. Apps are told of what that changes for the
    /// accounts that exist now, and not of the accounts that it brings.
    pub async fn begin_history(&self) -> Result<()> {
        Ok(history_run::begin(&self.db).await?)
    }

    /// Tells `report` the place and cause of each record that it can't read, and loads the rest.
    pub async fn import(
        self: &Arc<Self>,
        name: &str,
        source: impl Read + Send + 'static,
        progress: OnProgress<'_>,
        report: &(dyn Fn(&str) + Sync),
    ) -> Result<ImportTotals> {
        reparse::require_current_facts(&self.loader).await?;
        let ((sender, mut chunks), this) = (mpsc::channel(2), self.clone());
        let reader = tokio::task::spawn_blocking(move || read(source, &this.config.providers, &sender));
        let (mut totals, mut done) = (ImportTotals::default(), 0);
        while let Some(chunk) = chunks.recv().await {
            done += chunk.len() as u64;
            let mut events = Vec::new();
            for item in chunk {
                match item {
                    Ok(fetched) if fetched.0.enters_ledger() => events.push(fetched),
                    Ok(_) => totals.ignored += 1,
                    Err(problem) => {
                        totals.unreadable += 1;
                        report(&problem);
                    }
                }
            }
            let offered = events.len() as u64;
            let stored =
                self.store_fetched("import", self.unknown(events).await?, Announce::Nothing).await?.len() as u64;
            (totals.stored, totals.already_known) = (totals.stored + stored, totals.already_known + offered - stored);
            progress(name, done);
        }
        if totals.stored > 0 {
            audit::record(
                &self.db,
                Caller::operator().name(),
                "import",
                name,
                Some(format!("{} events", totals.stored)),
            )
            .await?;
            validation::revalidate_failed(&self.loader, None).await?;
        }
        reader
            .await
            .map_err(Error::internal)?
            .map_err(|error| Error::invalid(format!("It can't be read: {error}.")))?;
        Ok(totals)
    }
}

fn read(source: impl Read, providers: &Providers, sender: &mpsc::Sender<Vec<Item>>) -> std::io::Result<()> {
    let mut records = Records::new(BufReader::with_capacity(1 << 16, text::decode(source)?));
    let (mut chunk, mut bytes) = (Vec::new(), 0);
    let outcome = loop {
        let Record { line, column, text } = match records.next() {
            Ok(Some(record)) => record,
            end => break end.map(drop),
        };
        let place = if column == 1 { format!("line {line}") } else { format!("line {line}, column {column}") };
        match text.and_then(|bytes| String::from_utf8(bytes).map_err(|_| NOT_UNICODE)) {
            Ok(text) => {
                bytes += text.len();
                chunk.extend(items(&text, &place, providers));
            }
            Err(cause) => chunk.push(Err(format!("{place}: {cause}"))),
        }
        if chunk.len() >= CHUNK_EVENTS || bytes >= CHUNK_BYTES {
            bytes = 0;
            if sender.blocking_send(std::mem::take(&mut chunk)).is_err() {
                break Ok(());
            }
        }
    };
    let _ = sender.blocking_send(chunk);
    outcome
}

/// The events of a record: itself, or those of a reply of a provider's API.
fn items(text: &str, place: &str, providers: &Providers) -> Vec<Item> {
    let record = match Object::parse(text) {
        Ok(record) => record,
        Err(error) => return vec![Err(format!("{place}: The record is not JSON: {error} of the record."))],
    };
    let one = |text: &str, fields: &Object, place: &str| {
        event(text, fields, providers).map_err(|cause| format!("{place}: {cause}"))
    };
    let inner = |json: Json, place: &str| one(json.raw(), &json.object(), place);
    match record.get("data") {
        _ if providers.sender_of(&record).is_some() => vec![one(text, &record, place)],
        data if data.is_array() => data
            .array()
            .into_iter()
            .zip(1..)
            .map(|(item, number)| inner(item, &format!("{place}, item {number}")))
            .collect(),
        data if data.object().get("payload").is_object() => vec![inner(data, place)],
        _ => vec![one(text, &record, place)],
    }
}

fn event(text: &str, fields: &Object, providers: &Providers) -> Result<Fetched, String> {
    // A notification wraps its event.
    let (payload, is_bare) = (fields.get("payload"), providers.sender_of(fields));
    let (text, provider) =
        if is_bare.is_none() { (payload.raw(), providers.sender_of(&payload.object())) } else { (text, is_bare) };
    let provider = provider.ok_or("This is not an event: it has no event_id and event_type.")?;
    if text.len() > MAX_BODY_BYTES {
        return Err("The event is larger than 1 MiB.".into());
    }
    let event = providers.read(provider.id(), text.as_bytes()).map_err(|error| error.to_string())?;
    // Once stored, it would make its repaired copy a repeat.
    if let (None, Some(problem)) = (&event.fact, &event.problem) {
        return Err(problem.clone());
    }
    provider.webhooks.foreign(&event).map_or_else(|| Ok((event, text.as_bytes().to_vec())), Err)
}
