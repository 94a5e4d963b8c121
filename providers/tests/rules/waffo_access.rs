use billing::{
    access::Reason::*,
    fact::{About, Adjustment},
};
use serde_json::{Value, json};

use crate::fixtures::*;

/// A subscription event whose period ends on day `ends`.
fn term(name: &str, on: i64, ends: i64) -> Payload {
    let event = waffo(&format!("subscription.{name}"), on);
    event.with("billingPeriod", "monthly").with("currentPeriodEnd", day(ends).exact())
}

fn paid(payment_id: &str, on: i64) -> Payload {
    waffo("subscription.payment_succeeded", on).with("paymentId", payment_id)
}

fn refunded(payment_id: &str, on: i64, amount: &str) -> Payload {
    let refund = waffo("refund.succeeded", on).with("paymentId", payment_id);
    refund.with("refundedAmount", amount).with("originalChargedAmount", "29.00")
}

fn order() -> Payload {
    waffo("order.completed", 0).with("paymentId", "PAY_1")
}

#[test]
fn a_repeat_has_the_same_mode_type_and_event_id() {
    let key = |payload: Payload| payload.read().key;
    assert_eq!(key(order()), key(order().envelope("id", "another").with("amount", "1")));
    for (field, value) in [("mode", "test"), ("eventType", "refund.failed"), ("eventId", "another")] {
        assert_ne!(key(order()), key(order().envelope(field, value)));
    }
}

#[test]
fn the_order_is_the_subscription_or_the_purchase() {
    let found = only(&[term("activated", 0, 30)], 1);
    assert_eq!((found.provider, found.subscription_id.as_deref()), (WAFFO, Some("ORD_1")));
    let found = only(&[order()], 900);
    assert_eq!(
        (found.reason, found.transaction_id.as_deref(), found.subscription_id),
        (Purchased, Some("ORD_1"), None)
    );
    assert_eq!(found.email.as_deref(), Some("ada@example.com"));
}

#[test]
fn the_buyers_identity_and_the_products_app_stand_in_for_order_metadata() {
    let order = order().with("merchantProvidedBuyerIdentity", "user_7").with("productMetadata.app_key", "notes");
    let names = |payload| {
        let found = only(&[payload], 1);
        [found.org_id.unwrap(), found.app_key.unwrap()]
    };
    assert_eq!(names(order.clone()), ["org_1", "teams"]);
    assert_eq!(names(order.with("orderMetadata", json!({}))), ["user_7", "notes"]);
}

#[test]
fn five_events_make_it_active() {
    for name in ["activated", "renewed", "recovered", "uncanceled", "payment_succeeded"] {
        assert_eq!(reason(&[term("past_due", 0, 30), term(name, 10, 40)], 20), Active, "{name}");
    }
}

#[test]
fn canceling_is_ending_until_the_periods_end() {
    let events = [term("activated", 0, 30), term("canceling", 5, 30).with("currentPeriodEnd", "2026-01-31")];
    assert_eq!(outlook(&events, 30), (Ending, Some(day(31))));
    assert_eq!(outlook(&events, 31), (Canceled, None));
    assert_eq!(reason(&[&events[..], &[term("uncanceled", 6, 30)]].concat(), 7), Active);
}

#[test]
fn a_payment_never_undoes_a_canceling() {
    assert_eq!(outlook(&[term("canceling", 5, 30), paid("PAY_1", 6)], 7), (Ending, Some(day(30))));
}

#[test]
fn canceled_is_final() {
    for name in ["activated", "renewed", "recovered", "uncanceled", "payment_succeeded", "past_due", "canceling"] {
        assert_eq!(reason(&[term("canceled", 5, 30), term(name, 6, 40)], 7), Canceled, "{name}");
    }
}

#[test]
fn past_due_has_grace() {
    let events = [term("activated", 0, 30), term("past_due", 31, 30), term("past_due", 33, 30)];
    assert_eq!(outlook(&events, 37), (Grace, Some(day(38))));
    assert_eq!(reason(&events, 38), PastDue);
}

