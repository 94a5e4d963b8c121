//! The check that sync can read each provider's record of events.

use engine::Config;
use providers::Capability;

use super::Report;

pub(super) async fn check(report: &mut Report, config: &Config) {
    let in_use = config.providers.all().iter().filter(|provider| provider.webhooks.is_configured());
    for provider in in_use.filter(|provider| provider.profile.capabilities.contains(&Capability::CheckFeed)) {
        let check = format!("{}'s deliveries", provider.profile.name);
        let Some(api) = &provider.api else {
            report.skip(&check, provider.profile.api_setting.unwrap_or_default());
            continue;
        };
        for feed in api.feeds(config.clock.now(), false) {
            let check = feed.name().map_or(check.clone(), |name| format!("{check} for {name}"));
            report.check(&check, feed.check().await.map_err(Into::into));
        }
    }
}
