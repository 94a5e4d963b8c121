//! A month in the life of a small shop: mostly sales and renewals, and one account with each kind of trouble.

use billing::{
    DAY, HOUR, MINUTE, Provider, SECOND, Time,
    scenario::{Buyer, Scenario},
};
use rand::{Rng, SeedableRng, rngs::StdRng};
use serde_json::json;

use super::catalog::{FORGOTTEN, INSIGHTS, Offer, PRO, STARTER, STUDIO};
use crate::commands::simulate::SIMULATED_STORE;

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
pub struct Post {
    pub provider: Provider,
    pub at: Time,
    pub body: String,
}

/// Oldest first.
pub fn posts(now: Time) -> Vec<Post> {
    let mut stories = usual_stories(now);
    let serial = stories.len();
    let doubled = buyer(serial, PRO);
    let paddle = |scenario, buyer, age| (Provider::Paddle, scenario, buyer, now - age);
    stories.extend([
        paddle(Scenario::Checkout, doubled.clone(), 11 * DAY),
        paddle(Scenario::Checkout, Buyer { serial: serial as u64 + 1, ..doubled }, 4 * DAY),
        paddle(Scenario::Checkout, buyer(serial + 2, FORGOTTEN), 6 * DAY),
        // Its renewal never came.
        paddle(Scenario::Checkout, buyer(serial + 3, STARTER), 41 * DAY),
        paddle(Scenario::Chargeback, buyer(serial + 4, INSIGHTS), 3 * DAY),
        paddle(Scenario::Checkout, Buyer { org_id: None, ..buyer(serial + 5, STARTER) }, 26 * HOUR),
        paddle(Scenario::Refund, buyer(serial + 6, PRO), 25 * MINUTE),
        paddle(Scenario::Renewal, buyer(serial + 7, INSIGHTS), 12 * MINUTE),
        paddle(Scenario::Checkout, buyer(serial + 8, PRO), 3 * MINUTE),
        (Provider::Waffo, Scenario::Renewal, buyer(serial + 9, STUDIO), now - 2 * DAY),
        (Provider::Waffo, Scenario::OneTime, buyer(serial + 10, STUDIO), now - 5 * HOUR),
    ]);
    let mut posts: Vec<_> =
        stories.iter().flat_map(|(provider, scenario, buyer, end)| told(*provider, *scenario, buyer, *end)).collect();
    // A provider sends an event again when it missed the reply.
    let repeats = posts.iter().step_by(97).map(|post| Post { at: post.at + MINUTE, body: post.body.clone(), ..*post });
    posts.extend(repeats.collect::<Vec<_>>());
    posts.push(price_change(now - 9 * DAY));
    posts.sort_by_key(|post| post.at);
    posts
}

/// Busier on weekdays, and growing. The same each time, but for the dates.
fn usual_stories(now: Time) -> Vec<(Provider, Scenario, Buyer, Time)> {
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
                stories.push((Provider::Paddle, scenario, buyer(stories.len(), offer), end));
            }
        }
    }
    stories
}

pub fn turned_away(end: Time) -> Vec<Post> {
    told(Provider::Paddle, Scenario::Checkout, &buyer(FIRST_NEWCOMER, PRO), end)
}

/// `turn` counts from 1.
pub fn newcomer(turn: u32) -> Buyer {
    let turn = turn as usize;
    buyer(FIRST_NEWCOMER + turn, [STARTER, PRO][turn % 2])
}

/// An event that is none of Paidup's business.
pub fn price_change(at: Time) -> Post {
    let event_id = format!("ntfsimevt_01price{}", at.seconds());
    let event = json!({ "event_id": event_id, "event_type": "price.updated", "occurred_at": at, "data": { "id": PRO.price_id } });
    Post { provider: Provider::Paddle, at, body: event.to_string() }
}

fn told(provider: Provider, scenario: Scenario, buyer: &Buyer, end: Time) -> Vec<Post> {
    let post = |(place, event): (i64, serde_json::Value)| {
        let occurred = ["occurred_at", "timestamp"].iter().find_map(|name| Time::parse(event[name].as_str()?));
        Post { provider, at: occurred.unwrap_or(end) + SECOND + place * 40_000, body: event.to_string() }
    };
    (0..).zip(scenario.events(provider, buyer, end).unwrap_or_default()).map(post).collect()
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
        store_id: SIMULATED_STORE.into(),
    }
}
