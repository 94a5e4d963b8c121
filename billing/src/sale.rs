//! Whether an org may be sold a price: never the same thing twice, and no real sale refused.

use crate::{
    access::{Entitlement, Reason},
    catalog::App,
    offer::Offer,
    plan::{Plan, PlanKind},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    AlreadyActive,
    /// It gives no access now, and will be billed again.
    SubscriptionExists,
}

/// `held` is what the org has of `app`.
pub fn refusal(held: &[Entitlement], app: &App, offer: &Offer) -> Option<Refusal> {
    let plan = app.plan_of(&offer.item());
    // A plan with `days` and one price is a pass, even if the provider can't be asked about that price.
    let is_a_pass = |plan: &Plan| plan.days.is_some() && plan.price_ids == [offer.price_id.as_str()];
    if plan.is_some_and(|plan| plan.kind == PlanKind::AddOn || is_a_pass(plan)) {
        return None;
    }
    let bought = || held.iter().filter(|it| it.grant_id.is_none() && it.is_lasting());
    if offer.is_one_time() {
        let has_the_price = |it: &Entitlement| it.items.iter().any(|it| it.price_id.as_ref() == Some(&offer.price_id));
        let owns_it = bought().filter(|it| it.reason == Reason::Purchased).any(|it| match plan {
            Some(plan) => plan.days.is_none() && plan.per_unit.is_empty() && it.plans.contains(&plan.plan_key),
            None => app.plans.is_empty() || has_the_price(it),
        });
        return owns_it.then_some(Refusal::AlreadyActive);
    }
    let is_outranked = |it: &Entitlement| {
        it.reason == Reason::Purchased && it.rank(app).zip(plan).is_some_and(|(rank, plan)| rank < plan.rank)
    };
    if bought().any(|it| it.active && !is_outranked(it)) {
        return Some(Refusal::AlreadyActive);
    }
    bought().any(|it| it.reason != Reason::PriceMismatch && it.will_be_billed()).then_some(Refusal::SubscriptionExists)
}
