//! The checks that read the database.

use anyhow::{Context, Result, bail, ensure};
use billing::{access::Lookup, catalog::App};
use engine::Engine;
use wire::Filter;

use super::{DATABASE_URL, Findings, Report, SOURCE_ID, TARGET_EMAIL};
use crate::settings::Settings;

const TARGET: &str = "The target's orgs, entitlement and events";

pub(super) async fn check(report: &mut Report, settings: &Settings, findings: &mut Findings) -> Result<()> {
    let Some(database) = settings.database_in(DATABASE_URL)? else {
        report.skip("The database", DATABASE_URL);
        return Ok(());
    };
    let config = settings.config(settings.address()?)?;
    let opened = async {
        let engine = Engine::inspect(&database, config).await?;
        engine.deliveries.status().await?;
        engine.deliveries.list(&Filter::default()).await.map(|page| (engine, page.summary.total_logs))
    };
    let unreadable = || format!("{database} can't be read as Paidup's. Check {DATABASE_URL}");
    let Some(engine) =
        noted(report, "The tables", opened.await.with_context(unreadable), |it| format!("{} deliveries", it.1))
    else {
        return Ok(());
    };
    let engine = engine.0;
    // A role that was granted an earlier version's tables can't read this one.
    findings.has_invoiced_subscription = engine.standings.has_invoiced_subscription().await.unwrap_or(false);
    let listing = |app: &App| format!("{}, with {} prices", app.app_key, app.price_ids.len());
    let Some(app) = noted(report, "The app's catalog entry", find_app(&engine, findings.app.as_deref()).await, listing)
    else {
        return Ok(());
    };
    findings.app = Some(app.app_key.clone());
    findings.app_has_events = Some(engine.accounts.app_has_events(&app.app_key).await?);
    match settings.text(TARGET_EMAIL) {
        Some(email) => report.check(TARGET, target(&engine, &app, &email, findings).await),
        None => report.skip(TARGET, TARGET_EMAIL),
    }
    Ok(())
}

/// Reports a step that later ones depend on.
fn noted<T>(report: &mut Report, name: &str, outcome: Result<T>, seen: impl Fn(&T) -> String) -> Option<T> {
    let mut kept = None;
    report.check(name, outcome.map(|value| seen(kept.insert(value))));
    kept
}

async fn find_app(engine: &Engine, wanted: Option<&str>) -> Result<App> {
    let mut apps = engine.catalog.apps().await?;
    apps.retain(|app| wanted.is_none_or(|it| app.app_key == it || app.source_tenant_id.as_deref() == Some(it)));
    match &apps[..] {
        [app] => Ok(app.clone()),
        [] => bail!("the catalog has no such app. Add it in the console's settings, or check {SOURCE_ID}."),
        _ => bail!("the catalog has several apps. Choose one with {SOURCE_ID}."),
    }
}

async fn target(engine: &Engine, app: &App, email: &str, findings: &mut Findings) -> Result<String> {
    let orgs = engine.catalog.orgs(&[email]).await?;
    ensure!(!orgs.is_empty(), "no org lists {email}. Add the email to its org in the console's settings.");
    let (mut seen, mut any_active) = (Vec::new(), false);
    for org in orgs {
        let account = engine.accounts.get(&Lookup::Org(org.org_id.clone()), None, 1).await?;
        let mut own = account.access.entitlements.iter().filter(|it| it.app_key.as_ref() == Some(&app.app_key));
        let own = own.find(|it| !it.is_negotiated());
        any_active |= own.is_some_and(|it| it.active);
        seen.push(format!(
            "{} ({}, {} events)",
            org.org_id,
            own.map_or("no entitlement", |it| it.reason.as_str()),
            account.pagination.total
        ));
    }
    findings.active.push(any_active);
    Ok(seen.join(", "))
}
