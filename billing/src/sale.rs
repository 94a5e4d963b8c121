//! Whether an org may be sold a price: never the same thing twice, and no real sale refused.

use crate::{
    access::{Entitlement, Reason},
    catalog::App,
    fact::Item,
    plan::{Plan, PlanKind},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    AlreadyActive,
    /// It gives no access now, and will be billed again.
    SubscriptionExists,
}

/// What stands in the way of a price, if it is one-time and if it recurs. Where they agree, nobody need ask which it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Obstacles {
    pub if_one_time: Option<Refusal>,
    pub if_recurring: Option<Refusal>,
}

/// `held` is what the org has of `app`. Without `product_id`, the price is in no plan that lists only its product.
pub fn obstacles(held: &[Entitlement], app: &App, price_id: Option<&str>, product_id: Option<&str>) -> Obstacles {
    let item = Item { price_id: price_id.map(str::to_owned), product_id: product_id.map(str::to_owned), quantity: 1 };
    let plan = app.plan_of(&item);
    // A plan with `days` and one price is a pass, whatever else could be known of that price.
    let is_a_pass = |plan: &Plan| plan.days.is_some() && plan.price_ids == item.price_id.as_slice();
    if plan.is_some_and(|plan| plan.kind == PlanKind::AddOn || is_a_pass(plan)) {
        return Obstacles::default();
    }
    let bought = || held.iter().filter(|it| it.grant_id.is_none() && it.is_lasting());
    let is_outranked = |it: &Entitlement| {
        it.reason == Reason::Purchased && it.rank(app).zip(plan).is_some_and(|(rank, plan)| rank < plan.rank)
    };
    let if_recurring = if bought().any(|it| it.active && !is_outranked(it)) {
        Some(Refusal::AlreadyActive)
    } else {
        let is_of_this_app = |it: &Entitlement| it.reason != Reason::PriceMismatch;
        bought().any(|it| is_of_this_app(it) && it.will_be_billed()).then_some(Refusal::SubscriptionExists)
    };
    let has_the_price = |it: &Entitlement| it.items.iter().any(|item| item.price_id.as_deref() == price_id);
    let owns_it = bought().filter(|it| it.reason == Reason::Purchased).any(|it| match plan {
        Some(plan) => plan.days.is_none() && plan.per_unit.is_empty() && it.plans.contains(&plan.plan_key),
        None => app.plans.is_empty() || has_the_price(it),
    });
    let recurs = price_id.is_none() || held.iter().any(|it| it.subscription_id.is_some() && has_the_price(it));
    Obstacles {
        if_one_time: if recurs { if_recurring } else { owns_it.then_some(Refusal::AlreadyActive) },
        if_recurring,
    }
}
