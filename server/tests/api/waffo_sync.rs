//! Recovering the events that Waffo gave up on.

use std::ops::Range;

use billing::{HOUR, MINUTE, SECOND, Time};
use providers::waffo::Signer;

use crate::{channels::*, harness::*};

fn activated(buyer: &str, at: Time) -> Value {
    waffo_event(buyer, -5, "subscription.activated").with("timestamp", json!(at))
}

/// Buyers `n0`, `n1` and so on, `step` apart from `start`.
fn sell(waffo: &Waffo, numbers: Range<i64>, start: Time, step: i64) {
    numbers.for_each(|number| waffo.sent(&activated(&format!("n{number}"), start + number * step)));
}

fn sync(paidup: &Paidup) -> Value {
    paidup.change("POST", "/sync", json!({}))["recovered"].take()
}

fn failure(paidup: &Paidup) -> String {
    paidup.admin("POST", "/sync", json!({})).refusal(502).1
}

fn stored(paidup: &Paidup) -> i64 {
    paidup.database().count("paddle_webhook_events")
}

#[test]
fn every_delivery_is_found_whatever_the_order_and_the_size_of_a_reply() {
    let waffo = Waffo::start();
    sell(&waffo, 0..40, day(-20), 7 * HOUR);
    sell(&waffo, 40..60, day(-1), SECOND / 1000);
    let paidup = Paidup::start_with(&waffo.settings());
    paidup.deliver_from_waffo(&WAFFO_PROD, &activated("n0", day(-20)));
    assert_eq!((sync(&paidup), stored(&paidup)), (json!(59), 60));
    assert_eq!(paidup.reasons("n59"), ["active"]);
    assert_has(&paidup.newest(), json!({ "provider": "waffo", "route": "sync" }));

    let before = waffo.mock.requests().len();
    waffo.sent(&activated("late", now() - HOUR));
    assert_eq!((sync(&paidup), sync(&paidup)), (json!(1), json!(0)));
    assert_eq!(waffo.mock.requests().len(), before + 2, "the history is not read again");
}

#[test]
fn the_checks_of_store_and_mode_are_those_of_a_webhook() {
    let waffo = Waffo::start();
    let theirs = activated("eve", day(-1)).with("storeId", "STO_theirs");
    waffo.list("STO_ours", &theirs, theirs.clone());
    waffo.sent(&activated("tess", day(-1)).with("mode", "test"));
    waffo.sent(&activated("ada", day(-1)));
    let mut paidup = Paidup::stopped();
    paidup.set(&waffo.settings());
    paidup.restart_with(&[("WAFFO_WEBHOOK_PROD_PUBLIC_KEY", "")]);
    let said = paidup.run(&["sync"]).succeeds().output;
    assert_mentions(&said, &["recovered 1", "WAFFO_WEBHOOK_PROD_PUBLIC_KEY is not set: 2"]);
    assert_has(&paidup.newest(), json!({ "subscription_id": "ORD_tess", "test": true }));

    paidup.restart_with(&waffo.settings());
    assert_eq!(sync(&paidup), 1);
    assert_eq!(["ada", "tess", "eve"].map(|buyer| paidup.reasons(buyer).len()), [1, 0, 0]);
}

#[test]
fn an_event_counts_once_however_many_webhooks_it_went_to() {
    let (waffo, event) = (Waffo::start(), activated("ada", day(-1)));
    for payload in [json!({ "text": "A sale" }), event.clone(), event.clone(), Value::Null] {
        waffo.list("STO_ours", &event, payload);
    }
    let paidup = Paidup::start_with(&waffo.settings());
    let said = paidup.run(&["sync", "--dry-run"]).succeeds().output;
    assert_mentions(&said, &["ORD_ada", "found 1 differences"]);
    assert_omits(&said, &["warning"]);
    assert_eq!(stored(&paidup), 0);

    waffo.list("STO_ours", &activated("bob", day(-1)), json!({ "text": "A sale" }));
    assert_mentions(&paidup.run(&["sync"]).succeeds().output, &["recovered 1", "without a readable payload: 1"]);
}

