//! What is done to every request before and after its route.

use std::{
    net::{IpAddr, SocketAddr},
    sync::atomic::{AtomicU64, Ordering::Relaxed},
    time::{Duration, Instant},
};

use axum::{
    Router,
    http::{HeaderMap, HeaderValue, Request, header},
    response::{IntoResponse, Response},
};
use engine::{ClientAddress, Engine};
use hyper::body::Incoming;
use ipnet::IpNet;
use tower::ServiceExt;
use tracing::Instrument;

use super::{
    access::Check,
    body::{self, Fault},
    webhooks,
};
use crate::{api::Failure, console};

pub struct Front {
    pub engine: Engine,
    pub router: Router,
    pub trusted_proxies: Vec<IpNet>,
    pub read_timeout: Duration,
}

impl Front {
    pub(super) fn trusts(&self, peer: IpAddr) -> bool {
        self.trusted_proxies.iter().any(|range| range.contains(&peer))
    }

    pub(super) async fn handle(&self, request: Request<Incoming>, peer: IpAddr) -> Response {
        let (started, request_id) = (Instant::now(), format!("{:016x}", rand::random::<u64>()));
        let address = self.client_address(request.headers(), peer);
        let (method, uri) = (request.method().clone(), request.uri().clone());
        let checked = match Check::of(&request) {
            Some(check) => check.answer(&self.engine, request.headers()).await,
            None => None,
        };
        let mut response = match (checked, webhooks::provider_of(&request)) {
            (Some(response), _) => response,
            (_, Some(provider)) => webhooks::receive(&self.engine, provider, request, address, self.read_timeout).await,
            (None, None) => {
                Box::pin(self.route(request, address).instrument(tracing::info_span!("request", request_id))).await
            }
        };
        let is_routine = response.status().is_success() && ["/healthz", "/readyz", "/metrics"].contains(&uri.path());
        if !is_routine && log_has_room() {
            let (path, status, micros) =
                (loggable(uri.path()), response.status().as_u16(), started.elapsed().as_micros() as u64);
            tracing::info!(request_id, %method, path, status, micros, %address, "answered");
        }
        if let Ok(value) = HeaderValue::try_from(request_id) {
            response.headers_mut().insert("x-request-id", value);
        }
        response
    }

    async fn route(&self, request: Request<Incoming>, address: IpAddr) -> Response {
        let (mut head, body) = request.into_parts();
        // A key in a header can't be sent by another site's page without our leave, but a cookie or a form can.
        let is_forgeable = head.headers.contains_key(header::COOKIE) || !head.uri.path().starts_with("/api/");
        if !head.method.is_safe() && is_forgeable && self.is_cross_origin(&head.headers) {
            return Failure::new(403, "FORBIDDEN", "A request from another site may change nothing.").into_response();
        }
        head.extensions.insert(ClientAddress(address));
        if console::is_upload(head.uri.path()) {
            let request = Request::from_parts(head, axum::body::Body::new(body));
            return self.router.clone().oneshot(request).await.into_response();
        }
        let mut whole = match body::read(body, &body::FOR_THE_REST, address, self.read_timeout).await {
            Ok(whole) => whole,
            Err(Fault::TooLarge) => return Failure::TOO_LARGE.into_response(),
            Err(Fault::Unreadable) => {
                return Failure::invalid("The body could not be read to its end.").into_response();
            }
        };
        let request = Request::from_parts(head, axum::body::Body::from(std::mem::take(&mut whole.bytes)));
        self.router.clone().oneshot(request).await.into_response()
    }

    /// The nearest hop that is not a trusted proxy. Whatever lies before it, the client may have made up.
    fn client_address(&self, headers: &HeaderMap, peer: IpAddr) -> IpAddr {
        let lines = headers.get_all("x-forwarded-for").into_iter().rev();
        let mut hops = lines.flat_map(|line| line.as_bytes().rsplit(|byte| *byte == b',')).map(|hop| {
            let hop = str::from_utf8(hop).ok()?.trim();
            hop.parse().ok().or_else(|| hop.parse::<SocketAddr>().ok().map(|it| it.ip()))
        });
        let mut address = peer;
        while self.trusts(address)
            && let Some(Some(hop)) = hops.next()
        {
            address = IpAddr::to_canonical(&hop);
        }
        address
    }

    fn is_cross_origin(&self, headers: &HeaderMap) -> bool {
        let text = |name| headers.get(name).map(|value| value.to_str().unwrap_or("unreadable"));
        match (text("sec-fetch-site"), text("origin")) {
            (Some(site), _) => !["same-origin", "none"].contains(&site),
            (None, Some(origin)) => {
                let is_this_host = origin.split_once("://").is_some_and(|(_, host)| Some(host) == text("host"));
                !is_this_host && !format!("{}/", self.engine.config.public_url).starts_with(&format!("{origin}/"))
            }
            (None, None) => false,
        }
    }
}

/// A flood must not fill the disk through the process log. The delivery log and the metrics still count it all.
fn log_has_room() -> bool {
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
