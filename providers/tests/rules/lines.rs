//! Refunds of single lines, and one-time charges beside a subscription.

use billing::access::Reason::{
    *, {self},
};

use crate::fixtures::*;

fn refund(name: &str, on: i64, part: Option<i64>) -> Payload {
    adjustment("refund", "txn_1", on).of_line(name, part)
}

fn by_app(installation: &Installation, events: &[Payload]) -> Vec<(String, Reason)> {
    let mut found: Vec<_> =
        installation.all(events, 50).into_iter().map(|it| (it.app_key.unwrap(), it.reason)).collect();
    found.sort();
    found
}

#[test]
fn a_subscription_ends_with_its_recurring_lines_and_not_with_its_fee() {
    let paid =
        payment("txn_1", 0).billing(&[(recurring("teams"), 900), (recurring("extra"), 0), (one_time("setup"), 100)]);
    let after = |refunds: &[Payload]| reason(&[&[subscription(0, "active"), paid.clone()], refunds].concat(), 9);
    assert_eq!(after(&[refund("setup", 1, None)]), Active);
    assert_eq!(after(&[refund("teams", 1, None)]), Refunded);
    assert_eq!(after(&[refund("teams", 1, Some(400)), refund("teams", 2, Some(499))]), Active);
    assert_eq!(after(&[refund("teams", 1, Some(400)), refund("teams", 2, Some(500))]), Refunded);
    assert_eq!(after(&[refund("teams", 1, None).with("status", "pending_approval")]), Active);
}

#[test]
fn each_app_of_a_bundle_ends_with_its_own_lines() {
    let shop = installation().selling("notes", &["pri_notes"]).selling("teams", &["pri_teams", "pro_seats"]);
    let bought =
        purchase("txn_1", 0).billing(&[(one_time("notes"), 300), (one_time("teams"), 500), (one_time("seats"), 200)]);
    let after = |names: &[&str]| {
        let refunds = names.iter().zip(1..).map(|(name, on)| refund(name, on, None));
        by_app(&shop, &refunds.chain([bought.clone()]).collect::<Vec<_>>())
            .into_iter()
            .map(|it| it.1)
            .collect::<Vec<_>>()
    };
    assert_eq!(after(&["notes"]), [Refunded, Purchased]);
    assert_eq!(after(&["teams"]), [Purchased, Purchased]);
    assert_eq!(after(&["teams", "seats"]), [Purchased, Refunded]);
}

#[test]
fn an_app_whose_only_line_was_free_is_not_ended_by_the_refund_of_another() {
    let shop = installation().selling("teams", &["pri_teams"]);
    let bought = purchase("txn_1", 0).billing(&[(one_time("teams"), 0), (one_time("book"), 500), (one_time("pen"), 5)]);
    assert_eq!(shop.only(&[bought, refund("book", 1, None)], 2).reason, Purchased);
}

#[test]
fn a_charge_under_the_subscriptions_product_buys_nothing_unless_its_price_is_listed() {
    let mut overage = one_time("overage");
    overage["price"]["product_id"] = "pro_teams".into();
    let charge = payment("txn_2", 9).with("origin", "subscription_charge").buying(&[overage]);
    // It counts that the subscription gave the app once, though it has moved on since.
    let events = [subscription(0, "active"), charge, subscription(20, "canceled").buying(&[recurring("notes")])];
    let shop = |ids| installation().selling("teams", ids).selling("notes", &["pri_notes"]);
    assert_eq!(by_app(&shop(&["pro_teams"]), &events), [("notes".into(), Canceled)]);
    assert_eq!(by_app(&shop(&["pro_teams", "pri_overage"]), &events)[1], ("teams".into(), Purchased));
}
