//! Parses stored events again when the parser version or its settings change. Nodes go on serving meanwhile.

use std::time::Duration;

use store::{
    deliveries::{row, totals},
    ledger,
    ledger::{StoredEvent, hashes, links},
    state,
    state::Counters,
};

use crate::{Config, Error, OnProgress, Result, loader::Loader, now, processing::validation};

/// The parser version and settings that the whole ledger was last parsed with, and when that ended.
const FINISHED_WITH: &str = "facts";
pub(crate) const FINISHED_AT: &str = "facts_at";

pub(crate) fn parser_hash(config: &Config) -> i64 {
    hash(&config.parser_settings())
}

fn hash(parser: &str) -> i64 {
    hashes::hash("reading", parser)
}

/// Makes this node's parser the ledger's. From now on, what a node with another one stores is parsed again.
pub(crate) async fn claim(loader: &Loader) -> Result<()> {
    let is_new = state::get(&loader.db, FINISHED_WITH).await?.is_none();
    if is_new || state::counters(&loader.db).await?.parser != parser_hash(&loader.config) {
        let mut tx = loader.db.lock().await?;
        state::set_parser(&mut tx, parser_hash(&loader.config)).await?;
        if is_new {
            state::set(&mut tx, FINISHED_WITH, &loader.config.parser_settings()).await?;
        } else {
            // A walk with another parser may have been cut off.
            state::set(&mut tx, FINISHED_WITH, "").await?;
        }
        tx.commit().await?;
    }
    Ok(())
}

/// Whether the ledger's parser is this node's. A new ledger is claimed for it.
pub(crate) async fn is_own(loader: &Loader) -> Result<bool> {
    if state::get(&loader.db, FINISHED_WITH).await?.is_none() {
        claim(loader).await?;
    }
    Ok(state::counters(&loader.db).await?.parser == parser_hash(&loader.config))
}

pub(crate) async fn is_under_way(loader: &Loader, counters: &Counters) -> Result<bool> {
    Ok(state::get(&loader.db, FINISHED_WITH).await?.is_some_and(|finished| hash(&finished) != counters.parser))
}

/// Parses the whole ledger if its parser has changed, and else the events that other nodes have stored their way.
pub(crate) async fn catch_up(loader: &Loader) -> Result<()> {
    let counters = state::counters(&loader.db).await?;
    if counters.parser != parser_hash(&loader.config) {
        return Ok(());
    }
    if is_under_way(loader, &counters).await? {
        tracing::info!("the rules or PAIDUP_OWNER_KEYS have changed, so the ledger is being read again");
        let events = reparse_all(loader, &|_, _| {}).await?;
        tracing::info!(events, "the ledger has been read again");
    }
    loop {
        let erasures = state::counters(&loader.db).await?.erasures;
        let events = ledger::stale_events(&loader.db, &loader.config.providers).await?;
        if events.is_empty() {
            return Ok(());
        }
        if derive(loader, &events, erasures, true).await? {
            validation::revalidate_all(loader, &events).await?;
        }
    }
}

/// Derives every fact, edge and processing error again from the ledger's bodies, and gives the number of events.
pub(crate) async fn reparse_all(loader: &Loader, progress: OnProgress<'_>) -> Result<u64> {
    let (db, providers) = (&loader.db, &loader.config.providers);
    let (mut after, mut count) = (String::new(), 0);
    loop {
        let erasures = state::counters(db).await?.erasures;
        let page = ledger::events_after(db, providers, &after).await?;
        let Some(last) = page.last() else { break };
        if derive(loader, &page, erasures, false).await? {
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
        validation::revalidate_all(loader, &page).await?;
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
    // Format 2 also went on counting an event as failed once it was repaired.
    totals::recount(db).await?;

    let mut tx = db.lock().await?;
    require_own(loader, &tx.counters())?;
    state::set(&mut tx, FINISHED_WITH, &loader.config.parser_settings()).await?;
    state::set(&mut tx, FINISHED_AT, &now().exact()).await?;
    tx.commit().await?;
    Ok(count)
}

/// Says whether it did. It doesn't after an erasure, which what was read before it would undo.
async fn derive(loader: &Loader, events: &[StoredEvent], erasures: i64, is_live: bool) -> Result<bool> {
    let mut tx = loader.db.lock().await?;
    let counters = tx.counters();
    require_own(loader, &counters)?;
    if counters.erasures != erasures {
        return Ok(false);
    }
    if is_live {
        ledger::reparse(&mut tx, events).await?;
    } else {
        ledger::reparse_in_bulk(&mut tx, events).await?;
    }
    tx.commit().await?;
    // Another process gets SQLite's lock only by finding it free.
    tokio::time::sleep(Duration::from_millis(2)).await;
    Ok(true)
}

fn require_own(loader: &Loader, counters: &Counters) -> Result<()> {
    let overtaken = "A node with another version or other PAIDUP_OWNER_KEYS has started, and reads the ledger now.";
    if counters.parser == parser_hash(&loader.config) { Ok(()) } else { Err(Error::Conflict(overtaken.into())) }
}

/// A command that is run with other settings than the server's is most likely a mistake.
pub(crate) async fn require_current_facts(loader: &Loader) -> Result<()> {
    let advice = "The ledger was read by another version of Paidup or with other PAIDUP_OWNER_KEYS. Use the \
                      server's settings, or run `paidup rebuild` first.";
    if is_own(loader).await? { Ok(()) } else { Err(Error::Conflict(advice.into())) }
}
