//! Agreement with other people's verifiers, from npm.

use billing::MINUTE;
use providers::waffo::Signer;

use crate::{channels::*, harness::*};

fn node(script: &str, input: &Value) -> Value {
    let mut command = clean_command("node");
    command.arg(in_repository("server/tests/node").join(script));
    serde_json::from_str(&Process::spawn(&mut command, input.to_string().as_bytes()).finish().succeeds().stdout)
        .unwrap()
}

#[test]
fn waffos_sdk_and_paidup_agree_on_good_and_bad_signatures() {
    let paidup = Paidup::start_for_waffo();
    let body = waffo_event("zoë", -1, "order.completed").to_string();
    let signed = |signer: &Signer, minutes: i64| signer.sign(body.as_bytes(), now() + minutes * MINUTE).unwrap();
    let good = signed(&WAFFO_PROD, 0);
    let cases = [
        (true, good.clone(), body.clone()),
        (true, signed(&WAFFO_PROD, -40), body.clone()),
        (true, good.trim_end_matches('=').replace('+', "-").replace('/', "_"), body.clone()),
        (false, signed(&WAFFO_PROD, -46), body.clone()),
        (false, signed(&WAFFO_PROD, 5), body.clone()),
        (false, signed(&WAFFO_TEST, 0), body.clone()),
        (false, good.clone(), body.replace("29.00", "0.01")),
        (false, good.clone(), format!("{body}\n")),
        (false, good.replacen("t=", "t=0", 1), body.clone()),
        (false, good[..100].to_owned(), body.clone()),
        (false, "t=,v1=".to_owned(), body.clone()),
    ];
    let expected = json!(cases.each_ref().map(|(good, ..)| good));
    let deliveries = cases.each_ref().map(|(_, header, body)| json!({ "header": header, "body": body }));
    assert_eq!(
        node("waffo-verdicts.mjs", &json!({ "publicKey": WAFFO_PROD.public_key(), "deliveries": deliveries })),
        expected
    );
    assert_eq!(json!(cases.map(|(_, header, body)| paidup.post_to_waffo(&header, &body).status == 200)), expected);
}

#[test]
fn waffos_sdk_sends_the_same_request_with_the_same_signature() {
    let waffo = Waffo::start();
    Paidup::start_with(&waffo.settings()).change("POST", "/sync", json!({}));
    let ours = &waffo.mock.requests()[0];
    let timestamp = ours.header("x-timestamp");
    assert!((now().seconds() - timestamp.parse::<i64>().unwrap()).abs() < 3600, "{timestamp} is not in seconds");
    let input = json!({ "merchantId": MERCHANT_ID, "privateKey": *MERCHANT_KEY, "timestamp": timestamp, "request": ours.json() });
    let headers = ["Content-Type", "X-Merchant-Id", "X-Timestamp", "X-Signature"].map(|name| (name, ours.header(name)));
    let url = format!("https://api.waffo.ai{}", ours.uri);
    assert_eq!(
        node("waffo-request.mjs", &input),
        json!({ "url": url, "method": ours.method.as_str(), "headers": Value::from_iter(headers), "body": ours.body })
    );
}

#[test]
fn standard_webhooks_accepts_what_a_channel_is_sent() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    let channel = paidup.change("POST", "/channels", http(&receiver.url, &["subscription.*"]));
    paidup.accept(&[active("zoë")]);
    let request = &receiver.wait_for(1)[0];
    let headers = Value::from_iter(
        ["webhook-id", "webhook-timestamp", "webhook-signature"].map(|name| (name, request.header(name))),
    );
    let delivery = json!({ "secret": channel["secret"], "headers": headers, "body": request.body });
    assert_eq!(node("standard-webhook.mjs", &delivery)["data"], active("zoë"));
    assert_eq!(node("standard-webhook.mjs", &delivery.with("body", "{}")), Value::Null);
}
