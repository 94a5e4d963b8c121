//! An app's own entitlement, checkout and portal.

use emulator::account::PriceDefinition;

use crate::harness::*;

const TEAMS: &str = "/api/auth/app-entitlements/teams";

fn shop() -> (Paddle, Paidup, Client) {
    let paddle = Paddle::start();
    let paidup = Paidup::start_with(&paddle.settings());
    paidup.register_teams_and_ada();
    let ada = paidup.as_user("ada@example.com", "member");
    (paddle, paidup, ada)
}

fn post(caller: &Client, action: &str, body: Value) -> Reply {
    caller.call("POST", &format!("{TEAMS}/{action}"), body)
}

#[test]
fn the_status_follows_the_subscription() {
    let (_paddle, paidup, ada) = shop();
    let nothing = json!({ "sourceTenantId": "tenant_teams", "appKey": "teams", "active": false, "status": "none" });
    assert_has(&ada.get("/api/auth/app-entitlements/tenant_teams").data(), nothing);

    let ending = subscription("ada", -15, "active")
        .with("data.scheduled_change", json!({ "action": "cancel", "effective_at": day(5) }));
    paidup.accept(&[payment("ada", -20)]);
    for (event, expected) in [
        (
            active("ada"),
            json!({ "status": "active", "active": true, "provider": "paddle", "currentPeriodEnd": day(10) }),
        ),
        (ending, json!({ "status": "active_until_period_end", "active": true, "cancelAtPeriodEnd": true })),
        (
            subscription("ada", -10, "past_due"),
            json!({ "status": "past_due", "active": false, "pastDueSince": day(-10) }),
        ),
        (subscription("ada", -5, "paused"), json!({ "status": "suspended", "active": false, "pastDueSince": null })),
        (subscription("ada", -2, "past_due"), json!({ "status": "past_due", "active": true })),
        (adjustment("ada", -1, "chargeback"), json!({ "status": "refunded", "active": false })),
    ] {
        paidup.accept(&[event]);
        assert_has(&ada.get(TEAMS).data(), expected);
    }
}

#[test]
fn of_several_entitlements_the_one_that_lasts_longest_answers() {
    let (_paddle, paidup, ada) = shop();
    let adas = |buyer, on, status| subscription(buyer, on, status).with("data.custom_data.org_id", "org_ada");
    paidup.accept(&[adas("a", -15, "past_due"), adas("b", -1, "canceled")]);
    assert_eq!(ada.get(TEAMS).data()["status"], "suspended");
    paidup.accept(&[adas("c", -20, "active"), adas("d", -2, "past_due")]);
    assert_eq!(ada.get(TEAMS).data()["status"], "active");
}

#[test]
fn the_org_and_the_app_must_be_clear() {
    let (_paddle, paidup, ada) = shop();
    assert_eq!(ada.get(&format!("{TEAMS}?orgId=org_bob")).refusal(403).0, "FORBIDDEN");
    assert_eq!(post(&ada, "checkout", json!({ "orgId": "org_bob" })).refusal(403).0, "FORBIDDEN");
    assert_eq!(ada.get("/api/auth/app-entitlements/unknown").refusal(404).0, "APP_NOT_FOUND");
    assert_eq!(paidup.get(TEAMS).refusal(400).0, "ORG_REQUIRED");
    post(&paidup.bearing(&paidup.new_key("read")), "checkout", json!({ "orgId": "org_ada" })).refusal(403);

    paidup.change("PUT", "/orgs/org_second", json!({ "admin_emails": ["ada@example.com"] }));
    assert_eq!(ada.get(TEAMS).refusal(400).0, "ORG_REQUIRED");
    assert_eq!(ada.get(&format!("{TEAMS}?orgId=org_second")).data()["status"], "none");
}

