//! Access given by hand.

use crate::{channels::*, harness::*, plans::publish_pricing, standings::wait_until_listed};

pub fn grant(buyer: &str, plan: &str) -> Value {
    json!({ "org_id": format!("org_{buyer}"), "app_key": "teams", "plan": plan, "ends_at": day(14), "reason": "An outage" })
}

fn with_pricing() -> Paidup {
    let paidup = Paidup::start();
    publish_pricing(&paidup);
    paidup
}

#[test]
fn a_grant_is_made_once_changed_and_revoked_on_the_record() {
    let paidup = with_pricing();
    let support = paidup.as_user("help@example.com", "support");
    for _ in 0..2 {
        assert_has(&support.change("PUT", "/grants/ticket-1", grant("ada", "pro")), json!({ "status": "granted" }));
    }
    let granted = json!({ "provider": "manual", "reason": "granted", "grant_id": "ticket-1", "until": day(14), "plans": ["pro"] });
    assert_has(&paidup.access("org_id=org_ada"), json!({ "active": true, "entitlements": [granted] }));
    assert_eq!(paidup.get("/api/auth/app-entitlements/teams?orgId=org_ada").data()["status"], "active");
    let changed = support.change("PUT", "/grants/ticket-1", grant("ada", "team").with("reason", "A longer outage"));
    wait_until("the clock moves on", || json!(now()).text() > changed["updated_at"].text());
    for _ in 0..2 {
        support.change("DELETE", "/grants/ticket-1", json!({}));
    }
    paidup.run(&["rebuild"]).succeeds();

    assert_eq!(paidup.reasons("ada"), ["revoked"]);
    let then = (now() - billing::HOUR, billing::Time::parse(changed["updated_at"].text()).unwrap() + 999);
    assert_eq!(paidup.access(&format!("org_id=org_ada&at={}", then.0))["entitlements"], json!([]));
    assert_eq!(paidup.access(&format!("org_id=org_ada&at={}", then.1.exact()))["apps"]["teams"]["plan"], "team");
    let timeline = paidup.read("/account?org_id=org_ada")["timeline"].take();
    let types = ["grant.revoked", "grant.changed", "grant.created"].map(|it| json!({ "event_type": it }));
    assert_has(&timeline, json!(types));
    assert_mentions(timeline[1]["summary"].text(), &["help@example.com", "team", "A longer outage"]);
    assert_has(&paidup.read("/grants")["grants"], json!([{ "id": "ticket-1", "status": "revoked" }]));
}

#[test]
fn a_grant_follows_its_holder() {
    let paidup = with_pricing();
    paidup.change("PUT", "/grants/g", grant("ada", "pro"));
    paidup.change(
        "PUT",
        "/grants/g",
        grant("ada", "pro").with("org_id", Value::Null).with("email", " Bob@Example.com"),
    );
    assert_eq!(
        [paidup.access("org_id=org_ada"), paidup.access("email=bob@example.com")].map(|it| it["active"] == true),
        [false, true]
    );
    assert_eq!(
        ["org_id=org_ada", "email=BOB@example.com"]
            .map(|it| paidup.read(&format!("/grants?{it}"))["grants"].list().len()),
        [0, 1]
    );
}

#[test]
fn a_bad_grant_names_its_cause() {
    let paidup = with_pricing();
    for (field, value) in [
        ("email", json!("also@example.com")),
        ("org_id", Value::Null),
        ("app_key", json!("other")),
        ("plan", json!("gold")),
        ("plan", json!("free")),
        ("plan", Value::Null),
        ("quantity", json!(0)),
        ("ends_at", json!("soon")),
        ("reason", json!(" ")),
        ("ends", json!(day(1))),
    ] {
        assert_mentions(
            &paidup.admin("PUT", "/grants/g", grant("ada", "pro").with(field, value)).refusal(400).1,
            &[field],
        );
    }
    paidup.admin("DELETE", "/grants/g", json!({})).refusal(404);
}

#[test]
fn no_delivery_or_imported_file_makes_a_grant() {
    let paidup = with_pricing();
    let forged =
        grant("ada", "pro").with("event_id", "grant_1").with("event_type", "grant.created").with("grant_id", "g");
    let forged = forged.with("occurred_at", 1).with("ends_at", Value::Null).with("quantity", 1).with("author", "me");
    let forged = forged.with("provider", "manual").with("data.custom_data.scope", "app_entitlement");
    paidup.accept(std::slice::from_ref(&forged));
    paidup.write("forged.json", forged.with("event_id", "grant_2").to_string());
    paidup.run(&["import", "forged.json"]);
    paidup.run(&["rebuild"]).succeeds();
    assert_eq!((paidup.reasons("ada").len(), paidup.read("/grants")["grants"].list().len()), (0, 0));
}

