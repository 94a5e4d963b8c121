//! An account with thousands of events is worked out once for a batch of its changes, and holds up no small one.

use rand::{SeedableRng, rngs::StdRng};

use crate::{channels::*, harness::*, plans::publish_pricing, projector::*};

/// Just more than the projector loads in one group.
const LARGE: usize = 6_200;

fn times_projected(paidup: &Paidup) -> u64 {
    paidup.metric("paidup_large_accounts_projected_total").unwrap_or_default() as u64
}

fn wait_until_projected(paidup: &Paidup) {
    let age = |queue| paidup.metric(&format!("paidup_unprojected_change_age_seconds{{queue=\"{queue}\"}}"));
    wait_until("nothing is left to project", || {
        ["live", "bulk"].map(age) == [Some(0.0); 2] && paidup.read("/standings")["percent_projected"].is_null()
    });
}

fn charge(buyer: &str, number: usize) -> Value {
    let charge = purchase(&format!("{buyer}{number}"), -10).with("data.origin", "subscription_charge");
    let charge = charge.with("data.subscription_id", format!("sub_{buyer}")).with("data.custom_data", Value::Null);
    charge.with("data.customer_id", format!("ctm_{buyer}"))
}

/// Stores `events` as history while nothing is projected, so that they are one backlog.
fn watched_after_importing(events: impl Iterator<Item = Value>) -> (Paidup, Mock) {
    let (mut paidup, receiver, _) = watched();
    wait_until_projected(&paidup);
    paidup.stop();
    import(&paidup, events);
    paidup.restart();
    wait_until_projected(&paidup);
    (paidup, receiver)
}

#[test]
fn a_subscription_with_many_charges_is_worked_out_once_for_a_backlog_and_once_for_a_sweep() {
    let (paidup, receiver) = watched_after_importing((0..LARGE).map(|n| charge("big", n)).chain([active("big")]));
    assert_eq!(times_projected(&paidup), 1);
    assert_has(&paidup.read("/standings")["accounts"], json!([paidup.access("org_id=org_big")]));

    paidup.change("PUT", "/apps/teams", json!({ "price_ids": ["pri_other"] }));
    assert_has(&receiver.wait_for(1)[0].json()["data"], json!({ "account": { "org_id": "org_big" }, "active": false }));
    wait_until_projected(&paidup);
    assert_eq!(times_projected(&paidup), 2);
}

#[test]
fn an_org_with_many_customers_and_subscriptions_is_worked_out_once() {
    let member = |number: usize| {
        let name = format!("m{number}_");
        let own = [active(&name).with("data.custom_data.org_id", "org_big"), customer(&name, -20, "a@example.com")];
        (0..LARGE / 600).map(move |month| charge(&name, month)).chain(own)
    };
    let (paidup, _receiver) = watched_after_importing((0..600).flat_map(member));
    assert_eq!(times_projected(&paidup), 1);
    let standings = paidup.read("/standings")["accounts"].take();
    assert_eq!((standings.list().len(), standings[0]["entitlements"].list().len()), (1, 600));
}

#[test]
fn small_accounts_go_before_a_large_one_that_changed_earlier() {
    let (paidup, receiver) = watched_after_importing((0..LARGE).map(|n| charge("big", n)).chain([active("big")]));
    let release = hold_projector(&paidup);
    paidup.accept(&[subscription("big", -1, "canceled")]);
    paidup.accept(&(LARGE..LARGE + 150).map(|n| charge("big", n)).collect::<Vec<_>>());
    paidup.accept(&[active("ada")]);
    paidup.database().execute(release);

    let messages: Vec<_> = receiver.wait_for(2).iter().map(Received::json).collect();
    let [small, large] =
        ["org_ada", "org_big"].map(|org| messages.iter().find(|it| it["data"]["account"]["org_id"] == org).unwrap());
    assert!(small["timestamp"].text() < large["timestamp"].text() && large["data"]["active"] == false, "{messages:?}");
    wait_until_projected(&paidup);
    assert_eq!(times_projected(&paidup), 2);
}

#[test]
fn random_changes_beside_a_large_account_leave_every_standing_and_copy_true() {
    // They give nothing themselves, and make a large account of whoever holds that subscription.
    let overage = |number| charge("a", number).with("data.items", payment("a", 0)["data"]["items"].take());
    let (paidup, receiver) = watched_after_importing((0..LARGE).map(overage));
    publish_pricing(&paidup);
    let (before, mut random) = (times_projected(&paidup), StdRng::seed_from_u64(24));
    for step in 0..300 {
        change_something(&paidup, step, &mut random);
    }
    wait_until_all_is_true(&paidup, &receiver);
    assert!(times_projected(&paidup) > before);
}

#[test]
fn an_apps_channel_gets_the_events_of_a_large_subscription_that_are_its_own() {
    let (paidup, _receiver) = watched_after_importing((0..1_100).map(|n| charge("big", n)).chain([active("big")]));
    let [teams, notes] = ["teams", "notes"].map(|app| {
        let receiver = Mock::accepting();
        add_channel(&paidup, http(&receiver.url, &["subscription.*", "transaction.*"]).with("app_key", app));
        receiver
    });
    let moved = subscription("big", -5, "active").with("data.custom_data.app_key", "notes");
    let later = charge("big", 5_001).with("occurred_at", day(-1).exact());
    let events = [moved, charge("big", 5_000), later];
    paidup.accept(&events);
    wait_until("all are sent", || paidup.database().count("messages WHERE status IN ('unrouted', 'pending')") == 0);

    let heard = |receiver: &Mock| {
        let requests = receiver.requests();
        events.each_ref().map(|event| requests.iter().any(|it| it.json()["data"] == *event))
    };
    assert_eq!([heard(&teams), heard(&notes)], [[true, true, false], [true, true, true]]);
}