#[test]
fn a_failure_keeps_what_was_fetched_and_the_next_run_resumes() {
    let waffo = Waffo::start();
    sell(&waffo, 0..40, day(-20), 7 * HOUR);
    waffo.fail_with(|request| (filter_bound(request, "gte") > day(-15)).then(|| waffo_error(200, "Out of order")));
    let paidup = Paidup::start_with(&waffo.settings());
    assert_mentions(&failure(&paidup), &["Waffo", "STO_ours", "Out of order"]);
    let kept = stored(&paidup);
    assert!((17..40).contains(&kept), "{kept}");
    assert_has(&paidup.read("/sync")["runs"][0], json!({ "recovered": kept }));

    waffo.record().mishap = None;
    let before = waffo.mock.requests().len();
    assert_eq!(sync(&paidup), 40 - kept);
    assert!(filter_bound(&waffo.mock.requests()[before], "gte") > day(-15));
}

#[test]
fn a_passing_failure_a_rate_limit_and_a_lower_limit_on_rows_are_got_past() {
    let waffo = Waffo::start();
    sell(&waffo, 0..1, day(-1), 0);
    let mut mishaps = vec![waffo_error(503, "Busy"), with_header(waffo_error(429, "Slow down"), "retry-after", "0")];
    waffo.fail_with(move |request| {
        mishaps.pop().or(request.body.contains("limit: 100").then(|| waffo_error(200, "Limit must be at most 50")))
    });
    assert_eq!(sync(&Paidup::start_with(&waffo.settings())), 1);
}

#[test]
fn what_is_counted_and_never_listed_fails_the_run_and_hides_nothing_else() {
    let waffo = Waffo::start();
    sell(&waffo, 0..30, day(-20), 7 * HOUR);
    waffo.record().unlisted = vec![day(-19) + MINUTE, day(-15) + MINUTE];
    let paidup = Paidup::start_with(&waffo.settings());
    assert_mentions(&failure(&paidup), &["listed 0 of 1", &(day(-19) + MINUTE).to_string()]);
    assert_eq!(stored(&paidup), 30);

    waffo.record().unlisted.clear();
    waffo.sent(&activated("ada", day(-19) + MINUTE));
    assert_eq!(sync(&paidup), 1, "the cursor had not passed the gap");
}

#[test]
fn a_filter_without_effect_ends_in_a_failure_that_keeps_what_was_listed() {
    let waffo = Waffo::start();
    sell(&waffo, 0..10, day(-20), HOUR);
    waffo.record().ignores_filter = true;
    let paidup = Paidup::start_with(&waffo.settings());
    assert_mentions(&failure(&paidup), &[&format!("listed {WAFFO_PAGE} of 10")]);
    assert!(stored(&paidup) >= WAFFO_PAGE as i64 && waffo.mock.requests().len() < 60);
}

#[test]
fn a_reply_that_proves_nothing_is_a_failure() {
    let waffo = Waffo::start();
    let paidup = Paidup::start_with(&waffo.settings());
    let row = json!({ "id": "d1", "payload": activated("ada", day(-1)) });
    let partly = json!({ "data": { "webhookDeliveries": [row, null], "webhookDeliveriesCount": 2 } });
    for (reply, cause) in [
        (json!("<html>"), "WAFFO_API_URL"),
        (json!({ "data": { "webhookDeliveries": null, "webhookDeliveriesCount": 0 } }), "WAFFO_API_URL"),
        (json!({ "data": { "webhookDeliveries": [] } }), "0 of an unknown number"),
        (partly.with("errors", json!([{ "message": "A row is broken" }])), "A row is broken"),
    ] {
        waffo.fail_with(move |_| Some(answer(200, reply.clone())));
        assert_mentions(&failure(&paidup), &[cause]);
    }
    assert_eq!(paidup.reasons("ada"), ["active"]);
}

