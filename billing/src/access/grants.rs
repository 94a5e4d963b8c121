//! Access given by hand.

use super::{Entitlement, HeldPlan, Reason, Terms, verdict::Verdict};
use crate::{
    Time,
    catalog::Catalog,
    fact::{Fact, Grant},
};

/// `fact` is the grant's newest entry. One whose holder was erased is nobody's.
pub(super) fn entitlement(fact: &Fact, grant: &Grant, catalog: &Catalog, now: Time) -> Option<Entitlement> {
    fact.claims.owner.as_ref().or(fact.email.as_ref())?;
    let stated = if grant.revoked { Reason::Revoked } else { Reason::Granted };
    let Verdict { reason, until, .. } = Verdict::new(stated, fact).until(grant.ends_at, Reason::Expired, now);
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
        event_id: fact.event_id.clone(),
        email: fact.email.clone(),
        decided_at: fact.occurred_at,
        period_end: grant.ends_at,
        past_due_since: None,
        terms: Terms {
            stacks: Some(grant.stacks),
            has_unplanned: held.is_none(),
            plans: held.into_iter().collect(),
            ..Terms::default()
        },
    })
}
