use billing::access::Reason::*;
use serde_json::Value;

use crate::fixtures::*;

#[test]
fn a_completed_one_time_transaction_grants_for_good() {
    let found = only(&[purchase("txn_1", 0)], 9000);
    assert_eq!((found.reason, found.active, found.until), (Purchased, true, None));
    assert_eq!((found.transaction_id.as_deref(), found.subscription_id), (Some("txn_1"), None));
}

#[test]
fn a_free_purchase_grants_too() {
    assert_eq!(reason(&[purchase("txn_1", 0).totalling(0)], 1), Purchased);
}

#[test]
fn paid_alone_grants_nothing() {
    assert_eq!(installation().all(&[purchase("txn_1", 0).with("status", "paid")], 1), []);
}

#[test]
fn a_recurring_item_is_no_purchase_even_before_its_subscription_is_named() {
    assert_eq!(installation().all(&[payment("txn_1", 0).with("subscription_id", Value::Null)], 1), []);
}

#[test]
fn a_set_up_fee_is_a_purchase_only_of_an_app_that_lists_it() {
    let events = [payment("txn_1", 0).buying(&[recurring("teams"), one_time("setup")]), subscription(1, "canceled")];
    assert_eq!(reason(&events, 2), Canceled);

    for listed in ["pri_setup", "pro_setup"] {
        let all = installation().selling("onboarding", &[listed]).all(&events, 2);
        let found: Vec<_> = all.iter().map(|it| (it.app_key.as_deref().unwrap(), it.reason)).collect();
        assert_eq!(found, [("onboarding", Purchased), ("teams", Canceled)]);
    }
}

#[test]
fn each_purchase_stands_alone() {
    let all = installation().all(&[purchase("txn_1", 0), purchase("txn_2", 1), adjustment("refund", "txn_2", 2)], 3);
    let found: Vec<_> = all.iter().map(|it| (it.holding_id(), it.reason)).collect();
    assert_eq!(found, [("txn_1", Purchased), ("txn_2", Refunded)]);
}
