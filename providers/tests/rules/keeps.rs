//! What a subscription gives while it keeps items from before a downgrade.

use billing::{ProviderId, access::Clock, fact::Kept, own_entry::KeepEntry, plan::Limit::Count};
use serde_json::json;

use crate::{fixtures::*, shop::item};

fn keep(event_type: &str, on: i64) -> Payload {
    let kept =
        Kept { items: vec![item("teams", 5), item("storage", 2)], cycle: None, period_start: None, until: day(30) };
    let entry = KeepEntry::new(format!("keep_{on}"), event_type, day(on), "sub_1", &kept);
    Payload { provider: ProviderId::MANUAL, body: json!(entry) }
}

fn downgraded() -> Vec<Payload> {
    let now = [units(recurring("pro"), 1), units(recurring("storage"), 3)];
    vec![subscription(0, "active"), keep("keep.started", 10), subscription(11, "active").buying(&now)]
}

fn plan(payloads: &[Payload], today: i64) -> String {
    pricing_page().all(payloads, today);
    pricing_page().access(payloads, Clock::Now(day(today))).apps["teams"].plan.clone().unwrap()
}

#[test]
fn the_larger_of_each_plan_counts_until_the_periods_end() {
    let access = pricing_page().access(&downgraded(), Clock::Now(day(29)));
    let limits = &access.apps["teams"].limits;
    assert_eq!((limits["seats"], limits["gigabytes"], access.changes_at()), (Count(6), Count(310), Some(day(30))));
    assert_eq!([29, 30].map(|today| plan(&downgraded(), today)), ["teams", "pro"]);
}

#[test]
fn nothing_is_kept_once_it_is_ended_or_the_subscription_gives_no_access() {
    let refunded = [payment("txn_1", 0), adjustment("refund", "txn_1", 12)];
    for (more, expected) in
        [(&[keep("keep.ended", 12)][..], "pro"), (&[subscription(12, "canceled")], "free"), (&refunded, "free")]
    {
        assert_eq!(plan(&[&downgraded(), more].concat(), 15), expected);
    }
    assert_eq!(plan(&[keep("keep.started", 10)], 15), "free");
}

#[test]
fn no_delivery_can_keep_anything() {
    let mut payloads = downgraded();
    for provider in [PADDLE, WAFFO] {
        payloads[1].provider = provider;
        assert_eq!(payloads[1].read().fact, None);
    }
}
