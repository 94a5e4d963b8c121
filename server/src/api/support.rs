//! What support does for an account: finding it, recovering its events, and erasing its personal data.

use std::time::Duration;

use axum::http::StatusCode;
use billing::access::Lookup;
use serde::Serialize;
use utoipa::ToSchema;
use wire::{Account, Erased, RefreshRequest, Refreshed, Replay, ReplayRequest, SyncRun, SyncStatus};

use super::{
    Api,
    extract::{Body, Path, Query, RequireAdmin, RequireSupport, RequireSupportRead},
    openapi::{AccountName, Page},
    reply::{Failure, Reply, Success, ok},
    routes,
};

pub fn router() -> Api {
    routes! { [find_accounts] [account] [erase] [sync_status, sync] [refresh] [replay] }
}

#[derive(Serialize, ToSchema)]
struct Accounts {
    accounts: Vec<Lookup>,
}

/// The accounts that an id or an email names
#[utoipa::path(
    get, path = "/accounts", tag = "Support",
    params(("q" = Option<String>, Query, description = "A whole id or email.")),
    responses((status = 200, body = Success<Accounts>)),
)]
async fn find_accounts(RequireSupportRead(engine, _): RequireSupportRead, query: Query) -> Reply<Accounts> {
    let mut accounts = Vec::new();
    for q in query.all("q")? {
        let found = engine.accounts.find(&q).await?;
        let new: Vec<_> = found.into_iter().filter(|it| !accounts.contains(it)).collect();
        accounts.extend(new);
    }
    ok(Accounts { accounts })
}

/// An account's access and timeline
#[utoipa::path(
    get, path = "/account", tag = "Support", params(AccountName, Page),
    responses((status = 200, body = Success<Account>)),
)]
async fn account(RequireSupportRead(engine, _): RequireSupportRead, query: Query) -> Reply<Account> {
    ok(engine.accounts.get(&query.lookup()?, query.at()?, query.page()).await?)
}

/// Erase a customer's email, name and address
///
/// `id` is a customer id, or an email. It can't be undone.
#[utoipa::path(
    delete, path = "/customers/{id}/personal-data", tag = "Support", params(("id" = String, Path)),
    responses((status = 200, body = Success<Erased>)),
)]
async fn erase(RequireAdmin(engine, by): RequireAdmin, Path(id): Path) -> Reply<Erased> {
    ok(engine.erasure.erase_personal_data(&by, &id).await?)
}

/// The newest sync runs
#[utoipa::path(get, path = "/sync", tag = "Support", responses((status = 200, body = Success<SyncStatus>)))]
async fn sync_status(RequireSupportRead(engine, _): RequireSupportRead) -> Reply<SyncStatus> {
    ok(engine.recovery.sync_status().await?)
}

/// Fetch from each provider the events that never arrived
///
/// The reply comes when it is done, or else after `wait`. A failure is a 502, and keeps what was fetched.
#[utoipa::path(
    post, path = "/sync", tag = "Support",
    params(("wait" = Option<u32>, Query, description = "How many seconds to wait for its end; 45 by default.")),
    responses(
        (status = 200, body = Success<SyncRun>),
        (status = 202, body = Success<SyncRun>, description = "It is still running. `GET /sync` shows how it ends."),
    ),
)]
async fn sync(
    RequireSupport(engine, by): RequireSupport,
    query: Query,
) -> Result<(StatusCode, Success<SyncRun>), Failure> {
    let seconds = query.one("wait")?.map(|text| text.trim().parse::<u32>()).transpose();
    let seconds = seconds.map_err(|_| Failure::invalid("wait must be a whole number of seconds."))?;
    let run = engine.recovery.sync(&by, seconds.map(|it| Duration::from_secs(it.into()))).await?;
    Ok((if run.finished_at.is_some() { StatusCode::OK } else { StatusCode::ACCEPTED }, ok(run)?))
}

/// Read one buyer from Paddle, and store what differs
#[utoipa::path(
    post, path = "/refresh", tag = "Support", request_body = RefreshRequest,
    responses((status = 200, body = Success<Refreshed>)),
)]
async fn refresh(RequireSupport(engine, by): RequireSupport, Body(request): Body<RefreshRequest>) -> Reply<Refreshed> {
    ok(engine.recovery.refresh(&by, request).await?)
}

/// Switch an app on for a subscription that never did so
///
/// It is a dry run unless `send` is true.
#[utoipa::path(
    post, path = "/support/replay", tag = "Support", request_body = ReplayRequest,
    responses((status = 200, body = Success<Replay>)),
)]
async fn replay(RequireSupport(engine, by): RequireSupport, Body(request): Body<ReplayRequest>) -> Reply<Replay> {
    ok(engine.recovery.replay(&by, request).await?)
}