#[test]
fn a_change_of_plan_changes_the_product_and_not_the_status() {
    let after = |name| {
        let found = only(&[term("canceling", 0, 30), term(name, 1, 30).with("productName", "Pro")], 2);
        assert_eq!(found.reason, Ending, "{name}");
        found.items[0].product_id.clone().unwrap()
    };
    assert_eq!(["updated", "plan_changed"].map(after), ["Pro", "Pro"]);
    assert_eq!(["plan_change_scheduled", "plan_change_failed"].map(after), ["Teams", "Teams"]);
}

#[test]
fn a_term_expires_after_its_latest_known_end_plus_grace() {
    let events = [term("activated", 0, 30), term("renewed", 30, 60), term("recovered", 31, 30)];
    assert_eq!(outlook(&events, 66), (Active, Some(day(67))));
    assert_eq!(outlook(&events, 67), (Expired, None));
}

#[test]
fn a_payment_moves_the_end_at_least_one_billing_period_on() {
    for (period, days) in [("weekly", 7), ("monthly", 28), ("quarterly", 89), ("yearly", 365)] {
        let events = [term("activated", 0, 30).with("billingPeriod", period), paid("PAY_2", 31)];
        assert_eq!(outlook(&events, 32), (Active, Some(day(31 + days + 7))), "{period}");
    }
    assert_eq!(outlook(&[term("activated", 0, 90), paid("PAY_1", 1)], 2).1, Some(day(97)));
}

#[test]
fn a_trials_payment_buys_no_more_than_the_period_that_is_stated() {
    let trial = |days| {
        paid("PAY_1", 0).with("amount", "1.00").with("billingPeriod", if days > 7 { "yearly" } else { "monthly" })
    };
    for days in [1, 7, 14] {
        let stated_by_the_payment = [trial(days).with("currentPeriodEnd", day(days).exact())];
        for events in [&[trial(days), term("activated", 0, days)][..], &stated_by_the_payment] {
            assert_eq!(outlook(events, 0), (Active, Some(day(days + 7))), "{days}");
        }
    }
    assert_eq!(outlook(&[trial(7), term("activated", 0, 7), paid("PAY_2", 7)], 8).1, Some(day(38 + 7)));
}

#[test]
fn a_renewal_that_is_charged_on_the_periods_last_day_buys_the_next() {
    let activated = term("activated", 0, 0).with("currentPeriodEnd", "2026-01-31");
    let renewal = paid("PAY_2", 30).envelope("timestamp", "2026-01-31T09:00:00Z");
    assert_eq!(reason(&[activated.clone(), renewal], 60), Active);
    assert_eq!(reason(&[activated, paid("PAY_2", 29)], 60), Expired);
}

#[test]
fn a_payment_of_zero_neither_extends_a_term_nor_ends_past_due() {
    let check = |on| term("payment_succeeded", on, 90).with("paymentId", "PAY_0").with("amount", "0.00");
    assert_eq!(outlook(&[term("activated", 0, 30), check(31)], 32), (Active, Some(day(37))));
    let owing = [term("activated", 0, 30), term("past_due", 30, 30), check(31), term("past_due", 33, 30)];
    assert_eq!(outlook(&owing[..3], 34), (Grace, Some(day(37))));
    assert_eq!(outlook(&owing, 34), (Grace, Some(day(37))));
    assert_eq!(reason(&[term("past_due", 30, 30), term("canceling", 31, 60), check(32)], 40), PastDue);
}

#[test]
fn a_whole_refund_of_the_newest_payment_ends_access_until_the_next() {
    let mut events = vec![paid("PAY_1", 0), term("activated", 1, 30), refunded("PAY_1", 2, "29.00")];
    assert_eq!(reason(&events, 3), Refunded);
    events.push(paid("PAY_2", 30));
    assert_eq!(reason(&events, 31), Active);
    assert_eq!(reason(&[order(), refunded("PAY_1", 1, "29.00")], 2), Refunded);
}

#[test]
fn a_partial_refund_or_one_of_another_payment_changes_nothing() {
    for refund in [refunded("PAY_1", 2, "28.99"), refunded("PAY_9", 2, "29.00")] {
        assert_eq!(reason(&[paid("PAY_1", 0), term("activated", 1, 30), refund.clone()], 3), Active);
        assert_eq!(reason(&[order(), refund], 3), Purchased);
    }
}

