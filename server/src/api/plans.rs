//! An app's plans.

use billing::plan::Plan;
use serde::Serialize;
use utoipa::ToSchema;
use wire::{Impact, PlanEntry};

use super::{
    Api,
    extract::{Body, Path, RequireAdmin, RequireRead, RequireSupportRead},
    reply::{Done, Reply, Success, done, ok},
    routes,
};

pub fn router() -> Api {
    routes! { [plans] [plan, put_plan, delete_plan] [plan_impact, plan_removal_impact] }
}

#[derive(Serialize, ToSchema)]
struct Plans {
    plans: Vec<Plan>,
}

/// List an app's plans
#[utoipa::path(
    get, path = "/apps/{app_key}/plans", tag = "Catalog", params(("app_key" = String, Path)),
    responses((status = 200, body = Success<Plans>)),
)]
async fn plans(RequireSupportRead(engine, _): RequireSupportRead, Path(app): Path) -> Reply<Plans> {
    ok(Plans { plans: engine.catalog.plans(&app).await? })
}

/// Read a plan
#[utoipa::path(
    get, path = "/apps/{app_key}/plans/{plan_key}", tag = "Catalog",
    params(("app_key" = String, Path), ("plan_key" = String, Path)), responses((status = 200, body = Success<Plan>)),
)]
async fn plan(
    RequireSupportRead(engine, _): RequireSupportRead,
    Path((app, key)): Path<(String, String)>,
) -> Reply<Plan> {
    ok(engine.catalog.plan(&app, &key).await?)
}

/// Add or replace a plan
///
/// It applies to past events at once.
#[utoipa::path(
    put, path = "/apps/{app_key}/plans/{plan_key}", tag = "Catalog", request_body = PlanEntry,
    params(("app_key" = String, Path), ("plan_key" = String, Path)), responses((status = 200, body = Success<Plan>)),
)]
async fn put_plan(
    RequireAdmin(engine, by): RequireAdmin,
    Path((app, key)): Path<(String, String)>,
    Body(entry): Body<PlanEntry>,
) -> Reply<Plan> {
    ok(engine.catalog.put_plan(&by, &app, &key, entry).await?)
}

/// Remove a plan
#[utoipa::path(
    delete, path = "/apps/{app_key}/plans/{plan_key}", tag = "Catalog",
    params(("app_key" = String, Path), ("plan_key" = String, Path)), responses((status = 200, body = Success<Done>)),
)]
async fn delete_plan(RequireAdmin(engine, by): RequireAdmin, Path((app, key)): Path<(String, String)>) -> Reply<Done> {
    done(engine.catalog.delete_plan(&by, &app, &key).await?)
}

/// What saving this plan would do to access
#[utoipa::path(
    post, path = "/apps/{app_key}/plans/{plan_key}/impact", tag = "Catalog", request_body = PlanEntry,
    params(("app_key" = String, Path), ("plan_key" = String, Path)), responses((status = 200, body = Success<Impact>)),
)]
async fn plan_impact(
    RequireAdmin(engine, _): RequireAdmin,
    Path((app, key)): Path<(String, String)>,
    Body(entry): Body<PlanEntry>,
) -> Reply<Impact> {
    ok(engine.catalog.plan_impact(&app, &key, Some(entry)).await?)
}

/// What removing this plan would do to access
#[utoipa::path(
    get, path = "/apps/{app_key}/plans/{plan_key}/impact", tag = "Catalog",
    params(("app_key" = String, Path), ("plan_key" = String, Path)), responses((status = 200, body = Success<Impact>)),
)]
async fn plan_removal_impact(
    RequireRead(engine, _): RequireRead,
    Path((app, key)): Path<(String, String)>,
) -> Reply<Impact> {
    ok(engine.catalog.plan_impact(&app, &key, None).await?)
}
