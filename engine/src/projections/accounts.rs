//! An account's answer, computed from the ledger when it is asked for.

use std::collections::HashSet;
use std::sync::Arc;
use std::sync::PoisonError;
use std::time::Duration;
use std::time::Instant;
use store::changes;
use store::changes::Head;

use billing::Time;
use billing::access::Access;
use billing::access::Clock;
use billing::access::Lookup;
use billing::catalog::App;
use billing::fact::About;
use billing::fact::Fact;

use crate::Result;
use crate::context::Context;
use crate::context::LoadedApps;
use crate::now;
use store::catalog;
use store::ledger::Gathered;
use store::ledger::names;
use store::off_thread;

/// An account of more rows than this takes turns with others like it, as each is held in memory whole.
const LARGE: usize = 1_000;

/// A large account keeps its turn until it is dropped. Checks wait for that turn too, so drop it before
/// asking about any account, waiting for a lock or calling another server.
pub(crate) async fn gather(cx: &Context, lookup: &Lookup) -> Result<Gathered> {
    gather_from(cx, &[names::of_lookup(lookup)], None).await
}

/// As [`gather`]. `unstored` is gathered around as if it were in the ledger already.
pub(crate) async fn gather_from(cx: &Context, starts: &[i64], unstored: Option<&Fact>) -> Result<Gathered> {
    gather_in_turn(cx, apps(cx).await?, starts, unstored).await
}

async fn gather_in_turn(
    cx: &Context,
    apps: Arc<Vec<App>>,
    starts: &[i64],
    unstored: Option<&Fact>,
) -> Result<Gathered> {
    let found = gather_into(cx, Gathered::at_most(LARGE, apps.clone()), starts, unstored).await?;
    if !found.is_cut_short() {
        return Ok(found);
    }
    drop(found);
    let permit = cx.large_accounts.clone().acquire_owned().await.map_err(crate::Error::internal)?;
    gather_into(cx, Gathered::with_permit(permit, apps), starts, unstored).await
}

async fn gather_into(cx: &Context, mut found: Gathered, starts: &[i64], unstored: Option<&Fact>) -> Result<Gathered> {
    found.follow(&cx.db, &cx.config.providers, starts, unstored).await?;
    if found.is_cut_short() {
        return Ok(found);
    }
    // A pass ends after its holder's others, by whatever name it is asked for.
    let mut holders = buyers_of_passes(&found);
    if !holders.is_empty() {
        holders.extend(owners(&found));
        found.follow(&cx.db, &cx.config.providers, &holders, None).await?;
    }
    Ok(found)
}

pub(super) fn buyers_of_passes(found: &Gathered) -> Vec<i64> {
    let is_a_pass = |fact: &&Fact| match &fact.about {
        About::Transaction(it) => it.one_time_items.iter().any(|item| found.catalog.is_pass(item)),
        _ => false,
    };
    let buyer = |fact: &Fact| match (&fact.customer_id, &fact.email) {
        (Some(customer_id), _) => names::id(customer_id),
        (_, Some(email)) => names::email(email),
        _ => names::id(fact.subject()),
    };
    found.facts.iter().filter(is_a_pass).map(buyer).collect()
}

/// Every org that a fact or link names.
pub(super) fn owners(found: &Gathered) -> Vec<i64> {
    let linked = found.catalog.links.values().map(|link| link.org_id.as_str());
    let named: HashSet<_> = found.facts.iter().flat_map(|fact| fact.claims.owners()).chain(linked).collect();
    named.into_iter().map(names::org).collect()
}

/// The catalog's apps with their plans, as they are now on every node.
pub(crate) async fn apps(cx: &Context) -> Result<Arc<Vec<App>>> {
    let head = changes::head(&mut cx.db.look_up().await?).await?;
    apps_as_of(cx, head).await
}

/// While they are unchanged, it gives the very same `Arc`.
pub(crate) async fn apps_as_of(cx: &Context, head: Head) -> Result<Arc<Vec<App>>> {
    const MAX_AGE: Duration = Duration::from_secs(60);
    let version = (head.catalog_seq, head.cache_version);
    let loaded = || cx.apps.lock().unwrap_or_else(PoisonError::into_inner);
    let last = loaded().clone();
    if let Some(last) = last.as_ref().filter(|it| it.version == version && it.at.elapsed() < MAX_AGE) {
        return Ok(last.apps.clone());
    }
    let read = catalog::apps::all(&mut cx.db.look_up().await?).await?;
    let apps = last.map(|last| last.apps).filter(|apps| **apps == read).unwrap_or_else(|| Arc::new(read));
    *loaded() = Some(LoadedApps { apps: apps.clone(), version, at: Instant::now() });
    Ok(apps)
}

/// Reflects every event that was answered 200, on any node.
pub(crate) async fn access(cx: &Context, lookup: &Lookup, app_key: Option<&str>, at: Option<Time>) -> Result<Access> {
    Ok(evaluate(cx, apps(cx).await?, lookup, at).await?.access.narrowed(app_key))
}

pub(crate) struct Evaluated {
    pub access: Access,
    /// Those that it was gathered through.
    pub names: HashSet<i64>,
}

pub(crate) async fn evaluate(
    cx: &Context,
    apps: Arc<Vec<App>>,
    lookup: &Lookup,
    at: Option<Time>,
) -> Result<Evaluated> {
    let found = gather_in_turn(cx, apps, &[names::of_lookup(lookup)], None).await?;
    let access = answer(cx, &found, lookup, clock(at));
    Ok(Evaluated { access, names: found.subjects })
}

pub(crate) fn answer(cx: &Context, found: &Gathered, lookup: &Lookup, clock: Clock) -> Access {
    off_thread(found.facts.len(), || found.rules(cx.config.policy).access(&found.facts, lookup, clock))
}

pub(crate) fn clock(at: Option<Time>) -> Clock {
    at.map_or_else(|| Clock::Now(now()), Clock::At)
}
