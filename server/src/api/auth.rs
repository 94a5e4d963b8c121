//! Signing in and out, and the second factor.

use std::sync::Arc;

use axum::{Extension, extract::State};
use engine::{ClientAddress, Engine};
use wire::{
    Login, PasswordChange, RecoveryCodes, Session, TotpCode, TotpEnrolment, TotpRemoval, TotpStart, TotpStatus,
};

use super::{
    Api,
    extract::{Body, RequireCredential},
    reply::{Done, Reply, Success, done, ok},
    routes,
};

pub fn router() -> Api {
    routes! { [login] [logout] [change_password] [totp_status, begin_totp, remove_totp] [confirm_totp] }
}

/// Sign in, for a bearer token
///
/// A user with a second factor gets 401 `CODE_REQUIRED` until `code` is sent too.
#[utoipa::path(
    post, path = "/api/auth/login", tag = "Sessions", request_body = Login, security(()),
    responses((status = 200, body = Success<Session>)),
)]
async fn login(
    State(engine): State<Arc<Engine>>,
    Extension(ClientAddress(address)): Extension<ClientAddress>,
    Body(login): Body<Login>,
) -> Reply<Session> {
    ok(engine.auth.login(login, address).await?)
}

/// End this session
#[utoipa::path(post, path = "/api/auth/logout", tag = "Sessions", responses((status = 200, body = Success<Done>)))]
async fn logout(RequireCredential(engine, by): RequireCredential) -> Reply<Done> {
    done(engine.auth.logout(&by).await?)
}

/// Change one's own password
///
/// It ends the user's other sessions.
#[utoipa::path(
    post, path = "/api/auth/password", tag = "Sessions", request_body = PasswordChange,
    responses((status = 200, body = Success<Done>)),
)]
async fn change_password(
    RequireCredential(engine, by): RequireCredential,
    Body(change): Body<PasswordChange>,
) -> Reply<Done> {
    done(engine.auth.change_password(&by, change).await?)
}

/// Whether one has a second factor
#[utoipa::path(get, path = "/api/auth/totp", tag = "Sessions", responses((status = 200, body = Success<TotpStatus>)))]
async fn totp_status(RequireCredential(engine, by): RequireCredential) -> Reply<TotpStatus> {
    ok(engine.auth.totp_status(&by).await?)
}

/// Begin adding a second factor
///
/// Signing in is unchanged until this session confirms it.
#[utoipa::path(
    post, path = "/api/auth/totp", tag = "Sessions", request_body = TotpStart,
    responses((status = 200, body = Success<TotpEnrolment>)),
)]
async fn begin_totp(
    RequireCredential(engine, by): RequireCredential,
    Body(start): Body<TotpStart>,
) -> Reply<TotpEnrolment> {
    ok(engine.auth.begin_totp(&by, start).await?)
}

/// Confirm a second factor with its first code
///
/// It ends the user's other sessions.
#[utoipa::path(
    post, path = "/api/auth/totp/confirm", tag = "Sessions", request_body = TotpCode,
    responses((status = 200, body = Success<RecoveryCodes>)),
)]
async fn confirm_totp(
    RequireCredential(engine, by): RequireCredential,
    Body(code): Body<TotpCode>,
) -> Reply<RecoveryCodes> {
    ok(engine.auth.confirm_totp(&by, code).await?)
}

/// Remove one's second factor
#[utoipa::path(
    delete, path = "/api/auth/totp", tag = "Sessions", request_body = TotpRemoval,
    responses((status = 200, body = Success<Done>)),
)]
async fn remove_totp(
    RequireCredential(engine, by): RequireCredential,
    Body(removal): Body<TotpRemoval>,
) -> Reply<Done> {
    done(engine.auth.remove_totp(&by, removal).await?)
}
