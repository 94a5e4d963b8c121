//! How the emulator's webhooks arrive, at Paidup and at a seller's own handler.

use std::sync::{Arc, OnceLock};

use crate::{channels::*, emulator::Emulated, harness::*};

/// Ada renews twice and Bob's card fails. Gives their reasons.
fn live_a_quarter(it: &Emulated) -> [String; 2] {
    it.subscribe("ada", "pro");
    it.set_card(&it.subscribe("bob", "team"), true);
    it.advance(80);
    ["ada", "bob"].map(|buyer| it.reason(buyer))
}

#[test]
fn access_is_the_same_however_they_are_delivered() {
    let it = Emulated::start();
    let mut totals = Vec::new();
    for mode in ["normal", "shuffled", "duplicated", "held", "dropped"] {
        it.control("POST", "/reset", json!({}));
        it.set_delivery(mode);
        let is_late = matches!(mode, "held" | "dropped");
        assert_eq!(live_a_quarter(&it), if is_late { ["", ""] } else { ["active", "canceled"] }, "{mode}");
        it.set_delivery("shuffled");
        totals.push(it.total(""));
        assert_eq!(it.sync() == 0, mode != "dropped");
        assert_eq!([it.reason("ada"), it.reason("bob")], ["active", "canceled"], "{mode}");
    }
    assert_eq!(totals, [totals[0], totals[0], 2 * totals[0], totals[0], 0]);
}

#[test]
fn even_the_first_sync_tells_an_app_of_what_was_dropped() {
    let (it, app) = (Emulated::start_with(&TO_LOOPBACK, &[]), Mock::accepting());
    add_channel(&it, http(&app.url, &["access.changed"]));
    it.set_delivery("dropped");
    it.subscribe("ada", "pro");
    it.sync();
    assert_mentions(&app.wait_for(1)[0].body, &["access.changed", "org_ada"]);
}

#[test]
fn forwarded_ones_are_signed_by_real_time_with_the_printed_secret() {
    let handler = Mock::accepting();
    let it = Emulated::start_with(&[], &["--forward", &format!("{}/hooks", handler.url)]);
    let secret = it.process().wait_to_print("Forward secret:");
    live_a_quarter(&it);
    assert_eq!(handler.requests().len() as u64, it.total(""));
    for request in handler.requests() {
        let (ts, h1) = request.header("paddle-signature").strip_prefix("ts=").unwrap().split_once(";h1=").unwrap();
        assert_eq!(h1, hex::encode(hmac_sha256(secret.trim().as_bytes(), &format!("{ts}:{}", request.body))));
        assert!(ts.parse::<i64>().unwrap() <= now().seconds() && request.uri.path() == "/hooks");
    }
}

#[test]
fn a_handler_may_call_the_api_while_it_handles_one() {
    let url = Arc::<OnceLock<String>>::default();
    let api = url.clone();
    let handler = Mock::start_slow(move |request, _| {
        let (event, api) = (request.json(), api.get().unwrap().clone());
        async move {
            if event["event_type"] == "subscription.created" {
                let cancel = format!("{api}/emulator/paddle/subscriptions/{}/cancel", event["data"]["id"].text());
                let request =
                    reqwest::Client::builder().no_proxy().build().unwrap().post(cancel).bearer_auth(ADMIN_SECRET);
                request.json(&json!({ "effective_from": "immediately" })).send().await.unwrap();
            }
            answer(200, json!({}))
        }
    });
    let it = Emulated::start_with(&[], &["--forward", &handler.url, "--forward-secret", "mine"]);
    url.set(format!("http://{}", it.address())).unwrap();
    it.subscribe("ada", "pro");
    assert_eq!(it.reason("ada"), "canceled");
}

#[test]
fn a_handler_that_fails_or_hangs_is_reported_and_holds_up_nothing() {
    let (failing, (_hanging, silent), (_closed, dead)) =
        (Mock::start(|_, _| answer(500, json!({}))), silent_port(), dead_port());
    for (url, cause) in [(&failing.url, "answered 500"), (&silent, "within 5 seconds"), (&dead, "not be reached")] {
        let it = Emulated::start_with(&[], &["--forward", url]);
        let reply = it.ask("POST", "/subscribe", json!({ "appKey": "notes", "orgId": "org_ada" })).json();
        assert_mentions(reply["warnings"][0].text(), &["--forward", cause]);
        assert_eq!(it.reason("ada"), "active");
        assert_eq!(it.ask("GET", "/clock", Value::Null).json().get("warnings"), None);
    }
}

#[test]
fn one_long_move_of_the_clock_announces_each_state_on_its_way() {
    let (it, app) = (Emulated::start_with(&TO_LOOPBACK, &[]), Mock::accepting());
    add_channel(&it, http(&app.url, &["access.changed"]));
    it.set_card(&it.subscribe("ada", "pro"), true);
    it.advance(100);
    let mut told: Vec<_> = app.wait_for(4).iter().map(|it| it.json()["data"].take()).collect();
    told.sort_by_key(|it| it["version"].as_i64());
    let reasons: Vec<_> = told.iter().map(|it| it["entitlements"][0]["reason"].text()).collect();
    assert_eq!(reasons, ["active", "grace", "past_due", "canceled"]);
}
