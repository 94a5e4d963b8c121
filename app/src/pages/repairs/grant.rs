//! Changes a grant that exists.

#[cfg(feature = "ssr")]
use billing::access::Reason;
#[cfg(feature = "ssr")]
use wire::Grant;

use crate::prelude::*;

#[server(prefix = "/console", endpoint = "set_grant_plan")]
pub async fn set_grant_plan(id: String, plan: String) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Support).await?;
    let old = engine.grants.get(&typed::id(&id)).await?;
    change(&engine, &by, Grant { plan: Some(plan), ..old }).await
}

#[cfg(feature = "ssr")]
pub async fn change(engine: &engine::Engine, by: &engine::Caller, changed: Grant) -> Result<Outcome, Problem> {
    if changed.status == Reason::Revoked {
        return Err(changed_meanwhile(&changed));
    }
    let Grant { id, org_id, email, app_key, plan, quantity, stacks, ends_at, reason, .. } = changed;
    let entry = wire::GrantEntry {
        org_id,
        email,
        app_key,
        plan,
        quantity: Some(quantity),
        stacks: Some(stacks),
        ends_at,
        reason,
    };
    let grant = engine.grants.put(by, &id, entry).await?;
    engine.standings.settled().await?;
    let name = naming::product(&engine.catalog.apps().await?, &grant.app_key, grant.plan.as_deref());
    Ok(Outcome::done(format!("The grant now gives {name} {}.", until(&grant))))
}

#[cfg(feature = "ssr")]
pub fn changed_meanwhile(grant: &Grant) -> Problem {
    Problem::new(409, format!("{} has changed this grant meanwhile. Look at it again.", grant.author))
}

#[cfg(feature = "ssr")]
pub fn until(grant: &Grant) -> String {
    grant.ends_at.map_or("without an end".to_owned(), |end| format!("until {}", words::instant(end)))
}
