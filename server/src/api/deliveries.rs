//! The delivery log.

use axum::{http::header, response::IntoResponse};
use serde::Serialize;
use serde_json::value::RawValue;
use utoipa::ToSchema;
use wire::{Bar, DeliveryDetail, DeliveryPage, Retried, RetryTotals, Status};

use super::{
    Api, Failure,
    extract::{Path, Query, RequireSupport, RequireSupportRead},
    openapi::{Filters, Page},
    reply::{Reply, Success, ok},
    routes,
};

pub fn router() -> Api {
    routes! { [deliveries] [delivery] [retry] [retryable, retry_all] [export] [chart] [status] }
}

#[derive(Serialize, ToSchema)]
struct WithPayload {
    #[serde(flatten)]
    detail: DeliveryDetail,
    /// The event, for billing and entitlement events only.
    #[schema(value_type = Value)]
    payload: Option<Box<RawValue>>,
}

#[derive(Serialize, ToSchema)]
struct Retryable {
    count: i64,
}

#[derive(Serialize, ToSchema)]
struct Chart {
    bars: Vec<Bar>,
}

/// List deliveries, newest first, with their totals
#[utoipa::path(
    get, path = "/paddle-webhooks", tag = "Deliveries",
    params(Filters, Page, ("limit" = Option<u32>, Query, description = "50 by default, and at most 100.")),
    responses((status = 200, body = Success<DeliveryPage>)),
)]
async fn deliveries(RequireSupportRead(engine, _): RequireSupportRead, query: Query) -> Reply<DeliveryPage> {
    ok(engine.deliveries.list(&query.filter()?).await?)
}

/// Read a delivery, with its payload
#[utoipa::path(
    get, path = "/paddle-webhooks/{id}", tag = "Deliveries", params(("id" = String, Path)),
    responses((status = 200, body = Success<WithPayload>)),
)]
async fn delivery(RequireSupportRead(engine, _): RequireSupportRead, Path(id): Path) -> Reply<WithPayload> {
    let detail = engine.deliveries.get(&id).await?;
    let payload = detail.payload_text.clone().and_then(|text| RawValue::from_string(text).ok());
    ok(WithPayload { detail, payload })
}

/// Rescue a rejected delivery, or process a failed event again
#[utoipa::path(
    post, path = "/paddle-webhooks/{id}/retry", tag = "Deliveries", params(("id" = String, Path)),
    responses((status = 200, body = Success<Retried>)),
)]
async fn retry(RequireSupport(engine, by): RequireSupport, Path(id): Path) -> Reply<Retried> {
    ok(engine.deliveries.retry(&by, &id).await?)
}

/// Count the matching deliveries that can be retried
#[utoipa::path(
    get, path = "/paddle-webhooks/retry", tag = "Deliveries", params(Filters),
    responses((status = 200, body = Success<Retryable>)),
)]
async fn retryable(RequireSupportRead(engine, _): RequireSupportRead, query: Query) -> Reply<Retryable> {
    ok(Retryable { count: engine.deliveries.retryable(&query.filter()?).await? })
}

/// Retry every matching delivery
#[utoipa::path(
    post, path = "/paddle-webhooks/retry", tag = "Deliveries", params(Filters),
    responses((status = 200, body = Success<RetryTotals>)),
)]
async fn retry_all(RequireSupport(engine, by): RequireSupport, query: Query) -> Reply<RetryTotals> {
    ok(engine.deliveries.retry_all(&by, &query.filter()?).await?)
}

/// Export every matching delivery as CSV
#[utoipa::path(
    get, path = "/paddle-webhooks/export.csv", tag = "Deliveries", params(Filters),
    responses((status = 200, content_type = "text/csv", body = String)),
)]
async fn export(RequireSupportRead(engine, _): RequireSupportRead, query: Query) -> Result<impl IntoResponse, Failure> {
    let headers = [
        (header::CONTENT_TYPE, "text/csv; charset=utf-8"),
        (header::CONTENT_DISPOSITION, "attachment; filename=\"deliveries.csv\""),
        (header::CACHE_CONTROL, "no-store"),
    ];
    Ok((headers, axum::body::Body::from_stream(engine.deliveries.export_csv(query.filter()?))))
}

/// Outcomes over time
///
/// Without `from`, of the day before `to` or now.
#[utoipa::path(
    get, path = "/paddle-webhooks/chart", tag = "Deliveries", params(Filters),
    responses((status = 200, body = Success<Chart>)),
)]
async fn chart(RequireSupportRead(engine, _): RequireSupportRead, query: Query) -> Reply<Chart> {
    ok(Chart { bars: engine.deliveries.chart(&query.filter()?).await? })
}

/// How the installation is set up, and whether deliveries are failing
#[utoipa::path(get, path = "/status", tag = "Deliveries", responses((status = 200, body = Success<Status>)))]
async fn status(RequireSupportRead(engine, _): RequireSupportRead) -> Reply<Status> {
    ok(engine.deliveries.status().await?)
}