#[test]
fn one_stores_failure_stops_no_other_and_a_new_store_is_read_from_its_start() {
    let waffo = Waffo::start();
    waffo.sent(&activated("ada", day(-9)));
    waffo.sent(&activated("bob", day(-9)).with("storeId", "STO_new"));
    waffo.fail_with(|request| request.body.contains("STO_closed").then(|| waffo_error(200, "No such store")));
    let mut paidup = Paidup::start_with(&waffo.settings());
    assert_eq!(sync(&paidup), 1);
    paidup.restart_with(&[("WAFFO_STORE_ID", "STO_closed,STO_new,STO_ours")]);
    assert_mentions(&failure(&paidup), &["STO_closed", "No such store"]);
    assert_eq!(paidup.reasons("bob"), ["active"]);
}

#[test]
fn a_full_sync_and_a_new_key_read_from_the_start() {
    let waffo = Waffo::start();
    let mut paidup = Paidup::start_with(&waffo.settings());
    sync(&paidup);
    waffo.sent(&activated("ada", day(-9)));
    assert_eq!(sync(&paidup), 0);
    assert_mentions(&paidup.run(&["sync", "--full"]).succeeds().output, &["recovered 1"]);

    waffo.sent(&activated("bob", day(-9)));
    paidup.restart_with(&[("WAFFO_PRIVATE_KEY", &Signer::generate().unwrap().private_key().unwrap())]);
    assert_eq!(sync(&paidup), 1);
}

#[test]
fn both_providers_are_counted_and_neither_stops_the_other() {
    let (paddle, waffo) = (Paddle::start(), Waffo::start());
    let mut paidup = Paidup::start_with(&[&waffo.settings()[..], &paddle.settings()].concat());
    let sell_both = |number| {
        paddle.sell(&format!("p{number}"), "pri_teams");
        waffo.sent(&activated(&format!("w{number}"), now()));
        paddle.take_webhooks().len() + 1
    };
    let events = sell_both(1);
    assert_eq!(sync(&paidup), events);

    sell_both(2);
    waffo.fail_with(|_| Some(waffo_error(401, "Invalid signature")));
    assert_mentions(&failure(&paidup), &["Waffo answered 401: Invalid signature", "WAFFO_PRIVATE_KEY"]);
    assert_eq!(paidup.reasons("p2"), ["active"]);

    paidup.restart_with(&[("PADDLE_API_KEY", "pdl_live_apikey_revoked")]);
    assert_mentions(&failure(&paidup), &["Paddle answered", "Waffo answered"]);

    waffo.record().mishap = None;
    let (_listener, silent) = silent_port();
    paidup.restart_with(&[("PADDLE_API_URL", &silent)]);
    assert_eq!(paidup.admin("POST", "/sync?wait=0", json!({})).status, 202);
    wait_until("Waffo's event", || paidup.reasons("w2") == ["active"]);
    assert_eq!(paidup.read("/sync")["running"], true);
}

#[test]
fn the_timer_recovers_an_event_and_says_that_it_was_missed() {
    let (waffo, receiver) = (Waffo::start(), Mock::accepting());
    let mut paidup = Paidup::start_with(&[&waffo.settings()[..], &TO_LOOPBACK].concat());
    add_channel(&paidup, http(&receiver.url, &["subscription.*", "alert.events_missed"]));
    waffo.sent(&activated("old", day(-9)));
    sync(&paidup);
    waffo.sent(&activated("ada", now() - HOUR));
    paidup.restart_with(&[("PAIDUP_SYNC_INTERVAL", "1")]);
    let told: String = receiver.wait_for(2).into_iter().map(|it| it.body).collect();
    assert_mentions(&told, &["ORD_ada", "alert.events_missed", "webhook in Waffo"]);
    assert_omits(&told, &["ORD_old"]);
}

/// The orders of the events that a channel has been given, in order.
fn announced(paidup: &Paidup, receiver: &Mock, channel: &str) -> Vec<String> {
    let bodies = receiver.wait_for(messages(paidup, channel).len()).into_iter().map(|it| it.json());
    let mut orders: Vec<_> = bodies.map(|it| it["data"]["eventId"].text().to_owned()).collect();
    orders.sort();
    orders
}

