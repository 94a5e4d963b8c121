//! The link to Paddle never fails in silence.

use crate::harness::*;

#[test]
fn production_fetches_nothing_with_a_sandbox_key_and_says_so() {
    let paddle = Paddle::start();
    let paidup = Paidup::start_with(&[paddle.settings()[1], ("PADDLE_API_KEY", "pdl_sdbx_apikey_1")]);
    assert_mentions(&paidup.admin("POST", "/sync", json!({})).refusal(409).1, &["sandbox key"]);
    assert!(paddle.mock.requests().is_empty());
    assert_mentions(&paidup.process().stdout(), &["sandbox key"]);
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
        "id": "ntfset_1", "active": true, "destination": format!("{}{PADDLE_ROUTE}", paidup.url), "endpoint_secret_key": SECRET,
        "subscribed_events": billing::paddle::NEEDED_EVENTS.map(|name| json!({ "name": name })),
    });
    paddle.hold("/notification-settings", destination.with("traffic_source", "all"));
    assert_mentions(&paidup.run(&["smoke", "--run"]).succeeds().stdout, &["warning", "subscription.imported"]);
    paddle.hold("/notification-settings", destination.with("traffic_source", "simulation"));
    paidup.run(&["smoke", "--run"]).fails_with(&["only simulations"]);
}
