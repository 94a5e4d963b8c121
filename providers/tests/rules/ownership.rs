use billing::access::{Clock, Lookup, Reason, Reason::*};
use serde_json::{Value, json};

use crate::fixtures::*;

fn claiming(on: i64, custom_data: Value) -> Payload {
    subscription(on, "active").with("custom_data", custom_data)
}

#[track_caller]
fn owner(payloads: &[Payload]) -> String {
    only(payloads, 10).org_id.unwrap_or_default()
}

#[track_caller]
fn assert_apps(installation: &Installation, payloads: &[Payload], expected: &[(&str, Reason)]) {
    let all = installation.all(payloads, 10);
    let found: Vec<_> = all.iter().map(|it| (it.app_key.as_deref().unwrap_or_default(), it.reason)).collect();
    assert_eq!(found, expected);
}

#[test]
fn the_first_owner_key_present_wins_and_a_number_is_its_text() {
    assert_eq!(owner(&[claiming(0, json!({ "userId": "c", "user_id": "b", "org_id": "a" }))]), "a");
    assert_eq!(owner(&[claiming(0, json!({ "userId": "c", "user_id": "b", "org_id": null }))]), "b");
    assert_eq!(owner(&[claiming(0, json!({ "userId": 9_007_199_254_740_993_u64 }))]), "9007199254740993");
}

#[test]
fn the_newest_event_with_an_owner_names_it() {
    let moved = claiming(1, json!({ "org_id": "org_2" }));
    assert_eq!(owner(&[subscription(0, "active"), moved, subscription(2, "active").anonymous()]), "org_2");
}

#[test]
fn the_owner_comes_from_a_link_then_events_then_transactions_then_the_customer() {
    let mut events = vec![subscription(0, "active").anonymous()];
    assert_eq!(owner(&events), "");
    events.push(customer(3, "ada@example.com").with("custom_data.org_id", "of_customer"));
    assert_eq!(owner(&events), "of_customer");
    events.push(payment("txn_1", 2).with("custom_data.org_id", "of_transaction"));
    assert_eq!(owner(&events), "of_transaction");
    events.push(claiming(1, json!({ "org_id": "of_subscription" })));
    assert_eq!(owner(&events), "of_subscription");
    assert_eq!(installation().linking("sub_1", "by_hand", None).only(&events, 10).org_id.unwrap(), "by_hand");
}

#[test]
fn a_customers_newest_owner_and_newest_email_may_come_from_different_events() {
    let owned_by = |on, org_id: &str| customer(on, "old@example.com").with("custom_data.org_id", org_id);
    let later = [3, 4].map(|on| customer(on, &format!("day{on}@example.com")).anonymous());
    let events =
        [[subscription(0, "active").anonymous(), owned_by(1, "first"), owned_by(2, "second")].to_vec(), later.to_vec()];
    let found = only(&events.concat(), 10);
    assert_eq!((found.org_id.as_deref(), found.email.as_deref()), (Some("second"), Some("day4@example.com")));
}

#[test]
fn a_checkout_that_only_the_subscription_names_gives_its_owner() {
    let checkout = payment("txn_1", 0).with("status", "paid").with("subscription_id", Value::Null);
    assert_eq!(owner(&[checkout, subscription(1, "active").anonymous().with("transaction_id", "txn_1")]), "org_1");
}

#[test]
fn a_link_names_the_owner_of_a_purchase() {
    let found = installation().linking("txn_1", "org_2", Some("notes")).only(&[purchase("txn_1", 0).anonymous()], 1);
    assert_eq!((found.org_id.as_deref(), found.app_key.as_deref()), (Some("org_2"), Some("notes")));
}

#[test]
fn an_orphan_is_found_by_customer_subscription_and_current_email() {
    let events =
        [subscription(0, "active").anonymous(), customer(0, "old@example.com"), customer(1, "New@Example.com")];
    let (facts, installation) = (facts(&events), installation());
    let found = |field, value| {
        installation.rules().access(&facts, &Lookup::new(field, value).unwrap(), Clock::Now(day(2))).active
    };
    assert!(found("customer_id", "ctm_1") && found("subscription_id", "sub_1") && found("email", " nEw@example.COM "));
    assert!(!found("email", "old@example.com") && !found("org_id", "org_1"));
}

#[test]
fn every_app_that_lists_a_current_item_is_granted() {
    let shop = installation().selling("notes", &["pro_suite"]).selling("chat", &["pri_suite"]);
    let suite = |on| subscription(on, "active").anonymous().buying(&[recurring("suite")]);
    assert_apps(&shop, &[suite(0)], &[("chat", Active), ("notes", Active)]);

    let shop = shop.selling("teams", &["pri_teams"]);
    assert_apps(&shop, &[suite(0), subscription(1, "active")], &[("teams", Active)]);
}

