//! Events as the ledger has them, read again from their bodies.

use std::collections::BTreeSet;

use billing::{Provider, event::Event, fact::Fact, providers::Providers};

use super::{compress, decode_fact, encode_fact};
use crate::{
    Error, Result,
    db::{Conn, Db, Query, sql},
    stores::ledger::names,
};

/// Read with today's settings.
pub(crate) struct StoredEvent {
    pub event: Event,
    pub body: Vec<u8>,
    pub processing_error: Option<String>,
}

const SELECT: &str = "select event_id, provider, test, body, processing_error from paddle_webhook_events";

pub(crate) async fn get(db: &Db, providers: &Providers, key: &str) -> Result<Option<StoredEvent>> {
    Ok(read(db, providers, sql(SELECT).then_with(" where event_id = ?", key)).await?.pop())
}

/// The next page of a walk through the whole ledger.
pub(crate) async fn events_after(db: &Db, providers: &Providers, key: &str) -> Result<Vec<StoredEvent>> {
    read(db, providers, sql(SELECT).then_with(" where event_id > ? order by 1 limit 200", key)).await
}

pub(crate) async fn events_of(db: &Db, providers: &Providers, subjects: Vec<i64>) -> Result<Vec<StoredEvent>> {
    read(db, providers, sql(SELECT).then(" where subject").among(subjects)).await
}

async fn read(db: &Db, providers: &Providers, query: Query) -> Result<Vec<StoredEvent>> {
    let rows: Vec<(_, _, _, Vec<u8>, _)> = query.all(db).await?;
    let events = rows.into_iter().map(|(key, provider, test, body, processing_error)| {
        let body = zstd::decode_all(body.as_slice()).map_err(Error::internal)?;
        let event = providers.read(provider, &body).map_err(Error::internal)?;
        // An event without an id is keyed by its body, which erasure may have changed since.
        Ok(StoredEvent { event: Event { key, ..event.marked_as_test_if(test) }, body, processing_error })
    });
    events.collect()
}

/// Each with whether it was erased.
pub(crate) async fn facts_of(db: &Db, subjects: Vec<i64>) -> Result<Vec<(Fact, bool)>> {
    let rows = sql("select fact, erased from paddle_webhook_events where fact is not null and subject");
    let rows: Vec<(Vec<u8>, bool)> = rows.among(subjects).all(db).await?;
    rows.iter().map(|(fact, erased)| Ok((decode_fact(fact)?, *erased))).collect()
}

/// Puts erased copies in the place of the originals, and cuts the ways to them from `emails`.
pub(crate) async fn rewrite_erased(tx: &mut Conn, events: &[StoredEvent], emails: &BTreeSet<String>) -> Result<()> {
    for StoredEvent { event, body, .. } in events {
        let rewrite = sql("update paddle_webhook_events set body = $2, erased = 1 where event_id = $1");
        rewrite.bind(&event.key).bind(compress(body)?).run(&mut *tx).await?;
    }
    derive(tx, events).await?;
    sql("delete from edges where source")
        .among(emails.iter().map(|email| names::email(email)).collect::<Vec<_>>())
        .then(" and target")
        .among(events.iter().map(|it| names::of_event(&it.event).0).collect::<Vec<_>>())
        .run(tx)
        .await
        .map(drop)
}

/// Writes each event's fact, subject and edges.
pub(crate) async fn derive(tx: &mut Conn, events: &[StoredEvent]) -> Result<()> {
    let mut all_edges = Vec::new();
    for StoredEvent { event, .. } in events {
        let (subject, edges) = names::of_event(event);
        all_edges.extend(edges);
        // An erasure that committed since this event was read must not have its email put back.
        sql("update paddle_webhook_events set subject = $2, fact = $3 where event_id = $1
             and (subject <> $2 or fact is distinct from $3) and (erased = 0 or $4 = 0)")
        .bind(&event.key)
        .bind(subject)
        .bind(encode_fact(event)?)
        .bind(event.fact.as_ref().is_some_and(|fact| fact.email.is_some()))
        .run(&mut *tx)
        .await?;
    }
    names::connect(tx, all_edges).await
}
