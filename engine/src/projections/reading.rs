//! Keeps every stored fact as the newest rules and settings read it. Nodes go on serving meanwhile.

use std::time::Duration;

use crate::Error;
use crate::OnProgress;
use crate::Result;
use crate::context::Context;
use crate::now;
use crate::projections::validation;
use store::deliveries::row;
use store::deliveries::totals;
use store::ledger;
use store::ledger::StoredEvent;
use store::ledger::links;
use store::ledger::names;
use store::state;
use store::state::Counters;

/// The reading that the whole ledger was last read with, and when that ended.
const FINISHED_WITH: &str = "facts";
pub(crate) const FINISHED_AT: &str = "facts_at";

pub(crate) fn own(cx: &Context) -> i64 {
    hash(&cx.config.reading())
}

fn hash(reading: &str) -> i64 {
    names::hash("reading", reading)
}

/// Makes this node's reading the ledger's. From now on, what any other node stores is read again.
pub(crate) async fn claim(cx: &Context) -> Result<()> {
    let is_new = state::get(&cx.db, FINISHED_WITH).await?.is_none();
    if is_new || state::counters(&cx.db).await?.parser != own(cx) {
        let mut tx = cx.db.lock().await?;
        state::set_parser(&mut tx, own(cx)).await?;
        if is_new {
            state::set(&mut tx, FINISHED_WITH, &cx.config.reading()).await?;
        } else {
            // A walk with another reading may have been cut off.
            state::set(&mut tx, FINISHED_WITH, "").await?;
        }
        tx.commit().await?;
    }
    Ok(())
}

/// Whether the ledger is being read by this node's rules, or has been. A new one is claimed for them.
pub(crate) async fn is_own(cx: &Context) -> Result<bool> {
    if state::get(&cx.db, FINISHED_WITH).await?.is_none() {
        claim(cx).await?;
    }
    Ok(state::counters(&cx.db).await?.parser == own(cx))
}

pub(crate) async fn is_under_way(cx: &Context, counters: &Counters) -> Result<bool> {
    Ok(state::get(&cx.db, FINISHED_WITH).await?.is_some_and(|finished| hash(&finished) != counters.parser))
}

/// Reads the whole ledger if its reading has changed, and else the events that other nodes have stored their way.
pub(crate) async fn catch_up(cx: &Context) -> Result<()> {
    let counters = state::counters(&cx.db).await?;
    if counters.parser != own(cx) {
        return Ok(());
    }
    if is_under_way(cx, &counters).await? {
        tracing::info!("the rules or PAIDUP_OWNER_KEYS have changed, so the ledger is being read again");
        let events = read_all(cx, &|_, _| {}).await?;
        tracing::info!(events, "the ledger has been read again");
    }
    loop {
        let erasures = state::counters(&cx.db).await?.erasures;
        let events = ledger::stale_events(&cx.db, &cx.config.providers).await?;
        if events.is_empty() {
            return Ok(());
        }
        if derive(cx, &events, erasures, true).await? {
            validation::revalidate_all(cx, &events).await?;
        }
    }
}

/// Derives every fact, edge and processing error again from the ledger's bodies, and gives the number of events.
pub(crate) async fn read_all(cx: &Context, progress: OnProgress<'_>) -> Result<u64> {
    let (db, providers) = (&cx.db, &cx.config.providers);
    let (mut after, mut count) = (String::new(), 0);
    loop {
        let erasures = state::counters(db).await?.erasures;
        let page = ledger::events_after(db, providers, &after).await?;
        let Some(last) = page.last() else { break };
        if derive(cx, &page, erasures, false).await? {
            after.clone_from(&last.event.key);
            count += page.len() as u64;
            progress("Reading events", count);
        }
    }
    let mut linked_to = Some(String::new());
    while let Some(after) = linked_to {
        let mut tx = db.lock().await?;
        linked_to = links::reconnect_some(&mut tx, &after).await?;
        tx.commit().await?;
    }
    // Only now, as an event is validated against the facts of others.
    let (mut after, mut validated) = (String::new(), 0);
    loop {
        let page = ledger::events_after(db, providers, &after).await?;
        let Some(last) = page.last() else { break };
        validation::revalidate_all(cx, &page).await?;
        after.clone_from(&last.event.key);
        validated += page.len() as u64;
        progress("Checking events", validated);
    }
    let lacking = row::lacking_errors(db).await?;
    for some in lacking.chunks(200) {
        let mut tx = db.lock().await?;
        for (seq, error) in some {
            row::add_processing_error(&mut tx, *seq, error).await?;
        }
        tx.commit().await?;
    }
    if !lacking.is_empty() {
        totals::recount(db).await?;
    }

    let mut tx = db.lock().await?;
    require_own(cx, &tx.counters())?;
    state::set(&mut tx, FINISHED_WITH, &cx.config.reading()).await?;
    state::set(&mut tx, FINISHED_AT, &now().exact()).await?;
    tx.commit().await?;
    Ok(count)
}

/// Says whether it did. It doesn't after an erasure, which what was read before it would undo.
async fn derive(cx: &Context, events: &[StoredEvent], erasures: i64, is_news: bool) -> Result<bool> {
    let mut tx = cx.db.lock().await?;
    let counters = tx.counters();
    require_own(cx, &counters)?;
    if counters.erasures != erasures {
        return Ok(false);
    }
    if is_news {
        ledger::reparse(&mut tx, events).await?;
    } else {
        ledger::reparse_in_bulk(&mut tx, events).await?;
    }
    tx.commit().await?;
    // Another process gets SQLite's lock only by finding it free.
    tokio::time::sleep(Duration::from_millis(2)).await;
    Ok(true)
}

fn require_own(cx: &Context, counters: &Counters) -> Result<()> {
    let overtaken = "A node with another version or other PAIDUP_OWNER_KEYS has started, and reads the ledger now.";
    if counters.parser == own(cx) { Ok(()) } else { Err(Error::Conflict(overtaken.into())) }
}
