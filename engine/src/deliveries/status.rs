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
        Ok(Status {
            version: env!("CARGO_PKG_VERSION").to_owned(),
            public_url: config.public_url.clone(),
            sandbox: config.sandbox,
            demo: config.demo,
            secret_is_set: primary.webhooks.is_configured(),
            api_key_is_set: primary.api.is_some(),
            second_provider_is_set: config.providers.all().get(1).is_some_and(|it| it.webhooks.is_configured()),
            needed_events: events.map(ToString::to_string).collect(),
            has_deliveries: totals::all_rows(&self.db).await? > 0,
            event_types: totals::event_types(&self.db).await?,
            trouble: self.trouble().await?,
            failed_events: ledger::count_failed(&self.db).await?,
            standings_behind_since: projector::behind_since(&self.db).await?,
            warnings: config.warnings(),
        })
    }

    /// The largest group of held deliveries that today's settings would rescue, or else that is still growing.
    async fn trouble(&self) -> Result<Option<Trouble>> {
        let groups = held::groups(&self.db).await?;
        if groups.is_empty() {
            return Ok(None);
        }
        let samples = held::samples(&self.db).await?;
        let rescuable = samples.iter().filter(|(_, held)| self.check_held(held).is_ok());
        let rescuable: Vec<_> = rescuable.map(|(diagnosis, held)| (held.provider, *diagnosis)).collect();

        let mut ongoing = None;
        for held::Group { provider, diagnosis, held, recent, since, latest } in groups {
            let rescuable_now = rescuable.contains(&(provider, diagnosis));
            let Some(webhooks) = self.config.providers.get(provider).map(|it| &it.webhooks) else { continue };
            let Explanation { cause, remedy } =
                diagnosis.map_or_else(|| webhooks.explain_foreign(), |it| webhooks.explain(it));
            let remedy = if rescuable_now {
                "Today's settings accept them. Rescue them to get those events back."
            } else {
                remedy
            };
            let trouble =
                Trouble { provider, diagnosis, cause: cause.into(), remedy: remedy.into(), held, since, rescuable_now };
            if rescuable_now {
                return Ok(Some(trouble));
            }
            if ongoing.is_none() && (recent >= MANY || !self.accepted_any_since(provider, latest).await?) {
                ongoing = Some(trouble);
            }
        }
        Ok(ongoing)
    }

    async fn accepted_any_since(&self, provider: ProviderId, since: Time) -> Result<bool> {
        let signature_status = vec![SignatureStatus::Valid];
        let filter = Filter { provider: vec![provider], signature_status, from: Some(since), ..Filter::default() };
        Ok(Selection::unindexed(&self.db, filter).any_accepted().await?)
    }
}
