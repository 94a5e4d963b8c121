//! How the installation is set up, and whether its deliveries are failing.

use billing::{ProviderId, Time};
use providers::Explanation;
use store::{
    deliveries::{Selection, held, totals},
    ledger,
};
use wire::{Filter, SignatureStatus, Status, Trouble};

use super::Deliveries;
use crate::{Result, standings::projector};

/// So many held in an hour are trouble even if valid deliveries arrive between them, as from a second destination.
const MANY: i64 = 5;

impl Deliveries {
    pub async fn status(&self) -> Result<Status> {
        let (config, primary) = (&self.config, self.config.providers.primary());
        let events = primary.profile.needed_events.iter().chain(primary.profile.import_events);
        let held = self.troubles().await?;
        Ok(Status {
            version: env!("CARGO_PKG_VERSION").to_owned(),
            public_url: config.public_url.clone(),
            sandbox: config.sandbox,
            demo: config.demo,
            secret_is_set: primary.webhooks.is_configured(),
            api_key_is_set: primary.api.is_some(),
            second_provider_is_set: config.providers.all().get(1).is_some_and(|it| it.webhooks.is_configured()),
            needed_events: events.map(ToString::to_string).collect(),
            invoice_events: wire::texts(primary.profile.invoice_events),
            has_deliveries: totals::all_rows(&self.db).await? > 0,
            event_types: totals::event_types(&self.db).await?,
            trouble: held.first().filter(|it| it.rescuable_now || it.is_ongoing).cloned(),
            held,
            failed_events: ledger::count_failed(&self.db).await?,
            standings_behind_since: projector::behind_since(&self.db).await?,
            warnings: config.warnings(),
        })
    }

    /// The groups of held deliveries: those that today's settings would rescue, those that are growing, and the rest.
    async fn troubles(&self) -> Result<Vec<Trouble>> {
        let groups = held::groups(&self.db).await?;
        if groups.is_empty() {
            return Ok(Vec::new());
        }
        let samples = held::samples(&self.db).await?;
        let rescuable = samples.iter().filter(|(_, held)| self.check_held(held).is_ok());
        let rescuable: Vec<_> = rescuable.map(|(diagnosis, held)| (held.provider, *diagnosis)).collect();

        let mut troubles = Vec::new();
        for held::Group { provider, diagnosis, held, recent, since, latest } in groups {
            let rescuable_now = rescuable.contains(&(provider, diagnosis));
            let Some(webhooks) = self.config.providers.get(provider).map(|it| &it.webhooks) else { continue };
            let Explanation { cause, remedy } =
                diagnosis.map_or_else(|| webhooks.explain_foreign(), |it| webhooks.explain(it));
            let remedy = if rescuable_now {
                "Today's settings accept some or all of them. Rescue them to get those events back."
            } else {
                remedy
            };
            let is_ongoing = recent >= MANY || !self.accepted_any_since(provider, latest).await?;
            let (cause, remedy) = (cause.into(), remedy.into());
            troubles.push(Trouble { provider, diagnosis, cause, remedy, held, since, rescuable_now, is_ongoing });
        }
        troubles.sort_by_key(|it| (!it.rescuable_now, !it.is_ongoing));
        Ok(troubles)
    }

    async fn accepted_any_since(&self, provider: ProviderId, since: Time) -> Result<bool> {
        let signature_status = vec![SignatureStatus::Valid];
        let filter = Filter { provider: vec![provider], signature_status, from: Some(since), ..Filter::default() };
        Ok(Selection::unindexed(&self.db, filter).any_accepted().await?)
    }
}
