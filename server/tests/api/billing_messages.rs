//! `trial.ending`, and what a chat is told of a subscription's life.

use crate::{billing_api::Shop, channels::*, harness::*};

#[test]
fn a_trials_end_is_announced_three_days_before_once_and_again_if_it_moves() {
    let (shop, receiver) = (Shop::start("at_once"), Mock::accepting());
    shop.give_pro_a_trial();
    let channel = add_channel(&shop, http(&receiver.url, &["trial.ending"]));
    let others = add_channel(&shop, http(&receiver.url, &["trial.*"]).with("app_key", "other"));
    let id = shop.buy(json!({ "plan": "pro" }))["subscription_id"].take();
    let sent_after = |days: f64| {
        shop.advance(days);
        shop.read("/standings");
        messages(&shop, &channel).len()
    };
    assert_eq!([10.9, 0.2].map(sent_after), [0, 1]);
    let ends_at = shop.summary()["subscription"]["trial_ends_at"].take();
    let data = json!({ "account": { "org_id": "org_ada" }, "ends_at": ends_at, "subscription_id": id, "plan": "pro", "will_be_billed": true });
    assert_has(&receiver.wait_for(1)[0].json(), json!({ "type": "trial.ending", "data": data }));

    shop.billing("change", json!({ "plan": "team" })).data();
    shop.run(&["rebuild"]).succeeds();
    assert_eq!(sent_after(1.0), 1);
    shop.change(
        "POST",
        &format!("/subscriptions/{}/extend-trial", id.text()),
        json!({ "ends_at": day(30), "reason": "Asked" }),
    );
    // One move past both the notice and the end.
    assert_eq!([0.1, 60.0].map(sent_after), [1, 2]);
    assert_eq!(messages(&shop, &others).len(), 0);
}

#[test]
fn a_trial_with_fewer_days_left_is_announced_at_once_and_one_that_is_over_never() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    let channel = add_channel(&paidup, http(&receiver.url, &["trial.ending"]));
    let trial =
        |buyer, end| subscription(buyer, -9, "trialing").with("data.current_billing_period.ends_at", json!(day(end)));
    paidup.accept(&[trial("bob", -1), trial("eve", 9), trial("ada", 2)]);
    assert_has(
        &receiver.wait_for(1)[0].json()["data"],
        json!({ "account": { "org_id": "org_ada" }, "ends_at": day(2) }),
    );
    paidup.change("POST", &format!("{channel}/test"), json!({}));
    assert_has(&settled(&paidup, &channel, 2), json!([{ "type": "trial.ending" }, { "type": "trial.ending" }]));
}

#[test]
fn a_chat_is_told_who_did_what_for_how_much() {
    let shop = Shop::start("at_period_end");
    let customer = shop.ask("POST", "/paddle/customers", json!({ "email": "ada@example.com", "name": "Ada Lovelace" }));
    let chats = ["access.changed", "subscription.updated", "transaction.completed"].map(|events| {
        let chat = Mock::accepting();
        add_channel(&shop, http(&chat.url, &[events]).with("kind", "feishu"));
        chat
    });
    let told = |chat: usize, parts: &[&str]| {
        let is_it = |it: &Received| parts.iter().all(|part| it.body.contains(part));
        wait_until(parts[0], || chats[chat].requests().iter().any(is_it));
    };
    shop.buy(json!({ "plan": "pro", "customerId": customer.json()["data"]["id"] }));
    told(0, &["Ada Lovelace (org_ada) subscribed to Pro", "100.00 USD a month"]);
    told(2, &["Ada Lovelace (org_ada) paid 100.00 USD for Pro"]);

    shop.billing("change", json!({ "plan": "team", "quantity": 5 })).data();
    for chat in [0, 1] {
        told(chat, &["Ada Lovelace (org_ada) moved from Pro to Team, 5 seats", "1000.00 USD a month"]);
    }
    told(2, &["USD for a change to Team, 5 seats"]);
    shop.billing("change", json!({ "plan": "pro", "quantity": 1 })).data();
    told(0, &["moves from Team to Pro, at the period's end"]);

    // The reply is stored before its webhook comes, and must not make that say that nothing happened.
    shop.set_delivery("held");
    shop.billing("cancel", json!({})).data();
    shop.set_delivery("normal");
    told(1, &["Ada Lovelace (org_ada) won't renew Pro"]);
}
