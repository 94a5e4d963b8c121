//! Every route, and the middleware around them.

use std::{sync::Arc, time::Duration};

use axum::{
    Router,
    middleware::{from_fn, from_fn_with_state},
};
use engine::Engine;
use metrics_exporter_prometheus::PrometheusHandle;
use tokio_util::sync::CancellationToken;
use tower::ServiceBuilder;

use crate::{
    api, console,
    emulation::{self, Emulation},
    http::middleware,
    webhooks,
};

/// `stop` ends the live streams.
pub fn router(
    engine: &Arc<Engine>,
    emulation: Option<&Emulation>,
    read_timeout: Duration,
    metrics: PrometheusHandle,
    stop: CancellationToken,
) -> Router {
    let public_url: Arc<str> = engine.config.public_url.as_str().into();
    // The outermost comes first.
    let layers = ServiceBuilder::new()
        .layer(from_fn(middleware::log_request))
        .layer(from_fn_with_state(public_url, middleware::refuse_cross_origin));

    api::router(&engine.config.providers, metrics, stop)
        .merge(emulation.map_or_else(emulation::absent, Emulation::router))
        .merge(console::router())
        .layer(from_fn_with_state(read_timeout, middleware::buffer_body))
        // These read their own bodies: a webhook logs one that breaks off, and an upload checks its sender first.
        .merge(webhooks::router(&engine.config.providers, read_timeout))
        .merge(console::upload_router())
        .merge(emulation.map(|it| it.paddle_router(engine)).unwrap_or_default())
        .layer(layers)
        .with_state(engine.clone())
}
