//! Reading one payment or one buyer from Paddle, ahead of the webhooks.

use crate::{channels::*, harness::*};

fn start() -> (Paddle, Paidup) {
    let paddle = Paddle::start();
    let paidup = Paidup::start_with(&[&paddle.settings()[..], &TO_LOOPBACK[..]].concat());
    (paddle, paidup)
}

fn sell_to(paddle: &Paddle, buyer: &str) {
    paddle.hold("/customers", customer(buyer, -2, &format!("{buyer}@example.com"))["data"].take());
    paddle.hold("/subscriptions", active(buyer)["data"].take());
    paddle.hold("/transactions", payment(buyer, -1)["data"].take());
}

fn confirm(caller: &Client, buyer: &str) -> Value {
    caller.call("POST", "/api/access/confirm", json!({ "transaction_id": format!("txn_{buyer}") })).data()
}

#[test]
fn confirming_gives_access_before_any_webhook_and_announces_only_that() {
    let ((paddle, paidup), receiver) = (start(), Mock::accepting());
    let channel = add_channel(&paidup, http(&receiver.url, &["*"]));
    let app = paidup.bearing(&paidup.new_key("access"));
    paddle.hold("/transactions", payment("ada", -1)["data"].with("status", "paid"));
    assert_has(&confirm(&app, "ada"), json!({ "state": "pending", "active": false }));

    sell_to(&paddle, "ada");
    wait_until("the payment is confirmed", || confirm(&app, "ada")["state"] == "completed");
    assert_has(
        &paidup.access("email=ada@example.com"),
        json!({ "entitlements": [{ "org_id": "org_ada", "until": null }] }),
    );
    receiver.wait_for(1);
    assert!(messages(&paidup, &channel).iter().all(|it| it["type"] == "access.changed"));

    let asked = paddle.mock.requests().len();
    assert_has(&confirm(&app, "ada"), json!({ "state": "completed", "active": true }));
    assert_eq!(paddle.mock.requests().len(), asked);
}

#[test]
fn confirming_spends_little_of_paddles_limit_and_none_of_syncs() {
    let (paddle, paidup) = start();
    paddle.hold("/transactions", payment("ada", -1)["data"].with("status", "ready"));
    for _ in 0..10 {
        assert_eq!(confirm(&paidup, "ada")["state"], "unpaid");
    }
    let reads = paddle.mock.requests();
    assert!(reads.windows(2).all(|pair| (pair[1].at - pair[0].at).as_secs() >= 2));
    for number in 0..120 {
        assert_eq!(confirm(&paidup, &format!("unknown_{number}"))["state"], "pending");
    }
    assert!(paddle.mock.requests().len() < 120);
    paidup.change("POST", "/sync", json!({}));
}

#[test]
fn without_paddle_the_ledger_answers() {
    let (paddle, mut paidup) = start();
    paddle.fail_after(0, paddle_error(500, "internal_error", "Oops."));
    assert_has(&confirm(&paidup, "ada"), json!({ "state": "pending", "active": false }));
    paidup.restart_with(&[("PADDLE_API_KEY", "")]);
    paidup.accept(&[payment("ada", -1), payment("bob", -1).with("data.status", "canceled")]);
    assert_has(&confirm(&paidup, "ada"), json!({ "state": "completed", "active": true }));
    assert_has(&confirm(&paidup, "bob"), json!({ "state": "unpaid", "active": false }));
    paidup
        .bearing(&paidup.new_key("read"))
        .call("POST", "/api/access/confirm", json!({ "transaction_id": "t" }))
        .refusal(403);
}

#[test]
fn an_open_checkout_is_pending_and_not_unpaid_while_paddle_is_silent() {
    let (paddle, paidup) = start();
    paidup.accept(&[payment("ada", -1).with("data.status", "ready")]);
    paddle.fail_after(0, paddle_error(500, "internal_error", "Oops."));
    assert_eq!(confirm(&paidup, "ada")["state"], "pending");
}

#[test]
fn a_trial_whose_payment_comes_first_is_pending_and_not_sold_again() {
    let (paddle, paidup) = start();
    paidup.register_teams_and_ada();
    let checkout = || paidup.call("POST", "/api/auth/app-entitlements/teams/checkout", json!({ "orgId": "org_new" }));
    assert_eq!(checkout().data()["transactionId"], "txn_new");
    let free = payment("new", -1).with("data.details.totals.grand_total", "0");
    paidup.accept(std::slice::from_ref(&free));
    assert_has(&confirm(&paidup, "new"), json!({ "state": "pending", "active": false }));
    assert_eq!(checkout().data()["transactionId"], "txn_new");

    paddle.hold("/transactions", free["data"].clone());
    paddle.hold("/subscriptions", subscription("new", -1, "trialing")["data"].take());
    wait_until("the trial is confirmed", || confirm(&paidup, "new")["state"] == "completed");
    assert_eq!(paidup.reasons("new"), ["trialing"]);
    assert_eq!(checkout().refusal(409).0, "ENTITLEMENT_ALREADY_ACTIVE");
}

