//! The order that a change of plan opens finds its owner, by every way of asking.

use crate::{channels::*, harness::*};

/// One of Ada's, which names `org_{owner}`.
fn order(owner: &str, on: i64) -> Value {
    waffo_event(owner, on, "subscription.activated").with("data.buyerEmail", "ada@example.com")
}

fn heir() -> Value {
    let event = order("new", -1).with("eventType", "subscription.plan_changed");
    event.with("data.orderMetadata", json!({})).with("data.productName", "Pro")
}

fn deliver(paidup: &Paidup, events: &[Value]) {
    events.iter().for_each(|event| assert_eq!(paidup.deliver_from_waffo(&WAFFO_PROD, event).status, 200));
}

fn changed_plan() -> [Value; 3] {
    [heir(), order("ada", -9), order("ada", -1).with("eventType", "subscription.canceled")]
}

fn owner(paidup: &Paidup) -> Value {
    paidup.access("subscription_id=ORD_new")["entitlements"][0]["org_id"].take()
}

fn wait_for_ownerless(paidup: &Paidup, count: usize) {
    wait_until("the findings", || paidup.read("/standings?finding=no_owner")["total"] == count);
}

#[test]
fn it_is_found_whichever_event_comes_last() {
    for last in 0..3 {
        let paidup = Paidup::start_for_waffo();
        let mut events = changed_plan();
        events.swap(last, 2);
        deliver(&paidup, &events[..2]);
        // So that the cache has answers that the last event must end.
        let _ = (paidup.reasons("ada"), paidup.access("subscription_id=ORD_new"));
        deliver(&paidup, &events[2..]);
        assert_eq!(paidup.reasons("ada"), ["active", "canceled"]);
        assert_eq!((owner(&paidup), paidup.total("q=org_ada")), (json!("org_ada"), 3));
    }
}

#[test]
fn an_earlier_order_that_disagrees_takes_the_owner_away_and_a_link_gives_it_back() {
    let (mut paidup, receiver) = (Paidup::start_for_waffo(), Mock::accepting());
    paidup.restart_with(&TO_LOOPBACK);
    add_channel(&paidup, http(&receiver.url, &["access.changed"]));
    let wait_to_be_told = |is_active: bool| {
        wait_until("the org's standing", || {
            let mut all = receiver.requests().into_iter().map(|it| it.json()["data"].take());
            all.rfind(|it| it["account"]["org_id"] == "org_ada").is_some_and(|it| it["active"] == is_active)
        })
    };
    deliver(&paidup, &changed_plan());
    wait_to_be_told(true);
    assert_eq!(paidup.reasons("ada"), ["active", "canceled"]);

    deliver(&paidup, &[order("other", -20).with("eventType", "order.completed")]);
    assert_eq!((paidup.reasons("ada"), owner(&paidup)), (vec!["canceled".to_owned()], Value::Null));
    wait_to_be_told(false);
    wait_for_ownerless(&paidup, 1);

    paidup.change("PUT", "/links/ORD_other", json!({ "org_id": "org_ada" }));
    assert_eq!(owner(&paidup), "org_ada");
    wait_to_be_told(true);
    wait_for_ownerless(&paidup, 0);
}

#[test]
fn the_buyers_account_at_another_provider_stays_whole() {
    let paidup = Paidup::start_for_waffo();
    paidup.accept(&[customer("ada", -20, "ada@example.com"), active("ada").with("data.custom_data", Value::Null)]);
    deliver(&paidup, &changed_plan());
    assert_eq!(owner(&paidup), "org_ada");
    assert_eq!(paidup.access("email=ada@example.com")["entitlements"].list().len(), 3);
}

#[test]
fn erasing_the_buyer_leaves_the_org_its_access() {
    let paidup = Paidup::start_for_waffo();
    deliver(&paidup, &changed_plan());
    let edges = paidup.database().count("edges");
    paidup.change("DELETE", "/customers/ada@example.com/personal-data", json!({}));
    assert!(paidup.access("email=ada@example.com")["entitlements"].list().is_empty());
    let kept = json!({ "subscription_id": "ORD_new", "reason": "active", "app_key": "teams" });
    assert_has(&paidup.access("org_id=org_ada")["entitlements"][0], kept);
    assert_eq!(paidup.database().count("edges"), edges - 3 + 1, "the email had three edges, and the link has one");
}

#[test]
fn erasing_the_buyer_unlocks_no_app_that_the_product_does_not_buy() {
    let paidup = Paidup::start_for_waffo();
    paidup.change("PUT", "/apps/teams", json!({ "product_ids": ["Teams"] }));
    deliver(&paidup, &changed_plan());
    assert!(paidup.reasons("ada").contains(&"price_mismatch".to_owned()));
    paidup.change("DELETE", "/customers/ada@example.com/personal-data", json!({}));
    assert_eq!(paidup.access("org_id=org_ada&app_key=teams")["active"], false);
}
