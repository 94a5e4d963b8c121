//! For supervisors and monitoring.

use std::sync::Arc;

use axum::{Extension, extract::State, http::header, response::IntoResponse};
use engine::Engine;

use super::{
    Api, Process,
    extract::RequireRead,
    reply::{Done, Reply, Success, done},
    routes,
};

pub fn router() -> Api {
    routes! { [alive] [ready] [scrape] }
}

/// 200 while the process runs
#[utoipa::path(get, path = "/healthz", tag = "Operations", security(()), responses((status = 200, body = Success<Done>)))]
async fn alive() -> Reply<Done> {
    done(())
}

/// 200 while a delivery could be stored
#[utoipa::path(get, path = "/readyz", tag = "Operations", security(()), responses((status = 200, body = Success<Done>)))]
async fn ready(State(engine): State<Arc<Engine>>) -> Reply<Done> {
    done(engine.maintenance.ping().await?)
}

/// Metrics, as Prometheus text
#[utoipa::path(
    get, path = "/metrics", tag = "Operations", responses((status = 200, content_type = "text/plain", body = String)),
)]
async fn scrape(RequireRead(engine, _): RequireRead, Extension((recorder, _)): Process) -> impl IntoResponse {
    metrics::gauge!("paidup_database_up").set(u8::from(engine.maintenance.measure().await.is_ok()));
    ([(header::CONTENT_TYPE, "text/plain; version=0.0.4")], recorder.render())
}
