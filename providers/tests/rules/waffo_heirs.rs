//! The order that a change of plan opens, when it names no owner.

use billing::access::Reason::{self, *};
use serde_json::json;

use crate::fixtures::*;

fn event(name: &str, order: &str, on: i64) -> Payload {
    waffo(name, on).with("orderId", order).envelope("eventId", format!("{order}-{on}"))
}

fn earlier(order: &str, on: i64) -> Payload {
    event("subscription.activated", order, on)
}

fn bare(payload: Payload) -> Payload {
    payload.with("orderMetadata", json!({}))
}

fn heir(order: &str, on: i64) -> Payload {
    bare(event("subscription.plan_changed", order, on)).with("productName", "Pro")
}

/// Of `ORD_new`, whichever way round the events come.
fn settled(installation: &Installation, events: &[Payload]) -> (Option<String>, Option<String>, Reason) {
    let [forwards, backwards] = [events.to_vec(), events.iter().rev().cloned().collect()].map(|events| {
        let all = installation.all(&events, 30);
        let found = all.into_iter().find(|it| it.holding_id() == "ORD_new").unwrap();
        (found.org_id, found.app_key, found.reason)
    });
    assert_eq!(forwards, backwards);
    forwards
}

fn owner(events: &[Payload]) -> Option<String> {
    settled(&installation(), events).0
}

#[test]
fn it_takes_the_owner_and_app_that_the_buyers_earlier_orders_agree_on() {
    let inherited = (Some("org_1".into()), Some("teams".into()), Active);
    let card_check = bare(event("subscription.payment_succeeded", "ORD_new", 9)).with("amount", "0.00");
    let later = earlier("ORD_later", 11).with("orderMetadata.org_id", "org_2");
    let anothers = earlier("ORD_bob", 1).with("orderMetadata.org_id", "org_2").with("buyerEmail", "bob@example.com");
    for others in [
        vec![earlier("ORD_1", 0)],
        vec![earlier("ORD_1", 0), event("order.completed", "ORD_2", 1), card_check, later, anothers],
        vec![earlier("ORD_1", 0), heir("ORD_2", 5)],
        vec![earlier("ORD_1", 0), earlier("ORD_2", 1).with("orderMetadata", json!({ "org_id": "org_1" }))],
        vec![event("subscription.canceled", "ORD_1", 10), bare(earlier("ORD_new", 10))],
    ] {
        assert_eq!(settled(&installation(), &[others, vec![heir("ORD_new", 10)]].concat()), inherited);
    }
}

#[test]
fn it_has_no_owner_where_they_disagree_or_there_are_none() {
    let second = || earlier("ORD_2", 1);
    for other in [
        second().with("orderMetadata.org_id", "org_2"),
        second().with("orderMetadata.app_key", "notes"),
        bare(second()),
    ] {
        assert_eq!(owner(&[earlier("ORD_1", 0), other, earlier("ORD_3", 2), heir("ORD_new", 10)]), None);
    }
    assert_eq!(owner(&[heir("ORD_new", 10), earlier("ORD_1", 11)]), None);
    assert_eq!(owner(&[heir("ORD_new", 10), earlier("ORD_1", 0).envelope("mode", "test")]), None);
    assert_eq!(owner(&[heir("ORD_new", 10), subscription(0, "active"), customer(0, "ada@example.com")]), None);
}

#[test]
fn only_an_order_that_the_change_started_and_that_has_no_owner_takes_one() {
    assert_eq!(owner(&[earlier("ORD_1", 0), bare(earlier("ORD_new", 5)), heir("ORD_new", 10)]), None);
    let named_later = event("subscription.renewed", "ORD_new", 20).with("orderMetadata.org_id", "org_2");
    assert_eq!(owner(&[earlier("ORD_1", 0), heir("ORD_new", 10), named_later]).unwrap(), "org_2");
}

#[test]
fn the_events_of_one_change_may_be_dated_in_any_order() {
    let moved =
        |payload: Payload, seconds: i64| payload.envelope("timestamp", (day(10) + seconds * billing::SECOND).exact());
    let (canceled, activated) = (event("subscription.canceled", "ORD_1", 10), bare(earlier("ORD_new", 10)));
    assert_eq!(owner(&[moved(activated, -2), heir("ORD_new", 10), moved(canceled, 2)]).unwrap(), "org_1");
    assert_eq!(owner(&[heir("ORD_new", 10), event("subscription.canceled", "ORD_1", 11)]), None);
}

#[test]
fn naming_the_owner_that_it_had_anyway_leaves_it_the_app() {
    let events = [earlier("ORD_1", 0), heir("ORD_new", 10)];
    let app = |org_id| settled(&installation().linking("ORD_new", org_id, None), &events).1;
    assert_eq!([app("org_1"), app("org_2")], [Some("teams".into()), None]);
}

#[test]
fn links_count_on_both_sides() {
    let events = [bare(earlier("ORD_1", 0)), heir("ORD_new", 10)];
    let linked = installation().linking("ORD_1", "org_7", Some("notes"));
    assert_eq!(settled(&linked, &events), (Some("org_7".into()), Some("notes".into()), Active));
    assert_eq!(settled(&linked.linking("ORD_new", "org_8", None), &events).0.unwrap(), "org_8");
}

#[test]
fn the_catalog_has_its_usual_say_over_the_app() {
    let events = [earlier("ORD_1", 0), heir("ORD_new", 10)];
    assert_eq!(settled(&installation().selling("notes", &["Pro"]), &events).1.unwrap(), "notes");
    let unlisted = installation().selling("teams", &["Teams"]);
    assert_eq!(settled(&unlisted, &events).2, PriceMismatch);
    let sellers_word = earlier("ORD_1", 0).with("productMetadata.app_key", "teams");
    assert_eq!(settled(&unlisted, &[sellers_word, heir("ORD_new", 10)]).2, Active);
}
