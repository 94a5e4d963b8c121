//! What support may and may not do.

use crate::harness::*;

/// The admin API's operations that support may use, by their ids in the OpenAPI document. It is refused every other.
#[rustfmt::skip]
const SUPPORT_ROUTES: &[&str] = &[
    "deliveries", "delivery", "live", "export", "chart", "status", "retryable", "retry", "retry_all",
    "find_accounts", "account", "sync_status", "sync", "refresh", "replay",
    "apps", "app", "orgs", "org",
    "links", "put_link", "delete_link", "link_impact", "link_removal_impact",
    "plans", "plan", "grants", "grant", "put_grant", "revoke_grant", "standings", "export_standings", "dismiss",
    "support_cancel", "support_undo", "support_payment_method", "extend_trial", "subscriptions", "export_subscriptions",
];

fn user_and_key(paidup: &Paidup) -> [Client; 2] {
    [paidup.as_user("help@example.com", "support"), paidup.bearing(&paidup.new_key("support"))]
}

#[test]
fn support_has_its_routes_and_no_other() {
    let paidup = Paidup::start();
    let (callers, document) = (user_and_key(&paidup), paidup.get("/api/openapi.json").json());
    let mut allowed = 0;
    for (path, operations) in document["paths"].as_object().unwrap().iter().filter(|it| it.0.starts_with(ADMIN)) {
        for (method, operation) in operations.as_object().unwrap() {
            let id = operation["operationId"].text();
            allowed += usize::from(SUPPORT_ROUTES.contains(&id));
            for caller in &callers {
                // An unreadable filter keeps the live stream from starting.
                let address = format!("{}?from=never", path.replace(['{', '}'], ""));
                let status = caller.call(&method.to_uppercase(), &address, json!({})).status;
                assert!(![0, 401].contains(&status), "{id}: {status}");
                assert_eq!(status != 403, SUPPORT_ROUTES.contains(&id), "{id}: {status}");
            }
        }
    }
    assert_eq!(allowed, SUPPORT_ROUTES.len());
}

#[test]
fn support_watches_a_payment_arrive_and_mends_it_under_its_own_name() {
    let paidup = Paidup::start();
    paidup.register_teams_and_ada();
    let [support, _] = user_and_key(&paidup);
    let mut stream = support.live_stream();
    paidup.accept(&[orphan("ada")]);
    assert_eq!(stream.next_delivery().unwrap()["subscription_id"], "sub_ada");

    support.change("PUT", "/links/sub_ada", json!({ "org_id": "org_ada" }));
    assert_eq!(support.reasons("ada"), ["active"]);
    assert_has(&paidup.read("/audit")["entries"][0], json!({ "actor": "help@example.com", "action": "link.put" }));
}

#[test]
fn support_cannot_act_for_a_buyer_even_in_an_org_that_lists_them() {
    let paidup = Paidup::start();
    paidup.register_teams_and_ada();
    paidup.change("PUT", "/orgs/org_ada", json!({ "admin_emails": ["help@example.com"] }));
    for caller in user_and_key(&paidup) {
        for (method, path) in [("GET", ""), ("POST", "/checkout"), ("POST", "/portal")] {
            for query in ["", "?orgId=org_ada"] {
                caller.call(method, &format!("/api/auth/app-entitlements/teams{path}{query}"), json!({})).refusal(403);
            }
        }
        caller.call("POST", "/api/access/confirm", json!({ "transaction_id": "txn_ada" })).refusal(403);
    }
}

#[test]
fn support_users_and_keys_are_made_from_the_command_line() {
    let paidup = Paidup::start();
    let add = ["user", "add", "help@example.com", "--support", "--password-stdin", "--superadmin"];
    paidup.pipe(PASSWORD, &add).fails_with(&["--support", "--superadmin"]);
    paidup.pipe(PASSWORD, &add[..5]).succeeds();
    assert_eq!(paidup.log_in("help@example.com", PASSWORD).data()["user"]["role"], "support");

    let key = paidup.run(&["key", "create", "--name", "help desk", "--scope", "support"]).succeeds().stdout;
    let statuses =
        ["/paddle-webhooks", "/keys"].map(|it| paidup.bearing(key.trim()).admin("GET", it, Value::Null).status);
    assert_eq!(statuses, [200, 403]);
}
