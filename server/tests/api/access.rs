//! `GET /api/access`. The rules themselves are tested in `billing`; here, that storage hands them the right facts.

use crate::harness::*;

#[test]
fn an_account_is_found_by_each_of_its_names() {
    let paidup = Paidup::start();
    paidup.accept(&[
        active("ada"),
        active("bob"),
        customer("ada", -2, "Ada@Example.com"),
        customer("ada", -9, "old@example.com"),
    ]);
    let entitlement = json!({
        "app_key": "teams", "active": true, "reason": "active", "until": null, "provider": "paddle", "org_id": "org_ada",
        "customer_id": "ctm_ada", "subscription_id": "sub_ada", "transaction_id": null, "event_id": active("ada")["event_id"],
        "items": [{ "price_id": "pri_teams", "product_id": "pro_teams", "quantity": 5 }],
    });
    for query in [
        "org_id=org_ada",
        "customer_id=ctm_ada",
        "subscription_id=sub_ada",
        "email=%20aDA@example.com%20",
        "org_id=org_ada&app_key=teams",
    ] {
        assert_has(&paidup.access(query), json!({ "active": true, "entitlements": [entitlement] }));
    }
    for query in ["org_id=unknown", "org_id=%00", "email=old@example.com", "org_id=org_ada&app_key=notes"] {
        assert_has(&paidup.access(query), json!({ "active": false, "entitlements": [] }));
    }
}

#[test]
fn a_bad_question_names_its_field() {
    let paidup = Paidup::start();
    for (query, field) in
        [("", "org_id"), ("org_id=", "org_id"), ("org_id=a&email=b", "email"), ("org_id=a&at=soon", "at")]
    {
        assert_mentions(&paidup.get(&format!("/api/access?{query}")).refusal(400).1, &[field]);
    }
}

#[test]
fn at_answers_for_another_instant() {
    let paidup = Paidup::start();
    paidup.accept(&[subscription("ada", -10, "past_due"), active("ada")]);
    let on = |number| paidup.access(&format!("org_id=org_ada&at={}", day(number)))["entitlements"].take();
    assert_eq!(on(-21), json!([]));
    assert_has(&on(-11), json!([{ "reason": "active" }]));
    assert_has(&on(-4), json!([{ "reason": "grace", "until": day(-3) }]));
    assert_eq!(paidup.reasons("ada"), ["past_due"]);
}

#[test]
fn events_that_name_no_owner_reach_their_account_in_every_order() {
    let paidup = Paidup::start();
    for (number, order) in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]].into_iter().enumerate() {
        let buyer = &format!("n{number}");
        let story = [
            active(buyer).with("data.custom_data", Value::Null),
            payment(buyer, -20),
            adjustment(buyer, -5, "refund").with("data.customer_id", Value::Null),
        ];
        paidup.accept(&order.map(|index| story[index].clone()));
        assert_eq!(paidup.reasons(buyer), ["refunded"], "{order:?}");
    }
}

#[test]
fn a_subscription_belongs_only_to_its_newest_owner() {
    let paidup = Paidup::start();
    let of_customer = customer("ada", -30, "ada@example.com").with("data.custom_data.org_id", "org_first");
    paidup.accept(&[active("ada").with("data.custom_data", Value::Null), of_customer]);
    assert_eq!(paidup.reasons("first"), ["active"]);

    paidup.accept(&[subscription("ada", -1, "active").with("data.custom_data.org_id", "org_second")]);
    assert_eq!((paidup.reasons("first").len(), paidup.reasons("second").len()), (0, 1));
}

#[test]
fn the_settings_apply_to_events_already_stored() {
    let mut paidup = Paidup::start();
    paidup.accept(&[
        subscription("late", -1, "past_due"),
        purchase("refunded", -9),
        adjustment("refunded", -1, "refund"),
        active("simulated").with("event_id", "ntfsimevt_1"),
        active("renamed").with("data.custom_data.workspace", "org_workspace"),
    ]);
    let reasons =
        |paidup: &Paidup| ["late", "refunded", "simulated", "workspace"].map(|buyer| paidup.reasons(buyer).concat());
    assert_eq!(reasons(&paidup), ["grace", "refunded", "", ""]);
    assert_has(&paidup.deliveries("q=simulated")["logs"], json!([{ "test": true }]));

    paidup.restart_with(&[
        ("PAIDUP_GRACE_DAYS", "0"),
        ("PAIDUP_REFUND_REVOKES", "false"),
        ("PAIDUP_ENV", "sandbox"),
        ("PAIDUP_OWNER_KEYS", "workspace,org_id"),
    ]);
    assert_eq!(reasons(&paidup), ["past_due", "purchased", "active", "active"]);
    paidup.accept(&[active("real")]);
    assert_eq!(paidup.newest()["test"], true);
}

#[test]
fn what_arrived_in_a_sandbox_grants_nothing_in_production() {
    let mut paidup = Paidup::start_with(&[("PAIDUP_ENV", "sandbox")]);
    paidup.accept(&[active("ada")]);
    assert_eq!(paidup.reasons("ada"), ["active"]);
    paidup.restart_with(&[("PAIDUP_ENV", "production")]);
    assert_eq!(paidup.reasons("ada").len(), 0);
    paidup.change("DELETE", "/customers/ctm_ada/personal-data", json!({}));
    paidup.run(&["rebuild"]).succeeds();
    assert_eq!(paidup.reasons("ada").len(), 0);
}
