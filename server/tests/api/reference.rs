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
    let (app, document) = (paidup.bearing(&paidup.new_key("access")), paidup.get("/api/openapi.json").json());
    let mut tried = 0;
    for (template, methods) in document["paths"].as_object().unwrap() {
        for (method, operation) in methods.as_object().unwrap().iter().filter(|(_, it)| it["tags"][0] == "Access") {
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
            let reply =
                app.call(&method.to_uppercase(), path.trim_end_matches(['?', '&']), example(&operation["requestBody"]));
            assert_eq!((reply.status, reply.json().get("warnings")), (200, None), "{path}: {}", reply.body);
            let expected = example(&operation["responses"]["200"]);
            assert!(expected["data"].is_object(), "{path} has no example");
            assert_same_shape(&expected, &reply.json(), &path);
            tried += 1;
        }
    }
    assert!(tried >= 5, "{tried}");
}
