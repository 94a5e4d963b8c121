//! What becomes of each kind of delivery.

use std::net::Shutdown;

use crate::harness::*;

#[track_caller]
fn assert_outcome(paidup: &Paidup, reply: &Reply, signature_status: &str, handler: &str, status: u16) {
    assert_eq!(reply.status, status, "{}", reply.body);
    let row = paidup.newest();
    assert_has(&row, json!({ "signature_status": signature_status, "handler": handler, "http_status": status }));
    assert_eq!(row["error"].is_string(), status != 200, "{row}");
}

#[test]
fn each_kind_of_delivery_has_its_outcome_and_one_row() {
    let paidup = Paidup::start();
    let body = active("ada").to_string();
    let signed = |body: &str| paidup.post_with_signature(&signature(SECRET, body, 0), body);

    assert_outcome(&paidup, &paidup.stranger().send("POST", PADDLE_ROUTE, &*body), "missing", "none", 400);
    assert_outcome(&paidup, &paidup.post_with_signature("", &body), "missing", "none", 400);
    assert_outcome(&paidup, &paidup.deliver_signed_by("another", &active("ada")), "invalid", "none", 400);
    assert_outcome(&paidup, &signed("not JSON"), "valid", "none", 400);
    assert_outcome(&paidup, &signed(&body), "valid", "app_entitlement", 200);
    let plain = active("bob").with("data.custom_data", Value::Null);
    assert_outcome(&paidup, &paidup.deliver(&plain), "valid", "billing", 200);
    assert_outcome(&paidup, &paidup.deliver(&product("a")), "valid", "ignored", 200);
    assert_outcome(&paidup, &signed("[1]"), "valid", "ignored", 200);

    assert_eq!((paidup.total(""), paidup.database().count("paddle_webhook_events")), (8, 2));
}

#[test]
fn a_body_may_have_one_mebibyte_and_no_more() {
    let paidup = Paidup::start();
    let body = active("ada").to_string();
    let full = body.clone() + &" ".repeat((1 << 20) - body.len());
    assert_outcome(
        &paidup,
        &paidup.post_with_signature(&signature(SECRET, &full, 0), &full),
        "valid",
        "app_entitlement",
        200,
    );

    assert_mentions(&read_to_close(paidup.begin_delivery(&(full + " "), 0)), &["HTTP/1.1 413"]);
    assert_has(&paidup.newest(), json!({ "signature_status": "invalid", "handler": "none", "http_status": 413 }));
}

#[test]
fn a_body_that_is_cut_off_is_invalid() {
    let paidup = Paidup::start();
    let socket = paidup.begin_delivery(&active("ada").to_string(), 40);
    socket.shutdown(Shutdown::Write).unwrap();
    wait_until("its row", || paidup.total("") == 1);
    assert_has(&paidup.newest(), json!({ "signature_status": "invalid", "handler": "none", "http_status": 400 }));
}

#[test]
fn a_row_has_the_events_ids_and_its_detail_the_payload() {
    let paidup = Paidup::start();
    let event = payment("ada", -1);
    paidup.accept(&[payment("ada", -1)]);
    let row = paidup.newest();
    let expected = json!({
        "route": PADDLE_ROUTE, "provider": "paddle", "event_id": event["event_id"], "event_type": "transaction.completed",
        "notification_id": event["notification_id"], "scope": "app_entitlement", "error": null, "processing_error": null,
        "org_id": "org_ada", "source_tenant_id": "tenant_teams", "app_key": "teams", "customer_id": "ctm_ada",
        "subscription_id": "sub_ada", "transaction_id": "txn_ada", "duplicate": false, "diagnosis": null, "test": false,
    });
    assert_has(&row, expected);
    assert_eq!(row["id"].text().split('-').map(str::len).collect::<Vec<_>>(), [8, 4, 4, 4, 12]);
    assert_eq!(billing::Time::parse(row["received_at"].text()).unwrap().to_string(), row["received_at"]);
    assert_has(&paidup.detail(&row), json!({ "payload": event, "sender_address": "127.0.0.1" }));

    paidup.accept(&[product("a")]);
    assert_has(&paidup.detail(&paidup.newest()), json!({ "payload": null }));
}

#[test]
fn a_repeat_gets_its_own_row_and_changes_nothing() {
    let paidup = Paidup::start();
    paidup.accept(&[active("ada"), active("ada").with("data.status", "canceled")]);
    assert_has(&paidup.deliveries("")["logs"], json!([{ "duplicate": true }, { "duplicate": false }]));
    assert_eq!(paidup.reasons("ada"), ["active"]);

    paidup.accept_in_parallel(&vec![active("bob"); 32]);
    let rows = paidup.deliveries("q=org_bob");
    assert_eq!(rows["logs"].list().iter().filter(|row| row["duplicate"] == false).count(), 1);
    assert_eq!(rows["summary"]["totalLogs"], 32);
}

