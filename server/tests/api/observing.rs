//! The live stream, the metrics and the process log.

use crate::harness::*;

#[test]
fn the_live_stream_carries_new_deliveries_from_any_node() {
    let paidup = Paidup::start();
    let mut other = paidup.twin();
    other.restart();
    paidup.accept(&[active("earlier")]);
    let mut stream = paidup.live_stream();

    paidup.accept(&[active("ada")]);
    assert_eq!(stream.next_delivery(), Some(paidup.newest()));
    other.deliver_signed_by("another", &active("eve"));
    assert_has(&stream.next_delivery().unwrap(), json!({ "org_id": "org_eve", "signature_status": "invalid" }));
}

#[test]
fn the_live_stream_ends_when_its_key_is_revoked() {
    let paidup = Paidup::start();
    let key = paidup.change("POST", "/keys", json!({ "name": "wallboard", "scope": "read" }));
    let mut stream = paidup.bearing(key["key"].text()).live_stream();
    paidup.change("DELETE", &format!("/keys/{}", key["id"].text()), json!({}));
    assert_eq!(stream.next_delivery(), None);
}

#[test]
fn metrics_count_deliveries_without_a_strangers_words() {
    let paidup = Paidup::start();
    paidup.accept(&[active("ada"), active("bob")]);
    paidup.deliver_signed_by("another", &active("eve").with("event_type", "made.up"));
    let metrics = paidup.get("/metrics");
    assert!(metrics.header("content-type").starts_with("text/plain"));
    let samples = metrics.body.lines().filter(|line| line.starts_with("paidup_deliveries_total"));
    assert_eq!(samples.map(|line| line.rsplit(' ').next().unwrap().parse::<u64>().unwrap()).sum::<u64>(), 3);
    assert_omits(&metrics.body, &["made.up", "org_"]);
}

#[test]
fn no_secret_signature_token_or_body_reaches_the_process_log() {
    let (paddle, (_socket, dead_url)) = (Paddle::start(), dead_port());
    let mut paidup = Paidup::stopped();
    paidup.set(&paddle.settings());
    paidup.restart_with(&[("PAIDUP_CHANNEL_ALLOW", "127.0.0.1"), ("PAIDUP_LOG", "trace")]);
    let channel = json!({ "kind": "slack", "url": format!("{dead_url}/services/token-in-the-url"), "events": ["*"] });
    let channel = paidup.change("POST", "/channels", channel);

    let body = active("ada").with("data.note", "words-of-the-body").to_string();
    let headers = [SECRET, "another"].map(|secret| signature(secret, &body, 0));
    assert_eq!(headers.each_ref().map(|header| paidup.post_with_signature(header, &body).status), [200, 400]);
    let key = paidup.new_key("read");
    paidup.bearing(&key).read("/keys");
    paidup.as_user("ada@example.com", "member");
    paidup.log_in("ada@example.com", "a-mistyped-password");
    paddle.fail_after(0, paddle_error(403, "forbidden", "No."));
    paidup.admin("POST", "/sync", json!({})).refusal(502);
    let messages = format!("/channels/{}/messages", channel["id"].text());
    wait_until("a failed attempt", || paidup.read(&messages)["messages"][0]["error"].is_string());
    assert_omits(&paidup.read(&messages).to_string(), &["token-in-the-url"]);

    let output = paidup.stop().output;
    assert_omits(&output, &[SECRET, ADMIN_SECRET, API_KEY, PASSWORD, &key, "a-mistyped-password"]);
    assert_omits(&output, &["words-of-the-body", "token-in-the-url", &headers[0][20..], &headers[1][20..]]);
}

#[test]
fn each_reply_has_its_own_request_id() {
    let paidup = Paidup::start();
    let [first, second] = [(); 2].map(|()| paidup.deliver(&active("ada")).header("x-request-id").to_owned());
    assert!(!first.is_empty() && first != second);
}

#[test]
fn the_live_stream_resumes_where_it_broke_off() {
    let paidup = Paidup::start();
    paidup.accept(&[active("seen"), active("missed")]);
    let mut stream = paidup.with_header("Last-Event-ID", "1").live_stream();
    assert_eq!(stream.next_delivery().unwrap()["org_id"], "org_missed");
}
