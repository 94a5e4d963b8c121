//! Access given by hand.

use billing::{
    access::{Clock, Lookup, Reason},
    fact::About,
    own_entry::OwnEntry,
};
use serde_json::Value;

use crate::fixtures::*;

#[test]
fn a_grant_is_as_its_newest_entry_left_it() {
    let made = grant("g", 0, "pro").envelope("ends_at", day(14).micros());
    let extended = grant("g", 20, "teams").envelope("ends_at", day(40).micros());
    let history = [made, extended, grant("g", 30, "teams").envelope("event_type", "grant.revoked")];
    let on = |today| {
        let access = pricing_page().access(&history, Clock::At(day(today)));
        (access.entitlements[0].reason, access.apps["teams"].plan.clone().unwrap())
    };
    let expected =
        [(Reason::Granted, "pro"), (Reason::Expired, "free"), (Reason::Granted, "teams"), (Reason::Revoked, "free")];
    assert_eq!([13, 14, 20, 30].map(on), expected.map(|(reason, plan)| (reason, plan.to_owned())));
}

#[test]
fn no_event_of_a_provider_touches_a_grant_or_makes_one() {
    let history = [grant("sub_1", 0, "pro"), subscription(1, "canceled"), adjustment("chargeback", "sub_1", 2)];
    assert!(pricing_page().access(&history, Clock::Now(day(3))).active);
    for provider in [PADDLE, WAFFO] {
        let fact = providers().read(provider, &grant("g", 0, "pro").bytes()).unwrap().fact;
        assert!(!fact.is_some_and(|fact| matches!(fact.about, About::Grant(_))));
    }
}

#[test]
fn a_grant_by_email_is_that_emails_account_and_ends_without_it() {
    let nobodys = grant("g", 0, "pro").envelope("org_id", Value::Null);
    let found = pricing_page().only(&[nobodys.clone().envelope("email", "ada@example.com")], 1);
    assert_eq!(found.account(), Lookup::Email("ada@example.com".into()));
    assert!(pricing_page().all(&[nobodys], 1).is_empty());
}

#[test]
fn an_own_entry_of_another_kind_is_not_read_as_a_grant() {
    let other = grant("g", 0, "pro").envelope("event_type", "credit.added");
    let event = other.read();
    assert!(event.fact.is_none() && event.problem.is_none());
    assert_eq!(event.context.event_type.as_deref(), Some("credit.added"));
    assert!(matches!(OwnEntry::parse(&other.bytes()), Ok(OwnEntry::Unknown(_))));
}

#[test]
fn a_grant_that_does_not_stack_gives_the_larger_quantity() {
    let seats = |grants: &[(u32, Option<bool>)]| {
        let grants = grants.iter().enumerate().map(|(index, (quantity, stacks))| {
            grant(&format!("g{index}"), 1, "teams").envelope("quantity", *quantity).envelope("stacks", *stacks)
        });
        let history: Vec<_> = grants.chain([subscription(0, "active")]).collect();
        // Five are paid for, and the plan has one of its own.
        pricing_page().access(&history, Clock::Now(day(2))).apps["teams"].limits["seats"].to_string()
    };
    assert_eq!([seats(&[(3, None)]), seats(&[(3, Some(true))])], ["9", "9"]);
    assert_eq!([seats(&[(3, Some(false))]), seats(&[(8, Some(false)), (7, Some(false))])], ["6", "9"]);
    assert_eq!(seats(&[(2, Some(true)), (8, Some(false))]), "11");
}
