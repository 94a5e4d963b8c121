//! Every account, and every subscription, at once.

use axum::{
    http::header,
    response::{IntoResponse, Response},
};
use billing::{access::Reason, fact::Status};
use utoipa::IntoParams;
use wire::{CollectionMode, Dismissal, StandingPage, SubscriptionPage};

use super::{
    Api, Failure,
    extract::{Body, Query, RequireSupport, RequireSupportRead},
    reply::{Done, Reply, Success, done, ok},
    routes,
};

pub fn router() -> Api {
    routes! { [standings] [export_standings] [dismiss] [subscriptions] [export_subscriptions] }
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
#[expect(dead_code, reason = "it only documents what `wire::StandingFilter` parses")]
struct Filters {
    /// Any part of an id, an email, a person's or company's name, or an invoice's or purchase order's number.
    q: Option<String>,
    /// Keeps those that have an entitlement to it. The other filters then ask about that app alone.
    app_key: Option<String>,
    /// The account's plan, or one of its add-ons.
    plan: Option<String>,
    active: Option<bool>,
    #[param(inline)]
    reason: Option<Reason>,
    /// A kind, or `any`.
    finding: Option<String>,
    /// Keeps those that lose an app before then, if nothing more arrives.
    #[param(format = DateTime)]
    ends_before: Option<String>,
    /// 50 by default, and at most 500. An export has them all.
    limit: Option<u32>,
    /// The `next` of the page before.
    after: Option<String>,
}

/// List the accounts with their current answers
///
/// A standing follows `/api/access` within seconds. They come in the order of their names.
#[utoipa::path(
    get, path = "/standings", tag = "Standings", params(Filters),
    responses((status = 200, body = Success<StandingPage>)),
)]
async fn standings(RequireSupportRead(engine, _): RequireSupportRead, query: Query) -> Reply<StandingPage> {
    ok(engine.standings.list(&query.standing_filter()?).await?)
}

/// Download the accounts that match, as CSV
#[utoipa::path(
    get, path = "/standings/export.csv", tag = "Standings", params(Filters),
    responses((status = 200, body = String, content_type = "text/csv")),
)]
async fn export_standings(
    RequireSupportRead(engine, _): RequireSupportRead,
    query: Query,
) -> Result<Response, Failure> {
    Ok(download("accounts.csv", axum::body::Body::from_stream(engine.standings.export_csv(query.standing_filter()?))))
}

fn download(name: &str, csv: axum::body::Body) -> Response {
    let disposition = format!("attachment; filename=\"{name}\"");
    let headers = [
        (header::CONTENT_TYPE, "text/csv; charset=utf-8"),
        (header::CONTENT_DISPOSITION, &disposition),
        (header::CACHE_CONTROL, "no-store"),
    ];
    (headers, csv).into_response()
}

/// Hide a finding
///
/// It shows again when another subscription or purchase causes it.
#[utoipa::path(
    post, path = "/standings/dismiss", tag = "Standings", request_body = Dismissal,
    responses((status = 200, body = Success<Done>)),
)]
async fn dismiss(RequireSupport(engine, by): RequireSupport, Body(dismissal): Body<Dismissal>) -> Reply<Done> {
    done(engine.standings.dismiss(&by, dismissal).await?)
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
#[expect(dead_code, reason = "it only documents what `wire::SubscriptionFilter` parses")]
struct SubscriptionFilters {
    #[param(inline)]
    status: Option<Status>,
    /// Keeps those that have an item of this price.
    price_id: Option<String>,
    /// A plan or add-on that it is billed for.
    plan: Option<String>,
    app_key: Option<String>,
    #[param(inline)]
    collection_mode: Option<CollectionMode>,
    /// Keeps those whose `renews_at` is before then.
    #[param(format = DateTime)]
    renews_before: Option<String>,
    /// 50 by default, and at most 500. An export has them all.
    limit: Option<u32>,
    /// The `next` of the page before.
    after: Option<String>,
}

/// List the subscriptions
///
/// The list follows the ledger within seconds.
#[utoipa::path(
    get, path = "/subscriptions", tag = "Standings", params(SubscriptionFilters),
    responses((status = 200, body = Success<SubscriptionPage>)),
)]
async fn subscriptions(RequireSupportRead(engine, _): RequireSupportRead, query: Query) -> Reply<SubscriptionPage> {
    ok(engine.standings.subscriptions(&query.subscription_filter()?).await?)
}

/// Download the subscriptions that match, as CSV
///
/// Each of their items has a row.
#[utoipa::path(
    get, path = "/subscriptions/export.csv", tag = "Standings", params(SubscriptionFilters),
    responses((status = 200, body = String, content_type = "text/csv")),
)]
async fn export_subscriptions(
    RequireSupportRead(engine, _): RequireSupportRead,
    query: Query,
) -> Result<Response, Failure> {
    let csv = engine.standings.export_subscriptions(query.subscription_filter()?).await?;
    Ok(download("subscriptions.csv", axum::body::Body::from_stream(csv)))
}
