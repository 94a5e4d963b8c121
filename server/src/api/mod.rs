//! The JSON API. Each handler authorises through an extractor, and calls one function of the engine.

mod access;
mod auth;
mod billing;
mod catalog;
mod channels;
mod deliveries;
mod examples;
mod extract;
mod grants;
mod openapi;
mod operations;
mod users;

mod plans;
mod reply;
mod standings;
mod stream;
mod subscriptions;
mod support;
mod unknown_fields;
mod warnings;

use std::sync::Arc;

use axum::{Extension, Router, middleware::from_fn_with_state, routing::any};
use engine::Engine;
pub use extract::{Body, Path};
use metrics_exporter_prometheus::PrometheusHandle;
pub use reply::{Failure, Reply, ok};
use tokio_util::sync::CancellationToken;
use utoipa_axum::router::OpenApiRouter;
use wire::paths::ADMIN_API;

/// A router of these handlers. Those of one path go in one pair of brackets.
macro_rules! routes {
    ($([$($handler:ident),+])*) => {
        utoipa_axum::router::OpenApiRouter::new()$(.routes(utoipa_axum::routes!($($handler),+)))*
    };
}
use routes;

/// `stop` ends the live streams.
pub fn router(
    providers: &providers::Providers,
    metrics: PrometheusHandle,
    stop: CancellationToken,
) -> Router<Arc<Engine>> {
    let admin = [
        deliveries::router(),
        stream::router(),
        catalog::router(),
        plans::router(),
        grants::router(),
        standings::router(),
        users::router(),
        channels::router(),
        support::router(),
        subscriptions::router(),
    ];
    let (router, document) = OpenApiRouter::with_openapi(openapi::frame())
        .merge(access::router())
        .merge(billing::router())
        .merge(auth::router())
        .merge(operations::router())
        .nest(ADMIN_API, admin.into_iter().fold(OpenApiRouter::new(), OpenApiRouter::merge))
        .split_for_parts();
    let document = openapi::finish(document, providers);
    let unknown = any(async || Failure::new(404, "NOT_FOUND", "There is no such route. /api/docs lists them."));
    let known_fields = unknown_fields::KnownFields::from(&document);
    router
        .route_layer(from_fn_with_state(known_fields, unknown_fields::check))
        .route(
            "/api/openapi.json",
            axum::routing::get(openapi::serve).layer(Extension(openapi::Document::from(&document))),
        )
        .method_not_allowed_fallback(async || Failure::WRONG_METHOD)
        .route("/api", unknown.clone())
        .route("/api/", unknown.clone())
        .route("/api/{*rest}", unknown)
        .layer(Extension((metrics, stop)))
}

type Api = OpenApiRouter<Arc<Engine>>;
type Process = Extension<(PrometheusHandle, CancellationToken)>;
