//! Whether an event did its job: the `processing_error` of the ledger and the log.

use billing::{
    Handler,
    access::{Clock, Policy},
    event::Event,
    fact::{About, Fact},
};

use crate::{
    Result,
    context::Context,
    now,
    projections::accounts,
    stores::{
        deliveries::row,
        ledger,
        ledger::{StoredEvent, names},
        state,
    },
};

const NO_OWNER: &str = "This entitlement event names no owner, and no other event or link does.";
const NO_APP: &str = "This entitlement event names no app, and the catalog lists none of its prices.";

/// What to do about a processing error.
pub(crate) fn remedy(processing_error: &str) -> &'static str {
    match processing_error {
        NO_OWNER => "Open the account and name its owner. Then make your checkout put org_id in custom_data.",
        NO_APP => "Add its price to an app in the catalog, or open the account and name the app beside its owner.",
        _ => "The event is stored, and passed over. Compare its payload with the provider's dashboard.",
    }
}

/// Whether the event can be validated without looking at any other.
pub(crate) fn stands_alone(event: &Event) -> bool {
    let Some(Fact { claims, about, .. }) = &event.fact else { return true };
    let names_both = claims.owners().next().is_some() && claims.app_key.is_some();
    let can_grant = matches!(about, About::Subscription(_) | About::Transaction(_));
    event.problem.is_some() || event.handler != Handler::AppEntitlement || !can_grant || names_both
}

pub(crate) async fn validate(cx: &Context, event: &Event) -> Result<Option<String>> {
    let Some(fact) = event.fact.as_ref().filter(|_| !stands_alone(event)) else {
        return Ok(event.problem.clone());
    };
    let found = accounts::gather_from(cx, &[names::id(fact.subject())], Some(fact)).await?;
    let rules = found.rules(Policy { test_traffic_counts: fact.test || cx.config.sandbox, ..cx.config.policy });
    let mut own = rules.entitlements(&found.facts, Clock::Now(now()));
    own.retain(|it| it.holding_id() == fact.subject() || Some(it.holding_id()) == fact.subscription_id());
    let problem = if own.iter().any(|it| it.org_id.is_none()) {
        Some(NO_OWNER)
    } else if own.iter().any(|it| it.app_key.is_none()) {
        Some(NO_APP)
    } else {
        // Also when nothing is granted yet, as by a checkout that is only `paid`.
        None
    };
    Ok(problem.map(str::to_owned))
}

/// Validates a stored event by what is known now, and gives what is still wrong with it.
pub(crate) async fn revalidate(cx: &Context, stored: &StoredEvent) -> Result<Option<String>> {
    let verdict = validate(cx, &stored.event).await?;
    if verdict != stored.processing_error {
        let (mut tx, _) = state::begin_locked(&cx.db, 0).await?;
        ledger::set_processing_error(&mut tx, &stored.event.key, verdict.as_deref()).await?;
        row::replace_processing_error(&mut tx, &stored.event.key, verdict.as_deref()).await?;
        tx.commit().await?;
    }
    Ok(verdict)
}

/// Clears the errors that a later event, a link or the catalog has cured: all, or those of `subjects`.
pub(crate) async fn revalidate_failed(cx: &Context, subjects: Option<Vec<i64>>) -> Result<()> {
    for key in ledger::failed_with(&cx.db, vec![NO_OWNER.to_owned(), NO_APP.to_owned()], subjects).await? {
        if let Some(stored) = ledger::get(&cx.db, &cx.config.providers, &key).await? {
            revalidate(cx, &stored).await?;
        }
    }
    Ok(())
}
