//! Users, keys and the audit trail.

use serde::Serialize;
use utoipa::ToSchema;
use wire::{AuditPage, CreatedKey, Key, NewKey, NewUser, User};

use super::{
    Api,
    extract::{Body, Path, Query, RequireAdmin, RequireRead},
    openapi::Page,
    reply::{Done, Reply, Success, done, ok},
    routes,
};

pub fn router() -> Api {
    routes! { [users, add_user] [remove_user] [keys, create_key] [revoke_key] [audit] }
}

#[derive(Serialize, ToSchema)]
struct Users {
    users: Vec<User>,
}

#[derive(Serialize, ToSchema)]
struct Keys {
    keys: Vec<Key>,
}

/// List the users
#[utoipa::path(get, path = "/users", tag = "People", responses((status = 200, body = Success<Users>)))]
async fn users(RequireRead(engine, _): RequireRead) -> Reply<Users> {
    ok(Users { users: engine.auth.users().await? })
}

/// Add a user
#[utoipa::path(
    post, path = "/users", tag = "People", request_body = NewUser, responses((status = 200, body = Success<User>)),
)]
async fn add_user(RequireAdmin(engine, by): RequireAdmin, Body(new): Body<NewUser>) -> Reply<User> {
    ok(engine.auth.add_user(&by, new).await?)
}

/// Remove a user
///
/// The last superadmin can't be removed.
#[utoipa::path(
    delete, path = "/users/{id}", tag = "People", params(("id" = String, Path)),
    responses((status = 200, body = Success<Done>)),
)]
async fn remove_user(RequireAdmin(engine, by): RequireAdmin, Path(id): Path) -> Reply<Done> {
    done(engine.auth.remove_user(&by, &id).await?)
}

/// List the keys
#[utoipa::path(get, path = "/keys", tag = "People", responses((status = 200, body = Success<Keys>)))]
async fn keys(RequireRead(engine, _): RequireRead) -> Reply<Keys> {
    ok(Keys { keys: engine.auth.keys().await? })
}

/// Create a key
#[utoipa::path(
    post, path = "/keys", tag = "People", request_body = NewKey,
    responses((status = 200, body = Success<CreatedKey>)),
)]
async fn create_key(RequireAdmin(engine, by): RequireAdmin, Body(new): Body<NewKey>) -> Reply<CreatedKey> {
    ok(engine.auth.create_key(&by, new).await?)
}

/// Revoke a key
#[utoipa::path(
    delete, path = "/keys/{id}", tag = "People", params(("id" = String, Path)),
    responses((status = 200, body = Success<Done>)),
)]
async fn revoke_key(RequireAdmin(engine, by): RequireAdmin, Path(id): Path) -> Reply<Done> {
    done(engine.auth.revoke_key(&by, &id).await?)
}

/// Who changed or retried what, and when
#[utoipa::path(
    get, path = "/audit", tag = "People", params(Page), responses((status = 200, body = Success<AuditPage>)),
)]
async fn audit(RequireRead(engine, _): RequireRead, query: Query) -> Reply<AuditPage> {
    ok(engine.auth.audit(query.page()).await?)
}
