//! A channel that hears of one app alone.

use crate::{channels::*, harness::*};

/// The event with the app that its `custom_data` names changed.
fn for_notes(event: Value) -> Value {
    event.with("data.custom_data", json!({ "org_id": "org_other", "app_key": "notes" }))
}

fn without_claims(event: Value) -> Value {
    event.with("data.custom_data", Value::Null)
}

/// The ids of the events that came, sorted, once there are `count` and all others are dropped or waiting for an app.
fn heard(paidup: &Paidup, channel: &str, receiver: &Mock, count: usize) -> Vec<String> {
    let unseen = "messages WHERE status = 'unrouted' AND next_attempt_at = created_at";
    wait_until("every event to be looked at", || paidup.database().count(unseen) == 0);
    settled(paidup, channel, count);
    let mut ids: Vec<_> =
        receiver.requests().iter().map(|it| it.json()["data"]["event_id"].text().to_owned()).collect();
    ids.sort();
    ids
}

fn ids(events: &[Value]) -> Vec<String> {
    let mut ids: Vec<_> = events.iter().map(|event| event["event_id"].text().to_owned()).collect();
    ids.sort();
    ids
}

fn channel_of(paidup: &Paidup, app: &str) -> (String, Mock) {
    let receiver = Mock::accepting();
    let events = ["subscription.*", "transaction.*", "adjustment.*", "customer.*"];
    (add_channel(paidup, http(&receiver.url, &events).with("app_key", app)), receiver)
}

#[test]
fn it_gets_every_event_of_its_app_and_none_of_another() {
    let paidup = Paidup::start_with(&TO_LOOPBACK);
    let (channel, receiver) = channel_of(&paidup, "teams");
    assert_eq!(paidup.read(&channel)["app_key"], "teams");
    let own = [
        active("ada"),
        without_claims(payment("ada", -19)),
        adjustment("ada", -18, "refund"),
        purchase("bob", -5),
        adjustment("bob", -4, "chargeback"),
        purchase("unpaid", -3).with("event_type", "transaction.created").with("data.status", "draft"),
    ];
    paidup.accept(&own);
    paidup.accept(&[for_notes(active("eve")), for_notes(payment("eve", -19)), adjustment("eve", -18, "refund")]);
    paidup.accept(&[customer("ada", -1, "ada@example.com"), without_claims(active("nobody"))]);
    assert_eq!(heard(&paidup, &channel, &receiver, own.len()), ids(&own));
    assert_eq!(paidup.read(&format!("{channel}/messages"))["pagination"]["total"], own.len());
}

#[test]
fn a_refund_that_comes_before_its_payment_waits_for_it() {
    let paidup = Paidup::start_with(&TO_LOOPBACK);
    let (channel, receiver) = channel_of(&paidup, "teams");
    let events = [adjustment("ada", -18, "refund"), without_claims(payment("ada", -19)), active("ada")];
    paidup.accept(&events[..2]);
    assert_eq!(heard(&paidup, &channel, &receiver, 0), [""; 0]);
    paidup.accept(&events[2..]);
    assert_eq!(heard(&paidup, &channel, &receiver, 3), ids(&events));
}

#[test]
fn an_event_that_never_gets_an_app_is_given_up() {
    let paidup = Paidup::start_with(&TO_LOOPBACK);
    let (_, receiver) = channel_of(&paidup, "teams");
    paidup.accept(&[adjustment("ada", -18, "refund")]);
    assert_eq!(paidup.database().count("messages"), 1);
    wait_until("it to go", || {
        paidup
            .database()
            .execute(&format!("UPDATE messages SET created_at = {0}, next_attempt_at = {0}", day(-3).micros()));
        paidup.database().count("messages") == 0
    });
    assert_eq!(receiver.requests().len(), 0);
}

#[test]
fn the_catalog_decides_and_both_apps_hear_of_a_move_between_them() {
    let paidup = Paidup::start_with(&TO_LOOPBACK);
    for app in ["teams", "notes"] {
        paidup.change("PUT", &format!("/apps/{app}"), json!({ "price_ids": [format!("pri_{app}")] }));
    }
    let [(teams, for_teams), (notes, for_notes)] = ["teams", "notes"].map(|app| channel_of(&paidup, app));
    let on_notes =
        |on| subscription("ada", on, "active").with("data.items", json!([{ "price": { "id": "pri_notes" } }]));
    let events = [active("ada"), on_notes(-10), on_notes(-5)];
    paidup.accept(&events[..1]);
    heard(&paidup, &teams, &for_teams, 1);
    paidup.accept(&events[1..]);
    assert_eq!(heard(&paidup, &teams, &for_teams, 2), ids(&events[..2]));
    assert_eq!(heard(&paidup, &notes, &for_notes, 2), ids(&events[1..]));
}

#[test]
fn it_gets_alerts_only_by_name_and_can_be_widened() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    let [by_star, by_name] =
        ["*", "alert.*"].map(|events| add_channel(&paidup, http(&receiver.url, &[events]).with("app_key", "teams")));
    paidup.accept(&[orphan("ada")]);
    assert_has(&settled(&paidup, &by_name, 1), json!([{ "type": "alert.processing_failed" }]));
    assert_eq!(messages(&paidup, &by_star), [Value::Null; 0]);

    assert_eq!(paidup.change("PATCH", &by_star, json!({ "app_key": "" }))["app_key"], Value::Null);
    wait_until("the event", || messages(&paidup, &by_star).iter().any(|it| it["type"] == "subscription.updated"));
}
