//! Apps, plans, prices and buyers, by the names that people know them by.

use billing::{
    access::Lookup,
    catalog::App,
    fact::Item,
    plan::{Limit, Plan, PlanKind},
    price::Price,
};
use serde::Serialize;

use crate::words;

pub fn app(app: &App) -> &str {
    app.name.as_deref().unwrap_or(&app.app_key)
}

pub fn plan(plan: &Plan) -> &str {
    plan.name.as_deref().unwrap_or(&plan.plan_key)
}

/// As on a pricing page: the free plan, the paid ones by rank, then the add-ons.
pub fn plans_in_order(app: &App) -> Vec<&Plan> {
    let mut plans: Vec<_> = app.plans.iter().collect();
    plans.sort_by_key(|plan| (plan.kind != PlanKind::Free, plan.kind, plan.rank));
    plans
}

pub fn plans_for_sale(app: &App) -> Vec<&Plan> {
    plans_in_order(app).into_iter().filter(|plan| plan.kind != PlanKind::Free).collect()
}

/// `Teams Pro`, or `Teams` without a plan. What the catalog lacks goes by its key.
pub fn product(apps: &[App], app_key: &str, plan_key: Option<&str>) -> String {
    let listed = apps.iter().find(|it| it.app_key == app_key);
    let app_name = listed.map_or(app_key, app);
    match plan_key.map(|key| listed.and_then(|it| it.plan(key)).map_or(key, plan)) {
        Some(plan_name) if plan_name.starts_with(app_name) => plan_name.to_owned(),
        Some(plan_name) => format!("{app_name} {plan_name}"),
        None => app_name.to_owned(),
    }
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

/// What to call an account, and its other names.
pub fn buyer(account: &Lookup, name: Option<&str>, email: Option<&str>) -> (String, String) {
    let mut names: Vec<_> = [name, email, Some(account.value())].into_iter().flatten().collect();
    names.dedup();
    (names.remove(0).to_owned(), names.join(" · "))
}

/// An option of a `<Pick>`, whose value [`crate::typed::choice`] reads back.
pub fn choice(value: impl Serialize, label: impl Into<String>) -> (String, String) {
    (serde_json::to_string(&value).unwrap_or_default(), label.into())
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
