//! Signing in and out.

use axum::{Extension, extract::State};
use engine::{ClientAddress, Engine};
use wire::{Login, PasswordChange, Session};

use super::{
    Api,
    extract::{Body, RequireCredential},
    reply::{Done, Reply, Success, done, ok},
    routes,
};

pub fn router() -> Api {
    routes! { [login] [logout] [change_password] }
}

/// Sign in, for a bearer token
#[utoipa::path(
    post, path = "/api/auth/login", tag = "Sessions", request_body = Login, security(()),
    responses((status = 200, body = Success<Session>)),
)]
async fn login(
    State(engine): State<Engine>,
    Extension(ClientAddress(address)): Extension<ClientAddress>,
    Body(login): Body<Login>,
) -> Reply<Session> {
    ok(engine.login(login, address).await?)
}

/// End this session
#[utoipa::path(post, path = "/api/auth/logout", tag = "Sessions", responses((status = 200, body = Success<Done>)))]
async fn logout(RequireCredential(engine, by): RequireCredential) -> Reply<Done> {
    done(engine.logout(&by).await?)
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
    done(engine.change_password(&by, change).await?)
}