#[test]
fn checkout_creates_a_transaction_that_names_its_owner() {
    let (paddle, paidup, ada) = shop();
    paddle.define_price("pri_yearly", every(1, "year"));
    let (opened, created) = (post(&ada, "checkout", json!({})).data(), paddle.transactions().remove(0));
    let expected = json!({ "transactionId": created["id"], "checkoutUrl": created["checkout"]["url"].text() });
    assert_has(&opened, expected.with("provider", "paddle").with("isReactivation", false));
    let sent = json!({ "items": [{ "price_id": "pri_teams", "quantity": 1 }], "custom_data": active("ada")["data"]["custom_data"] });
    assert_has(&paddle.orders()[0], sent);

    assert_mentions(&post(&ada, "checkout", json!({ "priceId": "pri_cheap" })).refusal(400).1, &["priceId"]);
    paidup.accept(&[active("ada")]);
    assert_eq!(post(&ada, "checkout", json!({})).refusal(409).0, "ENTITLEMENT_ALREADY_ACTIVE");
    assert_eq!(paddle.orders().len(), 1);

    paidup.accept(&[subscription("ada", -1, "canceled")]);
    let app = paidup.bearing(&paidup.new_key("access"));
    assert_eq!(
        post(&app, "checkout", json!({ "orgId": "org_ada", "priceId": "pri_yearly" })).data()["isReactivation"],
        true
    );
    assert_eq!(paddle.orders()[1]["items"][0]["price_id"], "pri_yearly");
}

#[test]
fn a_failed_checkout_passes_on_paddles_words_and_is_not_retried() {
    let (paddle, paidup, _) = shop();
    for (sent, status) in [(1, 400), (2, 500)] {
        paddle.fail_after(1, paddle_error(status, "transaction_default_checkout_url_not_set", "Paddle's own words"));
        let (code, sentence) = post(&paidup, "checkout", json!({ "orgId": "org_ada" })).refusal(502);
        assert_eq!((&*code, paddle.orders().len()), ("PROVIDER_ERROR", sent));
        assert_mentions(&sentence, &["Paddle's own words"]);
    }
}

#[test]
fn checkout_needs_a_price_and_an_api_key() {
    let (_paddle, mut paidup, ada) = shop();
    paidup.change("PUT", "/apps/teams", json!({}));
    assert_eq!(post(&ada, "checkout", json!({})).refusal(500).0, "APP_NOT_CONFIGURED");

    paidup.restart_with(&[("PADDLE_API_KEY", "")]);
    paidup.register_teams_and_ada();
    assert_eq!(post(&paidup, "checkout", json!({ "orgId": "org_ada" })).refusal(500).0, "APP_NOT_CONFIGURED");
}

#[test]
fn the_portal_link_is_fresh_and_refused_if_it_would_show_another_org() {
    let (paddle, paidup, ada) = shop();
    let id = paddle.add_customer("ada");
    paidup.accept(&[of_customer(&id, active("ada"))]);
    let links = [(); 2].map(|()| post(&ada, "portal", json!({})).data()["url"].take());
    assert_ne!(links[0], links[1]);
    for link in links {
        assert!(link.text().starts_with(&format!("https://pay.example/portal/{id}?session=")), "{link}");
    }

    paidup.accept(&[of_customer(&id, active("bob"))]);
    post(&ada, "portal", json!({})).refusal(403);
    post(&paidup, "portal", json!({ "orgId": "org_ada" })).data();
}

