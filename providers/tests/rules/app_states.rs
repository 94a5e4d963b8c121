//! What people are told of each app.

use billing::access::{Access, Clock};
use serde_json::json;

use crate::fixtures::*;

/// Each app's status, and the day on which it is lost. The answer has been through JSON, as a standing has.
fn states(payloads: &[Payload]) -> Vec<(String, Option<i64>)> {
    let shop = pricing_page();
    let access: Access = serde_json::from_value(json!(shop.access(payloads, Clock::Now(day(5))))).unwrap();
    let states = access.by_app(&shop.catalog.apps).into_iter();
    states.map(|it| (it.status().to_owned(), it.until.map(|end| (end - day(0)) / billing::DAY))).collect()
}

fn one(status: &str, ends: Option<i64>) -> [(String, Option<i64>); 1] {
    [(status.to_owned(), ends)]
}

#[test]
fn a_lock_is_explained_by_what_was_paid_for() {
    let revoked = grant("g", 3, "pro").envelope("event_type", "grant.revoked");
    assert_eq!(states(&[subscription(0, "paused"), revoked.clone()]), one("paused", None));
    assert_eq!(states(&[revoked]), one("revoked", None));
    assert_eq!(states(&[subscription(0, "canceled"), grant("g", 3, "storage")]), one("canceled", None));
    assert_eq!(states(&[grant("g", 3, "storage")]), one("add_ons_only", None));
}

#[test]
fn access_ends_with_whatever_lasts_longest() {
    let week = grant("g", 3, "teams").envelope("ends_at", day(10).micros());
    let pro = subscription(0, "active").buying(&[recurring("pro")]);
    assert_eq!(states(&[pro, week.clone()]), one("granted", None));
    assert_eq!(states(&[week, grant("h", 3, "storage")]), one("granted", Some(10)));
}

#[test]
fn an_app_that_the_catalog_lacks_is_not_called_unlocked() {
    let other = subscription(0, "active").buying(&[recurring("other")]).with("custom_data.app_key", "temas");
    assert_eq!(states(&[other]), one("unlocks_no_app", None));
}
