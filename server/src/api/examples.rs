//! An example for each route that an app calls. A test sends them to a server, and compares the replies.

use serde_json::{Value, json};

const TRANSACTION: &str = "txn_01example";

struct Example {
    method: &'static str,
    path: &'static str,
    /// Those of the path and of the query.
    parameters: Value,
    body: Value,
    data: Value,
}

fn examples() -> [Example; 5] {
    let entitlements = json!([{
        "app_key": "teams", "active": true, "reason": "active", "until": null, "provider": "paddle",
        "org_id": "org_ada", "customer_id": "ctm_01example", "subscription_id": "sub_01example", "transaction_id": null,
        "items": [{ "price_id": "pri_teams", "product_id": "pro_teams", "quantity": 5 }],
        "event_id": "evt_01example", "decided_at": "2026-05-02T16:07:49.002Z",
        "period_end": "2026-06-02T16:07:49.002Z", "past_due_since": null, "plans": ["pro"],
    }]);
    let apps = json!({ "teams": { "active": true, "plan": "pro", "features": ["sso"], "limits": { "seats": 5 } } });
    [
        Example {
            method: "get",
            path: "/api/access",
            parameters: json!({ "org_id": "org_ada", "app_key": "teams" }),
            body: Value::Null,
            data: json!({ "active": true, "apps": apps, "entitlements": entitlements }),
        },
        Example {
            method: "post",
            path: "/api/access/confirm",
            parameters: Value::Null,
            body: json!({ "transaction_id": TRANSACTION }),
            data: json!({ "state": "completed", "active": true, "apps": apps, "entitlements": entitlements }),
        },
        Example {
            method: "get",
            path: "/api/auth/app-entitlements/{app}",
            parameters: json!({ "app": "teams", "orgId": "org_ada" }),
            body: Value::Null,
            data: json!({
                "sourceTenantId": null, "appKey": "teams", "active": true, "provider": "paddle", "status": "active",
                "currentPeriodEnd": "2026-06-02T16:07:49.002Z", "cancelAtPeriodEnd": false, "pastDueSince": null,
            }),
        },
        Example {
            method: "post",
            path: "/api/auth/app-entitlements/{app}/checkout",
            parameters: json!({ "app": "teams" }),
            body: json!({ "orgId": "org_grace", "quantity": 5 }),
            data: json!({
                "transactionId": TRANSACTION, "checkoutUrl": format!("https://example.com/pay?_ptxn={TRANSACTION}"),
                "provider": "paddle", "isReactivation": false,
            }),
        },
        Example {
            method: "post",
            path: "/api/auth/app-entitlements/{app}/portal",
            parameters: json!({ "app": "teams" }),
            body: json!({ "orgId": "org_ada" }),
            data: json!({ "url": "https://customer-portal.paddle.com/cpl_01example", "shared": false }),
        },
    ]
}

pub fn add(document: &mut Value) {
    for Example { method, path, parameters, body, data } in examples() {
        let operation = &mut document["paths"][path][method];
        for parameter in operation.get_mut("parameters").and_then(Value::as_array_mut).into_iter().flatten() {
            if let Some(value) = parameter["name"].as_str().and_then(|name| parameters.get(name)) {
                parameter["example"] = value.clone();
            }
        }
        if !body.is_null() {
            operation["requestBody"]["content"]["application/json"]["example"] = body;
        }
        operation["responses"]["200"]["content"]["application/json"]["example"] =
            json!({ "success": true, "data": data });
    }
}
