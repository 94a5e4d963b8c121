//! No field of a request is dropped in silence. The OpenAPI document says which ones each route knows.

use std::{collections::HashMap, sync::Arc};

use axum::{
    body::{Body, to_bytes},
    extract::{MatchedPath, Request, State},
    middleware::Next,
    response::{IntoResponse, Response},
};
use billing::clip;
use engine::MAX_BODY_BYTES;
use providers::json;
use serde_json::Value;

use super::{Failure, warnings::WARNINGS};

const MAX_NAMED: usize = 10;

/// The first release's operations, which took unknown fields and so still must. Any other refuses them.
#[rustfmt::skip]
const LENIENT: &[&str] = &[
    "access", "account", "add_channel", "add_user", "alive", "app", "app_impact", "app_removal_impact", "apps",
    "audit", "change_channel", "change_password", "channel", "channels", "chart", "checkout", "create_key",
    "delete_app", "delete_channel", "delete_link", "delete_org", "deliveries", "delivery", "entitlement", "erase",
    "export", "find_accounts", "keys", "link_impact", "link_removal_impact", "links", "live", "login", "logout",
    "messages", "org", "orgs", "portal", "put_app", "put_link", "put_org", "ready", "remove_user", "replay", "resend",
    "retry", "retry_all", "retryable", "revoke_key", "scrape", "status", "sync", "sync_status", "test_channel",
    "users",
];

/// Why the request is refused, once its caller is known to be allowed.
#[derive(Clone)]
pub struct Refused(pub String);

struct Operation {
    method: String,
    parameters: Vec<String>,
    /// `None` if its body is not JSON.
    fields: Option<Vec<String>>,
    is_lenient: bool,
}

/// By path.
#[derive(Clone)]
pub struct KnownFields(Arc<HashMap<String, Vec<Operation>>>);

impl From<&Value> for KnownFields {
    fn from(document: &Value) -> Self {
        let operation = |(method, operation): (&String, &Value)| {
            let parameters = operation["parameters"].as_array().into_iter().flatten().filter(|it| it["in"] == "query");
            let schema = operation["requestBody"]["content"]["application/json"]["schema"]["$ref"].as_str();
            let schema = schema.and_then(|reference| document.pointer(reference.trim_start_matches('#')));
            let fields = schema.into_iter().flat_map(|schema| members(&schema["properties"]));
            Operation {
                method: method.to_uppercase(),
                parameters: parameters.filter_map(|it| Some(it["name"].as_str()?.to_owned())).collect(),
                fields: (schema.is_some() || operation["requestBody"].is_null())
                    .then(|| fields.map(|it| it.0.clone()).collect()),
                is_lenient: operation["operationId"].as_str().is_some_and(|id| LENIENT.contains(&id)),
            }
        };
        let paths =
            members(&document["paths"]).map(|(path, item)| (path.clone(), members(item).map(operation).collect()));
        Self(Arc::new(paths.collect()))
    }
}

fn members(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}

pub async fn check(State(known): State<KnownFields>, path: MatchedPath, request: Request, next: Next) -> Response {
    let operations = known.0.get(path.as_str()).into_iter().flatten();
    let Some(operation) = operations.into_iter().find(|it| it.method == request.method().as_str()) else {
        return next.run(request).await;
    };
    let (mut head, mut body) = request.into_parts();
    let query = url::form_urlencoded::parse(head.uri.query().unwrap_or_default().as_bytes());
    let mut unknown: Vec<_> =
        query.filter_map(|(name, _)| describe("parameter", &name, &operation.parameters)).take(MAX_NAMED).collect();
    if let Some(fields) = operation.fields.as_ref().filter(|_| !head.method.is_safe()) {
        let Ok(bytes) = to_bytes(body, MAX_BODY_BYTES).await else { return Failure::TOO_LARGE.into_response() };
        if let Ok(object) = json::Object::parse(&json::decode(&bytes)) {
            unknown.extend(object.fields().filter_map(|(name, _)| describe("field", name, fields)).take(MAX_NAMED));
        }
        body = Body::from(bytes);
    }
    if !operation.is_lenient && !unknown.is_empty() {
        head.extensions.insert(Refused(std::mem::take(&mut unknown).join(" ")));
    }
    WARNINGS.scope(unknown, next.run(Request::from_parts(head, body))).await
}

fn describe(kind: &str, name: &str, known: &[String]) -> Option<String> {
    if known.iter().any(|it| it == name) {
        return None;
    }
    let takes = if known.is_empty() { "none".to_owned() } else { known.join(", ") };
    Some(format!("The {kind} \"{}\" is unknown. This route takes {takes}.", clip(name, 100)))
}
