//! The outbox, through `http` channels.

use std::{collections::BTreeSet, time::Duration};

use base64::{Engine, prelude::BASE64_STANDARD};
use emulator::account::EffectiveFrom;

use crate::harness::*;

pub const TO_LOOPBACK: [(&str, &str); 2] = [("PAIDUP_CHANNEL_ALLOW", "127.0.0.1"), ("PAIDUP_RETRY_SCHEDULE", "1,1")];

/// Gives the channel's path in the admin API.
pub fn add_channel(paidup: &Paidup, channel: Value) -> String {
    format!("/channels/{}", paidup.change("POST", "/channels", channel)["id"].text())
}

pub fn http(url: &str, events: &[&str]) -> Value {
    json!({ "kind": "http", "url": url, "events": events })
}

pub fn messages(paidup: &Paidup, channel: &str) -> Vec<Value> {
    paidup.read(&format!("{channel}/messages"))["messages"].list().to_vec()
}

/// The channel's messages, newest first, once there are `count` and none is pending.
#[track_caller]
pub fn settled(paidup: &Paidup, channel: &str, count: usize) -> Value {
    let is_settled = |all: &Vec<Value>| all.len() >= count && all.iter().all(|it| it["status"] != "pending");
    wait_for("the messages to settle", || Some(messages(paidup, channel)).filter(is_settled)).into()
}

pub fn signature_by(secret: &str, request: &Received) -> String {
    let key = BASE64_STANDARD.decode(secret.strip_prefix("whsec_").unwrap()).unwrap();
    let signed = format!("{}.{}.{}", request.header("webhook-id"), request.header("webhook-timestamp"), request.body);
    format!("v1,{}", BASE64_STANDARD.encode(hmac_sha256(&key, &signed)))
}

#[track_caller]
pub fn assert_signed_with(secret: &str, request: &Received) {
    assert_eq!(request.header("webhook-signature"), signature_by(secret, request));
}

#[test]
fn a_matching_event_is_forwarded_once_whole_and_signed() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    let created = paidup.change("POST", "/channels", http(&receiver.url, &["subscription.*", "subscription.updated"]));
    paidup.accept(&[active("ada"), active("ada"), payment("ada", -1)]);
    paidup.deliver_signed_by("another", &active("eve"));

    let channel = format!("/channels/{}", created["id"].text());
    assert_has(&settled(&paidup, &channel, 1), json!([{ "status": "success", "attempts": 1, "http_status": 200 }]));
    let request = &receiver.requests()[0];
    assert_has(&request.json(), json!({ "type": "subscription.updated", "data": active("ada") }));
    assert_signed_with(created["secret"].text(), request);
    assert_omits(&paidup.read("/channels").to_string(), &[created["secret"].text()]);
}

#[test]
fn a_channel_gets_only_its_own_environment_and_no_history() {
    let (paddle, receiver) = (Paddle::start(), Mock::accepting());
    let paidup = Paidup::start_with(&[TO_LOOPBACK, paddle.settings()].concat());
    let [prod, test] =
        ["prod", "test"].map(|name| add_channel(&paidup, http(&receiver.url, &["*"]).with("environment", name)));
    paidup.pipe(&active("imported").to_string(), &["import", "-"]).succeeds();
    paddle.sell("first_sync", "pri_teams");
    let in_feed = paddle.take_webhooks().len() as u64;
    paddle.sell("full_sync", "pri_teams");
    paddle.hide_from_feed(&paddle.take_webhooks());
    paidup.run(&["sync", "--full"]).succeeds();
    // The import, the feed, and a customer, a subscription and a transaction from the lists.
    assert_eq!(paidup.total(""), 1 + in_feed + 3);

    paidup.accept(&[active("simulated").with("event_id", "ntfsimevt_1"), purchase("real", -1)]);
    assert_has(&settled(&paidup, &prod, 2), json!([{ "type": "access.changed" }, { "type": "transaction.completed" }]));
    assert_has(&settled(&paidup, &test, 1), json!([{ "type": "subscription.updated" }]));
}

#[test]
fn attempts_follow_the_schedule_under_one_id_and_a_failed_message_can_be_sent_again() {
    let receiver = Mock::start(|_, earlier| answer(if earlier < 3 { 500 } else { 204 }, json!("é".repeat(3000))));
    let paidup = Paidup::start_with(&TO_LOOPBACK);
    let channel = add_channel(&paidup, http(&receiver.url, &["subscription.*"]));
    paidup.accept(&[active("ada")]);

    let failed = settled(&paidup, &channel, 1)[0].take();
    assert_has(&failed, json!({ "status": "failed", "attempts": 3, "http_status": 500, "history": [{}, {}, {}] }));
    assert_eq!(failed["response_body"].text().chars().count(), 1000);
    let requests = receiver.requests();
    assert_eq!(requests[0].header("webhook-id"), requests[2].header("webhook-id"));
    assert_ne!(requests[0].header("webhook-timestamp"), requests[2].header("webhook-timestamp"));

    paidup.change("POST", &format!("{channel}/messages/{}/resend", failed["id"].text()), json!({}));
    assert_eq!(receiver.wait_for(4)[3].body, requests[0].body);
    assert_eq!(settled(&paidup, &channel, 1)[0]["status"], "success");
}

