//! Who may control the emulator, and call its API.

use std::sync::Arc;

use axum::{
    extract::{FromRequestParts, Request, State},
    http::{HeaderMap, HeaderName, request::Parts},
    middleware::Next,
    response::{IntoResponse, Response},
};
use emulator::Emulator;
use engine::{Caller, ClientAddress, Engine, Error, Right, bearer_token};

use crate::api::Failure;

/// Someone with an admin credential, and what they may work on.
pub(super) struct Admin {
    pub engine: Arc<Engine>,
    pub emulator: Arc<Emulator>,
    pub caller: Caller,
}

impl Admin {
    pub async fn of(parts: &Parts, engine: &Arc<Engine>) -> engine::Result<Self> {
        let caller = identify(parts, engine).await?;
        let emulator = parts.extensions.get::<Arc<Emulator>>().cloned();
        let emulator = emulator.ok_or_else(|| Error::NotFound("There is no emulator.".into()))?;
        Ok(Self { engine: engine.clone(), emulator, caller })
    }
}

impl FromRequestParts<Arc<Engine>> for Admin {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, engine: &Arc<Engine>) -> Result<Self, Failure> {
        Ok(Self::of(parts, engine).await?)
    }
}

/// Paddle's SDKs can send only a bearer token, so here the admin secret may be one.
async fn identify(parts: &Parts, engine: &Engine) -> engine::Result<Caller> {
    let address = ClientAddress::of(&parts.extensions);
    let mut caller = engine.auth.identify_api_caller(&parts.headers, address).await;
    if let (Err(Error::Unauthorized(_)), Some(Ok(token))) = (&caller, bearer_token(&parts.headers).map(str::parse)) {
        let as_secret = HeaderMap::from_iter([(HeaderName::from_static("x-admin-secret"), token)]);
        caller = engine.auth.identify_api_caller(&as_secret, address).await;
    }
    caller.and_then(|caller| caller.require(Right::Admin).map(|()| caller))
}

/// Paddle's API also takes Paidup's own key, and refuses in Paddle's terms.
pub(super) async fn require_key(
    State((engine, own_key)): State<(Arc<Engine>, Arc<str>)>,
    request: Request,
    next: Next,
) -> Response {
    let (parts, body) = request.into_parts();
    if bearer_token(&parts.headers) != Some(&own_key)
        && let Err(error) = identify(&parts, &engine).await
    {
        let has_none = ["authorization", "x-admin-secret"].iter().all(|name| !parts.headers.contains_key(*name));
        let (status, code) = match error.status() {
            401 if has_none => (401, "authentication_missing"),
            401 => (401, "invalid_token"),
            403 => (403, "forbidden"),
            429 => (429, "too_many_requests"),
            _ => (503, "service_unavailable"),
        };
        let detail = format!("{error} The emulator takes Paidup's admin secret, or an admin key, as its API key.");
        return emulator::Error::new(status, code, detail).into_response();
    }
    next.run(Request::from_parts(parts, body)).await
}
