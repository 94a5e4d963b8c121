//! Apps, orgs and links.

use billing::catalog::{App, Link};
use serde::Serialize;
use utoipa::ToSchema;
use wire::{AppEntry, Impact, LinkEntry, Org, OrgEntry};

use super::{
    Api,
    extract::{Body, Path, Query, RequireAdmin, RequireRead, RequireSupport, RequireSupportRead},
    reply::{Done, Reply, Success, done, ok},
    routes,
};

pub fn router() -> Api {
    routes! {
        [apps] [app, put_app, delete_app] [app_impact, app_removal_impact] [orgs] [org, put_org, delete_org] [links]
        [put_link, delete_link] [link_impact, link_removal_impact]
    }
}

#[derive(Serialize, ToSchema)]
struct Apps {
    apps: Vec<App>,
}

#[derive(Serialize, ToSchema)]
struct Orgs {
    orgs: Vec<Org>,
}

#[derive(Serialize, ToSchema)]
struct Links {
    links: Vec<Link>,
}

/// List the apps
#[utoipa::path(get, path = "/apps", tag = "Catalog", responses((status = 200, body = Success<Apps>)))]
async fn apps(RequireSupportRead(engine, _): RequireSupportRead) -> Reply<Apps> {
    ok(Apps { apps: engine.catalog.apps().await? })
}

/// Read an app
#[utoipa::path(
    get, path = "/apps/{app_key}", tag = "Catalog", params(("app_key" = String, Path)),
    responses((status = 200, body = Success<App>)),
)]
async fn app(RequireSupportRead(engine, _): RequireSupportRead, Path(key): Path) -> Reply<App> {
    ok(engine.catalog.app(&key).await?)
}

/// Add or replace an app
///
/// It applies to past events at once.
#[utoipa::path(
    put, path = "/apps/{app_key}", tag = "Catalog", params(("app_key" = String, Path)), request_body = AppEntry,
    responses((status = 200, body = Success<App>)),
)]
async fn put_app(RequireAdmin(engine, by): RequireAdmin, Path(key): Path, Body(entry): Body<AppEntry>) -> Reply<App> {
    ok(engine.catalog.put_app(&by, &key, entry).await?)
}

/// Remove an app
#[utoipa::path(
    delete, path = "/apps/{app_key}", tag = "Catalog", params(("app_key" = String, Path)),
    responses((status = 200, body = Success<Done>)),
)]
async fn delete_app(RequireAdmin(engine, by): RequireAdmin, Path(key): Path) -> Reply<Done> {
    done(engine.catalog.delete_app(&by, &key).await?)
}

/// What saving this app would do to access
#[utoipa::path(
    post, path = "/apps/{app_key}/impact", tag = "Catalog", params(("app_key" = String, Path)),
    request_body = AppEntry, responses((status = 200, body = Success<Impact>)),
)]
async fn app_impact(
    RequireAdmin(engine, _): RequireAdmin,
    Path(key): Path,
    Body(entry): Body<AppEntry>,
) -> Reply<Impact> {
    ok(engine.catalog.app_impact(&key, Some(entry)).await?)
}

/// What removing this app would do to access
#[utoipa::path(
    get, path = "/apps/{app_key}/impact", tag = "Catalog", params(("app_key" = String, Path)),
    responses((status = 200, body = Success<Impact>)),
)]
async fn app_removal_impact(RequireRead(engine, _): RequireRead, Path(key): Path) -> Reply<Impact> {
    ok(engine.catalog.app_impact(&key, None).await?)
}

/// List the orgs
#[utoipa::path(
    get, path = "/orgs", tag = "Catalog",
    params(("email" = Option<String>, Query, description = "Only those that list it.")),
    responses((status = 200, body = Success<Orgs>)),
)]
async fn orgs(RequireSupportRead(engine, _): RequireSupportRead, query: Query) -> Reply<Orgs> {
    let emails = query.all("email")?;
    ok(Orgs { orgs: engine.catalog.orgs(&emails.iter().map(String::as_str).collect::<Vec<_>>()).await? })
}

/// Read an org
#[utoipa::path(
    get, path = "/orgs/{org_id}", tag = "Catalog", params(("org_id" = String, Path)),
    responses((status = 200, body = Success<Org>)),
)]
async fn org(RequireSupportRead(engine, _): RequireSupportRead, Path(id): Path) -> Reply<Org> {
    ok(engine.catalog.org(&id).await?)
}

/// Add or replace an org
#[utoipa::path(
    put, path = "/orgs/{org_id}", tag = "Catalog", params(("org_id" = String, Path)), request_body = OrgEntry,
    responses((status = 200, body = Success<Org>)),
)]
async fn put_org(RequireAdmin(engine, by): RequireAdmin, Path(id): Path, Body(entry): Body<OrgEntry>) -> Reply<Org> {
    ok(engine.catalog.put_org(&by, &id, entry).await?)
}

/// Remove an org
///
/// Its access is unchanged.
#[utoipa::path(
    delete, path = "/orgs/{org_id}", tag = "Catalog", params(("org_id" = String, Path)),
    responses((status = 200, body = Success<Done>)),
)]
async fn delete_org(RequireAdmin(engine, by): RequireAdmin, Path(id): Path) -> Reply<Done> {
    done(engine.catalog.delete_org(&by, &id).await?)
}

/// List the owners named by hand
#[utoipa::path(get, path = "/links", tag = "Catalog", responses((status = 200, body = Success<Links>)))]
async fn links(RequireSupportRead(engine, _): RequireSupportRead) -> Reply<Links> {
    ok(Links { links: engine.catalog.links().await? })
}

/// Name a subscription's or a transaction's owner
#[utoipa::path(
    put, path = "/links/{id}", tag = "Catalog", params(("id" = String, Path)), request_body = LinkEntry,
    responses((status = 200, body = Success<Link>)),
)]
async fn put_link(
    RequireSupport(engine, by): RequireSupport,
    Path(id): Path,
    Body(entry): Body<LinkEntry>,
) -> Reply<Link> {
    ok(engine.catalog.put_link(&by, &id, entry).await?)
}

/// Remove a link
#[utoipa::path(
    delete, path = "/links/{id}", tag = "Catalog", params(("id" = String, Path)),
    responses((status = 200, body = Success<Done>)),
)]
async fn delete_link(RequireSupport(engine, by): RequireSupport, Path(id): Path) -> Reply<Done> {
    done(engine.catalog.delete_link(&by, &id).await?)
}

/// What saving this link would do to access
#[utoipa::path(
    post, path = "/links/{id}/impact", tag = "Catalog", params(("id" = String, Path)), request_body = LinkEntry,
    responses((status = 200, body = Success<Impact>)),
)]
async fn link_impact(
    RequireSupport(engine, _): RequireSupport,
    Path(id): Path,
    Body(entry): Body<LinkEntry>,
) -> Reply<Impact> {
    ok(engine.catalog.link_impact(&id, Some(entry)).await?)
}

/// What removing this link would do to access
#[utoipa::path(
    get, path = "/links/{id}/impact", tag = "Catalog", params(("id" = String, Path)),
    responses((status = 200, body = Success<Impact>)),
)]
async fn link_removal_impact(RequireSupportRead(engine, _): RequireSupportRead, Path(id): Path) -> Reply<Impact> {
    ok(engine.catalog.link_impact(&id, None).await?)
}