#[test]
fn refresh_finds_one_buyer_by_any_name_and_stores_only_what_differs() {
    let (paddle, paidup) = start();
    let names = [
        ("ada", "email", "Ada@Example.com"),
        ("bob", "customer_id", "ctm_bob"),
        ("cy", "subscription_id", "sub_cy"),
        ("dee", "transaction_id", "txn_dee"),
    ];
    for (buyer, ..) in names {
        sell_to(&paddle, buyer);
    }
    for (buyer, field, name) in names {
        assert!(paidup.reasons(buyer).is_empty());
        assert_eq!(paidup.change("POST", "/refresh", json!({ field: name }))["recovered"], 3);
        assert_eq!(paidup.reasons(buyer), ["active"]);
    }
    paddle.hold("/adjustments", adjustment("ada", 0, "refund")["data"].take());
    assert_eq!(paidup.change("POST", "/refresh", json!({ "customer_id": "ctm_ada" }))["recovered"], 1);
    assert_eq!(paidup.reasons("ada"), ["refunded"]);
    assert_eq!(
        paidup.change("POST", "/refresh", json!({ "email": "nobody@example.com" })),
        json!({ "recovered": 0, "customer_ids": [] })
    );
    paidup.admin("POST", "/refresh", json!({ "email": "ada@example.com", "customer_id": "ctm_bob" })).refusal(400);
}

#[test]
fn only_paddles_general_429_holds_back_every_other_call() {
    let (paddle, paidup) = start();
    paidup.register_teams_and_ada();
    paidup.accept(&[active("ada")]);
    let portal = || paidup.call("POST", "/api/auth/app-entitlements/teams/portal", json!({ "orgId": "org_ada" }));
    let limit = |code| paddle.fail_after(0, with_header(paddle_error(429, code, "Slow down."), "retry-after", "3"));
    limit("subscription_immediate_charge_hour_limit_exceeded");
    portal().refusal(502);
    portal().data();

    limit("too_many_requests");
    assert_eq!(confirm(&paidup, "bob")["state"], "pending");
    wait_until("the pause is over", || portal().status == 200);
    let [.., limited, next] = &paddle.mock.requests()[..] else { unreachable!() };
    assert!(limited.uri.path().ends_with("txn_bob") && (next.at - limited.at).as_secs() >= 3);
}

#[test]
fn a_payment_that_the_bank_has_authorized_is_pending_with_or_without_paddle() {
    let (paddle, mut paidup) = start();
    let cases =
        [("authorized", "pending"), ("captured", "pending"), ("action_required", "unpaid"), ("error", "unpaid")];
    let tried = |attempt: &str| {
        let attempts = json!([{ "status": "error" }, { "status": attempt }]);
        payment(attempt, -1).with("data.status", "ready").with("data.payments", attempts)
    };
    for (attempt, state) in cases {
        paddle.hold("/transactions", tried(attempt)["data"].take());
        assert_eq!(confirm(&paidup, attempt)["state"], state);
    }
    paidup.restart_with(&[("PADDLE_API_KEY", "")]);
    for (attempt, state) in cases {
        paidup.accept(&[tried(attempt)]);
        assert_eq!(confirm(&paidup, attempt)["state"], state);
    }
}

#[test]
fn a_refunded_purchase_gives_nothing_wherever_paddle_fails() {
    let (paddle, paidup) = start();
    for served in 0..6 {
        let (confirmed, refreshed) = (format!("confirmed_{served}"), format!("refreshed_{served}"));
        for buyer in [&confirmed, &refreshed] {
            paddle.hold("/transactions", purchase(buyer, -2)["data"].take());
            paddle.hold("/adjustments", adjustment(buyer, -1, "refund")["data"].take());
        }
        paddle.fail_after(served, paddle_error(400, "bad_request", "No."));
        assert_eq!(confirm(&paidup, &confirmed)["active"], false);
        paddle.fail_after(served, paddle_error(400, "bad_request", "No."));
        paidup.admin("POST", "/refresh", json!({ "transaction_id": format!("txn_{refreshed}") }));
        assert_eq!(paidup.access(&format!("org_id=org_{refreshed}"))["active"], false);
    }
    assert_eq!(paidup.reasons("confirmed_5"), ["refunded"]);
}

#[test]
fn a_payment_that_comes_with_its_adjustments_counts_though_nothing_else_can_be_read() {
    let (paddle, paidup) = start();
    for (buyer, adjustments, reason) in
        [("ada", json!([]), "purchased"), ("bob", json!([adjustment("bob", -1, "refund")["data"]]), "refunded")]
    {
        paddle.hold("/transactions", purchase(buyer, -2)["data"].with("adjustments", adjustments));
        paddle.fail_after(1, paddle_error(500, "internal_error", "Oops."));
        assert_eq!(confirm(&paidup, buyer)["state"], "completed");
        assert_eq!(paidup.reasons(buyer), [reason]);
    }
}
