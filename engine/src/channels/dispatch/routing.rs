//! Which events are for one app's channel. The writer queues all of them, and they are sorted here, out of its way.

use std::collections::{BTreeSet, HashMap};

use billing::{
    DAY, SECOND, Time,
    access::{Clock, Entitlement, Policy, Rules},
    fact::{About, Fact, Item},
};
use store::{
    channels::unrouted,
    ledger::{self, hashes},
    off_thread,
};
use tokio_util::sync::CancellationToken;

use crate::{Error, Result, loader::Loader, now};

const BATCH: u32 = 250;
/// A refund can arrive before its payment, for which the provider keeps trying this long.
const WAIT_FOR_AN_APP: i64 = 3 * DAY;

type Apps = BTreeSet<String>;

pub(super) async fn route_due(loader: &Loader, stop: &CancellationToken) -> Result<()> {
    while !stop.is_cancelled() {
        let due = unrouted::due(&loader.db, BATCH).await?;
        if due.is_empty() {
            break;
        }
        let by_event = apps_of_events(loader, due.iter().map(|it| it.event_key.clone()).collect()).await?;
        let (mut accepted, mut discarded, mut undecided) = (Vec::new(), Vec::new(), Vec::new());
        for message in due {
            match (&message.app_key, by_event.get(&message.event_key)) {
                (None, _) => accepted.push(message.id),
                (Some(app), Some(apps)) if apps.contains(app) => accepted.push(message.id),
                (_, None) if now() - message.created_at < WAIT_FOR_AN_APP => undecided.push(message.id),
                _ => discarded.push(message.id),
            }
        }
        let mut tx = loader.db.lock().await?;
        unrouted::accept(&mut tx, accepted).await?;
        unrouted::discard(&mut tx, discarded).await?;
        unrouted::put_off(&mut tx, undecided, now() + SECOND).await?;
        tx.commit().await?;
    }
    Ok(())
}

/// It leaves out an event while later events, a link or the catalog may still give it an app.
async fn apps_of_events(loader: &Loader, keys: BTreeSet<String>) -> Result<HashMap<String, Apps>> {
    let (mut by_event, mut by_holding) = (HashMap::new(), HashMap::<String, Vec<(String, Fact)>>::new());
    for key in keys {
        let Some(stored) = unless_corrupt(ledger::get(&loader.db, &loader.config.providers, &key).await)? else {
            continue;
        };
        match stored.and_then(|it| it.event.fact).filter(|fact| !fact.is_about_a_buyer()) {
            Some(fact) => {
                let holding = fact.subscription_id().unwrap_or(fact.subject()).to_owned();
                by_holding.entry(holding).or_default().push((key, fact));
            }
            None => drop(by_event.insert(key, Apps::new())),
        }
    }
    // A test channel hears of test traffic, though that gives no access.
    let policy = Policy { test_traffic_counts: true, ..loader.config.policy };
    for events in by_holding.into_values() {
        let subjects: Vec<_> = events.iter().map(|(_, fact)| hashes::id(fact.subject())).collect();
        let Some(mut found) = unless_corrupt(loader.load_from(&subjects, None).await)? else { continue };
        off_thread(found.facts.len(), || {
            found.facts.sort_by(|a, b| a.order().cmp(&b.order()));
            let rules = found.rules(policy);
            let current = rules.entitlements(&found.facts, loader.clock(None));
            let all = events.into_iter().map(|(key, fact)| (key, apps_of(&fact, &found.facts, rules, &current)));
            by_event.extend(all.filter(|(_, apps)| !apps.is_empty()));
        });
    }
    Ok(by_event)
}

/// The cause is in the process log. An account that can't be read must not hold up the others.
fn unless_corrupt<T>(outcome: Result<T, impl Into<Error>>) -> Result<Option<T>> {
    match outcome.map_err(Into::into) {
        Err(Error::Corrupt(_)) => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// Those of `facts` that tell which app a subscription was for at `time`. A long history is not worked through for
/// each of its events: the latest ones decide, or else the latest statuses, or else the checkout.
fn deciding_at(facts: &[Fact], time: Time) -> Vec<&Fact> {
    let past = &facts[..facts.partition_point(|it| it.occurred_at <= time)];
    let is_a_status = |it: &&Fact| matches!(it.about, About::Subscription(_) | About::Customer { .. });
    let (earlier, latest) = past.split_at(past.len().saturating_sub(200));
    let statuses = earlier.iter().rev().filter(is_a_status).take(20);
    latest.iter().chain(statuses).chain(earlier.iter().take(20)).collect()
}

/// `facts` are in order, and `current` is what they give now.
fn apps_of(fact: &Fact, facts: &[Fact], rules: Rules, current: &[Entitlement]) -> Apps {
    // An adjustment names only its transaction, and a checkout's transaction may not name its subscription yet.
    let subject = fact.subject();
    let related: Vec<_> =
        facts.iter().filter(|it| it.subject() == subject || it.transaction_id() == Some(subject)).collect();
    let holdings: BTreeSet<_> = related.iter().filter_map(|it| it.subscription_id()).chain([subject]).collect();
    // Also just before the event, so that an app hears of the change of plan that takes a subscription from it.
    let past =
        [fact.occurred_at - 1, fact.occurred_at].map(|at| rules.entitlements(deciding_at(facts, at), Clock::At(at)));
    let held = past.iter().flatten().chain(current).filter(|it| holdings.contains(it.holding_id()));
    let mut apps: Apps = held.filter_map(|it| it.app_key.clone()).collect();

    // A checkout that is not paid yet gives no entitlement, and a refund may be of a plan that was left long ago.
    let own = || related.iter().copied().filter(|it| it.subject() == subject);
    let items: Vec<_> = own().flat_map(items_billed).collect();
    let listing = rules.catalog.apps.iter().filter(|app| items.iter().any(|item| app.lists(item)));
    apps.extend(listing.map(|app| app.app_key.clone()));
    if apps.is_empty() {
        for claims in own().map(|it| &it.claims) {
            let tenant = claims.source_tenant_id.as_ref();
            let by_tenant =
                rules.catalog.apps.iter().find(|app| tenant.is_some() && app.source_tenant_id.as_ref() == tenant);
            apps.extend(claims.app_key.clone().or_else(|| by_tenant.map(|app| app.app_key.clone())));
        }
    }
    apps
}

fn items_billed(fact: &Fact) -> Vec<&Item> {
    match &fact.about {
        About::Transaction(it) => it.recurring_items.iter().chain(&it.one_time_items).collect(),
        _ => Vec::new(),
    }
}
