//! What the plans of an account's entitlements add up to.

use billing::access::Clock;
use serde_json::{Value, json};

use crate::fixtures::*;

fn teams(shop: &Installation, payloads: &[Payload]) -> Value {
    json!(shop.access(payloads, Clock::Now(day(5))).apps["teams"])
}

fn subscribed(id: &str, items: &[Value]) -> Payload {
    subscription(0, "active").with("id", id).envelope("event_id", format!("evt_{id}")).buying(items)
}

#[test]
fn a_stranger_has_the_free_plan_and_is_not_active() {
    let free =
        json!({ "active": false, "plan": "free", "features": ["export"], "limits": { "gigabytes": 1, "projects": 3 } });
    assert_eq!(teams(&pricing_page(), &[]), free);
    assert_eq!(teams(&pricing_page(), &[subscription(0, "canceled")]), free);
    assert_eq!(teams(&installation().planning("pro", json!({})), &[])["plan"], Value::Null);
    assert!(installation().selling("teams", &["pri_teams"]).access(&[], Clock::Now(day(0))).apps.is_empty());
}

#[test]
fn features_unite_the_most_generous_limit_counts_and_add_ons_add() {
    let history = [
        subscribed("sub_1", &[recurring("pro"), units(recurring("storage"), 2)]),
        subscribed("sub_2", &[units(recurring("teams"), 3)]),
        subscribed("sub_3", &[units(recurring("teams"), 4)]),
    ];
    let limits = json!({ "gigabytes": 210, "projects": "unlimited", "seats": 8 });
    let expected = json!({ "active": true, "plan": "teams", "features": ["api", "export", "sso"], "limits": limits });
    assert_eq!(teams(&pricing_page(), &history), expected);
}

#[test]
fn an_add_on_alone_makes_nothing_active() {
    let access = pricing_page().access(&[subscribed("sub_1", &[recurring("storage")])], Clock::Now(day(5)));
    assert!(access.entitlements[0].active && !access.active && !access.apps["teams"].active);
    assert_eq!(json!(access.apps["teams"].limits)["gigabytes"], 501);
    assert!(!access.narrowed(Some("teams")).active);
}

#[test]
fn a_price_beats_a_product_and_a_tie_goes_by_key() {
    let shop = installation()
        .planning("a", json!({ "price_ids": [], "product_ids": ["pro_b", "pro_c"] }))
        .planning("b", json!({}));
    assert_eq!(teams(&shop, &[subscribed("sub_1", &[recurring("b")])])["plan"], "b");
    assert_eq!(teams(&shop, &[subscribed("sub_1", &[recurring("b"), recurring("c")])])["plan"], "a");
}

#[test]
fn a_charge_under_a_subscribed_product_buys_only_an_add_on() {
    let charge = |name| purchase("txn_9", 1).with("subscription_id", "sub_1").buying(&[one_time(name)]);
    let by_product =
        |name: &str, kind| json!({ "kind": kind, "price_ids": [], "product_ids": [format!("pro_{name}")] });
    let shop =
        installation().planning("pro", by_product("pro", "paid")).planning("storage", by_product("storage", "add_on"));
    let plans = |name| -> Vec<_> {
        let all = shop.all(&[subscribed("sub_1", &[recurring("pro")]), charge(name)], 5);
        all.into_iter().filter(|it| it.transaction_id.is_some()).flat_map(|it| it.plans).collect()
    };
    assert_eq!((plans("pro"), plans("storage")), (vec![], vec!["storage".to_owned()]));
}

#[test]
fn refunding_one_plans_line_of_a_purchase_leaves_the_other() {
    let bought = purchase("txn_1", 0).billing(&[(one_time("pro"), 700), (one_time("storage"), 300)]);
    let access = teams(&pricing_page(), &[bought, adjustment("refund", "txn_1", 1).of_line("storage", None)]);
    assert_eq!((&access["plan"], &access["limits"]["gigabytes"]), (&json!("pro"), &json!(10)));
}
