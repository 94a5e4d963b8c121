//! Test messages.

use crate::{channels::*, harness::*};

#[test]
fn a_test_message_is_a_sample_of_the_type_asked_for() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    let channel = add_channel(&paidup, http(&receiver.url, &["subscription.*"]));
    for (sent, kind) in ["access.changed", "transaction.completed", "alert.accounts_flagged"].into_iter().enumerate() {
        paidup.change("POST", &format!("{channel}/test"), json!({ "type": kind }));
        assert_eq!(receiver.wait_for(sent + 1)[sent].json()["type"], kind);
    }
    assert_eq!(paidup.total(""), 0);
}

#[test]
fn samples_have_the_shape_of_the_provider_that_is_set_up() {
    let (mut paidup, receiver) = (Paidup::start_for_waffo(), Mock::accepting());
    paidup.restart_with(&[TO_LOOPBACK[0], ("PADDLE_WEBHOOK_SECRET", "")]);
    let channel =
        add_channel(&paidup, http(&receiver.url, &["transaction.*", "subscription.*"]).with("app_key", "teams"));
    let cases = [
        (Value::Null, json!({ "eventType": "subscription.payment_succeeded", "storeId": "STO_another" })),
        (json!("subscription.updated"), json!({ "eventType": "subscription.updated" })),
        (
            json!("access.changed"),
            json!({ "active": true, "entitlements": [{ "provider": "waffo", "app_key": "teams" }] }),
        ),
        (json!("transaction.completed"), json!({ "event_type": "transaction.completed" })),
    ];
    for (sent, (asked, expected)) in cases.into_iter().enumerate() {
        paidup.change("POST", &format!("{channel}/test"), json!({ "type": asked }));
        assert_has(&receiver.wait_for(sent + 1)[sent].json(), json!({ "sample": true, "data": expected }));
    }
}

#[test]
fn every_enabled_channel_can_be_tried_at_once() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    let [alerts, payments, misnamed, paused] =
        ["alert.accounts_flagged", "transaction.completed", "alert.misnamed", "*"]
            .map(|events| add_channel(&paidup, http(&receiver.url, &[events])));
    paidup.change("PATCH", &paused, json!({ "enabled": false }));
    assert_mentions(&paidup.admin("POST", "/channels/test", json!({ "type": "nonsense" })).refusal(400).1, &["type"]);
    assert_eq!(paidup.change("POST", "/channels/test", json!({}))["queued"], 3);
    for (channel, name) in
        [(alerts, "alert.accounts_flagged"), (payments, "transaction.completed"), (misnamed, "access.changed")]
    {
        assert_has(&settled(&paidup, &channel, 1), json!([{ "type": name, "status": "success" }]));
    }
    assert_eq!(messages(&paidup, &paused).len(), 0);
}
