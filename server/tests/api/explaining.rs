//! What support reads: an account's timeline, a change's impact, the chart and the banner.

use crate::harness::*;

#[test]
fn an_accounts_timeline_is_in_the_order_things_occurred_with_each_change_marked() {
    let paidup = Paidup::start();
    paidup.accept(&[adjustment("ada", -1, "refund"), customer("ada", -30, "ada@example.com"), purchase("ada", -9)]);
    let account = paidup.read("/account?email=ada@example.com");
    let timeline = json!([
        { "event_type": "adjustment.updated", "changes": [{ "from": "purchased", "to": "refunded" }] },
        { "amount": { "amount": 2900, "currency": "USD" }, "changes": [{ "from": null, "to": "purchased" }] },
        { "event_type": "customer.updated", "changes": [] },
    ]);
    assert_has(&account, json!({ "access": { "active": false }, "timeline": timeline }));
    assert_eq!(paidup.read(&format!("/account?org_id=org_ada&at={}", day(-2)))["access"]["active"], true);

    let refund = paidup.detail(&paidup.deliveries("eventType=adjustment.updated")["logs"][0]);
    assert_has(&refund, json!({ "account": { "org_id": "org_ada" }, "changes": [{ "to": "refunded" }] }));
}

#[test]
fn any_id_or_email_leads_to_its_account() {
    let paidup = Paidup::start();
    paidup.accept(&[active("ada"), payment("ada", -20), customer("ada", -20, "ada@example.com")]);
    let found = |q: &str| paidup.read(&format!("/accounts?q={q}"))["accounts"].list().len();
    for q in ["org_ada", "ctm_ada", "sub_ada", "txn_ada", "ADA@example.com"] {
        assert_eq!(found(q), 1, "{q}");
    }
    assert_eq!(found("nobody@example.com"), 0);
}

#[test]
fn a_failed_waffo_refund_is_flagged_for_review() {
    let paidup = Paidup::start_for_waffo();
    let warnings = || paidup.read("/account?org_id=org_ada")["warnings"].to_string();
    paidup.deliver_from_waffo(&WAFFO_PROD, &waffo_event("ada", -5, "subscription.activated"));
    assert_omits(&warnings(), &["refund"]);
    paidup.deliver_from_waffo(&WAFFO_PROD, &waffo_event("ada", -1, "refund.failed"));
    assert_mentions(&warnings(), &["refund"]);
}

#[test]
fn a_changes_impact_is_told_before_it_is_made() {
    let paidup = Paidup::start();
    paidup.accept(&[active("ada"), active("bob"), subscription("cy", -1, "canceled")]);
    assert_eq!(paidup.change("POST", "/apps/teams/impact", json!({ "price_ids": ["pri_other"] }))["would_end"], 2);
    assert_eq!(paidup.change("POST", "/apps/teams/impact", json!({ "price_ids": ["pri_teams"] }))["would_end"], 0);
    assert_eq!(paidup.change("POST", "/links/sub_ada/impact", json!({ "org_id": "org_bob" }))["would_end"], 1);
    assert_eq!(paidup.reasons("ada"), ["active"]);
}

#[test]
fn the_chart_counts_each_delivery_once() {
    let paidup = Paidup::start();
    paidup.accept(&[active("ada"), active("ada"), product("a"), orphan("bob"), orphan("cy")]);
    paidup.deliver_signed_by("another", &active("eve"));
    let chart = paidup.read("/paddle-webhooks/chart");
    let sum = |outcome| chart["bars"].list().iter().map(|bar| bar[outcome].as_u64().unwrap()).sum::<u64>();
    assert_eq!(["accepted", "failed", "rejected"].map(sum), [3, 2, 1]);
}

#[test]
fn the_status_tells_of_failing_signatures_until_they_are_rescued() {
    let mut paidup = Paidup::start_with(&[("PADDLE_WEBHOOK_SECRET", "mistyped")]);
    assert_has(&paidup.read("/status"), json!({ "has_deliveries": false, "trouble": null }));
    paidup.deliver(&active("ada"));
    assert_has(
        &paidup.read("/status")["trouble"],
        json!({ "diagnosis": "wrong_secret", "held": 1, "rescuable_now": false }),
    );

    paidup.restart_with(&[("PADDLE_WEBHOOK_SECRET", SECRET)]);
    assert_eq!(paidup.read("/status")["trouble"]["rescuable_now"], true);
    paidup.change("POST", "/paddle-webhooks/retry", json!({}));
    assert_has(&paidup.read("/status"), json!({ "has_deliveries": true, "trouble": null }));
}
