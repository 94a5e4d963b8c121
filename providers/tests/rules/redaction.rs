use billing::access::Entitlement;
use serde_json::json;

use crate::fixtures::*;

fn redact(body: &[u8]) -> Vec<u8> {
    providers().redact(PADDLE, body).unwrap()
}

fn redacted(payload: &Payload) -> Payload {
    let body = serde_json::from_slice(&providers().redact(payload.provider, &payload.bytes()).unwrap()).unwrap();
    Payload { body, ..payload.clone() }
}

fn personal_history() -> Vec<Payload> {
    let card = json!([{ "method_details": { "card": { "cardholder_name": "Ada Lovelace" } } }]);
    vec![
        customer(0, "lovelace@example.com").with("name", "Ada Lovelace"),
        subscription(0, "active").with("custom_data.note", "Call Mrs Lovelace").scheduling("cancel", 20),
        payment("txn_1", 0).with("payments", card).with("address.first_line", "1 Lovelace Lane"),
        purchase("txn_2", 1).with("billing_details.additional_information", "For Lovelace"),
        adjustment("refund", "txn_2", 2),
        waffo("order.completed", 0).with("buyerEmail", "lovelace@example.com").with("billingDetail.state", "Lovelace"),
    ]
}

#[test]
fn no_email_name_or_address_is_left() {
    for payload in personal_history() {
        let left = redacted(&payload).body.to_string();
        assert!(!left.to_lowercase().contains("lovelace"), "{left}");
    }
}

#[test]
fn access_and_deduplication_stay_the_same() {
    let before = personal_history();
    let after: Vec<_> = before.iter().map(redacted).collect();
    let without_email = installation().all(&before, 3).into_iter().map(|it| Entitlement { email: None, ..it });
    assert_eq!(installation().all(&after, 3), without_email.collect::<Vec<_>>());
    for (before, after) in before.iter().zip(&after) {
        assert_eq!(before.read().key, after.read().key);
        assert_eq!(redacted(after).body, after.body);
    }
}

#[test]
fn a_repeated_key_is_read_the_same_way_afterwards() {
    let body = br#"{"data":{"custom_data":{"org_id":"org_old","org_id":{"name":"Lovelace"},"user_id":"user_1"}}}"#;
    let left = redact(body);
    let owner = |body| providers().read(PADDLE, body).unwrap().context.org_id;
    assert_eq!(owner(body).as_deref(), Some("user_1"));
    assert_eq!(owner(&left).as_deref(), Some("user_1"));
    assert!(!String::from_utf8_lossy(&left).contains("Lovelace"));
}

#[test]
fn what_cannot_be_read_is_not_kept() {
    assert_eq!(redact(b"email=lovelace@example.com"), b"null");
    let buried = format!("{}\"Lovelace\"{}", "[".repeat(5000), "]".repeat(5000));
    assert!(!String::from_utf8(redact(buried.as_bytes())).unwrap().contains("Lovelace"));
}
