//! Support's routes that act at the provider.

use crate::{billing_api::Shop, billing_faults::subscriber, harness::*};

fn act(caller: &Client, on: &Value, route: &str, body: Value) -> Reply {
    let kind = if route == "refund" { "transaction" } else { "subscription" };
    let path = format!("/{kind}s/{}/{route}", on[format!("{kind}_id")].text());
    caller.admin("POST", &path, body.with("reason", "Ticket 12"))
}

#[test]
fn support_cancels_and_undoes_but_cuts_no_paid_time_short() {
    let shop = Shop::start("at_once");
    let (purchase, support) = (shop.buy(json!({ "plan": "pro" })), shop.as_user("help@example.com", "support"));
    act(&support, &purchase, "cancel", json!({ "when": "now" })).refusal(403);
    act(&support, &purchase, "refund", json!({})).refusal(403);
    let path = format!("/subscriptions/{}/cancel", purchase["subscription_id"].text());
    assert_mentions(&support.admin("POST", &path, json!({ "reason": " " })).refusal(400).1, &["reason"]);
    act(&support, &json!({ "subscription_id": "sub_none" }), "cancel", json!({})).refusal(404);

    for (route, reason) in [("cancel", "ending"), ("undo", "active")] {
        assert_has(&act(&support, &purchase, route, json!({})).data(), json!({ "changed": true, "plan": "pro" }));
        let entry = &shop.read("/audit")["entries"][0];
        assert_has(entry, json!({ "actor": "help@example.com", "action": format!("subscription.{route}") }));
        assert_mentions(entry["detail"].text(), &["reason: Ticket 12"]);
        assert_eq!(shop.reason("ada"), reason);
    }
    assert!(act(&support, &purchase, "payment-method", json!({})).data()["url"].is_string());
    shop.control("POST", &format!("/transactions/{}/chargeback", purchase["transaction_id"].text()), json!({}));
    assert_eq!(act(&shop, &purchase, "refund", json!({})).refusal(409).0, "NOT_CHANGEABLE");
    assert_has(&act(&support, &purchase, "cancel", json!({ "when": "now" })).data(), json!({ "subscription": null }));
}

#[test]
fn a_trial_is_extended_and_billed_at_its_new_end() {
    let shop = Shop::start("at_once");
    shop.give_pro_a_trial();
    let purchase = shop.buy(json!({ "plan": "pro" }));
    shop.set_delivery("dropped");
    assert_mentions(&act(&shop, &purchase, "extend-trial", json!({ "ends_at": day(7) })).refusal(400).1, &["ends_at"]);
    for changed in [true, false] {
        let reply = act(&shop, &purchase, "extend-trial", json!({ "ends_at": day(30) })).data();
        assert_has(&reply, json!({ "changed": changed, "subscription": { "trial_ends_at": day(30) } }));
    }
    assert_eq!([29, 2].map(|days| (shop.advance(days), shop.charges()).1), [vec![0], vec![0, 10_000]]);
}

#[test]
fn a_refund_is_pending_until_paddle_approves_it_and_is_asked_for_once() {
    let shop = Shop::start("at_once");
    let purchase = shop.buy(json!({ "plan": "pro" }));
    shop.set_delivery("held");
    for changed in [true, false] {
        let expected = json!({ "changed": changed, "status": "pending", "canceled": false });
        assert_has(&act(&shop, &purchase, "refund", json!({})).data(), expected);
    }
    assert_has(&shop.summary(), json!({ "plan": "pro", "payments": [{ "refunded": false, "refund_pending": true }] }));
    assert_eq!(shop.summary()["actions"], json!(["cancel", "pause", "payment-method"]));
    shop.advance(1);
    let expected = json!({ "changed": true, "status": "approved", "canceled": true });
    assert_has(&act(&shop, &purchase, "refund", json!({ "cancel": true })).data(), expected);
    let payments = json!([{ "refunded": true, "refund_pending": false }]);
    assert_has(&shop.summary(), json!({ "plan": "free", "subscription": null, "payments": payments }));
    assert_has(&shop.paddle("/adjustments"), json!([{ "type": "full", "reason": "Ticket 12" }]));
}

#[test]
fn a_refund_that_got_no_answer_is_looked_for_and_a_failed_cancel_says_that_it_stands() {
    let (paddle, paidup, purchase) = subscriber("pri_pro", "at_once");
    let refund =
        || act(&paidup, &json!({ "transaction_id": purchase.transaction_id }), "refund", json!({ "cancel": true }));
    paddle.on_next_write(Mishap::Before(paddle_error(400, "adjustment_transaction_invalid_status_for_refund", "No.")));
    assert_eq!(
        (refund().refusal(409).0.as_str(), paidup.reasons("ada")),
        ("NOT_CHANGEABLE", vec!["active".to_owned()])
    );

    paddle.on_next_write(Mishap::After(paddle_error(500, "internal_error", "Oops.")));
    paddle.on_next_write(Mishap::Before(paddle_error(409, "subscription_locked_processing", "Locked.")));
    assert_mentions(&refund().refusal(409).1, &["The refund stands"]);
    assert_has(&refund().data(), json!({ "changed": true, "status": "pending", "canceled": true }));
    assert_eq!(paddle.writes().iter().filter(|it| it["action"] == "refund").count(), 2);
}

