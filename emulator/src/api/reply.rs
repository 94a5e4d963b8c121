//! Paddle's two envelopes.

use axum::{
    Json,
    http::{HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use serde_json::{Value, json};
use uuid::Uuid;

use crate::{Error, Result};

pub(super) type Reply = Result<Data>;

pub(super) struct Data {
    status: StatusCode,
    data: Value,
    pagination: Option<Value>,
}

pub(super) fn ok(data: Value) -> Data {
    Data { status: StatusCode::OK, data, pagination: None }
}

pub(super) fn created(data: Value) -> Data {
    Data { status: StatusCode::CREATED, ..ok(data) }
}

pub(super) fn page(data: Value, pagination: Value) -> Data {
    Data { pagination: Some(pagination), ..ok(data) }
}

fn meta() -> Value {
    json!({ "request_id": Uuid::new_v4().to_string() })
}

impl IntoResponse for Data {
    fn into_response(self) -> Response {
        let mut meta = meta();
        if let Some(pagination) = self.pagination {
            meta["pagination"] = pagination;
        }
        (self.status, Json(json!({ "data": self.data, "meta": meta }))).into_response()
    }
}

impl IntoResponse for Error {
    fn into_response(self) -> Response {
        let mut error = json!({
            "type": if self.status >= 500 { "api_error" } else { "request_error" }, "code": self.code,
            "detail": self.detail, "documentation_url": "https://developer.paddle.com/errors/overview",
        });
        if let Some((field, message)) = self.field {
            error["errors"] = json!([{ "field": field, "message": message }]);
        }
        let status = StatusCode::from_u16(self.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        let mut response = (status, Json(json!({ "error": error, "meta": meta() }))).into_response();
        if status == StatusCode::TOO_MANY_REQUESTS {
            response.headers_mut().insert(header::RETRY_AFTER, HeaderValue::from_static("3600"));
        }
        response
    }
}