#[test]
fn no_second_subscription_is_sold_beside_one_that_paddle_will_still_bill() {
    let (paddle, paidup, _) = shop();
    let canceling =
        |event: Value| event.with("data.scheduled_change", json!({ "action": "cancel", "effective_at": day(9) }));
    let resuming = json!({ "action": "resume", "effective_at": day(9) });
    let ended = |buyer, action| vec![active(buyer), payment(buyer, -20), adjustment(buyer, -9, action)];
    for (buyer, events) in [
        ("late", vec![subscription("late", -9, "past_due")]),
        ("paused", vec![subscription("paused", -9, "paused").with("data.scheduled_change", resuming)]),
        ("refunded", ended("refunded", "refund")),
        ("disputed", ended("disputed", "chargeback")),
    ] {
        paidup.accept(&events);
        let (order, sold) = (json!({ "orgId": format!("org_{buyer}") }), paddle.orders().len());
        let (code, sentence) = post(&paidup, "checkout", order.clone()).refusal(409);
        assert_eq!((&*code, paddle.orders().len()), ("SUBSCRIPTION_EXISTS", sold));
        assert_mentions(&sentence, &["portal"]);
        paidup.accept(&[canceling(subscription(buyer, -1, events[0]["data"]["status"].text()))]);
        post(&paidup, "checkout", order).data();
    }
}

#[test]
fn a_subscriber_can_buy_lifetime_once_and_an_unknown_price_is_taken_to_recur() {
    let (paddle, paidup, ada) = shop();
    let order = json!({ "priceId": "pri_yearly" });
    paidup.accept(&[active("ada")]);
    assert_eq!(post(&ada, "checkout", order.clone()).refusal(409).0, "ENTITLEMENT_ALREADY_ACTIVE");
    paddle.define_price("pri_yearly", once());
    post(&ada, "checkout", order.clone()).data();
    paidup.accept(&[purchase("ada", -1)]);
    assert_eq!(post(&ada, "checkout", order).refusal(409).0, "ENTITLEMENT_ALREADY_ACTIVE");
}

#[test]
fn a_price_is_sold_or_refused_by_the_plan_that_lists_its_product() {
    let (paddle, paidup, ada) = shop();
    paidup.change("PUT", "/apps/teams", json!({ "price_ids": ["pri_teams", "pri_promo", "pri_storage"] }));
    paidup.change("PUT", "/apps/teams/plans/life", json!({ "product_ids": ["pro_teams"] }));
    paidup.change("PUT", "/apps/teams/plans/storage", json!({ "kind": "add_on", "product_ids": ["pro_storage"] }));
    paddle.define_price("pri_promo", PriceDefinition { product_id: Some("pro_teams".into()), ..once() });
    paddle.define_price("pri_storage", every(1, "month"));
    paidup.accept(&[purchase("ada", -1)]);
    assert_eq!(post(&ada, "checkout", json!({ "priceId": "pri_promo" })).refusal(409).0, "ENTITLEMENT_ALREADY_ACTIVE");
    post(&ada, "checkout", json!({ "priceId": "pri_storage" })).data();
}

#[test]
fn an_org_with_only_an_add_on_has_no_status_and_can_reach_the_portal() {
    let (paddle, paidup, ada) = shop();
    let id = paddle.add_customer("ada");
    paidup.change("PUT", "/apps/teams/plans/storage", json!({ "kind": "add_on", "price_ids": ["pri_teams"] }));
    paidup.accept(&[of_customer(&id, active("ada"))]);
    assert_has(&ada.get(TEAMS).data(), json!({ "status": "none", "active": false }));
    assert_mentions(post(&ada, "portal", json!({})).data()["url"].text(), &[&id]);
}

#[test]
fn the_same_request_gets_the_same_transaction_on_any_node_until_it_is_closed() {
    let (paddle, paidup, _) = shop();
    let mut other = paidup.twin();
    other.restart();
    let id = |node: &Client, quantity: u32| {
        post(node, "checkout", json!({ "orgId": "org_ada", "quantity": quantity })).data()["transactionId"].take()
    };
    let nodes: [&Client; 4] = [&paidup, &other, &paidup, &other];
    let at_once =
        std::thread::scope(|scope| nodes.map(|node| scope.spawn(move || id(node, 1))).map(|it| it.join().unwrap()));
    let created = |number: usize| paddle.transactions()[number]["id"].take();
    assert_eq!(at_once, [0; 4].map(created));
    assert_eq!(id(&paidup, 5), created(1));
    let quantities: Vec<_> = paddle.orders().iter().map(|it| it["items"][0]["quantity"].clone()).collect();
    assert_eq!(quantities, [1, 5]);

    paidup.accept(&[payment("new", -2).with("data.id", created(0)).with("data.status", "paid")]);
    assert_eq!(id(&other, 1), created(0));
    paidup.accept(&[payment("new", -1).with("data.id", created(0)).with("data.status", "canceled")]);
    assert_eq!(id(&other, 1), created(2));
    assert_mentions(
        &post(&paidup, "checkout", json!({ "orgId": "org_ada", "quantity": 0 })).refusal(400).1,
        &["quantity"],
    );
}

