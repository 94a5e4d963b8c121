//! Passes: purchases that end, each after the one before it that gives the same.

use std::collections::BTreeMap;

use super::{Entitlement, Lookup, Reason};
use crate::{Time, plan::PlanKind};

/// Gives each pass its end, and takes away those that have run out. A refunded one is inactive, so it takes no time.
pub(super) fn run(entitlements: &mut [Entitlement], now: Time) {
    let paid_at = |it: &Entitlement| it.terms.plans.iter().find_map(|plan| Some(plan.pass.as_ref()?.paid_at));
    let mut with_passes: Vec<_> = entitlements.iter_mut().filter(|it| it.active && paid_at(it).is_some()).collect();
    with_passes.sort_by_cached_key(|it| (paid_at(it), it.holding_id().to_owned()));
    let mut ends = BTreeMap::new();
    for entitlement in with_passes {
        let holder = match entitlement.account() {
            Lookup::Transaction(id) => entitlement.email.clone().map_or(Lookup::Transaction(id), Lookup::Email),
            account => account,
        };
        for plan in &mut entitlement.terms.plans {
            let Some(pass) = &mut plan.pass else { continue };
            let end =
                ends.entry((holder.clone(), entitlement.app_key.clone(), pass.series.clone())).or_insert(Time::MIN);
            *end = pass.paid_at.max(*end) + pass.length;
            pass.ends_at = *end;
        }
        settle(entitlement, now);
    }
}

fn settle(entitlement: &mut Entitlement, now: Time) {
    let terms = &mut entitlement.terms;
    let running: Vec<_> =
        terms.plans.iter().filter(|it| it.pass.as_ref().is_none_or(|pass| now < pass.ends_at)).cloned().collect();
    if running.is_empty() && !terms.has_unplanned {
        (entitlement.active, entitlement.reason) = (false, Reason::Expired);
        entitlement.period_end = terms.plans.iter().filter_map(|it| Some(it.pass.as_ref()?.ends_at)).max();
        return;
    }
    // An add-on that was bought with a pass doesn't make access last.
    let only_add_ons = running.iter().all(|it| it.kind == PlanKind::AddOn);
    let deciding = running.iter().filter(|it| only_add_ons || it.kind != PlanKind::AddOn);
    let ends: Option<Vec<_>> = deciding.map(|it| Some(it.pass.as_ref()?.ends_at)).collect();
    entitlement.until = ends.and_then(|ends| ends.into_iter().max()).filter(|_| !terms.has_unplanned);
    entitlement.period_end = entitlement.until;
    entitlement.plans = running.iter().map(|it| it.key.clone()).collect();
    terms.plans = running;
}
