//! Slack, Discord, Telegram and Feishu, each in its own format and within its own limits.

use std::time::{Duration, Instant};

use base64::{Engine, prelude::BASE64_STANDARD};

use crate::{channels::*, harness::*};

const TOKEN: &str = "T0KEN-in-the-url";

fn chat(kind: &str, receiver: &Mock) -> Value {
    let channel = http(&format!("{}/bot{TOKEN}/sendMessage", receiver.url), &["transaction.*"]).with("kind", kind);
    match kind {
        "telegram" => channel.with("chat_id", "-100"),
        "feishu" => channel.with("secret", "feishu-secret"),
        _ => channel,
    }
}

/// The message about a payment whose owner's name is long and full of markup.
fn message_to(kind: &str) -> Received {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    let channel = add_channel(&paidup, chat(kind, &receiver));
    let owner = format!("<!channel> & @everyone [click](here) {}", "<長>".repeat(5000));
    paidup.accept(&[payment("ada", -1).with("data.custom_data.org_id", owner)]);
    assert_eq!(settled(&paidup, &channel, 1)[0]["status"], "success");
    for path in ["/channels", &channel, "/audit"] {
        assert_omits(&paidup.read(path).to_string(), &[TOKEN, "feishu-secret"]);
    }
    let request = receiver.requests().remove(0);
    assert_mentions(&request.body, &["29.00 USD", "/superadmin/"]);
    request
}

/// Every object within `value` for which `wanted` holds.
fn objects<'a>(value: &'a Value, wanted: &impl Fn(&Value) -> bool) -> Vec<&'a Value> {
    let children =
        value.as_array().into_iter().flatten().chain(value.as_object().into_iter().flat_map(|it| it.values()));
    children
        .flat_map(|child| objects(child, wanted))
        .chain(Some(value).filter(|it| it.is_object() && wanted(it)))
        .collect()
}

#[test]
fn slack_gets_escaped_text_in_short_sections() {
    let message = message_to("slack").json();
    assert_omits(message["text"].text(), &["<!channel>"]);
    for block in objects(&message["blocks"], &|it| it["text"].is_string()) {
        assert!(block["text"].text().chars().count() <= 3000);
        assert!(block["type"] == "plain_text" || !block["text"].text().contains("<!channel>"), "{block}");
    }
}

#[test]
fn discord_gets_an_embed_that_mentions_nobody() {
    let request = message_to("discord");
    let message = request.json();
    assert_eq!(
        (request.parameter("wait").as_deref(), &message["allowed_mentions"]),
        (Some("true"), &json!({ "parse": [] }))
    );
    assert_omits(&request.body, &["[click](here)"]);
    let length = |text: &Value| text.as_str().map_or(0, |text| text.chars().count());
    let embed = &message["embeds"][0];
    assert!((1..=256).contains(&length(&embed["title"])) && length(&embed["description"]) <= 4096);
    assert!(objects(&embed["fields"], &|field| length(&field["value"]) > 1024).is_empty());
    assert!(request.body.chars().count() <= 6000);
}

#[test]
fn telegram_gets_escaped_html() {
    let message = message_to("telegram").json();
    assert_has(&message, json!({ "chat_id": "-100", "parse_mode": "HTML" }));
    assert_mentions(message["text"].text(), &["&lt;!channel&gt; &amp;"]);
    assert!(message["text"].text().chars().count() <= 4096);
}

#[test]
fn feishu_gets_a_signed_card_of_plain_text() {
    let request = message_to("feishu");
    let message = request.json();
    let sign = hmac_sha256(format!("{}\nfeishu-secret", message["timestamp"].text()).as_bytes(), "");
    assert_has(&message, json!({ "msg_type": "interactive", "sign": BASE64_STANDARD.encode(sign) }));
    let with_the_name =
        objects(&message["card"], &|it| it["content"].as_str().is_some_and(|it| it.contains("@everyone")));
    assert!(!with_the_name.is_empty() && with_the_name.iter().all(|it| it["tag"] == "plain_text"));
    assert!(request.body.len() <= 20_000);
}

