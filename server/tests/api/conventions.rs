//! What all routes have in common.

use crate::harness::*;

#[test]
fn every_failure_has_the_same_shape() {
    let paidup = Paidup::start();
    paidup.get("/api/nothing-here").refusal(404);
    paidup.get(&format!("{ADMIN}/nothing-here")).refusal(404);
    paidup.get(&format!("{ADMIN}/paddle-webhooks/not-an-id")).refusal(404);
    paidup.get(&format!("{ADMIN}/paddle-webhooks/00000000-0000-0000-0000-000000000000")).refusal(404);
    paidup.get(PADDLE_ROUTE).refusal(405);
    paidup.send("DELETE", "/api/access", "").refusal(405);
    paidup.with_header("Content-Type", "application/json").send("POST", "/api/auth/login", "{").refusal(400);
}

#[test]
fn health_needs_no_credential() {
    let (paidup, (_socket, dead_url)) = (Paidup::start(), dead_port());
    assert_eq!(["/healthz", "/readyz"].map(|path| paidup.stranger().get(path).status), [200, 200]);
    paidup.run(&["health"]).succeeds();
    paidup.run_with(&["health"], &[("PAIDUP_ADDR", Client::at(&dead_url).address())]).fails_with(&[]);
}

#[test]
fn the_openapi_document_changes_only_on_purpose() {
    let paidup = Paidup::start();
    let document = paidup.stranger().get("/api/openapi.json").json();
    assert_eq!(document["components"]["schemas"]["Role"]["enum"], json!(["superadmin", "support", "member"]));
    insta::assert_json_snapshot!("openapi", document.with("info.version", "VERSION").with("servers", Value::Null));
}

#[test]
fn a_released_route_names_unknown_fields_and_a_newer_one_refuses_them() {
    let paidup = Paidup::start();
    assert_eq!(paidup.get("/api/access?org_id=a&app_key=b").json().get("warnings"), None);
    for (reply, name) in [
        (paidup.get("/api/access?org_id=a&appkey=b"), "appkey"),
        (paidup.admin("PUT", "/links/sub_1", json!({ "org_id": "a", "app": "b" })), "\"app\""),
        (paidup.admin("POST", "/paddle-webhooks/retry", json!({ "q": "a" })), "\"q\""),
    ] {
        reply.data();
        assert_mentions(reply.json()["warnings"][0].text(), &[name]);
    }
    let choosing = json!({ "transaction_id": "txn_1", "org_id": "mine" });
    assert_mentions(&paidup.call("POST", "/api/access/confirm", choosing.clone()).refusal(400).1, &["org_id"]);
    paidup.stranger().call("POST", "/api/access/confirm", choosing).refusal(401);
}
