//! The event that support makes for a subscription that exists at the provider but never switched its app on.

use billing::{
    Time,
    access::{Entitlement, Reason},
    catalog::{App, find_app, lacks_app},
    fact::{Fact, Item, Status},
    plan::PlanKind,
};
use providers::ReplayEvent;
use store::{auth::audit, catalog::orgs, deliveries::row, ledger, ledger::hashes};
use wire::{Impact, Replay, ReplayRequest};

use super::Recovery;
use crate::{Error, Result, auth::Caller, now, preview::Proposal, random_token, text};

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
        let detail = format!("org id: {}; app: {}", replay.org_id, replay.app_key);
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
            let start = if request.period_start.is_some() { "after period_start" } else { "in the future" };
            return Err(Error::invalid(format!("period_end must be {start}.")));
        }
        let org_id = self
            .org_to_replay(&text::email("account_email", &request.account_email)?, given("org_id", &request.org_id)?)
            .await?;
        let (app_key, source_tenant_id) = self
            .app_to_replay(given("app_key", &request.app_key)?, given("source_tenant_id", &request.source_tenant_id)?)
            .await?;
        let event_id = given("event_id", &request.event_id)?
            .unwrap_or_else(|| format!("evt_support_{}", random_token(20).to_lowercase()));

        let apps = self.loader.apps().await?;
        let item =
            given("plan", &request.plan)?.map(|plan| item(&apps, &app_key, &plan, request.quantity)).transpose()?;
        if item.is_none() && request.quantity.is_some() {
            return Err(Error::invalid("quantity needs a plan. Choose one, or leave the quantity out."));
        }

        let event = ReplayEvent {
            event_id: event_id.clone(),
            event_type,
            occurred_at: self.config.clock.now(),
            subscription_id,
            customer_id,
            status,
            period_start,
            period_end,
            item,
            owner: self.config.owner(&org_id, &app_key, source_tenant_id.as_deref()),
        };
        let payload = self.config.providers.primary().webhooks.replay(&event);
        let payload = payload.ok_or_else(|| Error::Conflict("The provider's events can't be replayed.".into()))?;
        let replay = Replay {
            org_id,
            app_key,
            source_tenant_id,
            event_id,
            payload: format!("{payload:#}"),
            warning: None,
            impact: Impact::default(),
            sent: false,
        };
        self.rehearse(replay).await
    }

    async fn org_to_replay(&self, email: &str, named: Option<String>) -> Result<String> {
        let orgs: Vec<_> = orgs::all(&self.db, &[email]).await?.into_iter().map(|org| org.org_id).collect();
        let choose = "Fill in org_id";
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

    /// Tries the replay against what is stored, and adds its warning and its impact.
    async fn rehearse(&self, replay: Replay) -> Result<Replay> {
        let providers = &self.config.providers;
        if ledger::get(&self.db, providers, &replay.event_id).await?.is_some() {
            let warning = "An event with this id is stored already, so this one would change nothing.";
            return Ok(Replay { warning: Some(warning.into()), ..replay });
        }
        let event = providers.read(providers.primary().id(), replay.payload.as_bytes()).map_err(Error::internal)?;
        let Some(fact) = event.fact else { return Ok(Replay { warning: event.problem, ..replay }) };

        let found = self.loader.load_from(&[hashes::id(fact.subject())], Some(&fact)).await?;
        let of_subscription = |counts: &dyn Fn(&&Fact) -> bool| {
            let rules = found.rules(self.config.policy);
            let mut all = rules.entitlements(found.facts.iter().filter(counts), self.loader.clock(None));
            all.retain(|it| it.holding_id() == fact.subject());
            all
        };
        let (before, after) = (of_subscription(&|it| **it != fact), of_subscription(&|_| true));
        let warnings =
            why_in_vain(&replay, &after, &found.catalog.apps).into_iter().chain(what_it_takes(&before, &after));
        let warning = warnings.reduce(|all, next| format!("{all} {next}"));
        drop(found);
        Ok(Replay { warning, impact: Proposal::of_facts([fact]).impact(&self.loader).await?, ..replay })
    }
}

/// What a subscription to that plan has.
fn item(apps: &[App], app_key: &str, plan_key: &str, quantity: Option<u32>) -> Result<Item> {
    let plan = find_app(apps, app_key).and_then(|app| app.plan(plan_key)).filter(|plan| plan.kind == PlanKind::Paid);
    let plan = plan.ok_or_else(|| Error::invalid(format!("plan {plan_key} is no paid plan of {app_key}.")))?;
    if plan.days.is_some() {
        return Err(Error::invalid(format!("plan {plan_key} is a pass, not a subscription. Give a grant instead.")));
    }
    let price_id = plan.prices().next().cloned();
    let product_id = plan.product_ids.first().filter(|_| price_id.is_none()).cloned();
    if price_id.is_none() && product_id.is_none() {
        return Err(Error::invalid(format!("plan {plan_key} has no price to subscribe to. Give a grant instead.")));
    }
    Ok(Item { price_id, product_id, quantity: text::units("quantity", quantity.unwrap_or(1))?.into() })
}

/// `after` is what the subscription would give.
fn why_in_vain(replay: &Replay, after: &[Entitlement], apps: &[App]) -> Option<String> {
    let Replay { org_id, app_key, .. } = replay;
    let own = after.iter().find(|it| it.org_id.as_ref() == Some(org_id) && it.app_key.as_ref() == Some(app_key));
    Some(match own {
        None => "A link or a newer event gives this subscription to another org or app.".into(),
        Some(it) if !it.active => format!("The app would stay off. {}", it.reason.sentence()),
        _ if lacks_app(apps, Some(app_key)) => format!("The catalog has no app {app_key}. Is that the one you mean?"),
        Some(it) if it.plans.is_empty() && find_app(apps, app_key).is_some_and(App::has_paid_plans) => {
            "It would give no plan, so it adds no feature or limit. Choose one.".into()
        }
        _ => return None,
    })
}

/// From a subscription that is known already.
fn what_it_takes(before: &[Entitlement], after: &[Entitlement]) -> Vec<String> {
    let (Some(old), Some(new)) = (before.first(), after.first()) else { return Vec::new() };
    let mut sentences = Vec::new();
    if let Some((from, to)) = old.org_id.as_ref().zip(new.org_id.as_ref()).filter(|(from, to)| from != to) {
        sentences.push(format!("This subscription belongs to {from}, and would move to {to}."));
    }
    if old.customer_id.is_some() && old.customer_id != new.customer_id {
        sentences.push("This subscription belongs to another customer than the one that you gave.".into());
    }
    let status = |reason: Reason| reason.as_str().replace('_', " ");
    if let Some((from, to)) = old.terms.stated.zip(new.terms.stated).filter(|(from, to)| from != to) {
        sentences.push(format!("Its status is {}, and would become {}.", status(from), status(to)));
    }
    sentences
}

fn time(field: &str, text: &str) -> Result<Time> {
    Time::parse_typed(text)
        .ok_or_else(|| Error::invalid(format!("{field} must be a time such as 2026-05-02T16:07:49Z, or a date.")))
}
