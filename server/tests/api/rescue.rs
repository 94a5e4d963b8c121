//! Saying why a delivery failed, and putting it right.

use crate::harness::*;

fn retry(paidup: &Paidup, row: &Value) -> Value {
    paidup.change("POST", &format!("/paddle-webhooks/{}/retry", row["id"].text()), json!({}))
}

#[test]
fn the_operator_learns_why_a_signature_failed_and_the_sender_does_not() {
    let mut paidup = Paidup::start();
    let (body, ts) = (active("ada").to_string(), now().seconds());
    let with_a_dot = format!("ts={ts};h1={}", hex::encode(hmac_sha256(SECRET.as_bytes(), &format!("{ts}.{body}"))));
    let vague = paidup.deliver_signed_by("another", &active("ada")).refusal(400);
    let check = |paidup: &Paidup, diagnosis: &str, header: &str, body: &str| {
        let refusal = paidup.post_with_signature(header, body).refusal(400);
        assert!(header.is_empty() || refusal == vague, "{refusal:?}");
        let detail = paidup.detail(&paidup.newest());
        assert_eq!(detail["diagnosis"], diagnosis);
        assert!(detail["remedy"].is_string());
    };
    check(&paidup, "missing_header", "", &body);
    check(&paidup, "paddle_classic", "", "alert_name=payment_succeeded&p_signature=x");
    check(&paidup, "malformed_header", "h1=00", &body);
    check(&paidup, "stale_timestamp", &signature(SECRET, &body, -400), &body);
    check(&paidup, "future_timestamp", &signature(SECRET, &body, 400), &body);
    check(&paidup, "wrong_delimiter", &with_a_dot, &body);
    check(&paidup, "body_altered", &signature(SECRET, &body, 0), &format!("{:#}", active("ada")));
    check(&paidup, "wrong_secret", &signature("another", &body, 0), &body);
    for (diagnosis, configured) in [("no_secret", ""), ("secret_is_api_key", "pdl_sdbx_apikey_pasted_by_mistake")] {
        paidup.restart_with(&[("PADDLE_WEBHOOK_SECRET", configured)]);
        check(&paidup, diagnosis, &signature(SECRET, &body, 0), &body);
    }
}

#[test]
fn a_rescue_judges_the_time_by_the_arrival_and_the_old_row_points_to_the_new() {
    let mut paidup = Paidup::start_with(&[("PADDLE_WEBHOOK_SECRET", "mistyped")]);
    let (body, signed_at) = (active("ada").to_string(), now().seconds() - 100);
    paidup.post_with_signature(&signature(SECRET, &body, -100), &body);
    let rejected = paidup.newest();
    assert_eq!(retry(&paidup, &rejected)["outcome"], "failed");

    let tolerance = billing::Time::parse(rejected["received_at"].text()).unwrap().seconds() - signed_at;
    paidup.restart_with(&[("PADDLE_WEBHOOK_SECRET", SECRET), ("PADDLE_SIGNATURE_TOLERANCE", &tolerance.to_string())]);
    wait_until("the signature to be too old", || now().seconds() > signed_at + tolerance + 1);
    assert_eq!(retry(&paidup, &rejected)["outcome"], "processed");

    let rescued = paidup.newest();
    assert_has(&paidup.detail(&rescued), json!({ "signature_status": "valid", "payload": active("ada") }));
    assert_has(&paidup.detail(&rejected), json!({ "signature_status": "invalid", "rescued_as": rescued["id"] }));
    assert_eq!(paidup.reasons("ada"), ["active"]);
    assert_eq!((retry(&paidup, &rejected)["outcome"].text(), paidup.total("")), ("duplicate", 2));
}

#[test]
fn a_bulk_retry_rescues_what_is_genuine_and_matches() {
    let mut paidup = Paidup::start_with(&[("PADDLE_WEBHOOK_SECRET", "mistyped")]);
    for event in [active("ada"), active("ada"), active("bob"), purchase("unmatched", -1)] {
        paidup.deliver(&event).refusal(400);
    }
    paidup.deliver_signed_by("a guess", &active("forged"));
    let stale = active("stale").to_string();
    paidup.post_with_signature(&signature(SECRET, &stale, -900), &stale);

    paidup.restart_with(&[("PADDLE_WEBHOOK_SECRET", SECRET)]);
    let totals = paidup.change("POST", "/paddle-webhooks/retry?eventType=subscription.updated&limit=1", json!({}));
    assert_eq!(totals, json!({ "processed": 2, "duplicate": 1, "failed": 2 }));
    let reasons = ["ada", "bob", "unmatched", "forged", "stale"].map(|buyer| paidup.reasons(buyer).concat());
    assert_eq!(reasons, ["active", "active", "", "", ""]);
    assert_mentions(paidup.read("/audit")["entries"][0]["action"].text(), &["retry"]);
}

#[test]
fn no_retry_makes_an_unsigned_body_count() {
    let paidup = Paidup::start();
    for header in ["", "nonsense"] {
        paidup.post_with_signature(header, &active("eve").to_string());
        assert_eq!(retry(&paidup, &paidup.newest())["outcome"], "failed");
    }
    assert_eq!(paidup.database().count("paddle_webhook_events"), 0);
}

#[test]
fn a_failed_event_is_processed_once_its_cause_is_gone() {
    let paidup = Paidup::start();
    paidup.accept(&[orphan("ada")]);
    let row = paidup.newest();
    assert_eq!(retry(&paidup, &row)["outcome"], "failed");

    paidup.change("PUT", "/links/sub_ada", json!({ "org_id": "org_ada", "app_key": "teams" }));
    assert_ne!(retry(&paidup, &row)["outcome"], "failed");
    assert_has(&paidup.detail(&row), json!({ "error": row["error"], "processing_error": null }));
    assert_eq!(paidup.reasons("ada"), ["active"]);
}
