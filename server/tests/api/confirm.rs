//! Reading one payment or one buyer from Paddle, ahead of the webhooks.

use emulator::account::Payer;

use crate::{channels::*, harness::*};

fn start() -> (Paddle, Paidup) {
    let paddle = Paddle::start();
    let paidup = Paidup::start_with(&[&paddle.settings()[..], &TO_LOOPBACK[..]].concat());
    (paddle, paidup)
}

/// Gives the id of a transaction that is ready, and that nobody has paid.
fn open_checkout(paddle: &Paddle, buyer: &str) -> String {
    let order = order(buyer, "pri_teams");
    paddle.run(|account| {
        let id = account.create_transaction(order)?;
        account.decline(&id, Payer::default()).map(|()| id)
    })
}

fn confirm(caller: &Client, transaction_id: &str) -> Value {
    caller.call("POST", "/api/access/confirm", json!({ "transaction_id": transaction_id })).data()
}

#[test]
fn confirming_gives_access_before_any_webhook_and_announces_only_that() {
    let ((paddle, paidup), receiver) = (start(), Mock::accepting());
    let channel = add_channel(&paidup, http(&receiver.url, &["*"]));
    let app = paidup.bearing(&paidup.new_key("access"));
    let id = paddle.sell("ada", "pri_teams").transaction_id;
    paddle.overwrite(&format!("/transactions/{id}"), json!({ "status": "paid" }));
    assert_has(&confirm(&app, &id), json!({ "state": "pending", "active": false }));

    paddle.stop_editing();
    wait_until("the payment is confirmed", || confirm(&app, &id)["state"] == "completed");
    assert_has(
        &paidup.access("email=ada@example.com"),
        json!({ "entitlements": [{ "org_id": "org_ada", "until": null }] }),
    );
    receiver.wait_for(1);
    assert!(messages(&paidup, &channel).iter().all(|it| it["type"] == "access.changed"));

    let asked = paddle.mock.requests().len();
    assert_has(&confirm(&app, &id), json!({ "state": "completed", "active": true }));
    assert_eq!(paddle.mock.requests().len(), asked);
}

#[test]
fn confirming_spends_little_of_paddles_limit_and_none_of_syncs() {
    let (paddle, paidup) = start();
    let id = open_checkout(&paddle, "ada");
    for _ in 0..10 {
        assert_eq!(confirm(&paidup, &id)["state"], "unpaid");
    }
    let reads = paddle.mock.requests();
    assert!(reads.windows(2).all(|pair| (pair[1].at - pair[0].at).as_secs() >= 2));
    for number in 0..120 {
        assert_eq!(confirm(&paidup, &format!("txn_unknown_{number}"))["state"], "pending");
    }
    assert!(paddle.mock.requests().len() < 120);
    paidup.change("POST", "/sync", json!({}));
}

#[test]
fn without_paddle_the_ledger_answers() {
    let (paddle, mut paidup) = start();
    paddle.fail_after(0, paddle_error(500, "internal_error", "Oops."));
    assert_has(&confirm(&paidup, "txn_ada"), json!({ "state": "pending", "active": false }));
    paidup.restart_with(&[("PADDLE_API_KEY", "")]);
    paidup.accept(&[payment("ada", -1), payment("bob", -1).with("data.status", "canceled")]);
    assert_has(&confirm(&paidup, "txn_ada"), json!({ "state": "completed", "active": true }));
    assert_has(&confirm(&paidup, "txn_bob"), json!({ "state": "unpaid", "active": false }));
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
    assert_eq!(confirm(&paidup, "txn_ada")["state"], "pending");
}

#[test]
fn a_trial_whose_payment_comes_first_is_pending_and_not_sold_again() {
    let (paddle, paidup) = start();
    paidup.register_teams_and_ada();
    let checkout = || paidup.call("POST", "/api/auth/app-entitlements/teams/checkout", json!({ "orgId": "org_new" }));
    paddle.define_price("pri_teams", monthly_after_a_trial());
    let opened = checkout().data()["transactionId"].text().to_owned();
    let id = paddle.run(move |account| account.pay(&opened, Payer::default())).transaction_id;
    let free = paddle.take_webhooks().into_iter().find(|it| it["event_type"] == "transaction.completed").unwrap();
    paidup.accept(&[free]);
    paddle.fail_after(0, paddle_error(404, "not_found", "Not yet."));
    assert_has(&confirm(&paidup, &id), json!({ "state": "pending", "active": false }));
    assert_eq!(checkout().data()["transactionId"], id);

    wait_until("the trial is confirmed", || confirm(&paidup, &id)["state"] == "completed");
    assert_eq!(paidup.reasons("new"), ["trialing"]);
    assert_eq!(checkout().refusal(409).0, "ENTITLEMENT_ALREADY_ACTIVE");
}

