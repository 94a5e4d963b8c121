//! What prices are called, for people to choose by.

use billing::{ProviderId, price::Price};
use serde_json::{Value, json};

use crate::fixtures::{PADDLE, WAFFO, providers};

fn price(name: Option<&str>, cycle: Value) -> Value {
    let unit_price = json!({ "amount": "2900", "currency_code": "USD" });
    json!({ "id": "pri_1", "product_id": "pro_1", "name": name, "unit_price": unit_price, "billing_cycle": cycle })
}

fn bought(provider: ProviderId, body: &str) -> Vec<Price> {
    providers().get(provider).unwrap().webhooks.prices(body)
}

fn cost(price: Value) -> Option<String> {
    bought(PADDLE, &json!({ "data": { "items": [{ "price": price }] } }).to_string())[0].cost()
}

fn titles(data: Value) -> Vec<Option<String>> {
    bought(PADDLE, &json!({ "data": data }).to_string()).iter().map(Price::title).collect()
}

#[test]
fn a_cost_says_how_often_it_is_paid() {
    let every = |frequency: u16, interval| json!({ "frequency": frequency, "interval": interval });
    for (cycle, how_often) in [
        (every(1, "month"), "a month"),
        (every(3, "month"), "every 3 months"),
        (every(1, "year"), "a year"),
        (every(2, "week"), "every 2 weeks"),
        (every(10, "day"), "every 10 days"),
        (Value::Null, "once"),
    ] {
        let cost = cost(price(None, cycle));
        assert_eq!(cost, Some(format!("29.00 USD {how_often}")));
    }
}

#[test]
fn the_product_is_named_by_a_subscriptions_item_or_a_transactions_line() {
    let (product, title) = (json!({ "name": "Teams" }), |text: &str| vec![Some(text.to_owned())]);
    let item = |name| json!({ "price": price(name, Value::Null), "product": product });
    assert_eq!(titles(json!({ "items": [item(Some("Yearly"))] })), title("Teams (Yearly)"));
    assert_eq!(titles(json!({ "items": [item(Some("Teams yearly"))] })), title("Teams yearly"));
    let lines = json!({ "line_items": [{ "price_id": "pri_other", "product": { "name": "Hats" } }, { "price_id": "pri_1", "product": product }] });
    assert_eq!(titles(json!({ "items": [{ "price": price(None, Value::Null) }], "details": lines })), title("Teams"));
}

#[test]
fn what_an_event_leaves_out_stays_unknown() {
    assert_eq!(titles(json!({ "items": [{ "price": { "id": "pri_1" } }, { "price": 7 }, null] })), [None]);
    assert!(bought(PADDLE, "not JSON").is_empty());
    assert_eq!(cost(json!({ "id": "pri_1" })), None);
}

#[test]
fn waffos_product_goes_by_its_name() {
    let product = bought(WAFFO, r#"{"data": {"productName": "Pro Plan", "amount": "5.00"}}"#).remove(0);
    assert_eq!(
        (product.product_id.as_deref(), product.title().as_deref(), product.cost()),
        (Some("Pro Plan"), Some("Pro Plan"), None)
    );
}
