//! Whether an event did its job: the `processing_error` of the ledger and the log.

use std::collections::HashMap;

use billing::{
    Handler,
    access::Policy,
    event::Event,
    fact::{About, Fact},
};
use store::{
    IdHash,
    deliveries::row,
    ledger,
    ledger::{LoadedFacts, StoredEvent, hashes},
    off_thread,
};

use crate::{Result, loader::Loader};

const NO_OWNER: &str = "This entitlement event names no owner, and no other event or link does.";
const NO_APP: &str = "This entitlement event names no app, and the catalog lists none of its prices.";

/// What to do about a processing error.
pub(crate) fn remedy(processing_error: &str) -> &'static str {
    match processing_error {
        NO_OWNER => "Open the account and name its owner. Then make your checkout put org_id in custom_data.",
        NO_APP => "Add its price to an app in the catalog, or open the account and name the app beside its owner.",
        _ => "The event is stored, and passed over. Compare its payload with the provider's dashboard.",
    }
}

/// Whether the event can be validated without looking at any other.
pub(crate) fn stands_alone(event: &Event) -> bool {
    let Some(Fact { claims, about, .. }) = &event.fact else { return true };
    let names_both = claims.owners().next().is_some() && claims.app_key.is_some();
    let can_grant = matches!(about, About::Subscription(_) | About::Transaction(_));
    event.problem.is_some() || event.handler != Handler::AppEntitlement || !can_grant || names_both
}

/// For an event that is not stored yet.
pub(crate) async fn validate(loader: &Loader, event: &Event) -> Result<Option<String>> {
    // A delivery must not wait for a large account. If that one lacks an owner, its standing says so.
    const MAX_ROWS: usize = 200;
    let Some(fact) = event.fact.as_ref().filter(|_| !stands_alone(event)) else {
        return Ok(event.problem.clone());
    };
    let mut found = LoadedFacts::at_most(MAX_ROWS, loader.apps().await?);
    found.follow(&loader.db, &loader.config.providers, &[hashes::id(fact.subject())], Some(fact)).await?;
    Ok(if found.is_cut_short() { None } else { problem(fact, &lacks(loader, &found, fact.test)) })
}

/// What each subscription or purchase lacks, if anything.
fn lacks(loader: &Loader, found: &LoadedFacts, is_test: bool) -> HashMap<String, &'static str> {
    let rules = found.rules(Policy { test_traffic_counts: is_test || loader.config.sandbox, ..loader.config.policy });
    let all = off_thread(found.facts.len(), || rules.entitlements(&found.facts, loader.clock(None)));
    let no_app = all.iter().filter(|it| it.app_key.is_none()).map(|it| (it, NO_APP));
    let no_owner = all.iter().filter(|it| it.org_id.is_none() && it.grant_id.is_none()).map(|it| (it, NO_OWNER));
    no_app.chain(no_owner).map(|(it, lack)| (it.holding_id().to_owned(), lack)).collect()
}

/// There is none while nothing is granted yet, as by a checkout that is only `paid`.
fn problem(fact: &Fact, lacks: &HashMap<String, &'static str>) -> Option<String> {
    let own = [Some(fact.subject()), fact.subscription_id()].into_iter().flatten().filter_map(|id| lacks.get(id));
    own.max_by_key(|lack| **lack == NO_OWNER).map(|lack| (*lack).to_owned())
}

/// Validates a stored event by what is known now, and gives what is still wrong with it.
pub(crate) async fn revalidate(loader: &Loader, stored: &StoredEvent) -> Result<Option<String>> {
    Ok(revalidate_all(loader, std::slice::from_ref(stored)).await?.pop().flatten())
}

pub(crate) async fn revalidate_all(loader: &Loader, events: &[StoredEvent]) -> Result<Vec<Option<String>>> {
    fn dependent(stored: &StoredEvent) -> Option<&Fact> {
        stored.event.fact.as_ref().filter(|_| !stands_alone(&stored.event))
    }
    let subjects: Vec<_> = events.iter().filter_map(dependent).map(|fact| hashes::id(fact.subject())).collect();
    let mut by_traffic = HashMap::new();
    if !subjects.is_empty() {
        let found = loader.load_from(&subjects, None).await?;
        for fact in events.iter().filter_map(dependent) {
            by_traffic.entry(fact.test).or_insert_with(|| lacks(loader, &found, fact.test));
        }
    }
    let verdict = |stored: &StoredEvent| match dependent(stored) {
        Some(fact) => problem(fact, by_traffic.get(&fact.test)?),
        None => stored.event.problem.clone(),
    };
    let verdicts: Vec<_> = events.iter().map(verdict).collect();
    let changed: Vec<_> =
        events.iter().zip(&verdicts).filter(|(stored, verdict)| stored.processing_error != **verdict).collect();
    if !changed.is_empty() {
        let mut tx = loader.db.lock().await?;
        for (stored, verdict) in changed {
            ledger::set_processing_error(&mut tx, &stored.event.key, verdict.as_deref()).await?;
            row::replace_processing_error(&mut tx, &stored.event.key, verdict.as_deref()).await?;
        }
        tx.commit().await?;
    }
    Ok(verdicts)
}

/// Clears the errors that a later event, a link or the catalog has cured: all, or those of `subjects`.
pub(crate) async fn revalidate_failed(loader: &Loader, subjects: Option<Vec<IdHash>>) -> Result<()> {
    for keys in
        ledger::failed_with(&loader.db, vec![NO_OWNER.to_owned(), NO_APP.to_owned()], subjects).await?.chunks(200)
    {
        revalidate_all(loader, &ledger::get_many(&loader.db, &loader.config.providers, keys.to_vec()).await?).await?;
    }
    Ok(())
}
