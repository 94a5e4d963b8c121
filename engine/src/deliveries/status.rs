//! How the installation is set up, and whether its deliveries are failing.

use billing::{
    Diagnosis, HOUR, Provider, Time,
    paddle::{IMPORT_EVENTS, NEEDED_EVENTS},
};
use wire::{Filter, SignatureStatus, Status, Trouble};

use super::{
    held::{self, Held},
    list::{NEWEST_FIRST, Selection},
};
use crate::{Engine, Result, db::sql, now};

/// So many held in an hour are trouble even if valid deliveries arrive between them, as from a second destination.
const MANY: i64 = 5;

impl Engine {
    pub async fn status(&self) -> Result<Status> {
        let config = &self.config;
        let (logged, failed_events): (i64, i64) =
            sql("select (select count(*) from log_totals where event_type = '' and hour = -1),
                 (select count(*) from paddle_webhook_events where processing_error is not null)")
            .one(&self.db)
            .await?;
        let types = "select distinct event_type from log_totals where hour = -1 and signature_status = 'valid'
            and event_type <> '' order by 1 limit 200";
        Ok(Status {
            version: env!("CARGO_PKG_VERSION").to_owned(),
            public_url: config.public_url.clone(),
            sandbox: config.sandbox,
            demo: config.demo,
            paddle_secret_is_set: config.paddle_secret.is_some(),
            paddle_api_key_is_set: config.paddle_api.is_some(),
            waffo_is_set: !config.providers.waffo.store_ids.is_empty(),
            needed_events: NEEDED_EVENTS.into_iter().chain(IMPORT_EVENTS).map(str::to_owned).collect(),
            has_deliveries: logged > 0,
            event_types: sql(types).all(&self.db).await?,
            trouble: self.trouble().await?,
            failed_events,
            warnings: config.key_mismatch().into_iter().map(str::to_owned).collect(),
        })
    }

    /// The largest group of held deliveries that today's settings would rescue, or else that is still growing.
    async fn trouble(&self) -> Result<Option<Trouble>> {
        let (still_held, recently) = (now() - held::KEPT_FOR, now() - HOUR);
        let groups: Vec<(Provider, Option<Diagnosis>, i64, i64, Time, Time)> =
            sql("select provider, diagnosis, count(*), count(*) filter (where received_at > $2), min(received_at),
                 max(received_at) from held_bodies where received_at > $1 group by 1, 2 order by 3 desc")
            .bind(still_held)
            .bind(recently)
            .all(&self.db)
            .await?;
        if groups.is_empty() {
            return Ok(None);
        }
        // The first and last of each sender stand for the rest.
        let senders = "from held_bodies group by address, diagnosis order by count(*) desc limit 12";
        let samples = format!(
            "select diagnosis, {} from held_bodies where received_at > $1 and seq in (
             select seq from (select min(seq) as seq {senders}) as firsts
             union select seq from (select max(seq) as seq {senders}) as lasts)",
            held::COLUMNS
        );
        let samples: Vec<(Option<Diagnosis>, Held)> = sql(samples).bind(still_held).all(&self.db).await?;
        let rescuable = samples.iter().filter(|(_, held)| self.check_held(held).is_ok());
        let rescuable: Vec<_> = rescuable.map(|(diagnosis, held)| (held.provider, *diagnosis)).collect();

        let mut ongoing = None;
        for (provider, diagnosis, held, recent, since, latest) in groups {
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
        let accepted = Selection::unindexed(&self.db, &filter).select("seq");
        let accepted = accepted.then(" and error is null and sender_address is not null").then(NEWEST_FIRST);
        Ok(accepted.then(" limit 1").first::<i64>(&self.db).await?.is_some())
    }
}