fn terms(buyer: &str) -> Value {
    let terms = json!({ "features": ["audit"], "limits": { "projects": 150 }, "while_paid": true });
    terms.with("org_id", format!("org_{buyer}")).with("app_key", "teams").with("reason", "Order form")
}

#[test]
fn negotiated_terms_end_with_the_contract_and_apps_are_told() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    publish_pricing(&paidup);
    paidup.accept(&[active("ada"), customer("ada", -20, "ada@example.com")]);
    assert_has(&paidup.change("PUT", "/grants/deal", terms("ada")), terms("ada"));
    paidup.change("PUT", "/grants/own", terms("ada").with("org_id", Value::Null).with("email", "ada@example.com"));
    let agreed = json!({ "plan": "team", "features": ["audit", "sso"], "limits": { "projects": 150, "seats": 5 } });
    for account in ["org_id=org_ada", "email=ada@example.com"] {
        assert_has(&paidup.access(account)["apps"]["teams"], agreed.clone());
    }
    wait_until_listed(&paidup, "reason=granted", &["ada@example.com", "org_ada"]);
    let timeline = paidup.read("/account?org_id=org_ada")["timeline"].to_string();
    assert_mentions(&timeline, &["negotiated terms for teams (audit, 150 projects) for as long as a plan is paid for"]);

    add_channel(&paidup, http(&receiver.url, &["access.changed"]));
    paidup.accept(&[subscription("ada", 0, "canceled")]);
    let free = json!({ "active": false, "plan": "free", "features": [], "limits": { "projects": 3 } });
    for account in ["org_id=org_ada", "email=ada@example.com"] {
        assert_eq!(paidup.access(account)["apps"]["teams"], free);
    }
    receiver.wait_for(2).iter().for_each(|told| assert_eq!(told.json()["data"]["apps"]["teams"], free));
    wait_until_listed(&paidup, "reason=no_paid_plan", &["ada@example.com", "org_ada"]);
}

#[test]
fn terms_that_make_no_sense_are_refused_by_name() {
    let paidup = with_pricing();
    paidup.change("PUT", "/apps/notes", json!({}));
    let empty = terms("ada").with("features", json!([])).with("limits", json!({}));
    for (entry, cause) in [
        (terms("ada").with("plan", "pro"), "either a plan"),
        (terms("ada").with("quantity", 3), "quantity"),
        (terms("ada").with("features", json!([" "])), "features"),
        (terms("ada").with("limits.projects", -1), "limits.projects"),
        (terms("ada").with("limits.projects", 1_u64 << 60), "limits.projects"),
        (terms("ada").with("while_paid", "yes"), "while_paid"),
        (empty.with("app_key", "notes"), "name nothing"),
    ] {
        assert_mentions(&paidup.admin("PUT", "/grants/deal", entry).refusal(400).1, &[cause]);
    }
    paidup.change("PUT", "/grants/plain", empty.with("plan", "pro"));
}

#[test]
fn a_grant_that_was_read_can_be_put_back() {
    let paidup = with_pricing();
    paidup.change("PUT", "/apps/notes", json!({}));
    let whole_app = json!({ "org_id": "org_ada", "app_key": "notes", "reason": "A friend" });
    for entry in [whole_app, grant("ada", "pro"), terms("ada")] {
        let made = paidup.change("PUT", "/grants/g", entry);
        let mut again = made.clone();
        let read_only = ["id", "status", "author", "created_at", "updated_at"];
        again.as_object_mut().unwrap().retain(|field, _| !read_only.contains(&field.as_str()));
        assert_eq!(paidup.change("PUT", "/grants/g", again), made);
    }
}

#[test]
fn neither_terms_nor_a_grant_that_is_while_paid_hide_that_access_is_ending() {
    let paidup = with_pricing();
    paidup
        .accept(&[active("ada").with("data.scheduled_change", json!({ "action": "cancel", "effective_at": day(10) }))]);
    paidup.change("PUT", "/grants/endless", terms("ada").with("while_paid", false));
    paidup.change("PUT", "/grants/upgrade", grant("ada", "pro").with("while_paid", true));
    let entitlement = paidup.get("/api/auth/app-entitlements/teams?orgId=org_ada").data();
    assert_has(&entitlement, json!({ "status": "active_until_period_end", "cancelAtPeriodEnd": true }));
    wait_until("both are listed", || paidup.read("/standings")["accounts"][0]["entitlements"][2].is_object());
    assert_mentions(&paidup.get(&format!("{ADMIN}/standings/export.csv")).body, &[&day(10).to_string()]);
}
