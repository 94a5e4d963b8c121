//! The API reference and its examples.

use crate::harness::*;

#[test]
fn the_viewer_is_served_from_the_binary_to_anyone() {
    let paidup = Paidup::start();
    let page = paidup.stranger().get("/api/docs");
    assert_omits(&page.body, &["http:", "https:"]);
    let files: Vec<_> = page.body.split('"').filter(|part| part.starts_with("/pkg/")).collect();
    assert!(files.contains(&"/pkg/swagger-ui-bundle.js"), "{files:?}");
    for file in files {
        let reply = paidup.stranger().get(file);
        assert!(reply.status == 200 && !reply.body.is_empty(), "{file}");
    }
}

/// Each field of the example is in the reply, and of the same type where both have a value.
#[track_caller]
fn assert_same_shape(example: &Value, reply: &Value, at: &str) {
    match (example, reply) {
        (Value::Object(fields), _) => {
            for (name, value) in fields {
                let at = format!("{at}.{name}");
                assert_same_shape(value, reply.get(name).unwrap_or_else(|| panic!("{at} is not in {reply}")), &at);
            }
        }
        (Value::Array(items), _) if !items.is_empty() => assert_same_shape(&items[0], &reply[0], at),
        (Value::Null, _) | (_, Value::Null) => {}
        _ => assert_eq!(std::mem::discriminant(example), std::mem::discriminant(reply), "{at}"),
    }
}

#[test]
fn each_route_that_an_app_calls_has_an_example_that_works() {
    let paddle = Paddle::start();
    let paidup = Paidup::start_with(&paddle.settings());
    paidup.register_teams_and_ada();
    paidup.change("PUT", "/apps/teams", json!({}));
    let pro = json!({ "price_ids": ["pri_teams"], "features": ["sso"], "per_unit": { "seats": 1 } });
    paidup.change("PUT", "/apps/teams/plans/pro", pro);
    let (ada, paid) = (paddle.add_customer("ada"), payment("ada", -20).with("data.id", "txn_01example"));
    paidup.accept(&[active("ada"), paid].map(|event| of_customer(&ada, event)));
    assert!(try_examples(&paidup.bearing(&paidup.new_key("access")), "Access", "txn_01example") >= 5);
}

#[test]
fn each_route_of_the_billing_api_has_an_example_that_works() {
    let paddle = Paddle::start();
    let paidup = Paidup::start_with(&paddle.settings());
    paidup.change("PUT", "/apps/teams", json!({}));
    let pro = json!({ "price_ids": ["pri_teams"], "features": ["sso"], "per_unit": { "seats": 1 } });
    paidup.change("PUT", "/apps/teams/plans/pro", pro);
    let purchase = paddle.sell("ada", "pri_teams");
    paidup.accept(&paddle.take_webhooks());
    assert_eq!(try_examples(&paidup.bearing(&paidup.new_key("billing")), "Billing", &purchase.transaction_id), 10);
}

/// Gives how many operations have that tag. `transaction_id` stands in for the examples' own.
fn try_examples(app: &Client, tag: &str, transaction_id: &str) -> usize {
    let (document, mut tried) = (app.get("/api/openapi.json").json(), 0);
    let mut paths: Vec<_> = document["paths"].as_object().unwrap().iter().collect();
    // A subscription that is set to cancel can't be paused, and has no next payment to preview.
    paths.sort_by_key(|(template, _)| ["/pause", "/cancel", "/undo"].iter().position(|it| template.ends_with(it)));
    for (template, methods) in paths {
        for (method, operation) in methods.as_object().unwrap().iter().filter(|(_, it)| it["tags"][0] == tag) {
            let mut path = format!("{template}?");
            for parameter in operation["parameters"].as_array().into_iter().flatten() {
                match (parameter["name"].text(), parameter["example"].as_str()) {
                    (name, Some(value)) if parameter["in"] == "path" => {
                        path = path.replace(&format!("{{{name}}}"), value)
                    }
                    (name, Some(value)) => path += &format!("{name}={value}&"),
                    _ => {}
                }
            }
            let example = |part: &Value| part["content"]["application/json"]["example"].clone();
            let body = example(&operation["requestBody"]).to_string().replace("txn_01example", transaction_id);
            let reply = app.call(&method.to_uppercase(), path.trim_end_matches(['?', '&']), body.parse().unwrap());
            assert_eq!((reply.status, reply.json().get("warnings")), (200, None), "{path}: {}", reply.body);
            let expected = example(&operation["responses"]["200"]);
            assert!(expected["data"].is_object(), "{path} has no example");
            assert_same_shape(&expected, &reply.json(), &path);
            tried += 1;
        }
    }
    tried
}
