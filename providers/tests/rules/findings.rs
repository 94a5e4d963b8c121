//! What is flagged, and what looks alike and is not.

use billing::findings::{FindingKind::*, *};
use serde_json::{Value, json};

use crate::fixtures::*;

fn found(shop: &Installation, payloads: &[Payload], today: i64) -> Vec<FindingKind> {
    let all = shop.all(payloads, today);
    findings(&all.iter().collect::<Vec<_>>(), &[], shop.rules(), day(today)).iter().map(|it| it.kind).collect()
}

fn kinds(payloads: &[Payload]) -> Vec<FindingKind> {
    found(&pricing_page(), payloads, 5)
}

fn active() -> Payload {
    subscription(0, "active")
}

#[test]
fn only_what_is_active_lacks_an_owner_or_a_listing() {
    assert_eq!(kinds(&[active(), grant("g", 0, "pro")]), []);
    assert_eq!(kinds(&[active().anonymous()]), [NoOwner]);
    let unknown = |payload: Payload| payload.anonymous().buying(&[recurring("other")]);
    assert_eq!(kinds(&[unknown(active())]), [NoOwner, Unlisted]);
    assert_eq!(kinds(&[unknown(subscription(0, "canceled"))]), []);
    assert_eq!(found(&installation(), &[unknown(active())], 5), [NoOwner]);
    assert_eq!(kinds(&[active().buying(&[recurring("other")]).with("custom_data.app_key", "temas")]), [Unlisted]);
    let shop = installation().selling("teams", &["pri_teams"]).planning("pro", json!({}));
    assert_eq!(found(&shop, &[active()], 5), [Unlisted]);
}

#[test]
fn a_subscription_that_goes_on_billing_without_access_is_flagged_until_it_is_set_to_cancel() {
    let refunded = |subscription| [subscription, payment("txn_1", 0), adjustment("refund", "txn_1", 1)];
    assert_eq!(kinds(&refunded(active())), [BilledWithoutAccess]);
    assert_eq!(kinds(&refunded(active().scheduling("cancel", 30))), []);
    assert_eq!(kinds(&refunded(active().scheduling("pause", 30))), [BilledWithoutAccess]);
    assert_eq!(kinds(&[active().buying(&[recurring("other")])]), [BilledWithoutAccess]);
}

#[test]
fn paying_twice_takes_one_that_renews_and_another_that_lasts() {
    let second = || active().with("id", "sub_2").envelope("event_id", "evt_2");
    let bought = |id, plan| purchase(id, 0).buying(&[one_time(plan)]);
    assert_eq!(kinds(&[active(), second()]), [BilledTwice]);
    assert_eq!(kinds(&[active(), bought("txn_1", "teams")]), [BilledTwice]);
    assert_eq!(kinds(&[active(), bought("txn_1", "pro")]), []);
    assert_eq!(kinds(&[active().buying(&[recurring("pro")]), bought("txn_1", "teams")]), [BilledTwice]);
    for other in [second().scheduling("cancel", 30), second().buying(&[recurring("storage")]), bought("txn_1", "month")]
    {
        assert_eq!(kinds(&[active(), other]), []);
    }
    assert_eq!(kinds(&[bought("txn_1", "pro"), bought("txn_2", "teams")]), []);
}

#[test]
fn a_renewal_is_missing_after_the_grace_unless_an_event_has_come() {
    assert_eq!(found(&pricing_page(), &[active()], 36), []);
    assert_eq!(found(&pricing_page(), &[active()], 38), [RenewalMissing]);
    assert_eq!(found(&pricing_page(), &[active(), payment("txn_2", 31)], 38), []);
}

#[test]
fn a_refunded_change_is_flagged_until_it_is_undone_or_its_period_is_over() {
    let paid = payment("txn_1", 0).buying(&[recurring("pro")]);
    let after = |charged: Value, has: Value, more: &[Payload]| {
        let change = payment("txn_2", 1).changing_plan_until(30).buying(&[charged]);
        let history = [paid.clone(), change, adjustment("refund", "txn_2", 2), active().buying(&[has])];
        kinds(&[&history, more].concat())
    };
    let seats = |count| units(recurring("pro"), count);
    assert_eq!(after(recurring("teams"), recurring("teams"), &[]), [RefundedChange]);
    assert_eq!(after(seats(3), seats(8), &[]), [RefundedChange]);
    assert_eq!(after(recurring("teams"), recurring("pro"), &[]), []);
    assert_eq!(after(seats(3), seats(5), &[]), []);
    assert_eq!(after(recurring("teams"), recurring("teams"), &[payment("txn_3", 4)]), []);
    assert_eq!(after(recurring("teams"), recurring("teams"), &[subscription(4, "canceled")]), []);
    // Seats had gone down since the period's payment, and the refunded change brought them up again.
    assert_eq!(after(seats(4), seats(4), &[]), [RefundedChange]);
    assert_eq!(after(recurring("teams"), recurring("teams"), &[subscription(31, "past_due")]), []);
}