#[test]
fn retry_after_is_obeyed_and_a_redirect_is_not() {
    let receiver = Mock::start(|_, earlier| match earlier {
        0 => with_header(answer(429, json!({})), "retry-after", "3"),
        1 => with_header(answer(307, json!({})), "location", "/moved"),
        _ => answer(200, json!({})),
    });
    let paidup = Paidup::start_with(&TO_LOOPBACK);
    let channel = add_channel(&paidup, http(&receiver.url, &["subscription.*"]));
    paidup.accept(&[active("ada")]);
    assert_has(&settled(&paidup, &channel, 1), json!([{ "status": "success", "attempts": 3 }]));
    let requests = receiver.requests();
    assert!(requests[1].at - requests[0].at >= Duration::from_secs(3));
    assert_eq!(requests[2].uri.path(), "/");
}

#[test]
fn a_410_disables_the_channel() {
    let (paidup, gone) = (Paidup::start_with(&TO_LOOPBACK), Mock::start(|_, _| answer(410, json!({}))));
    let channel = add_channel(&paidup, http(&gone.url, &["subscription.*"]));
    paidup.accept(&[active("ada")]);
    assert_has(&settled(&paidup, &channel, 1), json!([{ "status": "failed", "attempts": 1 }]));
    assert_eq!(paidup.read(&channel)["enabled"], false);

    paidup.accept(&[active("bob")]);
    assert_eq!(messages(&paidup, &channel).len(), 1);
}

#[test]
fn a_paused_channel_keeps_its_messages_through_a_crash() {
    let (mut paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    let channel = add_channel(&paidup, http(&receiver.url, &["subscription.*"]));
    paidup.change("PATCH", &channel, json!({ "enabled": false }));
    paidup.accept(&[active("ada")]);
    paidup.restart();
    assert_has(&messages(&paidup, &channel).into(), json!([{ "status": "pending", "attempts": 0 }]));

    paidup.change("PATCH", &channel, json!({ "enabled": true }));
    assert_eq!(receiver.wait_for(1)[0].json()["data"], active("ada"));
    paidup.change("DELETE", &channel, json!({}));
    assert_eq!(paidup.read("/channels")["channels"], json!([]));
}

#[test]
fn an_attempt_that_a_crash_cuts_off_is_due_again_half_a_minute_later() {
    let (mut paidup, (listener, url)) = (Paidup::start_with(&TO_LOOPBACK), silent_port());
    add_channel(&paidup, http(&url, &["subscription.*"]));
    paidup.accept(&[active("ada")]);
    let _cut_off = wait_for("the first attempt", || listener.accept().ok());
    paidup.kill();
    let half_a_minute = 30 * billing::SECOND;
    paidup.database().execute(&format!("UPDATE messages SET next_attempt_at = next_attempt_at - {half_a_minute}"));
    paidup.restart();
    wait_for("the second attempt", || listener.accept().ok());
}

#[test]
fn a_hanging_channel_delays_neither_deliveries_nor_another_channel() {
    let (paidup, receiver, (listener, url)) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting(), silent_port());
    let hanging = add_channel(&paidup, http(&url, &["subscription.*"]));
    add_channel(&paidup, http(&receiver.url, &["subscription.*"]));
    paidup.accept(&[active("first")]);
    let _unanswered = wait_for("the attempt that hangs", || listener.accept().ok());

    paidup.accept_in_parallel(&(0..39).map(|number| active(&number.to_string())).collect::<Vec<_>>());
    receiver.wait_for(40);
    assert!(
        messages(&paidup, &hanging).iter().all(|message| message["error"].is_null() && message["status"] == "pending")
    );
}

#[test]
fn with_two_nodes_each_message_has_one_sender() {
    let (mut paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    let mut other = paidup.twin();
    other.restart();
    let channel = add_channel(&paidup, http(&receiver.url, &["subscription.*", "access.changed"]));
    for event in (0..20).map(|number| active(&number.to_string())) {
        assert_eq!([&paidup, &other].map(|node| node.deliver(&event).status), [200, 200]);
        (paidup, other) = (other, paidup);
    }
    assert_eq!(settled(&paidup, &channel, 40).list().len(), 40);
    let requests = receiver.requests();
    assert_eq!(
        (requests.len(), requests.iter().map(|it| it.header("webhook-id")).collect::<BTreeSet<_>>().len()),
        (40, 40)
    );
}

#[test]
fn access_changed_tells_of_each_change_by_event_catalog_or_clock() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    add_channel(&paidup, http(&receiver.url, &["access.changed"]));
    paidup.accept(&[active("ada")]);
    assert_has(&receiver.wait_for(1)[0].json()["data"], paidup.access("org_id=org_ada"));

    paidup.accept(&[subscription("ada", -10, "active"), subscription("ada", -30, "canceled")]);
    paidup.change("PUT", "/apps/teams", json!({ "price_ids": ["pri_other"] }));
    receiver.wait_for(2);
    paidup.change("DELETE", "/apps/teams", json!({}));
    receiver.wait_for(3);
    let soon = json!({ "action": "cancel", "effective_at": now() + 5 * billing::SECOND });
    paidup.accept(&[subscription("ada", -1, "active").with("data.scheduled_change", soon)]);

    let told: Vec<_> = receiver.wait_for(5).iter().map(|request| request.json()["data"].take()).collect();
    let reasons: Vec<_> = told.iter().map(|data| data["entitlements"][0]["reason"].text()).collect();
    assert_eq!(reasons, ["active", "price_mismatch", "active", "ending", "canceled"]);
    assert!(told.is_sorted_by(|a, b| a["version"].as_u64().unwrap() < b["version"].as_u64().unwrap()));
}

