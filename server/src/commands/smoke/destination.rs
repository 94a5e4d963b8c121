//! The check of Paddle's side.

use anyhow::{Result, anyhow, ensure};
use billing::paddle::{IMPORT_EVENTS, NEEDED_EVENTS};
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
    let Some(api) = &config.paddle_api else {
        report.skip(NAME, API_KEY);
        return Ok(());
    };
    let agreement =
        config.key_mismatch().map_or_else(|| Ok("nothing says that they differ".into()), |why| Err(anyhow!(why)));
    report.check("The API key's environment and PAIDUP_ENV", agreement);
    let ours = api.destinations().await.map_err(Into::into).and_then(|all| working(all, &routes, &secrets));
    let unsent = ours.as_ref().map(|ours| missing(ours, &IMPORT_EVENTS)).unwrap_or_default();
    report.check(NAME, ours.map(|_| "it is active, has our secret, and gets the real events that we need".into()));
    if !unsent.is_empty() {
        report.warn(NAME, &format!("it doesn't subscribe to {unsent}, so customers moved to Paddle would be missed."));
    }
    Ok(())
}

/// The destinations that feed this installation, if together they are enough.
fn working(mut destinations: Vec<Destination>, routes: &[String], secrets: &[String]) -> Result<Vec<Destination>> {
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
    destinations.retain(|it| it.gets_real_traffic);
    ensure!(
        !destinations.is_empty(),
        "it gets only simulations. Set its usage type (traffic_source) to platform or all."
    );
    let unsent = missing(&destinations, &NEEDED_EVENTS);
    ensure!(unsent.is_empty(), "it doesn't subscribe to {unsent}. Add them in Paddle.");
    Ok(destinations)
}

fn missing(destinations: &[Destination], events: &[&str]) -> String {
    let is_sent = |event: &&str| destinations.iter().any(|it| it.events.iter().any(|name| name == event));
    events.iter().copied().filter(|event| !is_sent(event)).collect::<Vec<_>>().join(", ")
}
