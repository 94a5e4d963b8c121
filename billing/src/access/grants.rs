//! Access given by hand.

use std::collections::HashMap;

use super::{Entitlement, HeldPlan, Lookup, Reason, Terms, history::History, verdict::Verdict};
use crate::{
    Time,
    catalog::{App, Catalog},
    fact::{Fact, Grant},
    plan::PlanKind,
};

/// By holder and app: until when a plan is paid for, if nothing more arrives.
type PaidUntil<'e> = HashMap<(Lookup, &'e str), Time>;

/// `bought` are the entitlements of subscriptions and purchases.
pub(super) fn entitlements(
    history: &History,
    bought: &[Entitlement],
    catalog: &Catalog,
    now: Time,
) -> Vec<Entitlement> {
    let is_needed = history.grants.values().any(|(_, grant)| grant.while_paid);
    let paid = if is_needed { paid_until(bought, catalog) } else { PaidUntil::new() };
    history.grants.values().filter_map(|(fact, grant)| entitlement(fact, grant, &paid, catalog, now)).collect()
}

fn paid_until<'e>(bought: &'e [Entitlement], catalog: &Catalog) -> PaidUntil<'e> {
    let mut ends = PaidUntil::new();
    for it in bought.iter().filter(|it| it.unlocks()) {
        let Some(app_key) = it.app_key.as_deref() else { continue };
        let until = it.until.unwrap_or(Time::MAX);
        let plans = it.terms.plans.iter().filter(|plan| plan.kind == PlanKind::Paid);
        let of_plans = plans.map(|plan| plan.pass.as_ref().map_or(until, |pass| pass.ends_at)).max();
        // An app without paid plans is sold whole.
        let Some(end) = of_plans.or((!catalog.app(app_key).is_some_and(App::has_paid_plans)).then_some(until)) else {
            continue;
        };
        for holder in it.org_id.clone().map(Lookup::Org).into_iter().chain(it.email.clone().map(Lookup::Email)) {
            ends.entry((holder, app_key)).and_modify(|known| *known = end.max(*known)).or_insert(end);
        }
    }
    ends
}

/// `fact` is the grant's newest entry. One whose holder was erased is nobody's.
fn entitlement(fact: &Fact, grant: &Grant, paid: &PaidUntil, catalog: &Catalog, now: Time) -> Option<Entitlement> {
    let holder = fact.claims.owner.clone().map(Lookup::Org).or_else(|| fact.email.clone().map(Lookup::Email))?;
    let stated = if grant.revoked { Reason::Revoked } else { Reason::Granted };
    let paid_until = grant.while_paid.then(|| paid.get(&(holder, &*grant.app_key)).copied().unwrap_or(Time::MIN));
    let verdict = Verdict::new(stated, fact).until(grant.ends_at, Reason::Expired, now);
    let Verdict { reason, until, .. } =
        verdict.until(paid_until.filter(|end| *end < Time::MAX), Reason::NoPaidPlan, now);
    let plan = grant.plan.as_ref().and_then(|key| catalog.app(&grant.app_key)?.plan(key));
    let held = plan.map(|plan| HeldPlan {
        key: plan.plan_key.clone(),
        kind: plan.kind,
        quantity: grant.quantity.into(),
        pass: None,
    });
    Some(Entitlement {
        app_key: Some(grant.app_key.clone()),
        active: reason.grants(),
        reason,
        until,
        provider: fact.provider,
        org_id: fact.claims.owner.clone(),
        customer_id: None,
        subscription_id: None,
        transaction_id: None,
        grant_id: Some(grant.id.clone()),
        items: Vec::new(),
        plans: held.iter().map(|it| it.key.clone()).collect(),
        features: grant.negotiated.features.clone(),
        limits: grant.negotiated.limits.clone(),
        event_id: fact.event_id.clone(),
        email: fact.email.clone(),
        decided_at: fact.occurred_at,
        period_end: grant.ends_at,
        past_due_since: None,
        terms: Terms {
            stacks: Some(grant.stacks),
            has_unplanned: held.is_none() && grant.negotiated.is_empty(),
            plans: held.into_iter().collect(),
            ..Terms::default()
        },
    })
}
