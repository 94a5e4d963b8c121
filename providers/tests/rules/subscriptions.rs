use billing::{
    access::{Clock, Lookup, Reason::*},
    fact::Item,
};
use serde_json::Value;

use crate::fixtures::*;

#[test]
fn each_status_gives_its_reason() {
    for (status, active) in [("active", true), ("trialing", true), ("paused", false), ("canceled", false)] {
        let entitlement = only(&[subscription(0, status)], 1);
        assert_eq!((entitlement.reason.as_str(), entitlement.active, entitlement.until), (status, active, None));
    }
}

#[test]
fn the_entitlement_names_its_ids_items_and_deciding_event() {
    let newest = subscription(1, "active");
    let found = only(&[subscription(0, "trialing"), newest.clone()], 2);
    assert_eq!(found.event_id, newest.id());
    assert_eq!((found.subscription_id.as_deref(), found.transaction_id), (Some("sub_1"), None));
    assert_eq!((found.org_id.as_deref(), found.customer_id.as_deref()), (Some("org_1"), Some("ctm_1")));
    let item = Item { price_id: Some("pri_teams".into()), product_id: Some("pro_teams".into()), quantity: 5 };
    assert_eq!(found.items, [item]);
}

#[test]
fn the_status_counts_and_not_the_events_name() {
    assert_eq!(reason(&[subscription(0, "canceled").envelope("event_type", "subscription.activated")], 1), Canceled);
    assert_eq!(reason(&[subscription(0, "active").envelope("event_type", "subscription.canceled")], 1), Active);
}

#[test]
fn one_microsecond_makes_an_event_newer_whatever_its_offset() {
    let later = subscription(0, "active").envelope("occurred_at", "2025-12-31T19:00:00.000001-05:00");
    assert_eq!(reason(&[subscription(0, "canceled"), later], 1), Active);
}

#[test]
fn a_tie_goes_to_the_later_update_then_the_stricter_status_then_the_event_id() {
    let updated = |status, on| subscription(0, status).with("updated_at", day(on).exact());
    assert_eq!(reason(&[updated("canceled", 0), updated("active", 1)], 1), Active);

    let strictest_first = ["canceled", "paused", "past_due", "active", "trialing"];
    for pair in strictest_first.windows(2) {
        let strict = subscription(0, pair[0]).envelope("event_id", "evt_a");
        let lenient = subscription(0, pair[1]).envelope("event_id", "evt_b");
        assert_eq!(only(&[strict, lenient], 1).event_id, "evt_a", "{pair:?}");
    }

    let twins = ["evt_a", "evt_b"].map(|id| subscription(0, "active").envelope("event_id", id));
    assert_eq!(only(&twins, 1).event_id, "evt_b");
}

#[test]
fn a_lost_renewal_does_not_lock_out_a_payer() {
    assert_eq!(outlook(&[subscription(0, "active")], 400), (Active, None));
    assert_eq!(outlook(&[subscription(0, "trialing")], 400), (Trialing, None));
}

#[test]
fn a_scheduled_cancel_or_pause_takes_effect_at_its_instant() {
    for (action, then) in [("cancel", Canceled), ("pause", Paused)] {
        for status in ["active", "trialing"] {
            let events = [subscription(0, status).scheduling(action, 20)];
            assert_eq!(outlook(&events, 19), (Ending, Some(day(20))));
            assert_eq!(outlook(&events, 20), (then, None));
        }
    }
}

#[test]
fn a_scheduled_resume_or_a_withdrawn_cancel_ends_nothing() {
    assert_eq!(outlook(&[subscription(0, "active").scheduling("resume", 20)], 25), (Active, None));
    assert_eq!(reason(&[subscription(0, "active").scheduling("cancel", 20), subscription(5, "active")], 25), Active);
}

#[test]
fn grace_runs_from_the_first_event_of_the_unbroken_past_due_run() {
    let mut events = vec![subscription(0, "active"), subscription(30, "past_due"), subscription(34, "past_due")];
    assert_eq!(outlook(&events, 36), (Grace, Some(day(37))));
    assert_eq!(outlook(&events, 37), (PastDue, None));
    assert_eq!(only(&events, 37).past_due_since, Some(day(30)));

    events.extend([subscription(40, "active"), subscription(60, "past_due")]);
    assert_eq!(outlook(&events, 61), (Grace, Some(day(67))));
}

#[test]
fn no_grace_cuts_at_once_even_if_the_event_is_ahead_of_the_clock() {
    let mut strict = installation();
    strict.policy.grace = 0;
    for today in [4, 5] {
        assert_eq!(strict.only(&[subscription(5, "past_due")], today).reason, PastDue);
    }
}

#[test]
fn an_unknown_status_is_passed_over_with_a_problem() {
    let strange = subscription(5, "hibernating");
    assert!(strange.read().problem.unwrap().contains("hibernating"));
    assert_eq!(reason(&[subscription(0, "active"), strange.clone()], 6), Active);
    assert_eq!(
        outlook(&[subscription(0, "past_due"), strange.clone(), subscription(6, "past_due")], 6).1,
        Some(day(7))
    );
    let alone = only(&[strange], 6);
    assert_eq!((alone.reason, alone.active), (UnknownStatus, false));
}

