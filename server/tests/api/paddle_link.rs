//! The link to Paddle never fails in silence.

use crate::{channels::*, harness::*};

#[test]
fn production_fetches_nothing_with_a_sandbox_key_and_says_so() {
    let paddle = Paddle::start();
    let paidup = Paidup::start_with(&[paddle.settings()[1], ("PADDLE_API_KEY", "pdl_sdbx_apikey_1")]);
    assert_mentions(&paidup.admin("POST", "/sync", json!({})).refusal(409).1, &["sandbox key"]);
    paidup.admin("POST", "/refresh", json!({ "customer_id": "ctm_ada" })).refusal(409);
    assert_eq!(
        paidup.call("POST", "/api/access/confirm", json!({ "transaction_id": "txn_ada" })).data()["state"],
        "pending"
    );
    assert!(paddle.mock.requests().is_empty());
    paidup.process().wait_to_print("sandbox key");
    assert_mentions(paidup.read("/status")["warnings"][0].text(), &["sandbox key"]);
    paidup.run(&["smoke", "--run"]).fails_with(&["sandbox key"]);
}

#[test]
fn a_live_key_in_a_sandbox_is_named() {
    let paddle = Paddle::start();
    let mut paidup = Paidup::start_with(&paddle.settings());
    assert_eq!(paidup.read("/status")["warnings"], json!([]));
    paidup.restart_with(&[("PAIDUP_ENV", "sandbox")]);
    assert_mentions(paidup.read("/status")["warnings"][0].text(), &["live key"]);
}

#[test]
fn smoke_fails_a_destination_for_simulations_and_warns_of_the_imported_events() {
    let paddle = Paddle::start();
    let paidup = Paidup::start_with(&paddle.settings());
    let destination = json!({
        "destination": format!("{}{PADDLE_ROUTE}", paidup.url),
        "subscribed_events": providers::paddle::PROFILE.needed_events.iter().map(|name| json!({ "name": name })).collect::<Vec<_>>(),
    });
    paddle.overwrite("/notification-settings", destination.with("traffic_source", "all"));
    assert_mentions(&paidup.run(&["smoke", "--run"]).succeeds().stdout, &["warning", "subscription.imported"]);
    paddle.overwrite("/notification-settings", destination.with("traffic_source", "simulation"));
    paidup.run(&["smoke", "--run"]).fails_with(&["only simulations"]);
}

fn alerting() -> (Paddle, Paidup, Mock, String) {
    let (paddle, receiver) = (Paddle::start(), Mock::accepting());
    let paidup = Paidup::start_with(&[&paddle.settings()[..], &TO_LOOPBACK[..]].concat());
    let channel = add_channel(&paidup, http(&receiver.url, &["alert.sync_failing"]));
    (paddle, paidup, receiver, channel)
}

#[test]
fn sync_alerts_at_its_third_failure_in_a_row_or_at_once_for_a_refused_key() {
    for (status, alerts) in [(400, &[0, 0, 1, 1][..]), (403, &[1, 1])] {
        let (paddle, paidup, _receiver, channel) = alerting();
        for expected in alerts {
            paddle.fail_after(0, paddle_error(status, "no", "No."));
            paidup.admin("POST", "/sync", json!({})).refusal(502);
            assert_eq!(messages(&paidup, &channel).len(), *expected);
        }
    }
}

fn expiring(name: &str, key: Value) -> Value {
    product(name).with("event_type", "api_key.expiring").with("data", key)
}

/// The emulator has no keys, and so no events about them.
fn add_to_feed(paddle: &Paddle, mut events: Vec<Value>) {
    events.iter_mut().for_each(|it| drop(it.as_object_mut().unwrap().remove("notification_id")));
    paddle.edit("/events", move |reply| reply["data"].as_array_mut().unwrap().extend(events.clone()));
}

#[test]
fn a_warning_about_another_key_is_passed_over_and_one_that_names_none_is_not() {
    let (paddle, paidup, _receiver, channel) = alerting();
    let others = vec![
        expiring("by_id", json!({ "id": "apikey_01other" })),
        expiring("by_key", json!({ "key": "pdl_live_apikey_01ot****" })),
    ];
    paidup.accept(&others);
    add_to_feed(&paddle, others);
    paidup.change("POST", "/sync", json!({}));
    assert!(messages(&paidup, &channel).is_empty());
    paidup.accept(&[expiring("unnamed", json!({}))]);
    assert_eq!(messages(&paidup, &channel).len(), 1);
}

#[test]
fn paddles_warning_of_an_expiring_key_alerts_by_webhook_or_from_the_feed() {
    let warning = expiring("ours", json!({ "id": "apikey_01ours", "key": "pdl_live_apikey_01ou****" }));
    let (_paddle, paidup, receiver, channel) = alerting();
    paidup.deliver_signed_by("a stranger's secret", &warning);
    assert!(messages(&paidup, &channel).is_empty());
    paidup.accept(std::slice::from_ref(&warning));
    assert_mentions(&receiver.wait_for(1)[0].body, &["alert.sync_failing", "PADDLE_API_KEY"]);

    let (paddle, paidup, receiver, _) = alerting();
    add_to_feed(&paddle, vec![warning]);
    paidup.change("POST", "/sync", json!({}));
    assert_mentions(&receiver.wait_for(1)[0].body, &["alert.sync_failing"]);
}
