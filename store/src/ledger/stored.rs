//! Events as the ledger has them, read again from their bodies.

use std::collections::{BTreeSet, HashMap};

use billing::{event::Event, fact::Fact};
use providers::Providers;

use super::{compress, decode_fact, encode_fact, searched};
use crate::{
    Error, IdHash, Result, WriteTx,
    blocking::off_thread,
    db::{Conn, Db, On, Query, sql, values},
    ledger::hashes,
    state,
};

/// Read with today's settings.
pub struct StoredEvent {
    pub event: Event,
    pub body: Vec<u8>,
    pub processing_error: Option<String>,
}

/// Reading a body takes about as long as decoding this many facts.
const BODY_COST: usize = 20;
const SELECT: &str = "select event_id, provider, test, body, processing_error from paddle_webhook_events";

pub async fn get(db: &Db, providers: &Providers, key: &str) -> Result<Option<StoredEvent>> {
    Ok(read(db, providers, sql(SELECT).then_with(" where event_id = ?", key)).await?.pop())
}

/// The next page of a walk through the whole ledger.
pub async fn events_after(db: &Db, providers: &Providers, key: &str) -> Result<Vec<StoredEvent>> {
    read(db, providers, sql(SELECT).then_with(" where event_id > ? order by 1 limit 200", key)).await
}

pub async fn get_many(on: impl Into<On<'_>>, providers: &Providers, keys: Vec<String>) -> Result<Vec<StoredEvent>> {
    read(on, providers, sql(SELECT).then(" where event_id").among(keys)).await
}

/// Some of those that were read another way.
pub async fn stale_events(db: &Db, providers: &Providers) -> Result<Vec<StoredEvent>> {
    read(db, providers, sql(SELECT).then(" where stale = 1 order by event_id limit 200")).await
}

pub async fn keys_of(on: impl Into<On<'_>>, subjects: Vec<IdHash>) -> Result<Vec<String>> {
    sql("select event_id from paddle_webhook_events where subject").among(subjects).all(on).await
}

async fn read(on: impl Into<On<'_>>, providers: &Providers, query: Query) -> Result<Vec<StoredEvent>> {
    let rows: Vec<(_, _, _, Vec<u8>, _)> = query.all(on).await?;
    let count = rows.len() * BODY_COST;
    let events = rows.into_iter().map(|(key, provider, test, body, processing_error)| {
        let body = zstd::decode_all(body.as_slice()).map_err(Error::corrupt)?;
        let event = providers.read(provider, &body).map_err(Error::corrupt)?;
        // An event without an id is keyed by its body, which erasure may have changed since.
        Ok(StoredEvent { event: Event { key, ..event.marked_as_test_if(test) }, body, processing_error })
    });
    off_thread(count, || events.collect())
}

/// The facts of events that have none stored, or none that can be trusted.
pub(super) async fn facts_from_bodies(
    conn: &mut Conn,
    providers: &Providers,
    keys: &[String],
) -> Result<Vec<(String, Fact)>> {
    let mut facts = Vec::new();
    for some in keys.chunks(200) {
        let events = get_many(&mut *conn, providers, some.to_vec()).await?.into_iter();
        facts.extend(events.filter_map(|StoredEvent { event, .. }| Some((event.key, event.fact?))));
    }
    Ok(facts)
}

/// Each with whether it was erased.
pub async fn facts_of(conn: &mut Conn, providers: &Providers, subjects: Vec<IdHash>) -> Result<Vec<(Fact, bool)>> {
    let rows = sql("select event_id, fact, stale, erased from paddle_webhook_events where subject").among(subjects);
    let (mut facts, mut unread) = (Vec::new(), HashMap::new());
    for (key, fact, is_stale, is_erased) in rows.all::<(String, Option<Vec<u8>>, bool, bool)>(&mut *conn).await? {
        match decode_fact(fact.as_deref(), is_stale) {
            Some(fact) => facts.extend(fact.map(|fact| (fact, is_erased))),
            None => drop(unread.insert(key, is_erased)),
        }
    }
    let reread = facts_from_bodies(conn, providers, &unread.keys().cloned().collect::<Vec<_>>()).await?;
    facts.extend(reread.into_iter().map(|(key, fact)| (fact, unread.get(&key) == Some(&true))));
    Ok(facts)
}

/// Puts erased copies in the place of the originals, and cuts the ways to them from `emails`.
pub async fn rewrite_erased(
    tx: &mut WriteTx,
    events: &[StoredEvent],
    emails: &BTreeSet<String>,
    is_stale: bool,
) -> Result<()> {
    for StoredEvent { event, body, .. } in events {
        let rewrite = sql("update paddle_webhook_events set body = $2, erased = 1 where event_id = $1");
        rewrite.bind(&event.key).bind(compress(body)?).run(&mut *tx).await?;
    }
    derive(tx, events, is_stale).await?;
    touch(tx, events);
    state::count_erasure(tx).await?;
    sql("delete from edges where source")
        .among(
            emails
                .iter()
                .flat_map(|it| [hashes::email(it), hashes::contact(it), hashes::heirs(it)])
                .collect::<Vec<_>>(),
        )
        .then(" and target")
        .among(events.iter().map(|it| hashes::of_event(&it.event).0).collect::<Vec<_>>())
        .run(tx)
        .await
        .map(drop)
}

/// Stores the facts of events that another node parsed its own way.
pub async fn reparse(tx: &mut WriteTx, events: &[StoredEvent]) -> Result<()> {
    touch(tx, events);
    derive(tx, events, false).await.map(drop)
}

/// As [`reparse`], on a walk through the whole ledger, after which every standing is worked out again.
pub async fn reparse_in_bulk(tx: &mut WriteTx, events: &[StoredEvent]) -> Result<()> {
    tx.changed.everything |= derive(tx, events, false).await?;
    Ok(())
}

fn touch(tx: &mut WriteTx, events: &[StoredEvent]) {
    for (subject, edges) in events.iter().map(|stored| hashes::of_event(&stored.event)) {
        tx.changed.live.add(subject, &edges);
    }
}

/// Writes each event's fact, subject and edges, and says whether any fact has changed.
async fn derive(tx: &mut WriteTx, events: &[StoredEvent], is_stale: bool) -> Result<bool> {
    let (mut all_edges, mut changed) = (Vec::new(), 0);
    for StoredEvent { event, .. } in events {
        let (subject, edges) = hashes::of_event(event);
        all_edges.extend(edges);
        let update =
            sql("update paddle_webhook_events set subject = $2, fact = $3, stale = $4, buyer = $5 where event_id = $1
             and (subject <> $2 or fact is distinct from $3 or stale <> $4 or buyer is distinct from $5)");
        let cells = values![&event.key, subject, encode_fact(event)?, is_stale, searched(event)];
        changed += update.bind_all(cells).run(&mut *tx).await?;
    }
    hashes::connect(tx, all_edges).await?;
    Ok(changed > 0)
}
