//! The check of Paddle's side.

use anyhow::{Result, ensure};
use billing::paddle::NEEDED_EVENTS;
use engine::{Config, Destination};
use secrecy::ExposeSecret;

use super::Report;
use crate::settings::{API_KEY, Settings, WEBHOOK_SECRET};

const NAME: &str = "Paddle's destination";

pub(super) async fn check(
    report: &mut Report,
    settings: &Settings,
    config: &Config,
    own_apis: Vec<String>,
) -> Result<()> {
    let secrets = settings.words(WEBHOOK_SECRET)?;
    let routes: Vec<_> = own_apis.iter().map(|api| format!("{api}/webhooks/paddle")).collect();
    match &config.paddle_api {
        Some(api) => report
            .check(NAME, api.destinations().await.map_err(Into::into).and_then(|all| judge(all, &routes, &secrets))),
        None => report.skip(NAME, API_KEY),
    }
    Ok(())
}

fn judge(mut destinations: Vec<Destination>, routes: &[String], secrets: &[String]) -> Result<String> {
    destinations.retain(|it| routes.iter().any(|route| route == it.url.trim_end_matches('/')));
    ensure!(
        !destinations.is_empty(),
        "no destination points to {}. Add one under Developer tools, Notifications.",
        routes[0]
    );
    destinations.retain(|it| it.active);
    ensure!(!destinations.is_empty(), "the destination that points here is not active. Activate it in Paddle.");
    destinations.retain(|it| {
        it.secret.as_ref().is_some_and(|secret| secrets.iter().any(|ours| ours == secret.expose_secret()))
    });
    ensure!(!destinations.is_empty(), "its secret is not in {WEBHOOK_SECRET}. Copy it from Paddle.");
    let is_sent = |event: &&str| destinations.iter().any(|it| it.events.iter().any(|name| name == event));
    let missing: Vec<_> = NEEDED_EVENTS.into_iter().filter(|event| !is_sent(event)).collect();
    ensure!(missing.is_empty(), "it doesn't subscribe to {}. Add them in Paddle.", missing.join(", "));
    Ok("it is active, has our secret, and subscribes to the events we need".into())
}