#[test]
fn the_org_that_loses_a_subscription_is_told_too() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    add_channel(&paidup, http(&receiver.url, &["access.changed"]));
    paidup.accept(&[active("ada")]);
    receiver.wait_for(1);
    paidup.change("PUT", "/links/sub_ada", json!({ "org_id": "org_bob" }));
    let mut told: Vec<_> = receiver.wait_for(3)[1..].iter().map(|request| request.json()["data"].take()).collect();
    told.sort_by_key(|data| data["active"] == true);
    assert_has(
        &told.into(),
        json!([{ "account": { "org_id": "org_ada" }, "active": false }, { "account": { "org_id": "org_bob" }, "active": true }]),
    );
}

#[test]
fn loopback_is_refused_on_saving_and_on_dialling_unless_it_is_allowed() {
    let (mut paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    let channel = add_channel(&paidup, http(&receiver.url, &["subscription.*"]));
    paidup.restart_with(&[("PAIDUP_CHANNEL_ALLOW", "")]);
    for url in [receiver.url.clone(), receiver.url.replace("http:", "https:")] {
        assert_mentions(
            &paidup.admin("POST", "/channels", http(&url, &["*"])).refusal(400).1,
            &["PAIDUP_CHANNEL_ALLOW"],
        );
        paidup.admin("PATCH", &channel, json!({ "url": url })).refusal(400);
    }
    paidup.accept(&[active("ada")]);
    wait_until("a refused attempt", || messages(&paidup, &channel)[0]["error"].is_string());
    assert_eq!(receiver.requests().len(), 0);
}

#[test]
fn a_bad_channel_names_its_field() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    for (field, value, named) in [
        ("kind", json!("pigeon"), "kind"),
        ("kind", json!("telegram"), "chat_id"),
        ("chat_id", json!(1.5), "chat_id"),
        ("app_key", json!("two\nlines"), "app_key"),
        ("url", json!("not a url"), "url"),
        ("events", json!([]), "events"),
        ("environment", json!("staging"), "environment"),
        ("secret", json!("not base64!"), "secret"),
    ] {
        assert_mentions(
            &paidup.admin("POST", "/channels", http(&receiver.url, &["*"]).with(field, value)).refusal(400).1,
            &[named],
        );
    }
}

#[test]
fn access_that_a_new_setting_ends_is_announced() {
    let (mut paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    add_channel(&paidup, http(&receiver.url, &["access.changed"]));
    paidup.accept(&[subscription("ada", -1, "past_due")]);
    receiver.wait_for(1);
    paidup.restart_with(&[("PAIDUP_GRACE_DAYS", "0")]);
    assert_eq!(receiver.wait_for(2)[1].json()["data"]["active"], false);
}

#[test]
fn a_full_sync_does_not_silence_news_from_the_feed() {
    let (paddle, receiver) = (Paddle::start(), Mock::accepting());
    let paidup = Paidup::start_with(&[TO_LOOPBACK, paddle.settings()].concat());
    let channel = add_channel(&paidup, http(&receiver.url, &["subscription.*", "alert.*"]));
    let ada = paddle.sell("ada", "pri_teams");
    paidup.run(&["sync"]).succeeds();
    paddle.take_webhooks();
    paddle.sell("bob", "pri_teams");
    paddle.hide_from_feed(&paddle.take_webhooks());
    // So young that its webhook may be on its way, which is no cause for an alert.
    paddle.cancel(&ada, EffectiveFrom::NextBillingPeriod);
    paidup.run(&["sync", "--full"]).succeeds();
    assert_eq!(paidup.reasons("bob"), ["active"]);
    assert_has(&settled(&paidup, &channel, 1), json!([{ "type": "subscription.updated" }]));
    assert_eq!(receiver.requests()[0].json()["data"]["data"]["id"], ada.subscription_id.unwrap());
}

#[test]
fn send_history_is_kept_as_long_as_the_log() {
    let (mut paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    let channel = add_channel(&paidup, http(&receiver.url, &["subscription.*"]));
    paidup.accept(&[active("ada")]);
    settled(&paidup, &channel, 1);
    paidup.database().execute(&format!("UPDATE messages SET created_at = created_at - {}", 91 * billing::DAY));
    paidup.accept(&[active("bob")]);
    settled(&paidup, &channel, 2);
    paidup.restart();
    wait_until("the old message to go", || messages(&paidup, &channel).len() == 1);
    assert_eq!(paidup.database().count("attempts"), 1);
}
