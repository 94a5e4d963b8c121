//! The event that support makes for a subscription that exists at the provider but never switched its app on.

use billing::{Time, access::Lookup, fact::Status};
use providers::ReplayEvent;
use store::{auth::audit, catalog::orgs, deliveries::row, ledger, ledger::hashes};
use wire::{Replay, ReplayRequest};

use super::Recovery;
use crate::{Error, Result, auth::Caller, now, random_token, text};

const EVENT_TYPES: [&str; 2] = ["subscription.created", "subscription.trialing"];
const FALLBACK_APP: &str = "fyso_teams";

impl Recovery {
    /// A dry run, unless `request.send` is set.
    pub async fn replay(&self, by: &Caller, request: ReplayRequest) -> Result<Replay> {
        let replay = self.draft_replay(&request).await?;
        if !request.send {
            return Ok(replay);
        }
        let body = replay.payload.as_bytes();
        let event = self.config.providers.read(self.config.providers.primary().id(), body).map_err(Error::internal)?;
        self.intake
            .writer
            .write_when_free(
                self.intake
                    .prepare(row::new(self.config.providers.primary().id(), "console", now()), &event, body)
                    .await?,
            )
            .await?;
        self.record_replay(by, &replay).await?;
        Ok(Replay { sent: true, ..replay })
    }

    pub async fn record_replay(&self, by: &Caller, replay: &Replay) -> Result<()> {
        let detail = format!("org {}, app {}", replay.org_id, replay.app_key);
        Ok(audit::record(&self.db, by.name(), "support.replay", &replay.event_id, Some(detail)).await?)
    }

    async fn draft_replay(&self, request: &ReplayRequest) -> Result<Replay> {
        let given = |field, value: &Option<String>| text::optional(field, value.as_deref());
        let subscription_id = text::required("subscription_id", &request.subscription_id)?;
        let customer_id = text::required("customer_id", &request.customer_id)?;
        let event_type = given("event_type", &request.event_type)?.unwrap_or(EVENT_TYPES[0].into());
        if !EVENT_TYPES.contains(&event_type.as_str()) {
            return Err(Error::invalid(format!("event_type must be {}.", EVENT_TYPES.join(" or "))));
        }
        let status = given("status", &request.status)?.map_or(Some(Status::Trialing), |it| Status::parse(&it));
        let status =
            status.ok_or_else(|| Error::invalid("status must be trialing, active, past_due, paused or canceled."))?;
        let period_end = time("period_end", &request.period_end)?;
        let period_start = given("period_start", &request.period_start)?
            .map_or(Ok(self.config.clock.now()), |it| time("period_start", &it))?;
        if period_end <= period_start {
            return Err(Error::invalid("period_end must be after period_start, which is now by default."));
        }
        let org_id = self
            .org_to_replay(&text::email("account_email", &request.account_email)?, given("org_id", &request.org_id)?)
            .await?;
        let (app_key, source_tenant_id) = self
            .app_to_replay(given("app_key", &request.app_key)?, given("source_tenant_id", &request.source_tenant_id)?)
            .await?;
        let event_id = given("event_id", &request.event_id)?
            .unwrap_or_else(|| format!("evt_support_{}", random_token(20).to_lowercase()));

        let event = ReplayEvent {
            event_id: event_id.clone(),
            event_type,
            occurred_at: self.config.clock.now(),
            subscription_id,
            customer_id,
            status,
            period_start,
            period_end,
            owner: self.config.owner(&org_id, &app_key, source_tenant_id.as_deref()),
        };
        let payload = self.config.providers.primary().webhooks.replay(&event);
        let payload = payload.ok_or_else(|| Error::Conflict("The provider's events can't be replayed.".into()))?;
        let mut replay = Replay {
            org_id,
            app_key,
            source_tenant_id,
            event_id,
            payload: format!("{payload:#}"),
            warning: None,
            sent: false,
        };
        replay.warning = self.why_in_vain(&replay).await?;
        Ok(replay)
    }

    async fn org_to_replay(&self, email: &str, named: Option<String>) -> Result<String> {
        let orgs: Vec<_> = orgs::all(&self.db, &[email]).await?.into_iter().map(|org| org.org_id).collect();
        let choose = "Name the org (org_id, or SUPPORT_ORG_ID)";
        match (named, orgs.as_slice()) {
            (Some(named), orgs) if orgs.is_empty() || orgs.contains(&named) => Ok(named),
            (None, [only]) => Ok(only.clone()),
            (None, []) => {
                Err(Error::invalid(format!("No org lists {email} as an admin. {choose}, or add the email to its org.")))
            }
            (Some(named), orgs) => {
                Err(Error::invalid(format!("{email} is no admin of {named}, but of: {}.", orgs.join(", "))))
            }
            (None, orgs) => {
                Err(Error::invalid(format!("{email} is an admin of several orgs: {}. {choose}.", orgs.join(", "))))
            }
        }
    }

    async fn app_to_replay(&self, key: Option<String>, tenant: Option<String>) -> Result<(String, Option<String>)> {
        let apps = self.loader.apps().await?;
        let of_tenant = apps.iter().find(|app| tenant.is_some() && app.source_tenant_id == tenant);
        let implied = of_tenant.or(apps.first().filter(|_| apps.len() == 1));
        let key = key.or_else(|| implied.map(|app| app.app_key.clone())).unwrap_or(FALLBACK_APP.into());
        let tenant = tenant.or_else(|| apps.iter().find(|app| app.app_key == key)?.source_tenant_id.clone());
        Ok((key, tenant))
    }

    /// Tries the replay against what is stored.
    async fn why_in_vain(&self, replay: &Replay) -> Result<Option<String>> {
        if ledger::get(&self.db, &self.config.providers, &replay.event_id).await?.is_some() {
            return Ok(Some("An event with this id is stored already, so this one would change nothing.".into()));
        }
        let event = self
            .config
            .providers
            .read(self.config.providers.primary().id(), replay.payload.as_bytes())
            .map_err(Error::internal)?;
        let Some(fact) = event.fact else { return Ok(event.problem) };
        let found = self.loader.load_from(&[hashes::id(fact.subject())], Some(&fact)).await?;
        let access = found.rules(self.config.policy).access(
            &found.facts,
            &Lookup::Org(replay.org_id.clone()),
            self.loader.clock(None),
        );
        let own = access
            .entitlements
            .iter()
            .find(|it| it.holding_id() == fact.subject() && it.app_key.as_ref() == Some(&replay.app_key));
        let apps = &found.catalog.apps;
        Ok(match own {
            None => Some("A link or a newer event gives this subscription to another org or app.".into()),
            Some(it) if !it.active => Some(format!("The app would stay off. {}", it.reason.sentence())),
            _ if !apps.is_empty() && !apps.iter().any(|app| app.app_key == replay.app_key) => {
                Some(format!("The catalog has no app {}. Is that the one you mean?", replay.app_key))
            }
            _ => None,
        })
    }
}

fn time(field: &str, text: &str) -> Result<Time> {
    Time::parse_typed(text)
        .ok_or_else(|| Error::invalid(format!("{field} must be a time such as 2026-05-02T16:07:49Z, or a date.")))
}
