use billing::{Handler, access::Reason};
use paidup_providers::json;
use serde_json::{Value, json};

use crate::fixtures::*;

#[test]
fn the_scope_and_the_family_choose_the_handler() {
    let named = |event_type| subscription(0, "active").envelope("event_type", event_type);
    for event_type in ["subscription.new_thing", "transaction.paid", "adjustment.created", "customer.imported"] {
        assert_eq!(named(event_type).read().handler, Handler::Billing);
        assert_eq!(
            named(event_type).with("custom_data.scope", "app_entitlement").read().handler,
            Handler::AppEntitlement
        );
    }
    for event_type in ["product.created", "subscriptions.created", "subscription", ""] {
        assert_eq!(named(event_type).read().handler, Handler::Ignored);
    }
}

#[test]
fn any_json_is_read_and_nothing_else_is() {
    for body in ["null", "[]", "7", "\"text\"", "{}", "\u{feff}{}"] {
        assert_eq!(providers().read(PADDLE, body.as_bytes()).unwrap().handler, Handler::Ignored);
    }
    for body in ["", "{", "a=b", "{} {}"] {
        assert!(providers().read(PADDLE, body.as_bytes()).is_err(), "{body}");
    }
}

#[test]
fn an_entitys_own_id_is_data_id() {
    let ids = |payload: Payload| {
        let context = payload.read().context;
        [context.subscription_id, context.transaction_id, context.customer_id].map(Option::unwrap_or_default)
    };
    assert_eq!(ids(subscription(0, "active")), ["sub_1", "", "ctm_1"]);
    assert_eq!(ids(payment("txn_1", 0)), ["sub_1", "txn_1", "ctm_1"]);
    assert_eq!(ids(adjustment("refund", "txn_1", 0)), ["", "txn_1", "ctm_1"]);
    assert_eq!(ids(customer(0, "ada@example.com")), ["", "", "ctm_1"]);
}

#[test]
fn custom_data_of_any_shape_costs_nothing() {
    for shape in [json!(null), json!("text"), json!([1]), json!(true), json!({ "org_id": { "a": 1 }, "scope": [] })] {
        let found = only(&[subscription(0, "active").with("custom_data", shape)], 1);
        assert_eq!((found.reason, found.org_id), (Reason::Active, None));
    }
}

#[test]
fn odd_json_costs_nothing() {
    let deep = "[".repeat(50_000) + &"]".repeat(50_000);
    let template = subscription(0, "active").with("custom_data.org_id", "ODD").with("extra", "ODD").body.to_string();
    for odd in [r#""a\u0000b""#, r#""\ud800""#, "1e999", &deep] {
        let event = providers().read(PADDLE, template.replace("\"ODD\"", odd).as_bytes()).unwrap();
        assert!(event.fact.is_some() && event.problem.is_none());
        assert!(!event.context.org_id.unwrap_or_default().contains('\0'));
    }
}

#[test]
fn an_event_that_cannot_be_understood_names_what_it_lacks_and_spoils_nothing() {
    let canceled = || subscription(1, "canceled");
    for (broken, field) in [
        (canceled().envelope("occurred_at", "yesterday"), "occurred_at"),
        (canceled().envelope("event_id", Value::Null), "event_id"),
        (canceled().with("id", Value::Null), "data.id"),
    ] {
        assert!(broken.read().problem.unwrap().contains(field));
        assert_eq!(reason(&[subscription(0, "active"), broken], 2), Reason::Active);
    }
}

#[test]
fn a_repeat_is_known_by_its_event_id_however_long() {
    let key = |id: &str, notification: &str| {
        subscription(0, "active").envelope("event_id", id).envelope("notification_id", notification).read().key
    };
    let long = "e".repeat(10_000);
    assert_eq!(key("evt_1", "ntf_1"), key("evt_1", "ntf_2"));
    assert_eq!(key(&long, "ntf_1"), key(&long, "ntf_2"));
    assert_ne!(key(&long, "ntf_1"), key(&format!("{long}2"), "ntf_1"));
    assert!(key(&long, "ntf_1").len() <= 300);
}

#[test]
fn data_and_items_of_an_odd_shape_cost_nothing_else() {
    let read = |body: &str| providers().read(PADDLE, body.as_bytes());
    let head = r#"{"event_id":"evt_1","event_type":"subscription.updated","occurred_at":"2026-01-01T00:00:00Z""#;
    for data in ["null", "7", "[{}]", r#""text""#] {
        assert_eq!(read(&format!(r#"{head},"data":{data}}}"#)).unwrap().key, "evt_1");
    }
    for earlier in ["null", r#"{"id":"sub_0"}"#] {
        let data = r#"{"id":"sub_1","status":"active","items":[null,{"price_id":"pri_1"}]}"#;
        let fact = read(&format!(r#"{head},"data":{earlier},"data":{data}}}"#)).unwrap().fact.unwrap();
        let billing::fact::About::Subscription(it) = fact.about else { panic!("{fact:?}") };
        assert_eq!((&*it.id, it.items[1].price_id.as_deref()), ("sub_1", Some("pri_1")));
    }
    assert!(read(&format!(r#"{head},"data":{{}}}} and more"#)).is_err());
}

#[test]
fn a_price_of_an_odd_shape_costs_no_other_item() {
    let sound = json!({ "price": { "id": "pri_2", "product_id": "pro_2" }, "quantity": 3 });
    for price in [json!({}), json!(null), json!("pri_0"), json!([{ "id": "pri_0" }])] {
        let items = json!([{ "price": price, "price_id": "pri_1" }, sound]);
        let fact = subscription(0, "active").with("items", items).read().fact.unwrap();
        let billing::fact::About::Subscription(it) = fact.about else { panic!("{fact:?}") };
        let read: Vec<_> =
            it.items.iter().map(|it| (it.price_id.as_deref(), it.product_id.as_deref(), it.quantity)).collect();
        assert_eq!(read, [(Some("pri_1"), None, 1), (Some("pri_2"), Some("pro_2"), 3)], "{price}");
    }
}

#[test]
fn a_payload_is_indented_with_its_tokens_untouched() {
    assert_eq!(
        json::pretty(r#"{"a":[1.50,{}],"b":"x, \"{y}"}"#),
        "{\n  \"a\": [\n    1.50,\n    {}\n  ],\n  \"b\": \"x, \\\"{y}\"\n}"
    );
}

#[test]
fn a_control_character_in_a_key_is_json_only_when_escaped() {
    let read = |body: &str| providers().read(PADDLE, body.as_bytes()).map(|event| event.context.event_id);
    assert!(read("{\"event_id\":\"evt_1\",\"a\0\":1}").is_err());
    assert!(read("{\"event_id\":\"evt_1\",\"data\":{\"a\n\":1}}").is_err());
    let escaped = r#"{"a\u0000":1,"\ud800":2,"event\u005fid":"evt_1"}"#;
    assert_eq!(read(escaped).unwrap().as_deref(), Some("evt_1"));
}
