use billing::access::Reason::{
    *, {self},
};
use serde_json::Value;

use crate::fixtures::*;

/// What is left of a subscription paid on day 0 by `txn_1`.
#[track_caller]
fn subscription_after(later: &[Payload]) -> Reason {
    reason(&[&[subscription(0, "active"), payment("txn_1", 0)], later].concat(), 100)
}

#[track_caller]
fn purchase_after(later: &[Payload]) -> Reason {
    reason(&[&[purchase("txn_1", 0)], later].concat(), 100)
}

#[track_caller]
fn assert_both_become(later: &[Payload], ended: Option<Reason>) {
    assert_eq!(subscription_after(later), ended.unwrap_or(Active));
    assert_eq!(purchase_after(later), ended.unwrap_or(Purchased));
}

fn refund(on: i64) -> Payload {
    adjustment("refund", "txn_1", on)
}

#[test]
fn a_full_refund_ends_access_and_is_the_deciding_event() {
    assert_both_become(&[refund(1).with("totals.total", "1")], Some(Refunded));
    let found = only(&[purchase("txn_1", 0), refund(1)], 2);
    assert_eq!((found.active, found.event_id), (false, refund(1).id()));
}

#[test]
fn only_an_adjustment_whose_newest_event_is_approved_counts() {
    let then = |status, on| refund(on).with("id", "adj_1").with("status", status);
    for status in ["pending_approval", "rejected", "reversed"] {
        assert_both_become(&[then(status, 1)], None);
        assert_both_become(&[then("approved", 1), then(status, 2)], None);
    }
    assert_both_become(&[then("pending_approval", 1), then("approved", 2)], Some(Refunded));
}

#[test]
fn partial_refunds_count_once_they_add_up_to_the_total() {
    assert_both_become(&[refund(1).partial(400), refund(2).partial(599)], None);
    assert_both_become(&[refund(1).partial(400), refund(2).partial(600)], Some(Refunded));
    assert_both_become(&[refund(1).with("type", Value::Null)], Some(Refunded));
}

#[test]
fn two_events_of_one_partial_refund_are_not_added_up() {
    assert_both_become(&[1, 2].map(|on| refund(on).with("id", "adj_1").partial(500)), None);
}

#[test]
fn credits_and_refunds_of_unknown_payments_change_nothing() {
    assert_both_become(&[adjustment("credit", "txn_1", 1)], None);
    assert_both_become(&[adjustment("refund", "txn_unknown", 1).with("subscription_id", "sub_1")], None);
}

#[test]
fn refunding_an_older_payment_changes_nothing() {
    assert_eq!(subscription_after(&[payment("txn_2", 30), refund(31)]), Active);
}

#[test]
fn a_newer_period_payment_restores_access_and_a_free_checkout_does_not() {
    assert_eq!(subscription_after(&[refund(1), payment("txn_2", 30)]), Active);
    assert_eq!(subscription_after(&[refund(1), payment("txn_2", 30).totalling(0)]), Active);
    assert_eq!(subscription_after(&[refund(1), payment("txn_2", 30).totalling(0).with("origin", "api")]), Refunded);
    assert_eq!(subscription_after(&[refund(1), subscription(30, "active")]), Refunded);
}

#[test]
fn a_newer_paid_change_of_plan_restores_access_until_it_is_refunded_too() {
    let upgrade = |on| payment("txn_2", on).changing_plan_until(30);
    assert_eq!(subscription_after(&[refund(1), upgrade(2)]), Active);
    assert_eq!(subscription_after(&[refund(1), upgrade(-1)]), Refunded);
    assert_eq!(subscription_after(&[refund(1), upgrade(2).totalling(0)]), Refunded);
    assert_eq!(subscription_after(&[refund(1), upgrade(2), adjustment("refund", "txn_2", 3)]), Refunded);
    assert_eq!(subscription_after(&[upgrade(2), adjustment("refund", "txn_2", 3)]), Active);
}

#[test]
fn only_access_that_would_be_active_is_ended() {
    assert_eq!(subscription_after(&[refund(1), subscription(2, "canceled")]), Canceled);
    assert_eq!(subscription_after(&[adjustment("chargeback", "txn_1", 1), subscription(2, "paused")]), Paused);
    assert_eq!(subscription_after(&[refund(1), subscription(99, "past_due")]), Refunded);
}

#[test]
fn refunds_can_be_set_to_change_nothing_but_chargebacks_cannot() {
    let mut lenient = installation();
    lenient.policy.refund_revokes = false;
    assert_eq!(lenient.only(&[purchase("txn_1", 0), refund(1)], 2).reason, Purchased);
    assert_eq!(lenient.only(&[purchase("txn_1", 0), adjustment("chargeback", "txn_1", 1)], 2).reason, Chargeback);
}

#[test]
fn a_dispute_stands_until_a_reversal_of_its_kind_names_its_transaction() {
    for (kind, other) in [("chargeback", "chargeback_warning"), ("chargeback_warning", "chargeback")] {
        let dispute = || adjustment(kind, "txn_1", 1);
        let reversal = |kind, id| adjustment(&format!("{kind}_reverse"), id, 2).with("subscription_id", "sub_1");
        assert_both_become(&[dispute()], Some(Chargeback));
        assert_both_become(&[dispute(), reversal(kind, "txn_1")], None);
        assert_both_become(&[dispute(), reversal(other, "txn_1")], Some(Chargeback));
        assert_both_become(&[dispute(), reversal(kind, "txn_2")], Some(Chargeback));
    }
}

#[test]
fn a_chargeback_yields_only_to_a_period_payment_after_it() {
    assert_eq!(subscription_after(&[adjustment("chargeback", "txn_1", 1), payment("txn_2", 30)]), Active);
    assert_eq!(subscription_after(&[payment("txn_2", 30), adjustment("chargeback", "txn_1", 31)]), Chargeback);
}

#[test]
fn a_chargeback_ends_the_subscription_it_names_though_its_payment_is_unknown() {
    let chargeback = adjustment("chargeback", "txn_unknown", 1).with("subscription_id", "sub_1");
    assert_eq!(reason(&[subscription(0, "active"), chargeback], 2), Chargeback);
}

#[test]
fn a_reversal_undoes_one_chargeback_that_came_before_it() {
    let (dispute, reversal) =
        (|on| adjustment("chargeback", "txn_1", on), |on| adjustment("chargeback_reverse", "txn_1", on));
    let marked = |made, on| dispute(on).with("id", format!("adj_chargeback_{made}")).with("status", "reversed");
    assert_both_become(&[dispute(1), reversal(2), dispute(3)], Some(Chargeback));
    assert_both_become(&[dispute(1), dispute(2), reversal(3)], Some(Chargeback));
    assert_both_become(&[dispute(1), reversal(2), dispute(3), reversal(4)], None);
    assert_both_become(&[dispute(1), marked(1, 3), dispute(2), reversal(3)], Some(Chargeback));
    assert_both_become(&[dispute(1), reversal(2), dispute(3), marked(3, 4)], None);
    assert_both_become(&[reversal(2), dispute(9).with("created_at", day(1).exact())], None);
}
