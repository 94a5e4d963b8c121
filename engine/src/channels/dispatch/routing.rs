//! Which events are for one app's channel. The writer queues all of them, and they are sorted here, out of its way.

use std::collections::{BTreeSet, HashMap};

use billing::{
    DAY, SECOND, Time,
    access::{Clock, Policy},
    fact::{About, Fact, Item},
};
use store::{
    channels::unrouted,
    ledger::{
        LoadedFacts, hashes, {self},
    },
    off_thread,
};
use tokio_util::sync::CancellationToken;

use crate::{Error, Result, loader::Loader, now};

const BATCH: u32 = 100;
/// A refund can arrive before its payment, for which the provider keeps trying this long.
const WAIT_FOR_AN_APP: i64 = 3 * DAY;

/// `None` while later events, a link or the catalog may still give it one.
type Apps = Option<BTreeSet<String>>;

pub(super) async fn route_due(loader: &Loader, stop: &CancellationToken) -> Result<()> {
    while !stop.is_cancelled() {
        let due = unrouted::due(&loader.db, BATCH).await?;
        if due.is_empty() {
            break;
        }
        let mut by_event = HashMap::<String, Apps>::new();
        let (mut accepted, mut discarded, mut undecided) = (Vec::new(), Vec::new(), Vec::new());
        for message in due {
            if !by_event.contains_key(&message.event_key) {
                let apps = match apps_of_event(loader, &message.event_key).await {
                    // It is in the process log. An account that can't be read must not hold up the others.
                    Err(Error::Corrupt(_)) => None,
                    apps => apps?,
                };
                by_event.insert(message.event_key.clone(), apps);
            }
            match (&message.app_key, &by_event[&message.event_key]) {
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

async fn apps_of_event(loader: &Loader, key: &str) -> Result<Apps> {
    let fact = ledger::get(&loader.db, &loader.config.providers, key).await?.and_then(|stored| stored.event.fact);
    let Some(fact) = fact.filter(|fact| !matches!(fact.about, About::Customer { .. })) else {
        return Ok(Some(BTreeSet::new()));
    };
    let found = loader.load_from(&[hashes::id(fact.subject())], None).await?;
    // A test channel hears of test traffic, though that gives no access.
    let policy = Policy { test_traffic_counts: true, ..loader.config.policy };
    let apps = off_thread(found.facts.len(), || apps_of(&fact, &found, policy, loader.config.clock.now()));
    Ok(Some(apps).filter(|apps| !apps.is_empty()))
}

fn apps_of(fact: &Fact, found: &LoadedFacts, policy: Policy, billing_now: Time) -> BTreeSet<String> {
    // An adjustment names only its transaction, and a checkout's transaction may not name its subscription yet.
    let subject = fact.subject();
    let related = found.facts.iter().filter(|it| it.subject() == subject || it.transaction_id() == Some(subject));
    let holdings: BTreeSet<_> = related.filter_map(Fact::subscription_id).chain([subject]).collect();
    // Also just before the event, so that an app hears of the change of plan that takes a subscription from it.
    let clocks = [Clock::At(fact.occurred_at - 1), Clock::At(fact.occurred_at), Clock::Now(billing_now)];
    let entitlements = clocks.into_iter().flat_map(|clock| found.rules(policy).entitlements(&found.facts, clock));
    let mut apps: BTreeSet<_> =
        entitlements.filter(|it| holdings.contains(it.holding_id())).filter_map(|it| it.app_key).collect();

    // A checkout that is not paid yet gives no entitlement, and a refund may be of a plan that was left long ago.
    let own = || found.facts.iter().filter(|it| it.subject() == subject);
    let items: Vec<_> = own().flat_map(items_billed).collect();
    let listing = found.catalog.apps.iter().filter(|app| items.iter().any(|item| app.lists(item)));
    apps.extend(listing.map(|app| app.app_key.clone()));
    if apps.is_empty() {
        for claims in own().map(|it| &it.claims) {
            let tenant = claims.source_tenant_id.as_ref();
            let by_tenant =
                found.catalog.apps.iter().find(|app| tenant.is_some() && app.source_tenant_id.as_ref() == tenant);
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
