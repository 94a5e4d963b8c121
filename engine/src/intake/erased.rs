//! Erasure lasts: events about an erased buyer are stored erased, until that buyer completes a new checkout.

use std::collections::HashMap;

use store::{WriteTx, erasures, ledger::Entry, state::Counters};

use crate::{Config, Result, intake::Job};

/// The entries to store in place of the jobs' own, by their places in the batch.
pub(super) async fn copies(
    config: &Config,
    tx: &mut WriteTx,
    jobs: &[&Job],
    counters: &Counters,
) -> Result<HashMap<usize, Entry>> {
    let mut copies = HashMap::new();
    if counters.erasures == 0 {
        return Ok(copies);
    }
    let entries = || jobs.iter().enumerate().filter_map(|(place, job)| Some((place, job.entry.as_ref()?)));
    let mut marks = erasures::among(&mut *tx, entries().flat_map(|(_, entry)| entry.buyer.clone()).collect()).await?;
    marks.retain(|_, mark| mark.lifted_at.is_none());
    for (_, entry) in entries().filter(|(_, entry)| !entry.test || config.sandbox) {
        // The buyer's own name comes last. An order that was erased with them is no new checkout.
        let (Some(at), Some((buyer, orders))) = (entry.checked_out_at, entry.buyer.split_last()) else { continue };
        let is_new = !orders.iter().any(|order| marks.contains_key(order));
        if let Some(mark) = marks.get(buyer).copied().filter(|mark| is_new && at > mark.erased_at) {
            erasures::lift(tx, mark.person).await?;
            marks.retain(|_, other| other.person != mark.person);
        }
    }
    for (place, entry) in entries().filter(|(_, entry)| entry.buyer.iter().any(|name| marks.contains_key(name))) {
        // A sole trader's company has their name, which is no longer known here.
        let is_only_a_contact = entry.buyer.last().is_some_and(|buyer| !marks.contains_key(buyer));
        copies.insert(place, entry.erased(&config.providers, is_only_a_contact)?);
    }
    Ok(copies)
}
