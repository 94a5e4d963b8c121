//! The list of subscriptions, and its export.

use std::collections::BTreeMap;

use crate::{
    erasure::{assert_forgotten, erase},
    harness::*,
    plans::*,
};

fn listed(paidup: &Paidup, query: &str) -> Vec<String> {
    let page = paidup.read(&format!("/subscriptions?{query}"));
    assert_eq!(page["total"], page["subscriptions"].list().len());
    page["subscriptions"].list().iter().map(|it| it["id"].text().replace("sub_", "")).collect()
}

#[track_caller]
fn wait_until_listed(paidup: &Paidup, query: &str, buyers: &[&str]) {
    wait_until(&format!("{buyers:?} to be listed for {query:?}"), || listed(paidup, query) == buyers);
}

fn exported(paidup: &Paidup, query: &str) -> Vec<BTreeMap<String, String>> {
    let reply = paidup.get(&format!("{ADMIN}/subscriptions/export.csv?{query}"));
    assert_eq!((reply.status, reply.header("content-type")), (200, "text/csv; charset=utf-8"));
    csv::Reader::from_reader(reply.body.as_bytes()).deserialize().map(Result::unwrap).collect()
}

fn item(price_id: &str, quantity: i64, amount: &str, currency: &str) -> Value {
    let price = json!({ "id": price_id, "billing_cycle": { "interval": "year", "frequency": 1 } });
    json!({ "quantity": quantity, "price": price.with("unit_price", json!({ "amount": amount, "currency_code": currency })) })
}

#[test]
fn each_filter_narrows_the_list_and_the_export() {
    let paidup = Paidup::start();
    publish_pricing(&paidup);
    paidup.change("PUT", "/apps/notes", json!({}));
    paidup.change("PUT", "/apps/notes/plans/pro", json!({ "price_ids": ["pri_notes"] }));
    let bundle = json!([item("pri_teams", 2, "900", "USD"), item("pri_notes", 1, "500", "USD")]);
    paidup.accept(&[
        invoiced(active("ada")),
        buying(subscription("bob", -2, "past_due"), "pri_pro"),
        subscription("cy", -1, "canceled"),
        subscription("dee", -5, "trialing").with("data.items", bundle),
        purchase("eve", -1),
    ]);
    for (query, buyers) in [
        ("", &["ada", "bob", "cy", "dee"][..]),
        ("status=past_due&status=Canceled", &["bob", "cy"]),
        ("collection_mode=manual", &["ada"]),
        ("collection_mode=automatic&price_id=pri_teams", &["cy", "dee"]),
        ("price_id=pri_pro&price_id=pri_notes", &["bob", "dee"]),
        ("price_id=pri_", &[]),
        ("plan=pro", &["bob", "dee"]),
        ("plan=pro&app_key=teams", &["bob"]),
        ("app_key=notes&status=", &["dee"]),
        (&format!("renews_before={}", day(26)), &["ada", "dee"]),
        (&format!("renews_before={}", day(10)), &[]),
    ] {
        wait_until_listed(&paidup, query, buyers);
        let mut ids =
            Vec::from_iter(exported(&paidup, query).iter().map(|row| row["subscription_id"].replace("sub_", "")));
        ids.dedup();
        assert_eq!(ids, buyers, "{query}");
    }
}

#[test]
fn the_export_has_a_row_for_each_item_and_keeps_text_as_text() {
    let paidup = Paidup::start();
    publish_pricing(&paidup);
    let items = json!([item("pri_teams", 200, "6000", "GBP"), item("pri_other", 1, "4500", "JPY")]);
    let ada =
        invoiced(subscription("ada", -3, "past_due")).with("data.items", items).with("data.custom_data.org_id", "@org");
    paidup.accept(&[
        ada,
        business("ada", -9, "=HYPERLINK(\"x\"),+1\nMüller", &[]),
        customer("ada", -9, "-a@example.com"),
    ]);
    wait_until("it has its buyer", || paidup.read("/subscriptions")["subscriptions"][0]["email"].is_string());

    let team = json!({ "plan": "team", "price_id": "pri_teams", "quantity": 200, "unit_price": "6000", "currency_code": "GBP" });
    let whole = json!({ "account": { "org_id": "@org" }, "reason": "grace", "items": [team, { "app_key": null }] });
    assert_has(&paidup.read("/subscriptions")["subscriptions"], json!([whole]));
    let first = json!({
        "subscription_id": "sub_ada", "org_id": "'@org", "company": "'=HYPERLINK(\"x\"),'+1\nMüller", "email": "'-a@example.com",
        "status": "past_due", "collection_mode": "manual", "plan": "team", "price_id": "pri_teams", "quantity": "200",
        "unit_price": "60.00", "unit_price_minor": "6000", "currency_code": "GBP", "interval": "year", "frequency": "1",
        "renews_at": day(27), "past_due_since": day(-3),
    });
    let second = json!({ "subscription_id": "sub_ada", "plan": "", "unit_price": "4500", "currency_code": "JPY" });
    assert_has(&json!(exported(&paidup, "price_id=pri_teams")), json!([first, second]));
}