#[test]
fn a_member_gets_the_portal_of_something_ownerless_only_if_the_email_is_theirs() {
    let (paddle, paidup, ada) = shop();
    let id = paddle.add_customer("stranger");
    paidup.accept(&[active("ada"), customer("ada", -9, "stranger@example.com")].map(|it| of_customer(&id, it)));
    assert_eq!(post(&ada, "portal", json!({})).data()["shared"], false);
    paidup.accept(&[of_customer(&id, orphan("other"))]);
    post(&ada, "portal", json!({})).refusal(403);
    assert_eq!(post(&paidup, "portal", json!({ "orgId": "org_ada" })).data()["shared"], true);
    paidup.accept(&[of_customer(&id, customer("ada", -8, "Ada@example.com"))]);
    post(&ada, "portal", json!({})).data();
}

#[test]
fn the_portal_opens_for_the_customer_who_will_still_be_billed() {
    let (paddle, paidup, _) = shop();
    let [first_id, second_id] = ["ada", "second"].map(|buyer| paddle.add_customer(buyer));
    let portal = || post(&paidup, "portal", json!({ "orgId": "org_ada" })).data()["url"].take();
    let second = |on, status| {
        of_customer(&second_id, subscription("second", on, status).with("data.custom_data.org_id", "org_ada"))
    };
    paidup.accept(&[of_customer(&first_id, purchase("ada", -30)), second(-20, "past_due")]);
    assert_mentions(portal().text(), &[&second_id]);
    paidup.accept(&[second(-1, "canceled")]);
    assert_mentions(portal().text(), &[&first_id]);
}

#[test]
fn no_subscription_is_sold_beside_one_that_waffo_will_still_bill() {
    let (paddle, mut paidup) = (Paddle::start(), Paidup::start_for_waffo());
    paidup.restart_with(&paddle.settings());
    paidup.change("PUT", "/apps/teams", json!({ "price_ids": ["pri_teams"] }));
    paidup.change("PUT", "/links/ORD_ada", json!({ "org_id": "org_ada", "app_key": "teams" }));
    let checkout = || post(&paidup, "checkout", json!({ "orgId": "org_ada" }));
    assert_eq!(paidup.deliver_from_waffo(&WAFFO_PROD, &waffo_event("ada", -20, "subscription.past_due")).status, 200);
    assert_eq!(checkout().refusal(409).0, "SUBSCRIPTION_EXISTS");
    assert_eq!(paidup.deliver_from_waffo(&WAFFO_PROD, &waffo_event("ada", -19, "subscription.canceling")).status, 200);
    checkout().data();
}

#[test]
fn a_grant_hides_no_failed_payment_while_it_lasts_or_after() {
    let paidup = Paidup::start();
    paidup.register_teams_and_ada();
    paidup.accept(&[subscription("ada", -10, "past_due")]);
    let status = || paidup.get("/api/auth/app-entitlements/teams?orgId=org_ada").data();
    paidup.change("PUT", "/grants/g", json!({ "org_id": "org_ada", "app_key": "teams", "reason": "Goodwill" }));
    assert_has(&status(), json!({ "active": true, "pastDueSince": day(-10) }));
    paidup.change("DELETE", "/grants/g", Value::Null);
    assert_has(&status(), json!({ "active": false, "status": "past_due", "pastDueSince": day(-10) }));
}
