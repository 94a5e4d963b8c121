//! Plans through the API. What they add up to is tested with the rules.

use crate::harness::*;

/// Free, Pro, Team, an add-on and a pass. The events of the harness buy five seats of Team.
pub fn publish_pricing(paidup: &Client) {
    paidup.change("PUT", "/apps/teams", json!({}));
    for (key, plan) in [
        ("free", json!({ "kind": "free", "limits": { "projects": 3 } })),
        ("pro", json!({ "rank": 1, "price_ids": ["pri_pro"], "features": ["api"], "limits": { "projects": 20 } })),
        ("team", json!({ "rank": 2, "price_ids": ["pri_teams"], "features": ["sso"], "per_unit": { "seats": 1 } })),
        ("storage", json!({ "kind": "add_on", "price_ids": ["pri_storage"], "per_unit": { "gigabytes": 100 } })),
        ("month", json!({ "price_ids": ["pri_month"], "days": 30 })),
    ] {
        paidup.change("PUT", &format!("/apps/teams/plans/{key}"), plan);
    }
}

pub fn buying(event: Value, price_id: &str) -> Value {
    let item = event["data"]["items"][0].with("price.id", price_id).with("quantity", 1);
    event.with("data.items", vec![item])
}

#[test]
fn the_answer_has_the_plan_and_saving_the_app_keeps_it() {
    let paidup = Paidup::start();
    assert_eq!(paidup.access("org_id=org_ada"), json!({ "active": false, "entitlements": [], "apps": {} }));
    publish_pricing(&paidup);
    assert_has(&paidup.access("org_id=org_ada"), json!({ "apps": { "teams": { "plan": "free", "active": false } } }));
    paidup.accept(&[active("ada")]);
    paidup.change("PUT", "/apps/teams", paidup.read("/apps/teams"));
    paidup.change("PUT", "/apps/teams/plans/team", paidup.read("/apps/teams/plans/team"));
    let teams = json!({ "active": true, "plan": "team", "features": ["sso"], "limits": { "projects": 3, "seats": 5 } });
    assert_has(
        &paidup.access("org_id=org_ada"),
        json!({ "apps": { "teams": teams }, "entitlements": [{ "plans": ["team"] }] }),
    );
    assert_eq!(paidup.access("org_id=org_ada&app_key=other")["apps"], json!({}));

    paidup.change("DELETE", "/apps/teams", json!({}));
    paidup.change("PUT", "/apps/teams", json!({}));
    assert_eq!(paidup.read("/apps/teams/plans")["plans"], json!([]));
}

#[test]
fn a_bad_plan_names_its_cause_and_changes_nothing() {
    let paidup = Paidup::start();
    publish_pricing(&paidup);
    for (plan, status, cause) in [
        (json!({ "price_ids": ["pri_pro"] }), 409, "pri_pro"),
        (json!({ "kind": "free" }), 409, "one free plan"),
        (json!({ "kind": "free", "price_ids": ["pri_x"] }), 400, "price_ids"),
        (json!({ "limits": { "seats": -1 } }), 400, "limits.seats"),
        (json!({ "limits": { "seats": 1.5 } }), 400, "limits.seats"),
        (json!({ "limits": { "seats": "many" } }), 400, "unlimited"),
        (json!({ "per_unit": { "seats": u64::MAX } }), 400, "per_unit.seats"),
        (json!({ "days": 0 }), 400, "days"),
        (json!({ "feature": ["api"] }), 400, "feature"),
    ] {
        assert_mentions(&paidup.admin("PUT", "/apps/teams/plans/new", plan).refusal(status).1, &[cause]);
    }
    assert_eq!(paidup.read("/apps/teams/plans")["plans"].list().len(), 5);
    assert_eq!(paidup.admin("PUT", "/apps/other/plans/pro", json!({})).refusal(404).0, "APP_NOT_FOUND");
    paidup.admin("DELETE", "/apps/teams/plans/new", json!({})).refusal(404);
}

#[test]
fn a_plans_impact_names_who_would_lose_or_gain() {
    let paidup = Paidup::start();
    publish_pricing(&paidup);
    paidup.accept(&[active("ada"), buying(active("bob"), "pri_pro")]);
    let pro = paidup.read("/apps/teams/plans/pro");
    let impact = |plan| paidup.change("POST", "/apps/teams/plans/pro/impact", plan);
    let bob = json!([{ "org_id": "org_bob" }]);
    assert_has(&impact(pro.with("limits.projects", 10)), json!({ "would_end": 0, "losing": bob, "gaining": [] }));
    assert_has(&impact(pro.with("features", vec!["api", "sso"])), json!({ "losing": [], "gaining": bob }));
    assert_has(&paidup.read("/apps/teams/plans/pro/impact"), json!({ "would_end": 1, "accounts_losing": 1 }));
    assert_eq!(paidup.access("org_id=org_bob")["apps"]["teams"]["limits"]["projects"], 20);
}

#[test]
fn a_pass_has_the_same_end_by_any_name() {
    let paidup = Paidup::start();
    publish_pricing(&paidup);
    let pass = |buyer, on| buying(purchase(buyer, on), "pri_month").with("data.custom_data.org_id", "org_shared");
    paidup.accept(&[pass("second", -5), pass("first", -10), customer("second", -5, "second@example.com")]);
    for name in ["transaction_id=txn_second", "customer_id=ctm_second", "email=second@example.com", "org_id=org_shared"]
    {
        assert_eq!(paidup.access(name)["entitlements"][0]["until"], json!(day(50)), "{name}");
    }
}

#[test]
fn checkout_sells_a_plan_by_its_key_and_add_ons_and_passes_again() {
    let paddle = Paddle::start();
    let paidup = Paidup::start_with(&paddle.settings());
    publish_pricing(&paidup);
    for (id, price) in [("pri_pro", every(1, "month")), ("pri_storage", every(1, "month")), ("pri_month", once())] {
        paddle.define_price(id, price);
    }
    let checkout =
        |body: Value| paidup.call("POST", "/api/auth/app-entitlements/teams/checkout", body.with("orgId", "org_ada"));
    let sold = |body| {
        checkout(body).data();
        paddle.mock.requests().last().unwrap().json()["items"][0]["price_id"].take()
    };
    assert_eq!([sold(json!({})), sold(json!({ "plan": "team" }))], ["pri_pro", "pri_teams"]);
    for body in [json!({ "plan": "gold" }), json!({ "plan": "free" }), json!({ "plan": "pro", "priceId": "pri_teams" })]
    {
        checkout(body).refusal(400);
    }
    paidup.accept(&[active("ada")]);
    assert_eq!(checkout(json!({ "plan": "team" })).refusal(409).0, "ENTITLEMENT_ALREADY_ACTIVE");
    assert_eq!([sold(json!({ "plan": "storage" })), sold(json!({ "plan": "month" }))], ["pri_storage", "pri_month"]);
}
