//! Which transactions pay for a period, and when.

use billing::access::{
    Clock, Lookup,
    Reason::{self, *},
};

use crate::fixtures::*;

#[track_caller]
fn after(later: &[Payload]) -> Reason {
    reason(&[&[subscription(0, "active"), payment("txn_1", 0).with("origin", "web")], later].concat(), 60)
}

fn refund(id: &str, on: i64) -> Payload {
    adjustment("refund", id, on)
}

fn written_off(transaction: Payload) -> Payload {
    transaction.on_credit().with("collection_mode", "manual")
}

#[test]
fn a_period_that_credit_paid_outlasts_the_refund_of_the_one_before() {
    assert_eq!(after(&[payment("txn_2", 30).on_credit(), refund("txn_1", 35)]), Active);
    assert_eq!(outlook(&[payment("txn_1", 0).with("origin", "web").on_credit()], 1), (Active, Some(day(37))));
}

#[test]
fn a_change_of_plan_is_a_period_payment_only_if_it_reaches_further() {
    let change = |until| payment("txn_2", 20).changing_plan_until(until);
    assert_eq!(after(&[change(385), refund("txn_2", 21)]), Refunded);
    assert_eq!(after(&[change(30), refund("txn_2", 21)]), Active);
    assert_eq!(after(&[change(385).totalling(0), refund("txn_1", 21)]), Refunded);
    assert_eq!(reason(&[subscription(0, "active"), change(385), refund("txn_2", 21)], 22), Active);
    assert_eq!(outlook(&[payment("txn_1", 0), change(385)], 60), (Active, Some(day(392))));
}

#[test]
fn a_revision_is_dated_by_its_billing_and_never_moves_a_known_payment() {
    let old = || payment("txn_0", 40).with("billed_at", day(-30).exact());
    for revised in [old().envelope("event_type", "transaction.revised"), old().with("revised_at", day(40).exact())] {
        assert_eq!(after(&[revised.clone(), refund("txn_0", 41)]), Active);
        assert_eq!(after(&[revised.clone(), refund("txn_1", 41)]), Refunded);
        assert_eq!(after(&[payment("txn_0", 10), revised, refund("txn_0", 41)]), Refunded);
    }
}

#[test]
fn an_invoice_that_is_written_off_buys_nothing_and_opens_no_period() {
    let (invoice, credit) = (written_off(purchase("txn_1", 2)), adjustment("credit", "txn_1", 1));
    assert_eq!(reason(&[invoice.clone(), credit.clone()], 3), Refunded);
    assert_eq!(reason(&[invoice.clone(), credit.clone().partial(999)], 3), Purchased);
    assert_eq!(reason(&[invoice.clone().with("collection_mode", "automatic"), credit.clone()], 3), Purchased);
    assert_eq!(reason(&[invoice, credit, adjustment("credit_reverse", "txn_1", 3)], 4), Purchased);

    let renewal = [written_off(payment("txn_2", 30)), adjustment("credit", "txn_2", 29)];
    assert_eq!(after(&renewal), Active);
    assert_eq!(after(&[&renewal[..], &[refund("txn_1", 5)]].concat()), Refunded);
}

#[test]
fn a_payments_id_finds_the_subscription_unless_it_is_a_purchase_itself() {
    let facts =
        facts(&[subscription(0, "active"), payment("txn_1", 0).buying(&[recurring("teams"), one_time("setup")])]);
    let found = |installation: Installation| {
        let access = installation.rules().access(&facts, &Lookup::Transaction("txn_1".into()), Clock::Now(day(1)));
        access.entitlements.iter().map(|it| it.holding_id().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(found(installation()), ["sub_1"]);
    assert_eq!(found(installation().selling("onboarding", &["pri_setup"])), ["txn_1"]);
}

/// A month of `teams` from day 0, and a change on day 10 that bought `item` until day 375 and was refunded.
fn refunded_change(item: &str, now_has: &str) -> Vec<Payload> {
    let change = payment("txn_2", 10).changing_plan_until(375).buying(&[recurring(item)]);
    let subscription = subscription(11, "active").buying(&[recurring(now_has)]);
    vec![payment("txn_1", 0), change, refund("txn_2", 11), subscription]
}

#[test]
fn a_refunded_change_leaves_the_period_before_it() {
    for history in [refunded_change("teams", "teams"), refunded_change("yearly", "yearly")] {
        assert_eq!([29, 30].map(|today| outlook(&history, today)), [(Active, Some(day(30))), (Refunded, None)]);
        assert_eq!(only(&history, 30).event_id, refund("txn_2", 11).id());
        let with = |more: &[Payload]| outlook(&[&history, more].concat(), 15);
        assert_eq!(with(&[refund("txn_1", 12)]), (Refunded, None));
        assert_eq!(with(&[adjustment("chargeback", "txn_1", 5)]), (Chargeback, None));
        assert_eq!(
            with(&[history[3].clone().envelope("occurred_at", day(12).exact()).scheduling("cancel", 20)]),
            (Ending, Some(day(20)))
        );
        let again =
            payment("txn_3", 12).changing_plan_until(400).buying(&[history[1].body["data"]["items"][0].clone()]);
        assert_eq!(with(&[again, refund("txn_3", 13)]), (Active, Some(day(30))));
    }
}

#[test]
fn a_refunded_change_that_was_undone_is_passed_over() {
    let mut history = refunded_change("yearly", "teams");
    assert_eq!(outlook(&history, 100), (Active, None));
    assert_eq!(reason(&[&history[..], &[refund("txn_1", 12)]].concat(), 13), Refunded);
    // What a change took away is listed at a negative quantity, and was not charged for.
    history[1] = history[1].clone().buying(&[recurring("teams"), units(recurring("gone"), -1)]);
    assert_eq!(outlook(&history, 20), (Active, Some(day(30))));
}