#[test]
fn history_stays_quiet_and_news_does_not_through_a_lasting_gap_and_a_new_key() {
    let (waffo, receiver) = (Waffo::start(), Mock::accepting());
    let mut paidup = Paidup::start_with(&[&waffo.settings()[..], &TO_LOOPBACK].concat());
    let channel = add_channel(&paidup, http(&receiver.url, &["subscription.*"]));
    waffo.record().unlisted = vec![day(-19)];
    failure(&paidup);
    waffo.sent(&activated("old", day(-9)));
    waffo.sent(&activated("ada", now() + SECOND));
    failure(&paidup);
    assert_eq!(announced(&paidup, &receiver, &channel), ["ORD_ada"]);

    waffo.record().unlisted.clear();
    sync(&paidup);
    waffo.sent(&activated("older", day(-10)));
    waffo.sent(&activated("bob", now() + SECOND));
    paidup.restart_with(&[("WAFFO_PRIVATE_KEY", &Signer::generate().unwrap().private_key().unwrap())]);
    assert_eq!(sync(&paidup), 2);
    assert_eq!(announced(&paidup, &receiver, &channel), ["ORD_ada", "ORD_bob"]);
}

#[test]
fn a_broken_row_hides_no_later_window() {
    let waffo = Waffo::start();
    sell(&waffo, 0..30, day(-20), 7 * HOUR);
    let broken = json!({ "data": { "webhookDeliveries": [null], "webhookDeliveriesCount": 1 }, "errors": [{}] });
    waffo.fail_with(move |request| (filter_bound(request, "lt") < day(-400)).then(|| answer(200, broken.clone())));
    let paidup = Paidup::start_with(&waffo.settings());
    failure(&paidup);
    assert_eq!(stored(&paidup), 30);
}

#[test]
fn an_event_that_cannot_be_read_alerts_and_waffos_incident_hides_none_of_paddles() {
    let (waffo, paddle, receiver) = (Waffo::start(), Paddle::start(), Mock::accepting());
    let mut paidup = Paidup::start_with(&[&waffo.settings()[..], &paddle.settings(), &TO_LOOPBACK].concat());
    add_channel(&paidup, http(&receiver.url, &["alert.sync_failing"]));
    sync(&paidup);
    waffo.list("STO_ours", &activated("ada", now()), Value::Null);
    sync(&paidup);
    assert_mentions(&receiver.wait_for(1)[0].body, &["Waffo", "without a readable payload"]);

    paidup.restart_with(&[("PADDLE_API_KEY", "pdl_live_apikey_revoked")]);
    failure(&paidup);
    wait_until("Paddle's alert", || receiver.requests().iter().any(|it| it.body.contains("PADDLE_API_KEY")));
}

#[test]
fn a_refused_key_alerts_at_once_and_other_failures_at_the_third() {
    for (status, runs) in [(403, 1), (200, 3)] {
        let (waffo, receiver) = (Waffo::start(), Mock::accepting());
        let paidup = Paidup::start_with(&[&waffo.settings()[..], &TO_LOOPBACK].concat());
        let channel = add_channel(&paidup, http(&receiver.url, &["alert.sync_failing"]));
        waffo.fail_with(move |_| Some(waffo_error(status, "Not now")));
        for _ in 0..runs {
            assert!(messages(&paidup, &channel).is_empty());
            failure(&paidup);
        }
        let alert = &receiver.wait_for(1)[0].body;
        assert_mentions(alert, &["Waffo", "Not now"]);
        assert_omits(alert, &["Paddle"]);
    }
}

#[test]
fn smoke_tries_the_key_on_each_store() {
    let waffo = Waffo::start();
    let paidup = Paidup::start_with(&waffo.settings());
    let smoke = |settings: Settings| paidup.run_with(&["smoke", "--run"], settings);
    let no_key = smoke(&[("WAFFO_MERCHANT_ID", ""), ("WAFFO_PRIVATE_KEY", "")]).succeeds().output;
    assert_mentions(&no_key, &["Waffo's deliveries: needs WAFFO_PRIVATE_KEY"]);

    waffo.list("STO_ours", &activated("bob", day(-1)), json!({ "orderId": "ORD_bob" }));
    smoke(&[]).fails_with(&["Waffo's deliveries for STO_ours", "without a readable payload"]);
    waffo.sent(&activated("ada", day(-1)));
    assert_mentions(&smoke(&[]).succeeds().output, &["Waffo's deliveries for STO_ours", "30 days had 2"]);
    waffo.fail_with(|_| Some(waffo_error(401, "Invalid signature")));
    smoke(&[]).fails_with(&["Invalid signature", "WAFFO_MERCHANT_ID"]);
    assert_eq!(stored(&paidup), 0);
}