#[test]
fn what_was_bought_beats_what_custom_data_names() {
    let shop = installation().selling("teams", &["pri_teams"]).selling("notes", &["pri_notes"]);
    assert_apps(&shop, &[subscription(0, "active").buying(&[recurring("notes")])], &[("notes", Active)]);
}

#[test]
fn otherwise_the_app_is_that_of_the_link_then_the_key_then_the_tenant() {
    let shop = || installation().selling("notes", &[]);
    let both = || claiming(0, json!({ "app_key": "teams", "source_tenant_id": "tenant_notes" }));
    assert_apps(&shop().linking("sub_1", "org_1", Some("chat")), &[both()], &[("chat", Active)]);
    assert_apps(&shop(), &[both(), subscription(1, "active").anonymous()], &[("teams", Active)]);
    assert_apps(&shop(), &[claiming(0, json!({ "source_tenant_id": "tenant_notes" }))], &[("notes", Active)]);
    assert_eq!(shop().only(&[claiming(0, json!({ "source_tenant_id": "tenant_unknown" }))], 1).app_key, None);
}

#[test]
fn naming_an_app_without_buying_its_price_grants_nothing() {
    let shop = installation().selling("teams", &["pri_expensive"]);
    let by_tenant = claiming(0, json!({ "source_tenant_id": "tenant_teams" }));
    for payload in [subscription(0, "active").scheduling("cancel", 20), by_tenant, purchase("txn_1", 0)] {
        let found = shop.only(&[payload], 1);
        assert_eq!((found.reason, found.active, found.until), (PriceMismatch, false, None));
    }
}

#[test]
fn a_link_or_a_replay_is_trusted_but_a_link_without_an_app_vouches_for_none() {
    let shop = || installation().selling("teams", &["pri_expensive"]);
    let events = [subscription(0, "active")];
    assert_apps(&shop().linking("sub_1", "org_1", Some("teams")), &events, &[("teams", Active)]);
    assert_apps(&shop().linking("sub_1", "org_1", None), &events, &[("teams", PriceMismatch)]);
    assert_apps(&shop(), &[subscription(0, "active").replayed()], &[("teams", Active)]);
}

#[test]
fn an_app_that_lists_nothing_or_is_unregistered_takes_custom_datas_word() {
    for shop in [installation().selling("teams", &[]), installation()] {
        assert_apps(&shop, &[subscription(0, "active")], &[("teams", Active)]);
    }
}

#[test]
fn an_owner_key_spelled_another_way_is_the_last_resort() {
    for key in ["orgId", "ORG_ID", "org-id", "UserID"] {
        let event = subscription(0, "active").with("custom_data", json!({ key: "org_7" }));
        assert_eq!(only(std::slice::from_ref(&event), 1).org_id.as_deref(), Some("org_7"), "{key}");
        assert_eq!(only(&[event, payment("txn_1", -1)], 1).org_id.as_deref(), Some("org_1"), "{key}");
    }
    let unrelated = subscription(0, "active").with("custom_data", json!({ "org": "a", "org_ids": "b" }));
    assert_eq!(only(&[unrelated], 1).org_id, None);
}

#[test]
fn a_dotted_owner_key_reaches_into_objects_and_json_text_and_survives_erasure() {
    let providers = providers_with_owner_keys(&["meta.team.id"]);
    let owner = |body: &[u8]| providers.read(PADDLE, body).unwrap().context.org_id;
    for (custom_data, expected) in [
        (json!({ "meta": { "team": { "id": 7, "lead": "Ada" } } }), Some("7")),
        (json!({ "meta": r#"{"team":"{\"id\":\"t\",\"lead\":\"Ada\"}"}"# }), Some("t")),
        (json!({ "meta.team.id": "flat", "meta": { "team": { "id": "nested" } } }), Some("flat")),
        (json!({ "Meta": { "Team": { "ID": "loose" } } }), Some("loose")),
        (json!({ "meta": "{broken", "id": "top" }), None),
    ] {
        let body = subscription(0, "active").with("custom_data", custom_data).bytes();
        let erased = providers.redact(PADDLE, &body).unwrap();
        assert_eq!([owner(&body).as_deref(), owner(&erased).as_deref()], [expected; 2]);
        assert!(!String::from_utf8(erased).unwrap().contains("Ada"));
    }
}
