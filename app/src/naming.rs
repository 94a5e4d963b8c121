//! Plans and prices, by the names that people know them by.

use billing::{
    access::Change,
    catalog::{App, product_name},
    fact::Item,
    plan::{Limit, Plan, PlanKind},
    price::Price,
};
use serde::Serialize;

use crate::words;

/// As on a pricing page: the free plan, the paid ones by rank, then the add-ons.
pub fn plans_in_order(app: &App) -> Vec<&Plan> {
    let mut plans: Vec<_> = app.plans.iter().collect();
    plans.sort_by_key(|plan| (plan.kind != PlanKind::Free, plan.kind, plan.rank));
    plans
}

pub fn plans_for_sale(app: &App) -> Vec<&Plan> {
    plans_in_order(app).into_iter().filter(|plan| plan.kind != PlanKind::Free).collect()
}

/// `Teams (Monthly), 29.00 USD a month`, as far as it is known.
pub fn price(price: &Price) -> Option<String> {
    let parts: Vec<_> = [price.title(), price.cost()].into_iter().flatten().collect();
    (!parts.is_empty()).then(|| parts.join(", "))
}

pub fn item(prices: &[Price], item: &Item) -> Option<String> {
    prices.iter().find(|it| it.is_of(item)).and_then(price)
}

pub fn item_id(item: &Item) -> &str {
    item.price_id.as_deref().or(item.product_id.as_deref()).unwrap_or("unknown")
}

pub fn limit(limit: Limit) -> String {
    match limit {
        Limit::Count(count) => words::number(count.try_into().unwrap_or(i64::MAX)),
        Limit::Unlimited => "Unlimited".to_owned(),
    }
}

/// An option of a `<Pick>`, whose value [`crate::typed::choice`] reads back.
pub fn choice(value: impl Serialize, label: impl Into<String>) -> (String, String) {
    (serde_json::to_string(&value).unwrap_or_default(), label.into())
}

/// Puts each app's name in the place of its key, for `<AccessChange>`.
pub fn name_apps(changes: &mut [Change], apps: &[App]) {
    for key in changes.iter_mut().filter_map(|change| change.app_key.as_mut()) {
        let is_unlisted = billing::catalog::lacks_app(apps, Some(key));
        *key = if is_unlisted { format!("“{key}”, which unlocks no app") } else { product_name(apps, key, None) };
    }
}

/// The options of a `<Pick>` of an app's key.
pub fn apps(apps: &[App]) -> Vec<(String, String)> {
    apps.iter().map(|app| (app.app_key.clone(), app.title().to_owned())).collect()
}

/// The options of a `<Pick>` of what can be given or bought: an app's key, and a plan's unless the app needs none.
pub fn products(apps: &[App], needs_plan: fn(&App) -> bool, admits: fn(&Plan) -> bool) -> Vec<(String, String)> {
    let of_app = |app: &App| {
        let plans = plans_for_sale(app).into_iter().filter(|plan| admits(plan)).map(|plan| Some(&*plan.plan_key));
        let keys = (!needs_plan(app)).then_some(None).into_iter().chain(plans);
        keys.map(|plan| choice((&app.app_key, plan), product_name(apps, &app.app_key, plan))).collect::<Vec<_>>()
    };
    apps.iter().flat_map(of_app).collect()
}

/// In the order that plans bring them in.
pub fn feature_names(app: &App) -> Vec<&String> {
    distinct(plans_in_order(app).into_iter().flat_map(|plan| &plan.features))
}

pub fn limit_names(app: &App) -> Vec<&String> {
    distinct(plans_in_order(app).into_iter().flat_map(|plan| plan.limits.keys().chain(plan.per_unit.keys())))
}

fn distinct<'a>(names: impl Iterator<Item = &'a String>) -> Vec<&'a String> {
    let mut seen = std::collections::HashSet::new();
    names.filter(|name| seen.insert(*name)).collect()
}
