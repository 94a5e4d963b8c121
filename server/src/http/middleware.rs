//! What is done to requests before and after their routes. `crate::router` lists them in order.

use std::{
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

use axum::{
    body::{Body, HttpBody},
    extract::{Request, State},
    http::{HeaderMap, HeaderValue, header},
    middleware::Next,
    response::{IntoResponse, Response},
};
use engine::ClientAddress;
use tracing::Instrument;

use super::body::{self, BodyError};
use crate::api::Failure;

/// Gives the request an id, and writes its line of the process log.
pub async fn log_request(request: Request, next: Next) -> Response {
    let (started, request_id) = (Instant::now(), format!("{:016x}", rand::random::<u64>()));
    let (method, uri, address) =
        (request.method().clone(), request.uri().clone(), ClientAddress::of(request.extensions()));
    let mut response = next.run(request).instrument(tracing::info_span!("request", request_id)).await;
    let is_routine = response.status().is_success()
        && ["/healthz", "/readyz", "/metrics", "/console/arrivals"].contains(&uri.path());
    if !is_routine && is_within_log_limit() {
        let (path, status, micros) =
            (loggable(uri.path()), response.status().as_u16(), started.elapsed().as_micros() as u64);
        tracing::info!(request_id, %method, path, status, micros, %address, "answered");
    }
    if let Ok(value) = HeaderValue::try_from(request_id) {
        response.headers_mut().insert("x-request-id", value);
    }
    response
}

/// A flood must not fill the disk through the process log. The delivery log and the metrics still count it all.
fn is_within_log_limit() -> bool {
    const LINES_A_SECOND: u64 = 50;
    static SECOND: AtomicU64 = AtomicU64::new(0);
    static LINES: AtomicU64 = AtomicU64::new(0);
    let second = engine::now().seconds().unsigned_abs();
    if SECOND.swap(second, Relaxed) != second {
        LINES.store(0, Relaxed);
    }
    LINES.fetch_add(1, Relaxed) < LINES_A_SECOND
}

/// Without any email.
fn loggable(path: &str) -> String {
    let segments = billing::clip(path, 200).split('/');
    segments.map(|it| if it.contains('@') || it.contains("%40") { "…" } else { it }).collect::<Vec<_>>().join("/")
}

/// A key in a header can't be sent by another site's page without our leave, but a cookie or a form can.
pub async fn refuse_cross_origin(State(public_url): State<Arc<str>>, request: Request, next: Next) -> Response {
    let (headers, path) = (request.headers(), request.uri().path());
    let is_forgeable = || headers.contains_key(header::COOKIE) || !path.starts_with("/api/");
    if !request.method().is_safe() && is_forgeable() && is_cross_origin(headers, &public_url) {
        return Failure::new(403, "FORBIDDEN", "A request from another site may change nothing.").into_response();
    }
    next.run(request).await
}

fn is_cross_origin(headers: &HeaderMap, public_url: &str) -> bool {
    let text = |name| headers.get(name).map(|value| value.to_str().unwrap_or("unreadable"));
    match (text("sec-fetch-site"), text("origin")) {
        (Some(site), _) => !["same-origin", "none"].contains(&site),
        (None, Some(origin)) => {
            let is_this_host = origin.split_once("://").is_some_and(|(_, host)| Some(host) == text("host"));
            !is_this_host && !format!("{public_url}/").starts_with(&format!("{origin}/"))
        }
        (None, None) => false,
    }
}

/// Reads the whole body within its limits, so that no handler waits for a slow client.
pub async fn buffer_body(State(timeout): State<Duration>, request: Request, next: Next) -> Response {
    if request.body().is_end_stream() {
        return next.run(request).await;
    }
    let (head, body) = request.into_parts();
    match body::read(body, &body::GENERAL_BUDGET, ClientAddress::of(&head.extensions), timeout).await {
        Ok(mut buffered) => next.run(Request::from_parts(head, Body::from(std::mem::take(&mut buffered.bytes)))).await,
        Err(BodyError::TooLarge) => Failure::TOO_LARGE.into_response(),
        Err(BodyError::Unreadable) => Failure::invalid("The body could not be read to its end.").into_response(),
    }
}