#[test]
fn pages_and_the_export_have_each_subscription_once() {
    let paidup = Paidup::start();
    let long = "x".repeat(3000);
    let mut buyers: Vec<_> = (0..520).map(|number| format!("{number:03}")).collect();
    let mut events: Vec<_> =
        buyers.iter().map(|buyer| active(buyer).with("data.custom_data.org_id", &buyer[..2])).collect();
    for end in ["a", "b"] {
        events.push(active(end).with("data.id", format!("sub_{long}{end}")).with("data.custom_data.org_id", "long"));
        buyers.push(format!("{long}{end}"));
    }
    paidup.accept_in_parallel(&events);
    wait_until("all are listed", || paidup.read("/subscriptions?limit=1")["total"] == buyers.len());

    let (mut paged, mut after) = (Vec::new(), json!(""));
    while !after.is_null() {
        let mut page = paidup.read(&format!("/subscriptions?limit=174&after={}", after.text()));
        paged.extend(page["subscriptions"].list().iter().map(|it| it["id"].text().replace("sub_", "")));
        after = page["next"].take();
    }
    assert_eq!(
        Vec::from_iter(exported(&paidup, "limit=2").iter().map(|it| it["subscription_id"].replace("sub_", ""))),
        paged
    );
    paged[520..].sort();
    assert_eq!(paged, buyers);
    assert_eq!(paidup.read("/subscriptions?limit=99999999999")["subscriptions"].list().len(), 500);
}

#[test]
fn the_list_follows_a_new_price_a_new_owner_the_catalog_and_an_erasure() {
    let paidup = Paidup::start();
    paidup.accept(&[active("ada"), customer("ada", -20, "lovelace@example.com")]);
    wait_until_listed(&paidup, "price_id=pri_teams", &["ada"]);
    publish_pricing(&paidup);
    wait_until_listed(&paidup, "plan=team", &["ada"]);
    paidup.accept(&[invoiced(subscription("ada", -20, "active").with("event_id", "evt_z"))]);
    wait_until_listed(&paidup, "collection_mode=manual", &["ada"]);

    paidup.change("PUT", "/links/sub_ada", json!({ "org_id": "org_new" }));
    let moved = json!({ "total": 1, "subscriptions": [{ "account": { "org_id": "org_new" }, "email": "lovelace@example.com" }] });
    wait_until("it has moved", || has(&paidup.read("/subscriptions"), &moved));
    erase(&paidup, "ctm_ada").data();
    assert_eq!(exported(&paidup, "")[0]["email"], "");
    assert_forgotten(&paidup, "ovelace");
}

#[test]
fn a_subscription_from_waffo_has_its_price() {
    let paidup = Paidup::start_for_waffo();
    paidup.deliver_from_waffo(&WAFFO_PROD, &waffo_event("ada", -1, "subscription.activated"));
    wait_until_listed(&paidup, "app_key=teams", &["ORD_ada"]);
    let row = json!({ "provider": "waffo", "unit_price": "29.00", "currency_code": "USD", "interval": "month" });
    assert_has(&json!(exported(&paidup, "")), json!([row]));
}

#[test]
fn a_bad_filter_is_refused_by_its_name() {
    let paidup = Paidup::start();
    let many = Vec::from_iter((0..26).map(|number| format!("plan={number}"))).join("&");
    for query in ["status=late", "collection_mode=invoice", "renews_before=soon", "limit=-1", "price=pri_1", &many] {
        for route in ["/subscriptions", "/subscriptions/export.csv"] {
            let (_, error) = paidup.admin("GET", &format!("{route}?{query}"), Value::Null).refusal(400);
            assert_mentions(&error, &[query.split('=').next().unwrap()]);
        }
    }
    assert_mentions(&paidup.admin("GET", "/subscriptions?after=sub_1", Value::Null).refusal(400).1, &["after"]);
    let most = (0..25).map(|number| format!("plan={number}&app_key={number}&price_id=%00{number}"));
    assert_eq!(listed(&paidup, &Vec::from_iter(most).join("&")), [""; 0]);
}
