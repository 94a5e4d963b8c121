//! Apps, orgs and links, and the audit trail of their changes.

use crate::harness::*;

#[test]
fn an_app_is_put_read_and_deleted_and_applies_to_past_events_at_once() {
    let paidup = Paidup::start();
    paidup.accept(&[active("ada")]);
    let entry =
        json!({ "name": "Teams", "source_tenant_id": "tenant_teams", "price_ids": ["pri_other"], "product_ids": [] });
    paidup.change("PUT", "/apps/teams", entry.clone());
    assert_has(&paidup.read("/apps")["apps"], json!([entry]));
    assert_eq!(paidup.reasons("ada"), ["price_mismatch"]);

    paidup.change("PUT", "/apps/teams", paidup.read("/apps/teams").with("product_ids", json!(["pro_teams"])));
    assert_eq!(paidup.reasons("ada"), ["active"]);

    paidup.change("DELETE", "/apps/teams", json!({}));
    paidup.admin("GET", "/apps/teams", Value::Null).refusal(404);
}

#[test]
fn a_change_on_one_node_is_the_next_answer_of_another() {
    let paidup = Paidup::start();
    let mut other = paidup.twin();
    other.restart();
    paidup.accept(&[active("ada")]);
    assert_eq!(other.reasons("ada"), ["active"]);
    paidup.change("PUT", "/apps/teams", json!({ "price_ids": ["pri_other"] }));
    assert_eq!(other.reasons("ada"), ["price_mismatch"]);
}

#[test]
fn orgs_are_found_by_an_admins_email() {
    let paidup = Paidup::start();
    paidup.change(
        "PUT",
        "/orgs/acme%2F1",
        json!({ "name": "Acme", "admin_emails": [" Ada@Example.com", "bob@example.com"] }),
    );
    paidup.change("PUT", "/orgs/other", json!({ "admin_emails": ["bob@example.com"] }));
    assert_has(&paidup.read("/orgs?email=ADA@example.com")["orgs"], json!([{ "org_id": "acme/1", "name": "Acme" }]));
    assert_eq!(paidup.read("/orgs/acme%2F1")["admin_emails"], json!(["ada@example.com", "bob@example.com"]));

    paidup.change("DELETE", "/orgs/other", json!({}));
    paidup.change("PUT", "/orgs/acme%2F1", json!({ "admin_emails": [] }));
    assert_eq!(paidup.read("/orgs?email=bob@example.com")["orgs"], json!([]));
}

#[test]
fn a_link_moves_a_subscription_or_purchase_until_it_is_deleted() {
    let paidup = Paidup::start();
    paidup.accept(&[active("ada"), purchase("ada", -1)]);
    paidup.change("PUT", "/links/sub_ada", json!({ "org_id": "org_bob" }));
    paidup.change("PUT", "/links/txn_ada", json!({ "org_id": "org_cy", "app_key": "notes" }));
    assert_eq!(["ada", "bob", "cy"].map(|buyer| paidup.reasons(buyer).concat()), ["", "active", "purchased"]);
    assert_eq!(paidup.access("org_id=org_cy&app_key=notes")["active"], true);

    paidup.change("DELETE", "/links/sub_ada", json!({}));
    assert_eq!(["ada", "bob"].map(|buyer| paidup.reasons(buyer).concat()), ["active", ""]);
}

#[test]
fn a_bad_request_names_its_field() {
    let paidup = Paidup::start();
    let user = json!({ "email": "ada@example.com", "password": PASSWORD, "role": "member" });
    for (method, path, body, field) in [
        ("PUT", "/apps/teams", json!({ "price_ids": "pri_1" }), "price_ids"),
        ("PUT", "/apps/teams", json!({ "prices": ["pri_1"] }), "prices"),
        ("PUT", "/orgs/acme", json!({}), "admin_emails"),
        ("PUT", "/orgs/acme", json!({ "admin_emails": ["no-at-sign"] }), "admin_emails"),
        ("PUT", "/links/sub_1", json!({ "app_key": "teams" }), "org_id"),
        ("PUT", "/links/sub_1", json!({ "org_id": " " }), "org_id"),
        ("PUT", "/links/sub_1", json!({ "org_id": "a\0b" }), "org_id"),
        ("POST", "/users", user.with("role", "king"), "role"),
        ("POST", "/users", user.with("password", "short"), "password"),
        ("POST", "/users", user.with("email", "ada"), "email"),
        ("POST", "/keys", json!({ "name": "a", "scope": "all" }), "scope"),
        ("POST", "/keys", json!({ "name": "", "scope": "read" }), "name"),
    ] {
        println!("{path} {body}");
        assert_mentions(&paidup.admin(method, path, body).refusal(400).1, &[field]);
    }
}

#[test]
fn the_audit_trail_says_who_changed_what_newest_first() {
    let paidup = Paidup::start();
    let root = paidup.as_user("root@example.com", "superadmin");
    let robot = paidup.bearing(&paidup.new_key("admin"));
    root.change("PUT", "/links/sub_ada", json!({ "org_id": "org_ada" }));
    robot.change("PUT", "/apps/teams", json!({}));
    robot.admin("PUT", "/orgs/refused", json!({})).refusal(400);

    let entries = paidup.read("/audit")["entries"].take();
    assert_eq!(entries[0]["target"], "teams");
    assert_mentions(entries[0]["actor"].text(), &["admin key"]);
    assert_has(&entries[1], json!({ "actor": "root@example.com", "action": "link.put", "target": "sub_ada" }));
}

#[test]
fn a_put_without_a_body_wipes_nothing() {
    let paidup = Paidup::start();
    paidup.change("PUT", "/apps/teams", json!({ "price_ids": ["pri_teams"] }));
    for path in ["/apps/teams", "/orgs/org_ada", "/links/sub_ada"] {
        let (code, error) = paidup.send("PUT", &format!("{ADMIN}{path}"), " ").refusal(400);
        assert_eq!(code, "INVALID_REQUEST");
        assert_mentions(&error, &["The body is empty"]);
    }
    assert_eq!(paidup.read("/apps/teams")["price_ids"], json!(["pri_teams"]));
}
