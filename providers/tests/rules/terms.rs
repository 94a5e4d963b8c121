//! Negotiated terms, and grants that end with the contract.

use billing::{
    access::{Access, Clock, Lock, Lookup, Reason},
    findings::findings,
};
use serde_json::{Value, json};

use crate::fixtures::*;

fn access(history: &[Payload], today: i64) -> Access {
    pricing_page().access(history, Clock::Now(day(today)))
}

fn subscribed(on: i64, status: &str, plan: &str) -> Payload {
    subscription(on, status).buying(&[units(recurring(plan), 1)])
}

fn while_paid(grant: Payload) -> Payload {
    grant.envelope("while_paid", true)
}

#[track_caller]
fn outlook_of_grant(shop: &Installation, history: &[Payload], today: i64) -> (Reason, Option<billing::Time>) {
    let grant = shop.all(history, today).into_iter().find(|it| it.grant_id.is_some()).unwrap();
    (grant.reason, grant.until)
}

#[test]
fn features_unite_the_most_generous_limit_stands_and_add_ons_come_on_top() {
    let answer = |history: &[Payload]| json!(access(history, 5).apps["teams"]);
    let pro = subscription(0, "active").buying(&[units(recurring("pro"), 1), units(recurring("storage"), 2)]);
    let lesser = terms("b", 1).envelope("limits", json!({ "projects": 2, "exports": 4 }));
    assert_eq!(
        answer(&[pro, terms("a", 1), lesser]),
        json!({
            "active": true, "plan": "pro", "features": ["api", "audit", "export"],
            "limits": { "projects": 150, "gigabytes": 250, "exports": 4 },
        })
    );
    assert_eq!(answer(&[subscribed(0, "active", "teams"), terms("a", 1)])["limits"]["projects"], "unlimited");
}

#[test]
fn terms_alone_unlock_nothing_and_are_no_finding() {
    for shop in [pricing_page(), installation().selling("teams", &["pri_teams"]), installation()] {
        let answer = shop.access(&[terms("a", 1)], Clock::Now(day(5)));
        let read_back: Access = serde_json::from_value(json!(answer)).unwrap();
        assert!(!answer.active && !read_back.clone().narrowed(Some("teams")).active);
        assert_eq!(read_back.by_app(&shop.catalog.apps)[0].lock, Some(Lock::OnlyTerms));
        assert_eq!(findings(&Vec::from_iter(&answer.entitlements), &[], shop.rules(), day(5)), []);
        let app = answer.apps.get("teams").map(|app| (app.active, app.features.contains(&"audit".to_owned())));
        assert_eq!(app, shop.catalog.app("teams").map(|_| (false, true)));
    }
}

#[test]
fn a_grant_that_is_while_paid_follows_the_contract() {
    let shop = pricing_page();
    for grant in [terms("a", 1), grant("a", 1, "teams")].map(while_paid) {
        let outlook = |history: &[Payload], today| {
            outlook_of_grant(&shop, &[history, std::slice::from_ref(&grant)].concat(), today)
        };
        let (counts, lapsed) = ((Reason::Granted, None), (Reason::NoPaidPlan, None));
        assert_eq!(outlook(&[], 5), lapsed);
        assert_eq!(outlook(&[subscribed(0, "active", "pro")], 5), counts);
        assert_eq!(outlook(&[subscribed(0, "trialing", "pro")], 5), counts);
        assert_eq!(outlook(&[subscribed(0, "active", "storage")], 5), lapsed);
        assert_eq!(outlook(&[subscribed(0, "active", "pro").with("custom_data.org_id", "org_2")], 5), lapsed);

        let ending = [subscribed(0, "active", "pro").scheduling("cancel", 30)];
        assert_eq!((outlook(&ending, 29), outlook(&ending, 30)), ((Reason::Granted, Some(day(30))), lapsed));
        assert_eq!(outlook(&[subscribed(0, "past_due", "pro")], 5), (Reason::Granted, Some(day(7))));
        let returned = [subscribed(0, "canceled", "pro"), subscribed(9, "active", "pro").with("id", "sub_2")];
        assert_eq!(outlook(&returned, 10), counts);

        let pass = |id, on| purchase(id, on).buying(&[units(one_time("month"), 1)]);
        assert_eq!(outlook(&[pass("txn_1", 0), pass("txn_2", 3)], 5), (Reason::Granted, Some(day(60))));
        assert_eq!(outlook(&[pass("txn_1", 0), adjustment("refund", "txn_1", 2)], 5), lapsed);
    }
}

#[test]
fn another_grant_is_no_payment() {
    let answer = access(&[grant("a", 0, "pro"), while_paid(terms("b", 1)), while_paid(grant("c", 1, "teams"))], 5);
    assert_eq!(json!(answer.apps["teams"].features), json!(["api", "export"]));
}

#[test]
fn its_own_end_and_a_revocation_still_hold() {
    let (shop, paid) = (pricing_page(), subscribed(0, "active", "pro").scheduling("cancel", 30));
    let brief = while_paid(terms("a", 1)).envelope("ends_at", day(20).micros());
    assert_eq!(outlook_of_grant(&shop, &[paid.clone(), brief.clone()], 5), (Reason::Granted, Some(day(20))));
    assert_eq!(outlook_of_grant(&shop, &[paid.clone(), brief], 40), (Reason::Expired, None));
    let revoked = while_paid(terms("a", 1)).envelope("event_type", "grant.revoked");
    assert_eq!(outlook_of_grant(&shop, &[paid, revoked], 40), (Reason::Revoked, None));
}

#[test]
fn an_email_pays_as_its_customer_and_an_app_without_paid_plans_is_paid_for_whole() {
    let by_email = while_paid(terms("a", 1)).envelope("org_id", Value::Null).envelope("email", "ada@example.com");
    let history = [subscription(0, "active"), customer(0, "ada@example.com"), by_email];
    let (shop, facts) = (installation().selling("teams", &["pri_teams"]), facts(&history));
    let answer = shop.rules().access(&facts, &Lookup::Email("ada@example.com".into()), Clock::Now(day(5)));
    assert_eq!((answer.active, &answer.apps["teams"].features[..]), (true, &["audit".to_owned()][..]));
}
