//! An app's plain access check, answered without the router. Anything unusual takes the router's way.

use axum::{
    body::Body,
    http::{HeaderMap, HeaderValue, Method, Request, header},
    response::{IntoResponse, Response},
};
use billing::access::Lookup;
use engine::Engine;
use hyper::body::{Body as _, Incoming};

use crate::api::Failure;

pub(super) struct Check {
    account: Lookup,
    app_key: Option<String>,
}

impl Check {
    pub fn of(request: &Request<Incoming>) -> Option<Self> {
        if request.method() != Method::GET || request.uri().path() != "/api/access" || !request.body().is_end_stream() {
            return None;
        }
        let (mut account, mut app_key) = (None, None);
        for (name, value) in url::form_urlencoded::parse(request.uri().query()?.as_bytes()) {
            let is_repeated = match &*name {
                _ if value.trim().is_empty() => return None,
                "app_key" => app_key.replace(value.into_owned()).is_some(),
                field => account.replace(Lookup::new(field, &value)?).is_some(),
            };
            if is_repeated {
                return None;
            }
        }
        Some(Self { account: account?, app_key })
    }

    /// `None` unless the credential is a key that may ask, or a long admin secret.
    pub async fn answer(self, engine: &Engine, headers: &HeaderMap) -> Option<Response> {
        let answer = if engine.has_unguessable_secret(headers) {
            engine.current_access(self.account, self.app_key).await.map(Some)
        } else {
            let key = headers.get(header::AUTHORIZATION)?.to_str().ok()?.strip_prefix("Bearer ")?;
            engine.current_access_by_key(key, self.account, self.app_key).await
        };
        let answer = match answer {
            Ok(answer) => answer?,
            Err(error) => return Some(Failure::from(error).into_response()),
        };
        let mut response = Response::new(Body::from([r#"{"success":true,"data":"#, answer.json().get(), "}"].concat()));
        response.headers_mut().insert(header::CONTENT_TYPE, HeaderValue::from_static("application/json"));
        response.headers_mut().insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));
        Some(response)
    }
}
