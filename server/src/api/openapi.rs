//! The parts of the OpenAPI document that no single handler owns.

use axum::{Extension, body::Bytes, http::header, response::IntoResponse};
use billing::{Handler, ProviderId};
use providers::{Provider, Providers};
use serde_json::{Value, json};
use utoipa::{IntoParams, OpenApi};
use wire::SignatureStatus;

use super::Failure;

#[derive(OpenApi)]
#[openapi(
    info(title = "Paidup", description = "Who has access, and why; and every webhook delivery behind that answer."),
    components(schemas(Failure))
)]
struct Frame;

#[derive(IntoParams)]
#[into_params(parameter_in = Query, rename_all = "camelCase")]
#[expect(dead_code, reason = "it only documents what `wire::Filter` parses")]
pub struct Filters {
    /// Any part of an event, notification, customer, subscription, transaction, org or source tenant id, in any case.
    q: Option<String>,
    /// Other values are ignored.
    #[param(inline)]
    signature_status: Option<SignatureStatus>,
    /// Other values are ignored.
    #[param(inline)]
    handler: Option<Handler>,
    /// Other values are ignored.
    #[param(inline)]
    provider: Option<ProviderId>,
    /// Exact.
    event_type: Option<String>,
    /// `true` keeps the rows that have an `error` or a `processing_error`.
    errors: Option<bool>,
    /// The earliest `received_at`.
    #[param(format = DateTime)]
    from: Option<String>,
    /// The end of `received_at`, exclusive.
    #[param(format = DateTime)]
    to: Option<String>,
}

/// Exactly one of the names must be given.
#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
#[expect(dead_code, reason = "it only documents what `Query::lookup` parses")]
pub struct AccountName {
    /// Give exactly one of this and the next four.
    org_id: Option<String>,
    customer_id: Option<String>,
    /// The customer's current one.
    email: Option<String>,
    subscription_id: Option<String>,
    /// A one-time purchase, or else the subscription that it paid for.
    transaction_id: Option<String>,
    /// Answers for that instant, from the events that had occurred by then.
    #[param(format = DateTime)]
    at: Option<String>,
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
#[expect(dead_code, reason = "it only documents what `Query::page` parses")]
pub struct Page {
    /// From 1. Anything else is 1.
    page: Option<u32>,
}

pub fn frame() -> utoipa::openapi::OpenApi {
    Frame::openapi()
}

/// Adds the providers' routes, the credentials, and the failures that every route shares.
pub fn finish(document: utoipa::openapi::OpenApi, providers: &Providers) -> Value {
    let mut document = json!(document);
    for provider in providers.all() {
        document["paths"][provider.route()] = webhook(provider);
    }
    let schema = document["components"]["schemas"]["Provider"].clone();
    let ids: Vec<_> = providers.all().iter().map(Provider::id).chain([ProviderId::MANUAL]).collect();
    list_values(&mut document, &schema, &json!(ids));
    let failure = |when| json!({ "description": when, "content": { "application/json": { "schema": { "$ref": "#/components/schemas/Failure" } } } });
    let paths = document["paths"].as_object_mut().into_iter().flat_map(|paths| paths.values_mut());
    for operation in paths.filter_map(Value::as_object_mut).flat_map(|methods| methods.values_mut()) {
        let responses = &mut operation["responses"];
        if responses["200"]["description"] == "" {
            responses["200"]["description"] = "Success.".into();
        }
        responses["4XX"] = failure("The request is at fault; `code` and `error` say how.");
        responses["5XX"] = failure("Paidup, its database or the provider is at fault.");
    }
    super::examples::add(&mut document);
    document["components"]["securitySchemes"] = json!({
        "bearer": { "type": "http", "scheme": "bearer", "description": "An API key, or a token from /api/auth/login." },
        "adminSecret": { "type": "apiKey", "in": "header", "name": "X-Admin-Secret", "description": "Only while ADMIN_SECRET is set." },
    });
    document["security"] = json!([{ "bearer": [] }, { "adminSecret": [] }]);
    document
}

/// Gives `schema` its `enum`, also wherever it is inlined.
fn list_values(document: &mut Value, schema: &Value, values: &Value) {
    match document {
        _ if document == schema => document["enum"] = values.clone(),
        Value::Object(fields) => fields.values_mut().for_each(|it| list_values(it, schema, values)),
        Value::Array(items) => items.iter_mut().for_each(|it| list_values(it, schema, values)),
        _ => {}
    }
}

fn webhook(provider: &Provider) -> Value {
    let header = |name| json!({ "name": name, "in": "header", "required": true, "schema": { "type": "string" } });
    json!({ "post": {
        "tags": ["Webhooks"],
        "summary": format!("Receive a signed event from {}", provider.profile.name),
        "operationId": format!("receive_{}", provider.id()),
        "security": [{}],
        "parameters": provider.profile.signature_headers.iter().map(header).collect::<Vec<_>>(),
        "requestBody": { "required": true, "content": { "application/json": { "schema": { "type": "object" } } } },
        "responses": { "200": { "description": "The event is stored, and synced to disk." } },
    } })
}

#[derive(Clone)]
pub struct Document(Bytes);

impl From<&Value> for Document {
    fn from(document: &Value) -> Self {
        Self(document.to_string().into())
    }
}

pub async fn serve(Extension(Document(json)): Extension<Document>) -> impl IntoResponse {
    ([(header::CONTENT_TYPE, "application/json")], json)
}
