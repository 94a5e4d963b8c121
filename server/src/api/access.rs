//! What apps ask.

use billing::access::Access;
use serde_json::value::{RawValue, to_raw_value};
use wire::{AppEntitlement, Checkout, CheckoutRequest, ConfirmRequest, Confirmation, Portal, PortalRequest};

use super::{
    Api, Failure,
    extract::{Body, Path, Query, RequireAccess, RequireAccessCheck, RequireCredential},
    openapi::AccountName,
    reply::{Reply, Success, ok},
    routes,
};

pub fn router() -> Api {
    routes! { [access] [confirm] [entitlement] [checkout] [portal] }
}

/// Who has access, and why
///
/// An unknown account is a 200 with nothing active.
#[utoipa::path(
    get, path = "/api/access", tag = "Access",
    params(AccountName, ("app_key" = Option<String>, Query, description = "Narrows it to this app. Repeat it for several.")),
    responses((status = 200, body = Success<Access>)),
)]
async fn access(RequireAccessCheck(engine, view): RequireAccessCheck, query: Query) -> Reply<Box<RawValue>> {
    let (account, mut app_keys, at) = (query.lookup()?, query.all("app_key")?, query.at()?);
    if at.is_none() && app_keys.len() <= 1 {
        return ok(engine.access.current(&view, account, app_keys.pop()).await?.json().to_owned());
    }
    let access = engine.access.at(&account, at).await?.of_apps(&app_keys);
    ok(to_raw_value(&access).map_err(|_| Failure::INTERNAL)?)
}

/// Confirm a payment before its webhook arrives
///
/// Unless the ledger has the transaction completed, it is read from Paddle. While `state` is `pending`, ask again.
#[utoipa::path(
    post, path = "/api/access/confirm", tag = "Access", request_body = ConfirmRequest,
    responses((status = 200, body = Success<Confirmation>)),
)]
async fn confirm(RequireAccess(engine, _): RequireAccess, Body(request): Body<ConfirmRequest>) -> Reply<Confirmation> {
    ok(engine.subscriptions.confirm(&request.transaction_id).await?)
}

/// One org's entitlement to one app
///
/// `app` is a source tenant id or an app key. A member with one org may leave `orgId` out.
#[utoipa::path(
    get, path = "/api/auth/app-entitlements/{app}", tag = "Access",
    params(("app" = String, Path), ("orgId" = Option<String>, Query)),
    responses((status = 200, body = Success<AppEntitlement>)),
)]
async fn entitlement(
    RequireCredential(engine, by): RequireCredential,
    Path(app): Path,
    query: Query,
) -> Reply<AppEntitlement> {
    ok(engine.subscriptions.app_entitlement(&by, &app, query.one("orgId")?.as_deref()).await?)
}

/// Create a Paddle transaction for one of the app's prices
///
/// For an hour, the same request gets the same transaction. What the org has already is not sold again.
#[utoipa::path(
    post, path = "/api/auth/app-entitlements/{app}/checkout", tag = "Access",
    params(("app" = String, Path), ("orgId" = Option<String>, Query, description = "Unless the body has it.")),
    request_body = CheckoutRequest, responses((status = 200, body = Success<Checkout>)),
)]
async fn checkout(
    RequireCredential(engine, by): RequireCredential,
    Path(app): Path,
    query: Query,
    Body(request): Body<CheckoutRequest>,
) -> Reply<Checkout> {
    let org_id = request.org_id.or(query.one("orgId")?);
    ok(engine.subscriptions.checkout(&by, &app, CheckoutRequest { org_id, ..request }).await?)
}

/// A link to Paddle's customer portal
#[utoipa::path(
    post, path = "/api/auth/app-entitlements/{app}/portal", tag = "Access",
    params(("app" = String, Path), ("orgId" = Option<String>, Query, description = "Unless the body has it.")),
    request_body = PortalRequest, responses((status = 200, body = Success<Portal>)),
)]
async fn portal(
    RequireCredential(engine, by): RequireCredential,
    Path(app): Path,
    query: Query,
    Body(request): Body<PortalRequest>,
) -> Reply<Portal> {
    ok(engine.subscriptions.portal(&by, &app, PortalRequest { org_id: request.org_id.or(query.one("orgId")?) }).await?)
}
