//! Money moves once, whatever fails and whoever else asks.

use std::thread;

use emulator::account::{NewItem, NewTransaction, PriceDefinition, Purchase};

use crate::{
    billing_api::{PRICES, add_pricing_page},
    harness::*,
};

/// `org_ada` has bought five of that price.
pub fn subscriber(price_id: &str, downgrades: &str) -> (Paddle, Paidup, Purchase) {
    let paddle = Paddle::start();
    for (id, amount, interval) in PRICES {
        paddle.define_price(&format!("pri_{id}"), PriceDefinition { amount: amount.to_string(), ..every(1, interval) });
    }
    let paidup = Paidup::start_with(&paddle.settings());
    add_pricing_page(&paidup, downgrades);
    let items = vec![NewItem { price_id: price_id.to_owned(), quantity: 5 }];
    let order = NewTransaction { items, custom_data: json!({ "org_id": "org_ada" }), ..NewTransaction::default() };
    let purchase = paddle.run(move |account| sell(account, "ada", order));
    paidup.accept(&paddle.take_webhooks());
    (paddle, paidup, purchase)
}

fn upgrade() -> Value {
    json!({ "plan": "team" })
}

fn bad_gateway() -> Answer {
    paddle_error(502, "bad_gateway", "Try again.")
}

fn lock_lasts_two_minutes(paidup: &Paidup) -> bool {
    let soon = now() + 90 * billing::SECOND;
    paidup
        .database()
        .count(&format!("paidup_leases where name like 'subscription:%' and expires_at > {}", soon.micros()))
        == 1
}

fn let_two_minutes_pass(paidup: &Paidup) {
    paidup.database().execute("update paidup_leases set expires_at = 0 where name like 'subscription:%'");
}

#[test]
fn a_write_that_was_applied_before_paddle_failed_has_succeeded() {
    let (paddle, paidup, _) = subscriber("pri_pro", "at_once");
    let requests =
        [("change", upgrade()), ("pause", json!({})), ("undo", json!({})), ("cancel", json!({ "when": "now" }))];
    for (sent, (route, body)) in requests.into_iter().enumerate() {
        paddle.on_next_write(Mishap::After(answer([200, 408, 500, 502][sent], json!("not an entity"))));
        assert_eq!(paidup.billing(route, body).data()["changed"], true, "{route}");
        assert_eq!(paddle.writes().len(), sent + 1);
        assert_eq!(paidup.reasons("ada"), [["active", "ending", "active", "canceled"][sent]]);
    }
    assert_eq!(paddle.transactions().len(), 2);
}

#[test]
fn after_a_write_with_no_outcome_the_lock_stays_and_then_the_request_is_safe() {
    let (paddle, paidup, _) = subscriber("pri_pro", "at_once");
    paddle.on_next_write(Mishap::Before(bad_gateway()));
    let reply = paidup.billing("change", upgrade());
    assert_eq!((reply.refusal(504).0.as_str(), reply.header("retry-after")), ("OUTCOME_UNKNOWN", "120"));
    assert!(lock_lasts_two_minutes(&paidup));
    assert_mentions(paidup.read("/audit")["entries"][0]["detail"].text(), &["outcome unknown"]);

    let reply = paidup.billing("change", upgrade());
    assert_eq!(reply.refusal(409).0, "BUSY");
    assert!((1..=90).contains(&reply.header("retry-after").parse().unwrap()));
    assert_eq!(paddle.writes().len(), 1);

    let_two_minutes_pass(&paidup);
    assert_eq!(paidup.billing("change", upgrade()).data()["changed"], true);
    assert_eq!(paddle.transactions().len(), 2);
}

#[test]
fn a_node_that_is_killed_in_between_charges_once_and_loses_nothing() {
    for (price, change, is_applied, transactions) in [
        ("pri_pro", upgrade(), true, 2),
        ("pri_pro", upgrade(), false, 2),
        ("pri_team", json!({ "plan": "pro" }), true, 1),
        ("pri_team", json!({ "plan": "pro" }), false, 1),
    ] {
        let (paddle, mut paidup, _) = subscriber(price, "at_period_end");
        let (gate, client, asked) = (paddle.hold_next_write(is_applied), paidup.clone(), change.clone());
        let request = thread::spawn(move || client.billing("change", asked).status);
        gate.wait_until_reached();
        paidup.restart();
        assert_eq!(request.join().unwrap(), 0);
        assert!(lock_lasts_two_minutes(&paidup));
        assert_mentions(paidup.read("/audit")["entries"][0]["detail"].text(), &["outcome unknown"]);

        let_two_minutes_pass(&paidup);
        let expected = json!({ "changed": !is_applied, "plan": "team", "subscription": { "plan": change["plan"] } });
        assert_has(&paidup.billing("change", change).data(), expected);
        paidup.accept(&paddle.take_webhooks());
        assert_eq!((&paidup.notes()["plan"], paddle.transactions().len()), (&json!("team"), transactions));
    }
}

