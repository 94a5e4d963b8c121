//! What the console says that each delivery means.

use crate::harness::*;

/// Of the first page, oldest first.
fn explanations(viewer: &Client) -> Vec<Value> {
    let mut all = viewer.get("/console/deliveries?query=").json()["explanations"].as_array().unwrap().clone();
    all.reverse();
    all
}

fn start() -> (Paidup, Client) {
    let paidup = Paidup::start_for_waffo();
    paidup.change("PUT", "/apps/teams", json!({ "name": "Teams", "price_ids": ["pri_teams"] }));
    let viewer = paidup.as_user("root@example.com", "superadmin");
    (paidup, viewer)
}

#[test]
fn each_says_what_happened_to_whom_and_to_their_access_whatever_the_order() {
    let (paidup, viewer) = start();
    let renewal = payment("ada", -10).with("data.id", "txn_later").with("data.origin", "subscription_recurring");
    paidup.accept(&[
        adjustment("ada", -5, "refund"),
        subscription("ada", -3, "canceled"),
        renewal.with("data.currency_code", "CHF"),
        payment("ada", -19),
        active("ada").with("event_type", "subscription.created"),
        customer("ada", -30, "old@example.com").with("event_type", "customer.created"),
        customer("ada", -2, "ada@example.com"),
        product("hat"),
    ]);
    let all = explanations(&viewer);
    let told = |it: &Value| json!([it["headline"], it["email"], it["changes"][0]["from"], it["changes"][0]["to"]]);
    assert_eq!(
        all.iter().map(told).collect::<Vec<_>>(),
        [
            // It is not of the newest payment, so it ends nothing.
            json!(["Refund of $29.00 for Teams", "ada@example.com", null, null]),
            json!(["Subscription to Teams canceled", "ada@example.com", "active", "canceled"]),
            json!(["Renewal of 29.00 CHF for Teams", "ada@example.com", null, null]),
            json!(["Payment of $29.00 for Teams", "ada@example.com", null, null]),
            json!(["Subscription to Teams started", "ada@example.com", null, "active"]),
            json!(["New customer", "ada@example.com", null, null]),
            json!(["Customer's details updated", "ada@example.com", null, null]),
            json!([null, null, null, null]),
        ]
    );
}

#[test]
fn a_headline_names_the_plan_and_the_app_once() {
    let (paidup, viewer) = start();
    paidup.change("PUT", "/apps/teams", json!({ "name": "Teams" }));
    paidup.accept(&[payment("ada", -1)]);
    for name in ["Pro", "Teams Pro"] {
        paidup.change("PUT", "/apps/teams/plans/pro", json!({ "name": name, "price_ids": ["pri_teams"] }));
        assert_eq!(explanations(&viewer)[0]["headline"], "Payment of $29.00 for Teams Pro");
    }
}

#[test]
fn a_forged_delivery_borrows_nothing_from_the_event_that_it_quotes() {
    let (paidup, viewer) = start();
    let event = active("ada");
    paidup.accept(&[customer("ada", -30, "ada@example.com"), event.clone()]);
    paidup.deliver_signed_by("a guess", &event);
    assert_eq!(explanations(&viewer)[2], Value::Null);
}

#[test]
fn an_erased_buyer_stays_erased() {
    let (paidup, viewer) = start();
    paidup.accept(&[customer("ada", -30, "ada@example.com"), active("ada"), payment("ada", -19)]);
    paidup.deliver_from_waffo(&WAFFO_PROD, &waffo_event("bob", -1, "order.completed"));
    let page = || viewer.get("/superadmin/paddle-webhooks").body;
    assert_mentions(&page(), &["ada@example.com", "bob@example.com"]);
    for buyer in ["ctm_ada", "bob@example.com"] {
        paidup.change("DELETE", &format!("/customers/{buyer}/personal-data"), Value::Null);
    }
    assert_omits(&page(), &["ada@example.com", "bob@example.com"]);
    assert_mentions(&page(), &["Payment of $29.00 for Teams", "org_ada"]);
}

#[test]
fn having_no_owner_is_a_fault_only_where_owners_are_used() {
    let (paidup, viewer) = start();
    let lacks = || explanations(&viewer).iter().map(|it| it["lack"].clone()).collect::<Value>();
    paidup.accept(&[purchase("bob", -1).with("data.custom_data", Value::Null)]);
    assert_eq!(lacks(), json!([null]));
    paidup.accept(&[active("ada")]);
    wait_until("an account has an owner", || lacks() == json!(["owner", null]));
    paidup.change("PUT", "/links/txn_bob", json!({ "org_id": "org_bob" }));
    assert_eq!(lacks(), json!([null, null]));
}

#[test]
fn a_very_long_history_costs_its_effects_and_no_more() {
    let (paidup, viewer) = start();
    paidup.accept_in_parallel(&(0..401).map(|age| subscription("ada", -age, "active")).collect::<Vec<_>>());
    paidup.accept(&[active("bob")]);
    let all = explanations(&viewer);
    assert_has(&all[0], json!({ "headline": "Subscription to Teams updated" }));
    assert_has(&all[49], json!({ "changes": [{ "to": "active" }] }));
}

#[test]
fn an_effect_is_told_though_an_earlier_fact_must_be_read_from_its_body() {
    let (paidup, viewer) = start();
    let earlier = active("ada");
    paidup.accept(&[earlier.clone(), subscription("ada", -3, "canceled")]);
    let junk = unreadable_fact();
    let id = earlier["event_id"].text();
    paidup.database().execute(&format!("UPDATE paddle_webhook_events SET fact = {junk} WHERE event_id = '{id}'"));
    assert_has(&explanations(&viewer).into(), json!([null, { "changes": [{ "from": "active", "to": "canceled" }] }]));
}

#[test]
fn an_order_that_took_its_owner_from_an_earlier_one_is_shown_with_it() {
    let (paidup, viewer) = start();
    paidup.deliver_from_waffo(&WAFFO_PROD, &waffo_event("ada", -9, "subscription.activated"));
    let heir = waffo_event("new", -1, "subscription.plan_changed").with("data.buyerEmail", "ada@example.com");
    paidup.deliver_from_waffo(&WAFFO_PROD, &heir.with("data.orderMetadata", json!({})));
    let alone = viewer.get("/console/deliveries?query=q%3DORD_new").json()["explanations"].take();
    assert_has(&alone, json!([{ "org_id": "org_ada", "holding_id": "ORD_new", "lack": null }]));
}
