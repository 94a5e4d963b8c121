//! Saves a grant, once its effect has been seen.

#[cfg(feature = "ssr")]
use billing::{
    access::{Lookup, Reason},
    plan::NegotiatedTerms,
};
#[cfg(feature = "ssr")]
use wire::{Grant, GrantEntry};

use crate::prelude::*;

#[server(prefix = "/console", endpoint = "set_grant_plan")]
pub async fn set_grant_plan(id: String, plan: String, #[server(default)] confirmed: bool) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Support).await?;
    let old = engine.grants.get(&typed::id(&id)).await?;
    let entry = GrantEntry { plan: Some(plan), ..entry_of(&old)? };
    save(&engine, &by, "Change the grant", &old.id, entry, confirmed).await
}

/// `action` starts the question, and is its button.
#[cfg(feature = "ssr")]
pub async fn save(
    engine: &engine::Engine,
    by: &engine::Caller,
    action: &str,
    id: &str,
    entry: GrantEntry,
    confirmed: bool,
) -> Result<Outcome, Problem> {
    let holder = holder(&entry.org_id, &entry.email);
    if !confirmed {
        let product = name(engine, &entry).await?;
        let lasts = engine::how_long(entry.ends_at, entry.while_paid == Some(true));
        let terms = format!("It gives {} {product} {lasts}.", holder.value());
        let impact = engine.grants.impact(by, id, Some(entry)).await?;
        return Question::previewing(format!("{action}?"), impact, action).saying([terms]).checked_again().ask();
    }
    engine.grants.put(by, id, entry).await?;
    super::how_it_stands(engine, "Saved the grant.", &holder).await
}

/// What would leave it as it is. Saving must not bring back one that was revoked.
#[cfg(feature = "ssr")]
pub fn entry_of(grant: &Grant) -> Result<GrantEntry, Problem> {
    if grant.status == Reason::Revoked {
        return Err(Problem::new(409, format!("{} has revoked this grant meanwhile.", grant.author)));
    }
    Ok(grant.clone().into())
}

/// What it gives.
#[cfg(feature = "ssr")]
pub async fn name(engine: &engine::Engine, entry: &GrantEntry) -> Result<String, Problem> {
    let GrantEntry { app_key, plan, features, limits, .. } = entry.clone();
    let negotiated = NegotiatedTerms { features: features.unwrap_or_default(), limits: limits.unwrap_or_default() };
    Ok(engine::name_grant(&engine.catalog.apps().await?, &app_key, plan.as_deref(), &negotiated))
}

#[cfg(feature = "ssr")]
pub fn holder(org_id: &Option<String>, email: &Option<String>) -> Lookup {
    email.clone().map_or_else(|| Lookup::Org(org_id.clone().unwrap_or_default()), Lookup::Email)
}
