//! The two shapes of a reply.

use std::borrow::Cow;

use axum::{
    Json,
    http::{HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use serde::Serialize;
use utoipa::ToSchema;

use super::warnings::warnings;

pub type Reply<T> = Result<Success<T>, Failure>;

#[derive(Serialize, ToSchema)]
pub struct Success<T> {
    success: bool,
    data: T,
    /// Names the fields of the request that were unknown, and so left unused.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(required = false)]
    warnings: Vec<String>,
}

/// The `data` of a reply that has nothing to say.
#[derive(Serialize, ToSchema)]
pub struct Done {}

#[derive(Serialize, ToSchema)]
pub struct Failure {
    #[serde(skip)]
    status: u16,
    /// In seconds.
    #[serde(skip)]
    retry_after: Option<u64>,
    success: bool,
    /// A sentence.
    #[schema(value_type = String)]
    error: Cow<'static, str>,
    /// In UPPER_SNAKE.
    code: &'static str,
    /// Names the fields of the request that were unknown, and so left unused.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[schema(required = false)]
    warnings: Vec<String>,
}

pub fn ok<T>(data: T) -> Reply<T> {
    Ok(Success { success: true, data, warnings: warnings() })
}

pub fn done((): ()) -> Reply<Done> {
    ok(Done {})
}

impl<T> Success<T> {
    pub fn with_warnings(mut self, more: impl IntoIterator<Item = String>) -> Self {
        self.warnings.extend(more);
        self
    }
}

impl Failure {
    pub const WRONG_METHOD: Self = Self::new(405, "METHOD_NOT_ALLOWED", "This route doesn't take that method.");
    pub const INTERNAL: Self = Self::new(500, "INTERNAL_ERROR", "Something went wrong inside Paidup.");
    pub const TOO_LARGE: Self = Self::new(413, "BODY_TOO_LARGE", "The body is larger than 1 MiB.");

    pub const fn new(status: u16, code: &'static str, sentence: &'static str) -> Self {
        Self { status, retry_after: None, success: false, error: Cow::Borrowed(sentence), code, warnings: Vec::new() }
    }

    pub fn saying(status: u16, code: &'static str, sentence: String) -> Self {
        Self { error: sentence.into(), ..Self::new(status, code, "") }
    }

    pub fn invalid(sentence: impl Into<String>) -> Self {
        engine::Error::Invalid(sentence.into()).into()
    }
}

impl From<engine::Error> for Failure {
    fn from(error: engine::Error) -> Self {
        Self {
            status: error.status(),
            retry_after: error
                .retry_after()
                .map(|wait| wait.as_secs() + u64::from(wait.subsec_nanos() > 0))
                .map(|it| it.max(1)),
            success: false,
            code: error.code(),
            error: error.to_string().into(),
            warnings: warnings(),
        }
    }
}

impl<T: Serialize> IntoResponse for Success<T> {
    fn into_response(self) -> Response {
        ([(header::CACHE_CONTROL, "no-store")], Json(self)).into_response()
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        let advice = match self.status {
            401 => Some((header::WWW_AUTHENTICATE, "Bearer")),
            429 => Some((header::RETRY_AFTER, "300")),
            503 => Some((header::RETRY_AFTER, "5")),
            _ => None,
        };
        let status = StatusCode::from_u16(self.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        let wait = self.retry_after.map(|seconds| (header::RETRY_AFTER, HeaderValue::from(seconds)));
        let mut response = (status, Json(self)).into_response();
        response.headers_mut().extend(wait);
        response.headers_mut().extend(advice.map(|(name, value)| (name, HeaderValue::from_static(value))));
        response
    }
}