#[test]
fn a_refunded_change_is_undone_from_its_finding_without_credit() {
    let shop = Shop::start("at_once");
    let purchase = shop.buy(json!({ "plan": "pro" }));
    let upgrade = shop.billing("change", json!({ "plan": "team", "quantity": 3 })).data()["payments"][0].take();
    shop.control("POST", &format!("/transactions/{}/refund", upgrade["transaction_id"].text()), json!({}));
    let support = shop.as_user("help@example.com", "support");
    assert_mentions(&support.page_text("accounts?org_id=org_ada"), &["Refunded change", "Undo the change"]);
    let (fields, before) = ([("id", purchase["subscription_id"].text()), ("reason", "Ticket 12")], shop.charges());
    assert_mentions(
        &support.submit("undo_change", &fields)["Ask"].to_string(),
        &["org_ada@example.com", "Team", "Pro"],
    );
    assert_mentions(support.confirm("undo_change", &fields)["Done"].text(), &["undone", "Notes Pro"]);
    assert_mentions(support.confirm("undo_change", &fields)["Done"].text(), &["nothing was sent"]);
    assert_eq!((&shop.summary()["subscription"]["quantity"], shop.charges()), (&json!(1), before));
}

#[test]
fn a_finding_goes_once_refunded_seats_are_undone_and_a_later_change_is_not_undone_in_their_place() {
    let shop = Shop::start("at_once");
    let (purchase, admin) =
        (shop.buy(json!({ "plan": "team", "quantity": 2 })), shop.as_user("a@example.com", "superadmin"));
    let fields = [("id", purchase["subscription_id"].text()), ("reason", "Ticket 12")];
    let refunded_seats = |quantity: i64| {
        let upgrade = shop.billing("change", json!({ "quantity": quantity })).data()["payments"][0].take();
        shop.control("POST", &format!("/transactions/{}/refund", upgrade["transaction_id"].text()), json!({}));
    };
    refunded_seats(4);
    assert_omits(admin.confirm("undo_change", &fields)["Done"].text(), &["attention"]);

    refunded_seats(5);
    shop.control("PUT", "/prices/pri_storage", json!({ "amount": "50", "interval": "month" }));
    shop.billing("change", json!({ "add_ons": { "storage": 1 } })).data();
    assert_mentions(admin.submit("undo_change", &fields)["Refused"]["message"].text(), &["not clear"]);
}

#[test]
fn the_question_of_a_refund_has_what_would_go_back_and_warns_of_credit() {
    let shop = Shop::start("at_once");
    let (purchase, admin) = (shop.buy(json!({ "plan": "team" })), shop.as_user("a@example.com", "superadmin"));
    shop.billing("change", json!({ "plan": "pro" })).data();
    let upgrade = shop.billing("change", json!({ "plan": "team", "quantity": 2 })).data()["payments"][0].take();
    let ask = |payment: &Value| {
        admin.submit("refund", &[("id", payment["transaction_id"].text()), ("reason", "Asked")])["Ask"].take()
    };
    let taken = billing::Money { amount: *shop.charges().last().unwrap(), currency: "USD".into() };
    assert_ne!(upgrade["total"], taken.amount.to_string());
    assert_has(&ask(&upgrade), json!({ "title": format!("Refund {taken} to org_ada@example.com?"), "warning": null }));
    assert_mentions(ask(&purchase)["warning"].text(), &["credit"]);
}

#[test]
fn an_erasure_takes_the_reasons_and_leaves_what_was_done_with_money() {
    let shop = Shop::start("at_once");
    let (purchase, bobs) = (shop.buy(json!({ "plan": "pro" })), shop.subscribe("bob", "pro"));
    shop.billing("change", json!({ "plan": "team", "actor": "org_ada@example.com" })).data();
    for on in [&purchase, &bobs] {
        act(&shop, on, "refund", json!({})).data();
    }
    shop.change("DELETE", &format!("/customers/{}/personal-data", purchase["customer_id"].text()), Value::Null);
    let trail = shop.read("/audit");
    let [bobs, refund, change] = [1, 2, 3].map(|at| trail["entries"][at]["detail"].text());
    assert_mentions(bobs, &["Ticket 12"]);
    assert_eq!(refund, "100.00 USD of 100.00 USD; org: org_ada | Erased");
    assert_eq!(change, "Notes Pro → Notes Team, prorated; org: org_ada | Erased");
}
