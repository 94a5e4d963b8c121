//! A month in the life of a small shop: mostly sales and renewals, and one account with each kind of trouble.

use billing::{DAY, HOUR, MINUTE, SECOND, Time};
use providers::{
    Provider, Providers,
    scenario::{Buyer, Scenario},
};
use rand::{Rng, SeedableRng, rngs::StdRng};

use super::catalog::{FORGOTTEN, INSIGHTS, Offer, PRO, STARTER, STUDIO};

#[rustfmt::skip]
const PLACES: [&str; 23] = [
    "alder", "basalt", "cedar", "dune", "ember", "fjord", "granite", "harbor", "iris", "juniper", "kestrel", "lantern",
    "meadow", "northlight", "orchard", "pebble", "quarry", "redwood", "saffron", "tidewater", "upland", "vellum", "willow",
];
#[rustfmt::skip]
const TRADES: [&str; 16] = [
    "labs", "press", "design", "freight", "dental", "games", "legal", "coffee", "films", "robotics", "school", "travel",
    "bakery", "audio", "gardens", "cycles",
];
/// The serial numbers of the month's buyers stay below those of the ones who come later.
const FIRST_NEWCOMER: usize = 320;

/// A request, and when it arrived.
pub struct Post<'a> {
    pub provider: &'a Provider,
    pub at: Time,
    pub body: String,
}

/// Oldest first.
pub fn posts(providers: &Providers, now: Time) -> Vec<Post<'_>> {
    let (primary, other) = (providers.primary(), providers.all().last().unwrap_or(providers.primary()));
    let mut stories = usual_stories(primary, now);
    let serial = stories.len();
    let doubled = buyer(serial, PRO);
    let story = |scenario, buyer, age| (primary, scenario, buyer, now - age);
    stories.extend([
        story(Scenario::Checkout, doubled.clone(), 11 * DAY),
        story(Scenario::Checkout, Buyer { serial: serial as u64 + 1, ..doubled }, 4 * DAY),
        story(Scenario::Checkout, buyer(serial + 2, FORGOTTEN), 6 * DAY),
        // Its renewal never came.
        story(Scenario::Checkout, buyer(serial + 3, STARTER), 41 * DAY),
        story(Scenario::Chargeback, buyer(serial + 4, INSIGHTS), 3 * DAY),
        story(Scenario::Checkout, Buyer { org_id: None, ..buyer(serial + 5, STARTER) }, 26 * HOUR),
        story(Scenario::Refund, buyer(serial + 6, PRO), 25 * MINUTE),
        story(Scenario::Renewal, buyer(serial + 7, INSIGHTS), 12 * MINUTE),
        story(Scenario::Checkout, buyer(serial + 8, PRO), 3 * MINUTE),
        (other, Scenario::Renewal, buyer(serial + 9, STUDIO), now - 2 * DAY),
        (other, Scenario::OneTime, buyer(serial + 10, STUDIO), now - 5 * HOUR),
    ]);
    let mut posts: Vec<_> =
        stories.iter().flat_map(|(provider, scenario, buyer, end)| events(provider, *scenario, buyer, *end)).collect();
    // A provider sends an event again when it missed the reply.
    let repeats = posts.iter().step_by(97).map(|post| Post { at: post.at + MINUTE, body: post.body.clone(), ..*post });
    posts.extend(repeats.collect::<Vec<_>>());
    posts.push(unrelated(primary, now - 9 * DAY));
    posts.sort_by_key(|post| post.at);
    posts
}

/// Busier on weekdays, and growing. The same each time, but for the dates.
fn usual_stories(provider: &Provider, now: Time) -> Vec<(&Provider, Scenario, Buyer, Time)> {
    let (mut random, mut stories) = (StdRng::seed_from_u64(1), Vec::new());
    for age in (0..30).rev() {
        let day = (now - age * DAY).floor(DAY);
        // 1970 began on a Thursday.
        let is_weekend = matches!(day.micros() / DAY % 7, 2 | 3);
        for _ in 0..(random.random_range(7..=10) - age / 8) / if is_weekend { 2 } else { 1 } {
            let subscription = [STARTER, STARTER, PRO, PRO, INSIGHTS][random.random_range(0..5)];
            let (scenario, offer) = match random.random_range(0..20) {
                0..6 => (Scenario::Checkout, subscription),
                6..13 => (Scenario::Renewal, subscription),
                13..15 => (Scenario::Trial, subscription),
                15..17 => (Scenario::OneTime, STUDIO),
                17 => (Scenario::Cancel, subscription),
                18 => (Scenario::Dunning, subscription),
                _ => (Scenario::Pause, subscription),
            };
            let end = day + random.random_range(6 * HOUR..22 * HOUR);
            if end < now - HOUR {
                stories.push((provider, scenario, buyer(stories.len(), offer), end));
            }
        }
    }
    stories
}

pub fn rejected(provider: &Provider, end: Time) -> Vec<Post<'_>> {
    events(provider, Scenario::Checkout, &buyer(FIRST_NEWCOMER, PRO), end)
}

/// `number` counts from 1.
pub fn newcomer(number: u32) -> Buyer {
    let number = number as usize;
    buyer(FIRST_NEWCOMER + number, [STARTER, PRO][number % 2])
}

/// An event that is none of Paidup's business.
pub fn unrelated(provider: &Provider, at: Time) -> Post<'_> {
    Post { provider, at, body: provider.webhooks.unrelated_event(at).to_string() }
}

fn events<'a>(provider: &'a Provider, scenario: Scenario, buyer: &Buyer, end: Time) -> Vec<Post<'a>> {
    let post = |(place, event): (i64, serde_json::Value)| {
        let body = event.to_string();
        let occurred = provider.webhooks.read(&body, &[]).ok().and_then(|event| event.occurred_at);
        Post { provider, at: occurred.unwrap_or(end) + SECOND + place * 40_000, body }
    };
    (0..).zip(provider.webhooks.scenario(scenario, buyer, end).unwrap_or_default()).map(post).collect()
}

fn buyer(serial: usize, offer: Offer) -> Buyer {
    // The two lengths share no factor, so every pair comes up before any repeats.
    let org = format!("{}-{}", PLACES[serial % PLACES.len()], TRADES[serial % TRADES.len()]);
    Buyer {
        serial: serial as u64,
        email: format!("billing@{org}.example"),
        org_id: Some(format!("org_{org}")),
        app_key: offer.app_key.into(),
        price_id: offer.price_id.into(),
        product_name: offer.name.into(),
        amount: offer.amount,
        currency: offer.currency.into(),
    }
}
