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

fn billing_examples() -> Vec<Example> {
    const RENEWAL: &str = "2026-06-02T16:07:49.002Z";
    let summary = json!({
        "plan": "pro", "customer_id": "ctm_01example",
        "subscription": {
            "id": "sub_01example", "provider": "paddle", "status": "active", "plan": "pro", "interval": "month",
            "frequency": 1, "quantity": 6, "add_ons": {}, "renews_at": RENEWAL, "trial_ends_at": null,
            "cancels_at": null, "pauses_at": null, "resumes_at": null, "keeps": null,
        },
        "payments": [{
            "transaction_id": TRANSACTION, "paid_at": "2026-05-02T16:07:49.002Z", "total": "4500",
            "currency_code": "USD", "refunded": false, "refund_pending": false,
        }],
        "actions": ["change", "cancel", "pause", "payment-method"],
    });
    let changed = |scheduled: Option<(&str, &[&str])>| {
        let mut data = summary.clone();
        data["changed"] = true.into();
        if let Some((field, actions)) = scheduled {
            (data["subscription"][field], data["subscription"]["renews_at"]) = (RENEWAL.into(), Value::Null);
            data["actions"] = json!(actions);
        }
        data
    };
    let price = json!({
        "price_id": "pri_teams", "interval": "month", "frequency": 1, "amount": "900", "currency_code": "USD",
        "trial_days": null,
    });
    let plans = json!({ "plans": [{
        "plan_key": "pro", "name": null, "kind": "paid", "rank": 0, "features": ["sso"], "limits": {},
        "per_unit": { "seats": 1 }, "days": null, "price_ids": ["pri_teams"], "retired_price_ids": [],
        "product_ids": [], "prices": [price],
    }] });
    let preview = json!({
        "due_now": "900", "credit": "0", "next_total": "5400", "next_billed_at": RENEWAL, "currency_code": "USD",
        "effective": "now",
    });
    let checkout = json!({ "transaction_id": "txn_02example", "url": "https://example.com/pay?_ptxn=txn_02example" });
    let change = json!({ "quantity": 6, "expected_due_now": "900", "actor": "user_42" });
    let (pausing, canceling) = (["change", "cancel", "undo", "payment-method"], ["change", "undo", "payment-method"]);
    let all = [
        ("/api/billing/{app}/plans", Value::Null, plans),
        ("/api/billing/{app}/orgs/{org_id}", Value::Null, summary.clone()),
        ("/api/billing/{app}/orgs/{org_id}/preview", json!({ "quantity": 6 }), preview),
        ("/api/billing/{app}/orgs/{org_id}/change", change, changed(None)),
        ("/api/billing/{app}/orgs/{org_id}/pause", json!({}), changed(Some(("pauses_at", &pausing)))),
        (
            "/api/billing/{app}/orgs/{org_id}/cancel",
            json!({ "when": "period_end" }),
            changed(Some(("cancels_at", &canceling))),
        ),
        ("/api/billing/{app}/orgs/{org_id}/undo", json!({}), changed(None)),
        ("/api/billing/{app}/orgs/{org_id}/resume", json!({}), changed(None)),
        ("/api/billing/{app}/orgs/{org_id}/payment-method", json!({}), checkout),
        (
            "/api/billing/{app}/orgs/{org_id}/invoice",
            json!({ "transaction_id": TRANSACTION }),
            json!({ "url": "https://example.com/invoice.pdf" }),
        ),
    ];
    let example = |(path, body, data): (_, Value, _)| {
        let (method, parameters) =
            (if body.is_null() { "get" } else { "post" }, json!({ "app": "teams", "org_id": "org_ada" }));
        Example { method, path, parameters, body, data }
    };
    all.into_iter().map(example).collect()
}

pub fn add(document: &mut Value) {
    for Example { method, path, parameters, body, data } in examples().into_iter().chain(billing_examples()) {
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
