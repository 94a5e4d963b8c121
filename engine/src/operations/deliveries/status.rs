//! How the installation is set up, and whether its deliveries are failing.

use billing::{
    Provider, Time,
    paddle::{IMPORT_EVENTS, NEEDED_EVENTS},
};
use wire::{Filter, SignatureStatus, Status, Trouble};

use crate::{
    Engine, Result,
    stores::{
        deliveries::{Selection, held, totals},
        ledger,
    },
};

/// So many held in an hour are trouble even if valid deliveries arrive between them, as from a second destination.
const MANY: i64 = 5;

impl Engine {
    pub async fn status(&self) -> Result<Status> {
        let config = &self.config;
        Ok(Status {
            version: env!("CARGO_PKG_VERSION").to_owned(),
            public_url: config.public_url.clone(),
            sandbox: config.sandbox,
            demo: config.demo,
            paddle_secret_is_set: config.paddle_secret.is_some(),
            paddle_api_key_is_set: config.paddle_api.is_some(),
            waffo_is_set: !config.providers.waffo.store_ids.is_empty(),
            needed_events: NEEDED_EVENTS.into_iter().chain(IMPORT_EVENTS).map(str::to_owned).collect(),
            has_deliveries: totals::all_rows(&self.db).await? > 0,
            event_types: totals::event_types(&self.db).await?,
            trouble: self.trouble().await?,
            failed_events: ledger::count_failed(&self.db).await?,
            warnings: config.key_mismatch().into_iter().map(str::to_owned).collect(),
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
            let cause =
                diagnosis.map_or("The events name a store that is not in WAFFO_STORE_ID.", |it| it.cause(provider));
            let remedy = match diagnosis {
                _ if rescuable_now => "Today's settings accept them. Rescue them to get those events back.",
                Some(diagnosis) => diagnosis.remedy(provider),
                None => {
                    "If the store is yours, add it to WAFFO_STORE_ID, restart Paidup, then rescue these deliveries."
                }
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

    async fn accepted_any_since(&self, provider: Provider, since: Time) -> Result<bool> {
        let signature_status = Some(SignatureStatus::Valid);
        let filter = Filter { provider: Some(provider), signature_status, from: Some(since), ..Filter::default() };
        Selection::unindexed(&self.db, &filter).any_accepted().await
    }
}
