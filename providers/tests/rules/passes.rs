//! Purchases that end.

use billing::{
    Time,
    access::{Clock, Reason},
};
use serde_json::json;

use crate::fixtures::*;

fn month(id: &str, on: i64) -> Payload {
    purchase(id, on).buying(&[units(one_time("month"), 1)])
}

/// By transaction.
fn ends(payloads: &[Payload], today: i64) -> Vec<Option<Time>> {
    let mut all = pricing_page().all(payloads, today);
    all.sort_by_key(|it| it.transaction_id.clone());
    all.iter().map(|it| it.until).collect()
}

#[test]
fn a_pass_lasts_its_days_times_the_quantity_unless_it_sells_seats() {
    assert_eq!(ends(&[purchase("txn_1", 0).buying(&[units(one_time("month"), 3)])], 1), [Some(day(90))]);
    assert_eq!(ends(&[purchase("txn_1", 0).buying(&[units(one_time("season"), 3)])], 1), [Some(day(20))]);
    assert_eq!(pricing_page().only(&[month("txn_1", 0)], 30).reason, Reason::Expired);
    assert_eq!(ends(&[purchase("txn_1", 0).buying(&[units(one_time("month"), i64::MAX)])], 1), [Some(Time::MAX)]);
}

#[test]
fn a_pass_follows_the_running_one_of_its_owner_or_else_its_customer() {
    assert_eq!(ends(&[month("txn_1", 0), month("txn_2", 10)], 11), [Some(day(30)), Some(day(60))]);
    assert_eq!(ends(&[month("txn_1", 0), month("txn_2", 40)], 41), [None, Some(day(70))]);
    let of_another_org = month("txn_2", 10).with("custom_data.org_id", "org_2");
    assert_eq!(ends(&[month("txn_1", 0), of_another_org], 11), [Some(day(30)), Some(day(40))]);
    assert_eq!(
        ends(&[month("txn_1", 0).anonymous(), month("txn_2", 10).anonymous()], 11),
        [Some(day(30)), Some(day(60))]
    );
}

#[test]
fn a_refunded_or_disputed_pass_takes_no_time() {
    for action in ["refund", "chargeback"] {
        assert_eq!(
            ends(&[month("txn_1", 0), month("txn_2", 10), adjustment(action, "txn_1", 12)], 13),
            [None, Some(day(40))]
        );
    }
}

#[test]
fn of_passes_the_largest_quantity_counts() {
    let season = |id, seats| purchase(id, 0).buying(&[units(one_time("season"), seats)]);
    let access = pricing_page().access(&[season("txn_1", 5), season("txn_2", 3)], Clock::Now(day(1)));
    assert_eq!(json!(access.apps["teams"].limits)["seats"], 5);
}

#[test]
fn what_was_bought_with_a_pass_neither_ends_with_it_nor_makes_it_last() {
    let with = |other| [purchase("txn_1", 0).buying(&[units(one_time("month"), 1), one_time(other)])];
    let on = |other, today| pricing_page().access(&with(other), Clock::Now(day(today)));
    assert_eq!((on("storage", 29).active, on("storage", 29).entitlements[0].until), (true, Some(day(30))));
    assert_eq!(
        (on("storage", 30).active, &on("storage", 30).entitlements[0].plans[..]),
        (false, &["storage".to_owned()][..])
    );
    assert_eq!((on("teams", 29).changes_at(), on("teams", 29).entitlements[0].until), (Some(day(30)), None));
    assert_eq!(on("teams", 30).apps["teams"].features, ["export", "sso"]);
}

#[test]
fn days_mean_nothing_to_a_subscription() {
    assert!(pricing_page().only(&[subscription(0, "active").buying(&[recurring("month")])], 900).active);
}

#[test]
fn passes_of_plans_that_give_the_same_follow_one_another_and_never_add_up() {
    let year = purchase("txn_2", 5).buying(&[units(one_time("year"), 1)]);
    let last_day = |fields: serde_json::Value| {
        let mut plan = json!({ "rank": 1, "days": 365, "features": ["api"] });
        plan.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
        let all = pricing_page().planning("year", plan).all(&[month("txn_1", 0), year.clone()], 6);
        all.iter().filter_map(|it| it.until).max()
    };
    assert_eq!(last_day(json!({ "name": "A year" })), Some(day(395)));
    for other in [json!({ "rank": 2 }), json!({ "features": [] }), json!({ "limits": { "projects": 1 } })] {
        assert_eq!(last_day(other), Some(day(370)));
    }

    let boost = |days: u32| json!({ "kind": "add_on", "days": days, "limits": { "gigabytes": 50 } });
    let shop = pricing_page().planning("short", boost(30)).planning("long", boost(90));
    let bought = ["short", "long"].map(|plan| purchase(plan, 0).buying(&[units(one_time(plan), 1)]));
    let gigabytes = |today| shop.access(&bought, Clock::Now(day(today))).apps["teams"].limits["gigabytes"].to_string();
    assert_eq!([1, 119, 120].map(gigabytes), ["51", "51", "1"]);
}

#[test]
fn a_grant_of_any_plan_in_a_series_adds_to_its_passes() {
    let shop = pricing_page().planning("term", json!({ "days": 90, "per_unit": { "seats": 1 } }));
    let bought = ["season", "term"].map(|plan| purchase(plan, 0).buying(&[units(one_time(plan), 5)]));
    for plan in ["season", "term"] {
        let history = [&bought[..], &[grant("g", 0, plan).envelope("quantity", 3)]].concat();
        assert_eq!(shop.access(&history, Clock::Now(day(1))).apps["teams"].limits["seats"].to_string(), "8");
    }
}