#[test]
fn two_nodes_given_the_same_request_at_once_send_it_once() {
    let (paddle, paidup, purchase) = subscriber("pri_pro", "at_once");
    let mut other = paidup.twin();
    other.restart();
    let refund = format!("{ADMIN}/transactions/{}/refund", purchase.transaction_id);
    let requests = [("/api/billing/notes/orgs/org_ada/change", upgrade()), (&refund, json!({ "reason": "Asked" }))];
    for (sent, (path, body)) in requests.iter().enumerate() {
        let changed = thread::scope(|scope| {
            let nodes = [&paidup, &other].repeat(4).into_iter().map(|it| Client::clone(it));
            let asking: Vec<_> =
                nodes.map(|node| scope.spawn(move || node.call("POST", path, body.clone()).data())).collect();
            asking.into_iter().map(|it| it.join().unwrap()).filter(|it| it["changed"] == true).count()
        });
        assert_eq!((changed, paddle.writes().len()), (1, sent + 1));
    }
    assert_eq!([&paidup, &other].map(|node| node.notes()["plan"].take()), ["team"; 2]);
    assert_has(
        &paddle.writes()[0],
        json!({ "proration_billing_mode": "prorated_immediately", "on_payment_failure": "prevent_change" }),
    );
}

#[test]
fn a_slow_paddle_holds_up_nothing_else_and_a_caller_who_hangs_up_stops_nothing() {
    let (paddle, paidup, _) = subscriber("pri_pro", "at_once");
    let (gate, mut socket, body) = (paddle.hold_next_write(false), paidup.connect(), upgrade().to_string());
    let head =
        format!("POST /api/billing/notes/orgs/org_ada/change HTTP/1.1\r\nHost: x\r\nX-Admin-Secret: {ADMIN_SECRET}");
    std::io::Write::write_all(
        &mut socket,
        format!("{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len()).as_bytes(),
    )
    .unwrap();
    gate.wait_until_reached();
    drop(socket);

    paidup.accept(&[active("bob")]);
    paidup.change("PUT", "/links/sub_bob", json!({ "org_id": "org_eve" }));
    assert_eq!([paidup.notes()["plan"].take(), paidup.summary()["plan"].take()], ["pro"; 2]);
    if on_postgres() {
        let open = "pg_stat_activity where datname = current_database() and state = 'idle in transaction'
            and xact_start < now() - interval '1 second'";
        assert_eq!(paidup.database().count(open), 0);
    }
    gate.open();
    wait_until("the change to be stored", || paidup.notes()["plan"] == "team");
}

#[test]
fn the_reply_is_dated_by_paddle_so_a_later_webhook_outranks_it_and_an_earlier_one_does_not() {
    let (paddle, paidup, purchase) = subscriber("pri_pro", "at_once");
    paidup.billing("change", json!({ "quantity": 7 })).data();
    let earlier = paddle.take_webhooks();
    paidup.billing("change", upgrade()).data();
    paidup.accept(&earlier);
    assert_has(&paidup.notes(), json!({ "plan": "team", "limits": { "seats": 7 } }));
    paddle.cancel(&purchase, emulator::account::EffectiveFrom::Immediately);
    paidup.accept(&paddle.take_webhooks().into_iter().rev().collect::<Vec<_>>());
    assert_eq!(paidup.reasons("ada"), ["canceled"]);
}

#[test]
fn a_pause_that_made_way_for_a_refused_cancel_is_put_back() {
    let (paddle, paidup, _) = subscriber("pri_pro", "at_once");
    let paused = paidup.billing("pause", json!({ "resume_at": day(90) })).data()["subscription"].take();
    paddle.on_next_write(Mishap::None);
    paddle.on_next_write(Mishap::Before(paddle_error(400, "some_new_rule", "Not today.")));
    let (code, sentence) = paidup.billing("cancel", json!({})).refusal(409);
    assert_eq!((code.as_str(), &paidup.summary()["subscription"]), ("NOT_CHANGEABLE", &paused));
    assert_mentions(&sentence, &["Not today"]);

    paddle.on_next_write(Mishap::None);
    paddle.on_next_write(Mishap::Before(with_header(
        paddle_error(429, "too_many_requests", "Slow."),
        "retry-after",
        "9",
    )));
    let reply = paidup.billing("cancel", json!({}));
    assert_mentions(&reply.refusal(502).1, &["pause is gone", "send this again"]);
    assert_eq!(reply.header("retry-after"), "9");
    assert_mentions(paidup.read("/audit")["entries"][0]["detail"].text(), &["partly done"]);
}

#[test]
fn each_refusal_of_paddles_has_its_code_and_frees_the_lock() {
    let (paddle, paidup, _) = subscriber("pri_pro", "at_once");
    for (status, code, expected, word) in [
        (409, "subscription_locked_processing", (409, "BUSY"), "locked"),
        (409, "subscription_locked_consent_review_period", (409, "BUSY"), "consent"),
        (429, "subscription_immediate_charge_hour_limit_exceeded", (409, "BUSY"), "limit"),
        (400, "subscription_update_when_past_due", (409, "PAST_DUE"), "overdue"),
        (400, "subscription_outstanding_pending_refund", (409, "NOT_CHANGEABLE"), "refund"),
        (403, "forbidden", (502, "PROVIDER_ERROR"), "subscription.write"),
    ] {
        paddle.on_next_write(Mishap::Before(paddle_error(status, code, "No.")));
        let reply = paidup.billing("change", upgrade());
        let (code, sentence) = reply.refusal(expected.0);
        assert_eq!((code.as_str(), reply.header("retry-after").is_empty()), (expected.1, expected.1 != "BUSY"));
        assert_mentions(&sentence, &[word]);
    }
    paddle.fail_after(0, bad_gateway());
    assert_eq!(paidup.billing("cancel", json!({})).refusal(502).0, "PROVIDER_ERROR");
    assert_eq!(paidup.billing("change", upgrade()).data()["changed"], true);
}

#[test]
fn bad_input_is_named_and_nothing_is_sent() {
    let (paddle, paidup, _) = subscriber("pri_pro", "at_once");
    for (route, body, word) in [
        ("change", json!({ "seats": 3 }), "seats"),
        ("change", json!({ "plan": "gold" }), "gold"),
        ("change", json!({ "plan": " " }), "plan"),
        ("change", json!({ "quantity": 0 }), "quantity"),
        ("change", json!({ "quantity": -1 }), "quantity"),
        ("change", json!({ "quantity": 1.5 }), "quantity"),
        ("change", json!({ "quantity": 4_000_000_000_u32 }), "quantity"),
        ("change", json!({ "add_ons": { "storage": 4_000_000_000_u32 } }), "storage"),
        ("preview", json!({ "add_ons": { "backup": 1 } }), "backup"),
        ("change", json!({ "interval": "fortnight" }), "interval"),
        ("change", json!({ "quantity": 6, "expected_due_now": "25.00" }), "expected_due_now"),
        ("change", json!({ "quantity": 6, "actor": "a\nb" }), "actor"),
        ("cancel", json!({ "when": "later" }), "when"),
        ("cancel", json!({ "subscription_id": "" }), "subscription_id"),
        ("pause", json!({ "resume_at": day(-1) }), "resume_at"),
        ("resume", json!({ "when": "now" }), "when"),
        ("invoice", json!({}), "transaction_id"),
    ] {
        assert_mentions(&paidup.billing(route, body).refusal(400).1, &[word]);
    }
    assert_mentions(&paidup.get("/api/billing/notes/orgs/org_ada?at=2020-01-01").refusal(400).1, &["\"at\""]);
    paidup.summary();
    assert_eq!(paddle.mock.requests().len(), 0);
    paddle.overwrite("/prices", json!({ "quantity": { "minimum": 10, "maximum": 100 } }));
    assert_mentions(&paidup.billing("change", upgrade()).refusal(400).1, &["quantity would be 5", "from 10 to 100"]);
    assert_eq!(paddle.writes().len(), 0);
}

#[test]
fn prices_are_cached_and_the_last_list_stands_while_paddle_is_down() {
    let (paddle, paidup, _) = subscriber("pri_pro", "at_once");
    let plans = || paidup.get("/api/billing/notes/plans");
    paddle.fail_after(0, bad_gateway());
    assert_eq!(plans().refusal(502).0, "PROVIDER_ERROR");
    let first = plans().data();
    assert_eq!((&plans().data(), paddle.mock.requests().len()), (&first, 2));

    // A new price in the catalog has the list read again.
    paidup.change("PUT", "/apps/notes/plans/zenith", json!({ "rank": 9, "price_ids": ["pri_teams"] }));
    paddle.fail_after(0, bad_gateway());
    assert_eq!((&plans().data()["plans"].list()[..4], paddle.mock.requests().len()), (first["plans"].list(), 3));
}

#[test]
fn waffos_subscriptions_are_shown_and_not_changed() {
    let paidup = Paidup::start_for_waffo();
    paidup.change("PUT", "/apps/notes", json!({}));
    let event = waffo_event("ada", -1, "subscription.activated")
        .with("data.orderMetadata", json!({ "org_id": "org_ada", "app_key": "notes" }));
    assert_eq!(paidup.deliver_from_waffo(&WAFFO_PROD, &event.with("data.billingPeriod", "quarterly")).status, 200);
    let subscription = json!({ "provider": "waffo", "status": "active", "interval": "month", "frequency": 3 });
    assert_has(&paidup.summary(), json!({ "subscription": subscription, "actions": [] }));
    for route in ["preview", "change", "cancel", "pause", "undo", "resume", "payment-method"] {
        let (code, sentence) = paidup.billing(route, json!({})).refusal(409);
        assert!(code == "NOT_CHANGEABLE" && sentence.contains("Waffo"), "{route}: {sentence}");
    }
}
