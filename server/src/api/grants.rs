//! Access given by hand.

use wire::{Grant, GrantEntry, GrantPage};

use super::{
    Api,
    extract::{Body, Path, Query, RequireSupport, RequireSupportRead},
    reply::{Done, Reply, Success, done, ok},
    routes,
};

pub fn router() -> Api {
    routes! { [grants] [grant, put_grant, revoke_grant] }
}

/// List grants
///
/// Those of an org or an email. With neither, all of them, 500 at a time.
#[utoipa::path(
    get, path = "/grants", tag = "Grants",
    params(
        ("org_id" = Option<String>, Query), ("email" = Option<String>, Query),
        ("after" = Option<String>, Query, description = "The `next` of the page before."),
    ),
    responses((status = 200, body = Success<GrantPage>)),
)]
async fn grants(RequireSupportRead(engine, _): RequireSupportRead, query: Query) -> Reply<GrantPage> {
    ok(engine.grants.list(&query.all("org_id")?, &query.all("email")?, query.get("after").as_deref()).await?)
}

/// Read a grant
#[utoipa::path(
    get, path = "/grants/{id}", tag = "Grants", params(("id" = String, Path)),
    responses((status = 200, body = Success<Grant>)),
)]
async fn grant(RequireSupportRead(engine, _): RequireSupportRead, Path(id): Path) -> Reply<Grant> {
    ok(engine.grants.get(&id).await?)
}

/// Make or change a grant
///
/// The caller chooses the id, so a retry is harmless.
#[utoipa::path(
    put, path = "/grants/{id}", tag = "Grants", params(("id" = String, Path)), request_body = GrantEntry,
    responses((status = 200, body = Success<Grant>)),
)]
async fn put_grant(
    RequireSupport(engine, by): RequireSupport,
    Path(id): Path,
    Body(entry): Body<GrantEntry>,
) -> Reply<Grant> {
    ok(engine.grants.put(&by, &id, entry).await?)
}

/// Revoke a grant
///
/// It stays on the record.
#[utoipa::path(
    delete, path = "/grants/{id}", tag = "Grants", params(("id" = String, Path)),
    responses((status = 200, body = Success<Done>)),
)]
async fn revoke_grant(RequireSupport(engine, by): RequireSupport, Path(id): Path) -> Reply<Done> {
    done(engine.grants.revoke(&by, &id).await?)
}