#[test]
fn a_small_paid_change_does_not_hide_a_refunded_year() {
    let change = |id, on, item| payment(id, on).changing_plan_until(366).buying(&[recurring(item)]);
    let paid = payment("txn_1", 0).buying(&[recurring("pro")]);
    let history =
        [paid, active(), change("txn_2", 1, "teams"), change("txn_3", 2, "storage"), adjustment("refund", "txn_2", 3)];
    assert_eq!(kinds(&history), [RefundedChange]);
}

#[test]
fn an_add_on_is_alone_once_the_plan_that_the_account_had_is_gone() {
    let add_on = || subscription(1, "active").with("id", "sub_2").buying(&[recurring("storage")]);
    let canceled = || subscription(2, "canceled");
    assert_eq!(kinds(&[canceled(), add_on()]), [AddOnAlone]);
    assert_eq!(kinds(&[active(), add_on().with("id", "sub_1")]), [AddOnAlone]);
    assert_eq!(kinds(&[add_on()]), []);
    assert_eq!(kinds(&[active(), add_on()]), []);
    assert_eq!(kinds(&[canceled(), add_on().scheduling("cancel", 31)]), []);
    assert_eq!(kinds(&[canceled(), add_on(), grant("g", 3, "pro")]), []);
}

#[test]
fn a_trial_is_a_repeat_if_an_earlier_subscription_had_one() {
    let second = |status| subscription(3, status).with("id", "sub_2");
    let first = [subscription(0, "trialing"), subscription(1, "canceled")];
    let with = |second: Payload| kinds(&[&first[..], &[second]].concat());
    assert_eq!(with(second("trialing")), [RepeatTrial]);
    assert_eq!(with(second("trialing").scheduling("cancel", 17)), [RepeatTrial]);
    assert_eq!(with(second("active")), []);
    assert_eq!(with(second("trialing").replayed()), []);
    assert_eq!(kinds(&[subscription(0, "trialing"), second("canceled")]), []);
    // A full sync finds only the last state, which still has the trial's dates.
    let mut item = recurring("teams");
    item["trial_dates"] = json!({ "starts_at": day(-20), "ends_at": day(-6) });
    assert_eq!(kinds(&[subscription(4, "canceled").buying(&[item]), second("trialing")]), [RepeatTrial]);
}

#[test]
fn another_refund_or_a_chargeback_is_another_cause() {
    let causes = |more: &[Payload]| {
        let history = [&[active(), payment("txn_1", 0), adjustment("refund", "txn_1", 1)], more].concat();
        let shop = pricing_page();
        findings(&shop.all(&history, 5).iter().collect::<Vec<_>>(), &[], shop.rules(), day(5)).remove(0).causes
    };
    assert_eq!(causes(&[]), causes(&[subscription(2, "active")]));
    assert_ne!(causes(&[]), causes(&[adjustment("chargeback", "txn_1", 2)]));
    assert_ne!(causes(&[]), causes(&[payment("txn_2", 2), adjustment("refund", "txn_2", 3)]));
}

#[test]
fn a_chargeback_after_its_warning_and_another_lost_plan_are_other_causes() {
    let causes = |history: &[Payload]| {
        let shop = pricing_page();
        findings(&shop.all(history, 9).iter().collect::<Vec<_>>(), &[], shop.rules(), day(9)).remove(0).causes
    };
    let warned = [active(), payment("txn_1", 0), adjustment("chargeback_warning", "txn_1", 1).with("id", "adj_1")];
    let disputed = adjustment("chargeback", "txn_1", 2).with("id", "adj_2");
    assert_ne!(causes(&warned), causes(&[&warned[..], &[disputed]].concat()));

    let add_on = |on| subscription(on, "active").with("id", "sub_2").buying(&[recurring("storage")]);
    let alone = |more: &[Payload]| causes(&[&[subscription(2, "canceled"), add_on(1)], more].concat());
    assert_eq!(alone(&[]), alone(&[add_on(4)]));
    assert_ne!(alone(&[]), alone(&[subscription(5, "canceled").with("id", "sub_3")]));
}

#[test]
fn an_apps_past_stays_with_it_when_the_subscription_moves_to_another() {
    let shop = pricing_page().selling("notes", &["pri_notes"]);
    let notes = |on, status| subscription(on, status).buying(&[recurring("notes")]);
    let other = |status, item| subscription(3, status).with("id", "sub_2").buying(&[recurring(item)]);
    let moved = [subscription(0, "trialing"), notes(1, "active")];
    assert_eq!(found(&shop, &[&moved[..], &[other("trialing", "teams")]].concat(), 5), [RepeatTrial]);
    assert_eq!(found(&shop, &[&moved[..], &[other("active", "storage")]].concat(), 5), [AddOnAlone]);

    let added_later = subscription(1, "canceled").buying(&[recurring("notes"), recurring("teams")]);
    assert_eq!(found(&shop, &[notes(0, "trialing"), added_later, other("trialing", "teams")], 5), []);
}
