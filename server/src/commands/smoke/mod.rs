//! `paidup smoke`.

mod database;
mod destination;
mod feeds;
mod routes;

use anyhow::{Result, bail};

use super::terminal::{plain, say};
use crate::settings::{Settings, variables};

variables! {
    RUN: "PAIDUP_SMOKE_RUN" | "FYSO_TEAMS_PAYMENT_SMOKE", "run" "", "Run the checks. Without this, nothing is done";
    API_URL: "PAIDUP_SMOKE_API_URL" | "FYSO_TEAMS_SMOKE_API_URL", "api-url" "URL", "Ends in /api; else this installation's";
    WORLD_URL: "PAIDUP_SMOKE_WORLD_URL" | "FYSO_TEAMS_SMOKE_WORLD_URL", "world-url" "URL", "The proxy in front of it";
    AUTH_API_URL: "PAIDUP_SMOKE_AUTH_API_URL" | "FYSO_TEAMS_SMOKE_AUTH_API_URL", "auth-api-url" "URL",
        "Where to log in; else the proxy's /api, or the API URL";
    DATABASE_URL: "PAIDUP_SMOKE_DATABASE_URL" | "FYSO_TEAMS_SMOKE_DATABASE_URL", "check-database-url" "URL",
        "The database to check. It is only read";
    TARGET_EMAIL: "PAIDUP_SMOKE_TARGET_EMAIL" | "FYSO_TEAMS_SMOKE_TARGET_EMAIL", "target-email" "EMAIL",
        "An admin whose orgs and entitlement are looked up in the database";
    SOURCE_ID: "PAIDUP_SMOKE_SOURCE_ID" | "FYSO_TEAMS_SOURCE_ID", "source-id" "ID",
        "The app's source tenant id or key; else the only app";
    EMAIL: "PAIDUP_SMOKE_EMAIL" | "FYSO_TEAMS_SMOKE_EMAIL", "email" "EMAIL", "A user to log in as";
    PASSWORD: "PAIDUP_SMOKE_PASSWORD" | "FYSO_TEAMS_SMOKE_PASSWORD", "password" "PASSWORD", "That user's password";
    ORG_ID: "PAIDUP_SMOKE_ORG_ID" | "FYSO_TEAMS_SMOKE_ORG_ID", "org-id" "ID", "Needed when that user has several orgs";
    EXPECT_ACTIVE: "PAIDUP_SMOKE_EXPECT_ACTIVE_ENTITLEMENT" | "FYSO_TEAMS_SMOKE_EXPECT_ACTIVE_ENTITLEMENT",
        "expect-active-entitlement" "", "Fail unless the entitlement is active";
    EXPECT_EVENTS: "PAIDUP_SMOKE_EXPECT_WEBHOOK_EVENTS" | "FYSO_TEAMS_SMOKE_EXPECT_WEBHOOK_EVENTS",
        "expect-webhook-events" "", "Fail unless the app has events";
    CREATE_CHECKOUT: "PAIDUP_SMOKE_CREATE_CHECKOUT" | "FYSO_TEAMS_SMOKE_CREATE_CHECKOUT", "create-checkout" "",
        "Create a real Paddle transaction, with that login";
}

#[derive(Default)]
struct Report {
    passed: u32,
    failed: u32,
    skipped: u32,
}

/// What the checks have learned, for those after them.
#[derive(Default)]
struct Findings {
    /// A key or a source tenant id.
    app: Option<String>,
    /// Whether the entitlement is active, by each way that it was read.
    active: Vec<bool>,
    app_has_events: Option<bool>,
    has_invoiced_subscription: bool,
}

impl Report {
    /// The outcome is what was seen, or the cause and the remedy.
    fn check(&mut self, name: &str, outcome: Result<String>) {
        let (word, count, detail) = match outcome {
            Ok(seen) => ("pass", &mut self.passed, seen),
            Err(cause) => ("fail", &mut self.failed, format!("{cause:#}")),
        };
        *count += 1;
        say!("{word:<9}{name}: {}", plain(&detail));
    }

    fn warn(&self, name: &str, detail: &str) {
        say!("warning  {name}: {detail}");
    }

    fn skip(&mut self, name: &str, needs: impl std::fmt::Display) {
        self.skipped += 1;
        say!("skipped  {name}: needs {needs}");
    }
}

pub async fn run(settings: &Settings) -> Result<()> {
    if !settings.switch(RUN)? {
        say!("Nothing was checked. Add --run, or set {}=1.", RUN.names[0]);
        return Ok(());
    }
    let with_api = |url: String| if url.ends_with("/api") { url } else { format!("{url}/api") };
    let config = settings.config(settings.address()?)?;
    let api = with_api(settings.url(API_URL)?.unwrap_or(config.public_url.clone()));
    let provider = config.providers.primary().id();
    let proxy = settings.url(WORLD_URL)?.map(with_api);
    let auth_api = settings.url(AUTH_API_URL)?.map(with_api).or(proxy.clone()).unwrap_or(api.clone());
    let (mut report, mut findings) =
        (Report::default(), Findings { app: settings.text(SOURCE_ID), ..Findings::default() });

    routes::refuse_strangers(&mut report, &api, provider, "").await;
    match &proxy {
        Some(proxy) => routes::refuse_strangers(&mut report, proxy, provider, " through the proxy").await,
        None => report.skip("The same through the proxy", WORLD_URL),
    }
    database::check(&mut report, settings, &mut findings).await?;
    routes::as_a_user(&mut report, settings, &auth_api, &mut findings).await?;
    expectations(&mut report, settings, &findings)?;
    let own_apis = [Some(api), proxy, Some(with_api(config.public_url.clone()))];
    let own_apis: Vec<_> = own_apis.into_iter().flatten().collect();
    destination::check(&mut report, &config, &own_apis, findings.has_invoiced_subscription).await;
    feeds::check(&mut report, &config).await;

    let Report { passed, failed, skipped } = report;
    say!("Checks passed: {passed}; failed: {failed}; skipped: {skipped}.");
    if failed > 0 {
        bail!("The payment path is not well. Each line above that starts with `fail` says why.");
    }
    Ok(())
}

/// An expectation that could not be looked at fails: it was asked for, so it must not pass unseen.
fn expectations(report: &mut Report, settings: &Settings, findings: &Findings) -> Result<()> {
    let active = || match &findings.active[..] {
        [] => bail!("it could not be read. Set {EMAIL} and {PASSWORD}, or {DATABASE_URL} and {TARGET_EMAIL}."),
        answers if answers.contains(&false) => bail!("it is not. The account's page in the console says why."),
        _ => Ok("it is".to_owned()),
    };
    let events = || match findings.app_has_events {
        None => bail!("they could not be counted. Set {DATABASE_URL}, and {SOURCE_ID} if there are several apps."),
        Some(false) => bail!("it has none. Check Paddle's destination, and the console for rejected deliveries."),
        Some(true) => Ok("it has".to_owned()),
    };
    for (name, variable, outcome) in
        [("The entitlement is active", EXPECT_ACTIVE, active()), ("The app has events", EXPECT_EVENTS, events())]
    {
        if settings.switch(variable)? { report.check(name, outcome) } else { report.skip(name, variable) }
    }
    Ok(())
}