#[test]
fn a_bad_key_or_half_a_setup_stops_the_start_and_the_key_is_never_printed() {
    let waffo = Waffo::start();
    let mut paidup = Paidup::stopped();
    paidup.set(&[&waffo.settings()[..], &[("PAIDUP_LOG", "trace")]].concat());
    let (cut_off, secret) = (&MERCHANT_KEY[..800], &MERCHANT_KEY[400..440]);
    let pem = |key: &str| format!("-----BEGIN PRIVATE KEY-----\n{key}\n-----END PRIVATE KEY-----");
    for (name, value, cause) in [
        ("WAFFO_PRIVATE_KEY", &*pem(cut_off), "cut off"),
        ("WAFFO_PRIVATE_KEY", &WAFFO_PROD.public_key().unwrap(), "It is a public key"),
        ("WAFFO_PRIVATE_KEY", "", "Sync needs both"),
        ("WAFFO_MERCHANT_ID", "", "Sync needs both"),
        ("WAFFO_MERCHANT_ID", &MERCHANT_KEY, "one merchant id"),
        ("WAFFO_STORE_ID", "", "names the stores"),
        ("WAFFO_API_URL", &MERCHANT_KEY, "a URL"),
    ] {
        assert_omits(&paidup.run_with(&["serve"], &[(name, value)]).fails_with(&[name, cause]).output, &[secret]);
    }
    let by_flag = paidup.run(&["sync", "--waffo-private-key", &pem(cut_off)]).fails_with(&["cut off"]);
    assert_omits(&by_flag.output, &[secret]);

    paidup.restart_with(&[("WAFFO_PRIVATE_KEY", &pem(&MERCHANT_KEY))]);
    assert_eq!(sync(&paidup), 0);
    assert_omits(&paidup.stop().output, &[secret]);
}

/// Only reads. The store must have had a test purchase, and a webhook for Waffo to send it to.
fn recovers_a_test_store(settings: Settings) {
    let paidup = Paidup::start_with(&[settings, &[("PAIDUP_ENV", "sandbox")]].concat());
    assert_mentions(&paidup.run(&["smoke", "--run"]).succeeds().output, &["the key reads them"]);
    assert_omits(&paidup.run(&["sync"]).succeeds().output, &["warning"]);
    let recovered = paidup.deliveries("provider=waffo");
    assert!(!recovered["logs"].list().is_empty(), "Waffo listed no event");
    for row in recovered["logs"].list() {
        assert_has(row, json!({ "route": "sync", "test": true }));
    }
    let order = recovered["logs"].list().iter().find_map(|row| {
        ["subscription_id", "transaction_id"].into_iter().find_map(|key| Some(format!("{key}={}", row[key].as_str()?)))
    });
    assert!(!paidup.access(&order.unwrap())["entitlements"].list().is_empty());
    assert_mentions(&paidup.run(&["sync"]).succeeds().output, &["recovered 0"]);
    assert_mentions(&paidup.run(&["sync", "--full"]).succeeds().output, &["recovered 0"]);
}

#[test]
fn the_stand_in_passes_what_a_real_store_is_asked() {
    let waffo = Waffo::start();
    waffo.sent(&activated("ada", day(-1)).with("mode", "test"));
    recovers_a_test_store(&waffo.settings());
}

#[test]
#[ignore = "needs a Waffo test store; run by `make test-waffo`"]
fn a_real_test_store_is_recovered() {
    let given = |name| std::env::var(name).unwrap_or_else(|_| panic!("{name} is not set"));
    recovers_a_test_store(&[
        ("WAFFO_STORE_ID", &given("WAFFO_TEST_STORE_ID")),
        ("WAFFO_MERCHANT_ID", &given("WAFFO_TEST_MERCHANT_ID")),
        ("WAFFO_PRIVATE_KEY", &given("WAFFO_TEST_PRIVATE_KEY")),
    ]);
}
