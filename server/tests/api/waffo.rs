//! Waffo's route: the same log, rescue and access as Paddle's.

use crate::harness::*;

fn activated(buyer: &str) -> Value {
    waffo_event(buyer, -5, "subscription.activated")
}

fn retry_all(paidup: &Paidup) -> Value {
    paidup.change("POST", "/paddle-webhooks/retry?errors=true", json!({}))
}

#[test]
fn an_order_is_logged_deduplicated_and_answered_for() {
    let paidup = Paidup::start_for_waffo();
    paidup.accept(&[active("bob")]);
    for event in [activated("ada"), activated("ada"), waffo_event("ada", -1, "subscription.canceling")] {
        assert_eq!(paidup.deliver_from_waffo(&WAFFO_PROD, &event).status, 200);
    }
    let row =
        json!({ "provider": "waffo", "route": "/api/webhooks/waffo", "subscription_id": "ORD_ada", "error": null });
    let rows = [false, true, false].map(|duplicate| row.with("duplicate", duplicate));
    assert_has(&paidup.deliveries("provider=waffo")["logs"], json!(rows));
    for query in ["org_id=org_ada", "email=ADA@example.com", "subscription_id=ORD_ada"] {
        assert_has(
            &paidup.access(query)["entitlements"],
            json!([{ "provider": "waffo", "reason": "ending", "until": day(29) }]),
        );
    }
}

#[test]
fn a_refund_finds_its_payment() {
    let paidup = Paidup::start_for_waffo();
    let about_the_payment = |on, event_type| waffo_event("ada", on, event_type).with("data.paymentId", "PAY_1");
    let refund = about_the_payment(-1, "refund.succeeded").with("data.orderMetadata", json!({}));
    for event in [refund, activated("ada"), about_the_payment(-6, "subscription.payment_succeeded")] {
        assert_eq!(paidup.deliver_from_waffo(&WAFFO_PROD, &event).status, 200);
    }
    assert_eq!(paidup.reasons("ada"), ["refunded"]);
}

#[test]
fn test_and_production_are_kept_apart() {
    let paidup = Paidup::start_for_waffo();
    paidup.deliver_from_waffo(&WAFFO_TEST, &activated("ada")).refusal(400);
    assert_has(&paidup.newest(), json!({ "signature_status": "invalid", "diagnosis": "wrong_environment" }));

    assert_eq!(paidup.deliver_from_waffo(&WAFFO_TEST, &activated("ada").with("mode", "test")).status, 200);
    assert_eq!((paidup.newest()["test"].take(), paidup.reasons("ada").len()), (json!(true), 0));

    paidup.deliver_from_waffo(&WAFFO_PROD, &activated("ada"));
    assert_eq!((paidup.newest()["duplicate"].take(), paidup.reasons("ada").len()), (json!(false), 1));
}

#[test]
fn another_stores_event_stays_out_until_the_store_is_named() {
    let mut paidup = Paidup::start_for_waffo();
    assert_eq!(paidup.deliver_from_waffo(&WAFFO_PROD, &activated("ada").with("storeId", "STO_new")).status, 200);
    assert_has(&paidup.newest(), json!({ "signature_status": "valid", "handler": "ignored" }));
    assert_mentions(paidup.newest()["error"].text(), &["STO_new"]);
    assert_has(&retry_all(&paidup), json!({ "processed": 0, "failed": 1 }));
    assert_eq!(paidup.database().count("paddle_webhook_events"), 0);

    paidup.restart_with(&[("WAFFO_STORE_ID", "STO_new")]);
    assert_has(&retry_all(&paidup), json!({ "processed": 1 }));
    assert_eq!(paidup.reasons("ada"), ["active"]);
}

#[test]
fn other_stores_count_against_the_limit_on_rejects() {
    let mut paidup = Paidup::start_for_waffo();
    paidup.restart_with(&[("PAIDUP_REJECT_LIMIT", "2"), ("PAIDUP_ALLOWED_IPS", "paddle-live")]);
    assert!((0..10).any(|_| paidup.deliver_from_waffo(&WAFFO_PROD, &activated("eve").with("storeId", "STO_eve")).status == 429));
    assert_eq!(paidup.deliver_from_waffo(&WAFFO_PROD, &activated("ada")).status, 200);
}

#[test]
fn deliveries_are_refused_and_held_until_a_store_is_set() {
    let mut paidup = Paidup::start_for_waffo();
    paidup.restart_with(&[("WAFFO_STORE_ID", "")]);
    paidup.deliver_from_waffo(&WAFFO_PROD, &activated("ada")).refusal(400);
    assert_has(&paidup.newest(), json!({ "signature_status": "invalid", "diagnosis": "no_secret" }));

    paidup.restart_with(&[("WAFFO_STORE_ID", "STO_ours")]);
    assert_has(&retry_all(&paidup), json!({ "processed": 1 }));
}

#[test]
fn the_one_public_key_is_that_of_this_environment() {
    let key = WAFFO_PROD.public_key().unwrap();
    let mut paidup = Paidup::start_with(&[("WAFFO_STORE_ID", "STO_ours"), ("WAFFO_WEBHOOK_PUBLIC_KEY", &key)]);
    let statuses = |paidup: &Paidup| {
        ["prod", "test"].map(|mode| {
            paidup.deliver_from_waffo(&WAFFO_PROD, &waffo_event("ada", 0, "order.completed").with("mode", mode)).status
        })
    };
    assert_eq!(statuses(&paidup), [200, 400]);
    paidup.restart_with(&[("PAIDUP_ENV", "sandbox")]);
    assert_eq!(statuses(&paidup), [400, 200]);
}

#[test]
fn a_chargeback_is_recorded_by_importing_the_refund_that_the_manual_shows() {
    let manual = std::fs::read_to_string(in_repository("docs/support.md")).unwrap();
    let example = manual.split_once("### A chargeback at Waffo").unwrap().1.split("```").nth(1).unwrap();
    let refund = example.trim_start_matches("json").replace("ORD_…", "ORD_ada").replace("STO_…", "STO_ours");
    let refund = refund.replace("2026-03-08T10:00:00Z", &day(-1).to_string());
    let paidup = Paidup::start_for_waffo();
    paidup.deliver_from_waffo(&WAFFO_PROD, &waffo_event("ada", -9, "order.completed").with("data.paymentId", "PAY_1"));
    paidup.pipe(&refund, &["import", "-"]).succeeds();
    assert_eq!(paidup.reasons("ada"), ["refunded"]);
}