#[test]
fn each_services_way_of_saying_slow_down_or_gone_is_understood() {
    let paidup = Paidup::start_with(&TO_LOOPBACK);
    let cases = [
        ("discord", 429, json!({ "retry_after": 2.5 }), Some(2500)),
        ("telegram", 429, json!({ "ok": false, "parameters": { "retry_after": 3 } }), Some(3000)),
        ("feishu", 200, json!({ "code": 11232 }), Some(0)),
        ("slack", 200, json!({ "ok": false, "error": "invalid_blocks" }), Some(0)),
        ("slack", 403, json!("action_prohibited"), None),
        ("slack", 404, json!("no_service"), None),
        ("discord", 404, json!({ "code": 10015 }), None),
    ];
    let channels = cases.map(|(kind, status, body, wait)| {
        let receiver = Mock::start(move |_, earlier| match earlier {
            0 => answer(status, body.clone()),
            _ => answer(200, json!({ "ok": true, "code": 0 })),
        });
        (add_channel(&paidup, chat(kind, &receiver)), receiver, wait)
    });
    paidup.accept(&[payment("ada", -1)]);
    for (channel, receiver, wait) in channels {
        let expected = wait
            .map_or(json!({ "status": "failed", "attempts": 1 }), |_| json!({ "status": "success", "attempts": 2 }));
        assert_has(&settled(&paidup, &channel, 1)[0], expected);
        let requests = receiver.requests();
        assert!(wait.is_none_or(|millis| requests[1].at - requests[0].at >= Duration::from_millis(millis)));
    }
}

#[test]
fn slacks_text_alone_tells_the_story_and_mentions_nobody() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    add_channel(&paidup, chat("slack", &receiver));
    paidup.accept(&[payment("ada", -1).with("data.custom_data.org_id", "` @all\n# big")]);
    assert_mentions(receiver.wait_for(1)[0].json()["text"].text(), &["`' @all # big`", "29.00 USD", "/superadmin/"]);
}

#[test]
fn discords_retry_after_is_in_milliseconds_unless_the_url_has_a_version() {
    let paidup = Paidup::start_with(&TO_LOOPBACK);
    let channels =
        [("/api/webhooks/1/token", "2500000"), ("/api/v10/webhooks/1/token", "2500")].map(|(path, header)| {
            let receiver = Mock::start(move |_, _| with_header(answer(429, json!({})), "retry-after", header));
            (
                add_channel(
                    &paidup,
                    http(&format!("{}{path}", receiver.url), &["transaction.*"]).with("kind", "discord"),
                ),
                receiver,
            )
        });
    paidup.accept(&[payment("ada", -1)]);
    for (channel, _receiver) in &channels {
        let message = wait_for("an attempt", || messages(&paidup, channel).pop().filter(|it| it["attempts"] == 1));
        let [attempted, next] =
            ["attempted_at", "next_attempt_at"].map(|it| billing::Time::parse(message[it].text()).unwrap());
        assert!((2500..2600).contains(&((next - attempted) / billing::SECOND)), "{message}");
    }
}

#[test]
fn discord_gets_thirty_messages_a_minute_from_all_nodes_together() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    let mut other = paidup.twin();
    other.restart();
    add_channel(&paidup, chat("discord", &receiver));
    let start = Instant::now();
    paidup.accept(&[payment("ada", -1), payment("bob", -1)]);
    other.accept(&[payment("eve", -1), payment("joe", -1)]);
    assert!(receiver.wait_for(4)[3].at - start >= Duration::from_secs(6));
}

#[test]
fn a_telegram_group_is_named_by_its_number_and_followed_when_it_moves() {
    let receiver = Mock::start(|request, _| match request.json()["chat_id"].text() {
        "-1001234567890" => answer(200, json!({ "ok": true })),
        _ => answer(400, json!({ "ok": false, "parameters": { "migrate_to_chat_id": -1_001_234_567_890_i64 } })),
    });
    let (paidup, watcher) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    let alerts = add_channel(&paidup, http(&watcher.url, &["alert.*"]));
    let channel = add_channel(&paidup, chat("telegram", &receiver).with("chat_id", -55));
    paidup.accept(&[payment("ada", -1)]);
    assert_has(&settled(&paidup, &channel, 1), json!([{ "status": "success", "attempts": 2 }]));
    assert_eq!(paidup.read(&channel)["chat_id"], "-1001234567890");
    assert_eq!(messages(&paidup, &alerts).len(), 0);

    // A sample is tried only once, but a move is no try.
    assert_eq!(paidup.change("PATCH", &channel, json!({ "chat_id": -66 }))["chat_id"], "-66");
    paidup.change("POST", &format!("{channel}/test"), json!({}));
    assert_eq!(settled(&paidup, &channel, 2)[0]["status"], "success");
}

#[test]
fn a_waffo_message_has_the_amount_and_the_buyer() {
    let (mut paidup, receiver) = (Paidup::start_for_waffo(), Mock::accepting());
    paidup.restart_with(&TO_LOOPBACK);
    add_channel(&paidup, chat("feishu", &receiver).with("events", json!(["subscription.*", "order.*", "refund.*"])));
    for name in ["subscription.activated", "subscription.renewed", "order.completed", "refund.succeeded"] {
        let event = waffo_event("ada", -1, name).with("data.orderMetadata", json!({}));
        assert_eq!(paidup.deliver_from_waffo(&WAFFO_PROD, &event).status, 200);
    }
    for request in receiver.wait_for(4) {
        assert_mentions(&request.body, &["29.00 USD", "ada@example.com"]);
    }
}