#[test]
fn an_older_refund_is_compared_with_the_payments_own_amount() {
    let older = |amount| waffo("refund.succeeded", 1).with("paymentId", "PAY_1").with("amount", amount);
    assert_eq!(reason(&[order(), older("29.00")], 2), Refunded);
    assert_eq!(reason(&[order(), older("10.00")], 2), Purchased);
}

#[test]
fn a_failed_refund_changes_nothing_and_is_flagged() {
    let failed = refunded("PAY_1", 1, "29.00").envelope("eventType", "refund.failed");
    assert!(matches!(failed.read().fact.unwrap().about, About::Adjustment(Adjustment { failed: true, .. })));
    assert_eq!(reason(&[order(), failed], 2), Purchased);
}

#[test]
fn test_mode_counts_only_in_a_sandbox() {
    let events = [order().envelope("mode", "test")];
    let mut installation = installation();
    assert_eq!(installation.all(&events, 1), []);
    installation.policy.test_traffic_counts = true;
    assert_eq!(installation.only(&events, 1).reason, Purchased);
}

#[test]
fn an_event_that_cannot_be_understood_names_what_it_lacks() {
    assert!(order().with("orderId", Value::Null).read().problem.unwrap().contains("orderId"));
    assert!(order().envelope("timestamp", "soon").read().problem.unwrap().contains("timestamp"));
}

#[test]
fn a_change_of_plan_starts_a_new_order_and_revives_no_old_one() {
    assert_eq!(outlook(&[term("plan_changed", 0, 30)], 1), (Active, Some(day(37))));
    assert_eq!(reason(&[term("past_due", 0, 30), term("plan_changed", 1, 30)], 9), PastDue);
    assert_eq!(reason(&[term("canceling", 0, 30), term("plan_changed", 1, 30)], 9), Ending);
    assert_eq!(installation().all(&[term("updated", 0, 30)], 1), []);
}

#[test]
fn a_check_of_the_card_starts_nothing() {
    let check = paid("PAY_0", 0).with("amount", "0.00");
    assert_eq!(installation().all(std::slice::from_ref(&check), 1), []);
    assert_eq!(reason(&[check, term("plan_changed", 1, 30)], 2), Active);
}

#[test]
fn canceling_does_not_undo_past_due_and_a_payment_does_not_undo_canceling() {
    let owing = [term("past_due", 0, 30), term("canceling", 2, 30)];
    assert_eq!(outlook(&owing, 3), (Grace, Some(day(7))));
    assert_eq!(reason(&owing, 8), PastDue);
    assert_eq!(outlook(&[&owing[..], &[paid("PAY_2", 9)]].concat(), 10), (Ending, Some(day(30))));
    assert_eq!(outlook(&[&owing[..], &[paid("PAY_2", 31)]].concat(), 32), (Ending, Some(day(59))));
}

#[test]
fn a_term_that_nothing_tells_is_a_year_and_a_bare_date_lasts_through_its_day() {
    for start in [paid("PAY_1", 0), waffo("subscription.activated", 0)] {
        assert_eq!(outlook(&[start], 1), (Active, Some(day(365 + 7))));
    }
    let canceling = waffo("subscription.canceling", 1).with("currentPeriodEnd", "2026-01-31");
    assert_eq!(outlook(&[canceling], 2), (Ending, Some(day(31))));
}

#[test]
fn an_activation_stands_for_a_payment_that_was_never_told_of() {
    let after = |later: &[Payload]| reason(&[&[term("activated", 0, 30)], later].concat(), 9);
    assert_eq!(after(&[refunded("PAY_1", 2, "29.00")]), Refunded);
    assert_eq!(after(&[refunded("PAY_1", 2, "9.00")]), Active);
    assert_eq!(after(&[refunded("PAY_1", 2, "9.00"), refunded("PAY_1", 3, "20.00")]), Refunded);
    assert_eq!(after(&[refunded("PAY_1", 2, "29.00"), term("renewed", 1, 60)]), Active);
    assert_eq!(after(&[refunded("PAY_1", 2, "29.00"), paid("PAY_2", 1)]), Active);
}
