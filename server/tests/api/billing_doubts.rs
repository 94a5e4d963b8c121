//! Where the ledger is behind, or something was done outside Paidup: no payer is locked out, and no money moves twice.

use std::thread;

use crate::{billing_api::Shop, harness::*};

fn at_paddle(shop: &Shop, method: &str, purchase: &Value, action: &str, body: Value) {
    let reply =
        shop.ask(method, &format!("/paddle/subscriptions/{}{action}", purchase["subscription_id"].text()), body);
    assert_eq!(reply.status, 200, "{}", reply.body);
}

fn refund(shop: &Shop, payment: &Value) {
    shop.control("POST", &format!("/transactions/{}/refund", payment["transaction_id"].text()), json!({}));
}

fn prorated(items: &[(&str, i64)]) -> Value {
    let items: Value = items.iter().map(|(id, quantity)| json!({ "price_id": id, "quantity": quantity })).collect();
    json!({ "items": items, "proration_billing_mode": "prorated_immediately" })
}

#[test]
fn a_change_made_outside_paidup_keeps_nothing() {
    let shop = Shop::start("at_period_end");
    let purchase = shop.buy(json!({ "plan": "team" }));
    for plan in ["pro", "team"] {
        shop.billing("change", json!({ "plan": plan })).data();
    }
    at_paddle(&shop, "PATCH", &purchase, "", prorated(&[("pri_pro", 1)]));
    assert_has(&shop.summary(), json!({ "plan": "pro", "subscription": { "keeps": null } }));
}

#[test]
fn a_declined_card_takes_nothing_that_is_kept() {
    let shop = Shop::start("at_period_end");
    let purchase = shop.buy(json!({ "plan": "team", "quantity": 2 }));
    shop.billing("change", json!({ "plan": "pro" })).data();
    at_paddle(&shop, "PATCH", &purchase, "", prorated(&[("pri_pro", 3)]));
    shop.set_card(&purchase, true);
    assert_eq!(shop.billing("change", json!({ "quantity": 4 })).refusal(402).0, "PAYMENT_FAILED");
    assert_has(&shop.notes(), json!({ "plan": "team", "limits": { "seats": 2 } }));
}

#[test]
fn a_refunded_upgrade_gives_no_credit() {
    let shop = Shop::start("at_once");
    let purchase = shop.buy(json!({ "plan": "pro" }));
    refund(&shop, &shop.billing("change", json!({ "plan": "team", "quantity": 5 })).data()["payments"][0]);
    for route in ["preview", "change"] {
        assert_mentions(&shop.billing(route, json!({ "quantity": 4 })).refusal(409).1, &["refunded", "Change back"]);
    }
    assert_has(&shop.billing("change", json!({ "plan": "pro", "quantity": 1 })).data(), json!({ "plan": "pro" }));
    assert_eq!(shop.paddle(&format!("/customers/{}/credit-balances", purchase["customer_id"].text())), json!([]));
}

#[test]
fn a_cancel_that_was_taken_back_unheard_can_be_asked_for_again() {
    let shop = Shop::start("at_once");
    let purchase = shop.buy(json!({ "plan": "pro" }));
    shop.billing("cancel", json!({})).data();
    shop.set_delivery("dropped");
    at_paddle(&shop, "PATCH", &purchase, "", json!({ "scheduled_change": null }));
    shop.advance(32);
    assert_has(&shop.billing("cancel", json!({})).data(), json!({ "changed": true, "plan": "pro" }));
    shop.advance(32);
    assert_has(&shop.billing("cancel", json!({})).data(), json!({ "changed": false, "subscription": null }));
    assert_eq!(shop.charges(), [10_000; 2]);
}

#[test]
fn a_resume_after_a_refund_gives_access_without_its_webhooks() {
    let shop = Shop::start("at_once");
    let purchase = shop.buy(json!({ "plan": "pro" }));
    shop.billing("pause", json!({})).data();
    refund(&shop, &purchase);
    shop.advance(32);
    shop.set_delivery("dropped");
    assert_eq!(shop.billing("resume", json!({})).data()["plan"], "pro");
}

#[test]
fn of_two_paused_subscriptions_that_are_resumed_at_once_one_is_refused() {
    let shop = Shop::start("at_once");
    let ids = ["pro", "team"].map(|plan| {
        let purchase = shop.buy(json!({ "plan": plan }));
        at_paddle(&shop, "POST", &purchase, "/pause", json!({ "effective_from": "immediately" }));
        json!({ "subscription_id": purchase["subscription_id"] })
    });
    let client = &Client::clone(&shop);
    let mut statuses = thread::scope(|scope| {
        ids.map(|id| scope.spawn(move || client.billing("resume", id).status)).map(|it| it.join().unwrap())
    });
    statuses.sort_unstable();
    assert_eq!((statuses, shop.charges().len()), ([200, 409], 3));
}
