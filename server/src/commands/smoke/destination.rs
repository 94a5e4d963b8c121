//! The check of Paddle's side.

use anyhow::{Result, anyhow};
use billing::paddle::IMPORT_EVENTS;
use engine::{Config, Destination};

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
    let is_ours = |secret: &str| secrets.iter().any(|ours| ours == secret);
    let working = |all| Destination::working(all, &routes, is_ours).map_err(|fault| anyhow!(fault));
    let ours = api.destinations().await.map_err(Into::into).and_then(working);
    let unsent = ours.as_ref().map(|ours| Destination::unsent(ours, &IMPORT_EVENTS)).unwrap_or_default();
    report.check(NAME, ours.map(|_| "it is active, has our secret, and gets the real events that we need".into()));
    if !unsent.is_empty() {
        report.warn(NAME, &format!("it doesn't subscribe to {unsent}, so customers moved to Paddle would be missed."));
    }
    Ok(())
}