#[test]
fn refresh_finds_one_buyer_by_any_name_and_stores_only_what_differs() {
    let (paddle, paidup) = start();
    let [ada, bob, cy, dee] = ["ada", "bob", "cy", "dee"].map(|buyer| paddle.sell(buyer, "pri_teams"));
    let names = [
        ("ada", "email", "Ada@Example.com"),
        ("bob", "customer_id", &bob.customer_id),
        ("cy", "subscription_id", &cy.subscription_id.unwrap()),
        ("dee", "transaction_id", &dee.transaction_id),
    ];
    for (buyer, field, name) in names {
        assert!(paidup.reasons(buyer).is_empty());
        assert_eq!(paidup.change("POST", "/refresh", json!({ field: name }))["recovered"], 3);
        assert_eq!(paidup.reasons(buyer), ["active"]);
    }
    paddle.refund(&ada);
    assert_eq!(paidup.change("POST", "/refresh", json!({ "customer_id": ada.customer_id }))["recovered"], 1);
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
    paidup.accept(&[of_customer(&paddle.add_customer("ada"), active("ada"))]);
    let portal = || paidup.call("POST", "/api/auth/app-entitlements/teams/portal", json!({ "orgId": "org_ada" }));
    let limit = |code| paddle.fail_after(0, with_header(paddle_error(429, code, "Slow down."), "retry-after", "3"));
    limit("subscription_immediate_charge_hour_limit_exceeded");
    portal().refusal(502);
    portal().data();

    limit("too_many_requests");
    assert_eq!(confirm(&paidup, "txn_bob")["state"], "pending");
    wait_until("the pause is over", || portal().status == 200);
    let [.., limited, next] = &paddle.mock.requests()[..] else { unreachable!() };
    assert!(limited.uri.path().ends_with("txn_bob") && (next.at - limited.at).as_secs() >= 3);
}

#[test]
fn a_payment_that_the_bank_has_authorized_is_pending_with_or_without_paddle() {
    let (paddle, mut paidup) = start();
    let cases =
        [("authorized", "pending"), ("captured", "pending"), ("action_required", "unpaid"), ("error", "unpaid")];
    let cases = cases.map(|(attempt, state)| {
        (open_checkout(&paddle, attempt), attempt, json!([{ "status": "error" }, { "status": attempt }]), state)
    });
    for (id, _, payments, state) in &cases {
        paddle.overwrite(&format!("/transactions/{id}"), json!({ "payments": payments }));
        assert_eq!(confirm(&paidup, id)["state"], *state);
    }
    paidup.restart_with(&[("PADDLE_API_KEY", "")]);
    for (id, buyer, payments, state) in cases {
        let tried = payment(buyer, -1).with("data.status", "ready").with("data.payments", payments);
        paidup.accept(&[tried.with("data.id", &*id)]);
        assert_eq!(confirm(&paidup, &id)["state"], state);
    }
}

#[test]
fn a_refunded_purchase_gives_nothing_wherever_paddle_fails() {
    let (paddle, paidup) = start();
    for served in 0..6 {
        let [confirmed, refreshed] = ["confirmed", "refreshed"].map(|how| {
            let sale = paddle.sell(&format!("{how}_{served}"), "pri_life");
            paddle.refund(&sale);
            sale.transaction_id
        });
        // So that its adjustments take a request of their own, which can fail.
        paddle.edit(&format!("/transactions/{confirmed}"), |reply| {
            reply["data"].as_object_mut().unwrap().remove("adjustments");
        });
        paddle.fail_after(served, paddle_error(400, "bad_request", "No."));
        assert_eq!(confirm(&paidup, &confirmed)["active"], false);
        paddle.fail_after(served, paddle_error(400, "bad_request", "No."));
        paidup.admin("POST", "/refresh", json!({ "transaction_id": refreshed }));
        assert_eq!(paidup.access(&format!("org_id=org_refreshed_{served}"))["active"], false);
    }
    assert_eq!(paidup.reasons("confirmed_5"), ["refunded"]);
}

#[test]
fn a_payment_that_comes_with_its_adjustments_counts_though_nothing_else_can_be_read() {
    let (paddle, paidup) = start();
    let [kept, refunded] = ["ada", "bob"].map(|buyer| paddle.sell(buyer, "pri_life"));
    paddle.refund(&refunded);
    for (buyer, sale, reason) in [("ada", kept, "purchased"), ("bob", refunded, "refunded")] {
        paddle.fail_after(1, paddle_error(500, "internal_error", "Oops."));
        assert_eq!(confirm(&paidup, &sale.transaction_id)["state"], "completed");
        assert_eq!(paidup.reasons(buyer), [reason]);
    }
}
