//! The check of each provider's side.

use anyhow::anyhow;
use engine::Config;
use providers::{Capability, Provider, api::Destination};

use super::Report;

/// `own_apis` are the URLs of this installation, each ending in `/api`. `has_invoiced` is whether its database
/// has a subscription that is paid by invoice.
pub(super) async fn check(report: &mut Report, config: &Config, own_apis: &[String], has_invoiced: bool) {
    for provider in config.providers.all() {
        if provider.profile.capabilities.contains(&Capability::CheckDestination) {
            check_provider(report, provider, own_apis, has_invoiced).await;
        }
    }
}

async fn check_provider(report: &mut Report, provider: &Provider, own_apis: &[String], has_invoiced: bool) {
    let (name, check) = (provider.profile.name, format!("{}'s destination", provider.profile.name));
    let Some(api) = &provider.api else {
        return report.skip(&check, provider.profile.api_setting.unwrap_or_default());
    };
    let agreement =
        api.key_mismatch().map_or_else(|| Ok("nothing says that they differ".into()), |why| Err(anyhow!(why)));
    report.check("The API key's environment and PAIDUP_ENV", agreement);
    let routes: Vec<_> = own_apis.iter().map(|api| format!("{api}/webhooks/{}", provider.id())).collect();
    match api.check_destination(&routes).await.map(|it| it.for_a_seller(has_invoiced)) {
        Err(error) => report.check(&check, Err(error.into())),
        Ok(Destination::Faulty(why)) => report.check(&check, Err(anyhow!(why))),
        Ok(Destination::Working { unsent_events, unsent_invoice_events }) => {
            report.check(&check, Ok("it is active, has our secret, and gets the real events that we need".into()));
            if !unsent_events.is_empty() {
                let unsent = unsent_events.join(", ");
                report.warn(
                    &check,
                    &format!("it doesn't subscribe to {unsent}, so customers moved to {name} would be missed."),
                );
            }
            if !unsent_invoice_events.is_empty() {
                let unsent = unsent_invoice_events.join(", ");
                report.warn(&check, &format!("it doesn't subscribe to {unsent}. Add them before you sell by invoice."));
            }
        }
    }
}
