//! Slack, Discord, Telegram and Feishu, each in its own format and within its own limits.

use std::time::Duration;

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
fn a_test_message_is_a_sample_of_the_type_asked_for() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    let channel = add_channel(&paidup, http(&receiver.url, &["subscription.*"]));
    for (sent, kind) in ["access.changed", "transaction.completed", "alert.events_missed"].into_iter().enumerate() {
        paidup.change("POST", &format!("{channel}/test"), json!({ "type": kind }));
        assert_eq!(receiver.wait_for(sent + 1)[sent].json()["type"], kind);
    }
    assert_eq!(paidup.total(""), 0);
}
