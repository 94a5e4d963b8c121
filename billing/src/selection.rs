//! A subscription's items in an app's own terms: a plan, a quantity and add-ons.

use std::{cmp::Reverse, collections::BTreeMap};

use crate::{
    catalog::App,
    fact::Item,
    plan::{Plan, PlanKind},
};

#[derive(Clone, Debug, PartialEq)]
pub struct Selection<'a> {
    /// The items of paid plans. If there are none, those that the app lists in no plan.
    pub main: Vec<&'a Item>,
    /// The highest of them.
    pub plan: Option<&'a Plan>,
    /// By the plan's key.
    pub add_ons: BTreeMap<&'a str, i64>,
}

impl<'a> Selection<'a> {
    pub fn new(app: &'a App, items: &'a [Item]) -> Self {
        let (mut paid, mut unplanned, mut add_ons) = (Vec::new(), Vec::new(), BTreeMap::<&str, i64>::new());
        for item in items.iter().filter(|item| app.lists(item)) {
            match app.plan_of(item) {
                Some(plan) if plan.kind == PlanKind::AddOn => {
                    let total = add_ons.entry(&plan.plan_key).or_default();
                    *total = total.saturating_add(item.quantity);
                }
                Some(_) => paid.push(item),
                None => unplanned.push(item),
            }
        }
        let plan = paid.iter().filter_map(|item| app.plan_of(item)).min_by_key(|it| (Reverse(it.rank), &it.plan_key));
        let mut main = if paid.is_empty() { unplanned } else { paid };
        main.sort_by_key(|item| (app.plan_of(item) != plan, *item));
        Self { main, plan, add_ons }
    }

    /// Of the plan. `None` if there are only add-ons.
    pub fn quantity(&self) -> Option<i64> {
        self.main.first().map(|item| item.quantity)
    }

    /// Whether it is on the same plan as `other` or one of a strictly lower rank, and has no more of it.
    pub fn has_plan_within(&self, other: &Self) -> bool {
        let plan_fits = match (self.plan, other.plan) {
            _ if self.main.is_empty() => true,
            (Some(own), Some(other)) => own.plan_key == other.plan_key || own.rank < other.rank,
            // Without plans, nothing says which of two prices gives more.
            _ => self.main.iter().map(|it| &it.price_id).eq(other.main.iter().map(|it| &it.price_id)),
        };
        plan_fits && self.quantity() <= other.quantity()
    }
}

/// Whether `items` have no more of the app than `base` has: no higher plan, and no more of it or of any add-on.
pub fn is_within(app: &App, items: &[Item], base: &[Item]) -> bool {
    let (own, base) = (Selection::new(app, items), Selection::new(app, base));
    own.has_plan_within(&base) && own.add_ons.iter().all(|(key, quantity)| Some(quantity) <= base.add_ons.get(key))
}

/// What `items` have more of than `base`, each with the difference as its quantity.
pub fn added(items: &[Item], base: &[Item]) -> Vec<Item> {
    let had = |item: &Item| base.iter().find(|it| it.price_id == item.price_id).map_or(0, |it| it.quantity);
    let more = items.iter().map(|item| Item { quantity: item.quantity.saturating_sub(had(item)), ..item.clone() });
    more.filter(|item| item.quantity > 0).collect()
}

/// Whether they have the same prices in the same quantities, in any order.
pub fn same_items<'a>(one: impl IntoIterator<Item = &'a Item>, other: impl IntoIterator<Item = &'a Item>) -> bool {
    fn sorted<'a>(items: impl IntoIterator<Item = &'a Item>) -> Vec<(&'a Option<String>, i64)> {
        let mut pairs: Vec<_> = items.into_iter().map(|it| (&it.price_id, it.quantity)).collect();
        pairs.sort_unstable();
        pairs
    }
    sorted(one) == sorted(other)
}