#[test]
fn a_business_failure_is_kept_and_answered_200() {
    let paidup = Paidup::start();
    let no_app = active("bob").with("data.custom_data", json!({ "scope": "app_entitlement", "org_id": "org_bob" }));
    let undated = subscription("cy", -1, "canceled").with("occurred_at", "yesterday");
    paidup.accept(&[active("cy")]);
    for event in [orphan("ada"), no_app, undated, subscription("cy", -2, "hibernating")] {
        assert_eq!(paidup.deliver(&event).status, 200);
        let row = paidup.newest();
        assert!(row["error"].is_string() && row["processing_error"].is_string(), "{row}");
    }
    assert_eq!(paidup.reasons("cy"), ["active"]);
}

#[test]
fn a_rejected_row_holds_only_claims() {
    let paidup = Paidup::start();
    paidup.accept(&[orphan("ada")]);
    paidup.deliver_signed_by("another", &orphan("ada").with("data.id", "é".repeat(500)));
    let claims = json!({ "event_id": orphan("ada")["event_id"], "subscription_id": "é".repeat(200) });
    assert_has(
        &paidup.detail(&paidup.newest()),
        claims.with("payload", Value::Null).with("processing_error", Value::Null),
    );

    paidup.post_with_signature("", &active("bob").to_string());
    assert_has(&paidup.newest(), json!({ "event_id": null, "event_type": null, "org_id": null }));
    assert_eq!(paidup.database().count("paddle_webhook_events"), 1);
}

#[test]
fn odd_json_never_costs_an_event() {
    let paidup = Paidup::start();
    let (deep, long) = ("[".repeat(20_000) + &"]".repeat(20_000), json!(hex::encode(noise(6000))).to_string());
    for (index, odd) in [r#""a\u0000b""#, r#""\ud800""#, "1e999", "[{}]", "null", &deep, &long].into_iter().enumerate()
    {
        let event = active(&format!("n{index}")).with("data.custom_data.org_id", "ODD").with("data.customer_id", "ODD");
        let body = event.with("notification_id", "ODD").to_string().replace("\"ODD\"", odd);
        assert_eq!(paidup.post_with_signature(&signature(SECRET, &body, 0), &body).status, 200, "case {index}");
        assert_eq!(paidup.access(&format!("subscription_id=sub_n{index}"))["active"], true, "case {index}");
        let detail = paidup.admin("GET", &format!("/paddle-webhooks/{}", paidup.newest()["id"].text()), Value::Null);
        assert_eq!((detail.status, paidup.total("")), (200, index as u64 + 1), "case {index}");
    }
}

/// Bytes that don't compress, as a database's index might otherwise manage to hold them.
fn noise(length: usize) -> Vec<u8> {
    (0..length / 32).flat_map(|index| hmac_sha256(b"noise", &index.to_string())).collect()
}

#[test]
fn any_secret_any_content_type_and_a_trailing_slash_will_do() {
    let paidup = Paidup::start_with(&[("PADDLE_WEBHOOK_SECRET", "old, new")]);
    for secret in ["old", "new"] {
        let body = active(secret).to_string();
        let sender = paidup.stranger().with_header("Paddle-Signature", &signature(secret, &body, 0));
        let reply = sender.with_header("Content-Type", "text/csv").send("POST", &format!("{PADDLE_ROUTE}/"), body);
        assert_eq!(reply.status, 200);
    }
}

#[test]
fn a_broken_log_costs_no_event_and_a_broken_ledger_is_never_a_200() {
    let paidup = Paidup::start();
    let mut database = paidup.database();
    let repair = database.break_table("paddle_webhook_ingress_logs");
    paidup.accept(&[active("ada")]);
    assert_eq!(paidup.reasons("ada"), ["active"]);
    wait_until("a line in the process log", || paidup.process().stderr().contains("broken"));
    database.execute(&repair);

    let repair = database.break_table("paddle_webhook_events");
    let refused = paidup.deliver(&subscription("ada", -1, "canceled"));
    assert_omits(&refused.refusal(503).1, &["broken"]);
    assert_ne!(refused.header("retry-after"), "");
    database.execute(&repair);

    paidup.accept(&[subscription("ada", -1, "canceled")]);
    assert_eq!((paidup.reasons("ada"), paidup.total("")), (vec!["canceled".to_owned()], 1));
}