#[test]
fn a_period_payment_grants_until_its_periods_end_plus_grace() {
    for origin in ["web", "api", "subscription_recurring"] {
        let events = [payment("txn_1", 0).with("origin", origin)];
        assert_eq!(outlook(&events, 36), (Active, Some(day(37))));
        assert_eq!(outlook(&events, 37), (Expired, None));
    }
}

#[test]
fn other_transactions_are_no_period_payment() {
    let paid = || payment("txn_1", 0);
    for other in [
        paid().totalling(0).with("origin", "web"),
        paid().with("status", "paid"),
        paid().with("origin", "subscription_update"),
        paid().with("origin", "subscription_charge"),
        paid().with("origin", "subscription_payment_method_change"),
    ] {
        assert_eq!(installation().all(&[other], 1), []);
    }
}

#[test]
fn a_transaction_is_completed_if_any_of_its_events_says_so() {
    let late = payment("txn_1", 1).with("status", "paid").with("subscription_id", Value::Null);
    assert_eq!(reason(&[payment("txn_1", 0), late], 2), Active);
}

#[test]
fn a_payment_does_not_overrule_the_subscriptions_own_event() {
    assert_eq!(reason(&[subscription(0, "canceled"), payment("txn_1", 1)], 2), Canceled);
}

#[test]
fn a_support_replay_lasts_until_its_periods_end_plus_grace() {
    let events = [subscription(0, "trialing").replayed()];
    assert_eq!(outlook(&events, 36), (Trialing, Some(day(37))));
    assert_eq!(outlook(&events, 37), (Expired, None));
}

#[test]
fn a_support_replay_yields_to_later_events_and_to_any_real_cancel() {
    let replay = || subscription(5, "active").replayed();
    assert_eq!(reason(&[subscription(0, "paused"), replay()], 6), Active);
    assert_eq!(reason(&[replay(), subscription(6, "paused")], 7), Paused);
    assert_eq!(reason(&[subscription(0, "canceled"), replay()], 6), Canceled);
    assert_eq!(outlook(&[replay(), subscription(6, "active")], 100), (Active, None));
}

#[test]
fn at_sees_only_what_had_occurred_and_now_sees_everything() {
    let events = [subscription(5, "active"), subscription(10, "canceled")];
    let reasons = |clock| installation().ask(&events, clock).iter().map(|it| it.reason).collect::<Vec<_>>();
    assert_eq!(reasons(Clock::At(day(5) - 1)), []);
    assert_eq!(reasons(Clock::At(day(10) - 1)), [Active]);
    assert_eq!(reasons(Clock::At(day(10))), [Canceled]);
    assert_eq!(reasons(Clock::Now(day(6))), [Canceled]);
}

#[test]
fn an_account_is_active_if_any_entitlement_is() {
    let second = subscription(1, "canceled").with("id", "sub_2");
    let (facts, installation) = (facts(&[subscription(0, "active"), second]), installation());
    let ask = |lookup| {
        let access = installation.rules().access(&facts, &lookup, Clock::Now(day(2)));
        (access.active, access.entitlements.len())
    };
    assert_eq!(ask(Lookup::Org("org_1".into())), (true, 2));
    assert_eq!(ask(Lookup::Subscription("sub_2".into())), (false, 1));
    assert_eq!(ask(Lookup::Org("org_unknown".into())), (false, 0));
}

#[test]
fn simulated_events_count_only_in_a_sandbox() {
    let events = [subscription(0, "active"), subscription(1, "canceled").envelope("event_id", "ntfsimevt_1")];
    assert_eq!(reason(&events, 2), Active);
    let mut sandbox = installation();
    sandbox.policy.test_traffic_counts = true;
    assert_eq!(sandbox.only(&events, 2).reason, Canceled);
}

#[test]
fn the_timeline_marks_changes_by_events_and_by_the_clock() {
    let facts = facts(&[subscription(0, "active"), subscription(1, "active"), subscription(30, "past_due")]);
    let installation = installation();
    let steps = installation.rules().timeline(&facts, 0..3, &Lookup::Org("org_1".into()), day(50));
    let seen: Vec<_> =
        steps.iter().map(|step| (step.at, step.fact.is_some(), step.changes.first().and_then(|it| it.to))).collect();
    let expected = [
        (day(0), true, Some(Active)),
        (day(1), true, None),
        (day(30), true, Some(Grace)),
        (day(37), false, Some(PastDue)),
    ];
    assert_eq!(seen, expected);
}

#[test]
fn a_snapshot_is_compared_with_the_state_that_an_event_gives_and_not_with_its_date() {
    let event = subscription(5, "past_due").with("updated_at", day(1).exact());
    let snapshot = |on| subscription(on, "active").with("updated_at", day(on).exact()).envelope("origin", "sync_full");
    assert_eq!(reason(&[event.clone(), snapshot(3)], 6), billing::access::Reason::Active);
    assert_eq!(reason(&[event, snapshot(0)], 6), billing::access::Reason::Grace);
}
