//! Sending what a channel lost.

use std::sync::{
    Arc,
    atomic::{AtomicU16, Ordering::Relaxed},
};

use crate::{channels::*, harness::*};

/// A receiver, and the status that it answers with.
fn receiver(status: u16) -> (Mock, Arc<AtomicU16>) {
    let status = Arc::new(AtomicU16::new(status));
    let shared = Arc::clone(&status);
    (Mock::start(move |_, _| answer(shared.load(Relaxed), json!({}))), status)
}

fn recover(paidup: &Paidup, channel: &str, since: billing::Time) -> Reply {
    paidup.admin("POST", &format!("{channel}/recover"), json!({ "since": since.exact() }))
}

#[test]
fn what_a_disabled_channel_missed_is_sent_once_and_only_when_asked_for() {
    let (paidup, (receiver, status)) = (Paidup::start_with(&TO_LOOPBACK), receiver(410));
    let channel = add_channel(&paidup, http(&receiver.url, &["transaction.*", "access.changed"]));
    paidup.accept(&[payment("ada", -1).with("data.status", "draft")]);
    wait_until("the channel to be disabled", || paidup.read(&channel)["enabled"] == false);
    paidup.accept(&[purchase("bob", -1)]);
    wait_until("the event and the change of access", || paidup.read(&channel)["missed"] == 2);
    assert_mentions(&recover(&paidup, &channel, day(-1)).refusal(409).1, &["Enable"]);

    status.store(200, Relaxed);
    assert_has(&paidup.change("PATCH", &channel, json!({ "enabled": true })), json!({ "missed": 2, "pending": 0 }));
    assert_eq!(recover(&paidup, &channel, day(-1)).data()["queued"], 3);
    assert_has(
        &settled(&paidup, &channel, 3),
        json!([{ "type": "access.changed", "status": "success" }, { "status": "success" }, { "status": "success" }]),
    );
    assert_eq!(recover(&paidup, &channel, day(-1)).data()["queued"], 0);
    assert_eq!(receiver.requests().len(), 4);
    assert_eq!(paidup.read("/audit")["entries"][0]["action"], "channel.recover");
}

#[test]
fn one_apps_channel_recovers_only_that_apps_events() {
    let (paidup, (receiver, status)) = (Paidup::start_with(&TO_LOOPBACK), receiver(410));
    let channel = add_channel(&paidup, http(&receiver.url, &["subscription.*"]).with("app_key", "teams"));
    paidup.accept(&[active("ada")]);
    settled(&paidup, &channel, 1);
    paidup.accept(&[active("eve").with("data.custom_data.app_key", "notes"), active("bob")]);
    wait_until("the event to be missed", || paidup.read(&channel)["missed"] == 1);

    status.store(200, Relaxed);
    paidup.change("PATCH", &channel, json!({ "enabled": true }));
    assert_eq!(recover(&paidup, &channel, day(-1)).data()["queued"], 2);
    assert!(receiver.wait_for(3).iter().all(|request| !request.body.contains("sub_eve")));
}

#[test]
fn it_takes_what_failed_since_the_time_given_and_no_sample() {
    let (paidup, (receiver, status)) = (Paidup::start_with(&TO_LOOPBACK), receiver(500));
    let channel = add_channel(&paidup, http(&receiver.url, &["subscription.*"]));
    paidup.accept(&[active("earlier")]);
    settled(&paidup, &channel, 1);
    let since = now();
    paidup.accept(&[active("later")]);
    // It came up long before, and failed for good only now.
    let later = format!("created_at >= {}", since.micros());
    paidup.database().execute(&format!("UPDATE messages SET created_at = created_at - {} WHERE {later}", billing::DAY));
    paidup.change("POST", &format!("{channel}/test"), json!({}));
    settled(&paidup, &channel, 3);

    status.store(200, Relaxed);
    assert_mentions(&paidup.admin("POST", &format!("{channel}/recover"), json!({})).refusal(400).1, &["since"]);
    assert_eq!(recover(&paidup, &channel, since).data()["queued"], 1);
    assert_has(
        &settled(&paidup, &channel, 3),
        json!([{ "status": "failed" }, { "status": "success" }, { "status": "failed" }]),
    );
}
