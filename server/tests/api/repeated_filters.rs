//! A filter that is given twice means either value.

use crate::harness::*;

fn with_three_buyers() -> Paidup {
    let paidup = Paidup::start();
    paidup.change("PUT", "/apps/teams", json!({ "price_ids": ["pri_teams"] }));
    paidup.accept(&[active("ada"), subscription("bob", 0, "paused"), subscription("cyd", 0, "trialing")]);
    paidup
}

#[test]
fn accounts_match_either_value() {
    let paidup = with_three_buyers();
    paidup.change("PUT", "/apps/chat", json!({}));
    paidup.change("PUT", "/grants/g", json!({ "org_id": "org_dan", "app_key": "chat", "reason": "Friend" }));
    let found = |query: &str| {
        let page = paidup.read(&format!("/standings?{query}"));
        assert_eq!(page["total"], page["accounts"].list().len());
        page["accounts"].list().iter().map(|it| it["account"]["org_id"].text()[4..].to_owned()).collect::<Vec<_>>()
    };
    wait_until("the standings", || found("").len() == 4);
    for (query, expected) in [
        ("reason=paused&reason=trialing", "bob cyd"),
        ("reason=paused&reason=paused&reason=", "bob"),
        ("q=org_ada&q=org_dan", "ada dan"),
        ("app_key=chat&app_key=teams&active=true", "ada cyd dan"),
        ("active=true&active=false", "ada bob cyd dan"),
        ("reason=paused&reason=active&q=org_bob&q=org_cyd", "bob"),
    ] {
        assert_eq!(found(query).join(" "), expected, "{query}");
    }
    let many: String = (0..26).map(|number| format!("q={number}&")).collect();
    let (_, error) = paidup.admin("GET", &format!("/standings?{many}"), Value::Null).refusal(400);
    assert_mentions(&error, &["q can be given at most 25 times"]);
}

#[test]
fn deliveries_match_either_value() {
    let paidup = with_three_buyers();
    paidup.accept(&[payment("ada", 0), customer("ada", 0, "ada@example.com")]);
    paidup.deliver_signed_by("another secret", &active("eve"));
    paidup.post_with_signature("", "{}");
    wait_until("the rejects", || paidup.total("") == 7);
    for (query, total) in [
        ("signatureStatus=invalid&signatureStatus=missing", 2),
        ("signatureStatus=valid&signatureStatus=missing&signatureStatus=other", 6),
        ("eventType=transaction.completed&eventType=customer.updated", 2),
        ("q=sub_bob&q=sub_cyd", 2),
        ("provider=paddle&provider=waffo", 7),
        ("errors=true&errors=false", 7),
        ("from=2000-01-01&from=2999-01-01&to=2999-01-01&to=2000-01-01", 7),
    ] {
        let page = paidup.deliveries(query);
        assert_eq!((paidup.total(query), page["logs"].list().len()), (total, total as usize), "{query}");
    }
}

#[test]
fn access_grants_and_orgs_match_either_value() {
    let paidup = with_three_buyers();
    for name in ["chat", "mail"] {
        paidup.change("PUT", &format!("/apps/{name}"), json!({}));
        paidup.change(
            "PUT",
            &format!("/grants/{name}"),
            json!({ "org_id": "org_bob", "app_key": name, "reason": "Friend" }),
        );
        paidup.change("PUT", &format!("/orgs/{name}"), json!({ "admin_emails": [format!("{name}@example.com")] }));
    }
    paidup.change("PUT", "/grants/g", json!({ "org_id": "org_ada", "app_key": "chat", "reason": "Friend" }));
    let access = paidup.access("org_id=org_bob&app_key=teams&app_key=chat");
    assert_eq!((&access["active"], access["entitlements"].list().len()), (&json!(true), 2));
    assert_eq!(paidup.read("/grants?org_id=org_ada&org_id=org_bob")["grants"].list().len(), 3);
    assert_eq!(paidup.read("/orgs?email=chat@example.com&email=mail@example.com")["orgs"].list().len(), 2);
    assert_eq!(paidup.read("/accounts?q=org_ada&q=org_cyd&q=+org_cyd")["accounts"].list().len(), 2);

    let (_, error) = paidup.admin("GET", "/account?org_id=org_ada&org_id=org_bob", Value::Null).refusal(400);
    assert_mentions(&error, &["org_id only once"]);
}
