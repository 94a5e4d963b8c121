//! What makes an app, a plan and a whole catalog valid.

use std::collections::{BTreeMap, HashMap};

use billing::{
    catalog::App,
    plan::{Limit, NegotiatedTerms, Plan, PlanKind},
};
use wire::{AppEntry, PlanEntry};

use crate::{Error, Result, text};

const MAX_PLANS: usize = 200;
const MAX_LIMITS: usize = 200;
/// A century.
const MAX_DAYS: u32 = 36_500;

fn names(field: &str, names: &Option<Vec<String>>) -> Result<Vec<String>> {
    text::list(field, names.as_deref().unwrap_or_default(), text::required)
}

/// Without plans.
pub fn checked_app(app_key: &str, entry: &AppEntry) -> Result<App> {
    Ok(App {
        app_key: text::required("app_key", app_key)?,
        name: text::optional("name", entry.name.as_deref())?,
        source_tenant_id: text::optional("source_tenant_id", entry.source_tenant_id.as_deref())?,
        price_ids: names("price_ids", &entry.price_ids)?,
        product_ids: names("product_ids", &entry.product_ids)?,
        downgrades: entry.downgrades.unwrap_or_default(),
        plans: Vec::new(),
    })
}

pub fn checked_plan(plan_key: &str, entry: &PlanEntry) -> Result<Plan> {
    let retired_price_ids = names("retired_price_ids", &entry.retired_price_ids)?;
    let mut price_ids = names("price_ids", &entry.price_ids)?;
    price_ids.retain(|id| !retired_price_ids.contains(id));
    let plan = Plan {
        plan_key: text::required("plan_key", plan_key)?,
        name: text::optional("name", entry.name.as_deref())?,
        kind: entry.kind.unwrap_or_default(),
        price_ids,
        retired_price_ids,
        product_ids: names("product_ids", &entry.product_ids)?,
        features: names("features", &entry.features)?,
        limits: limits(&entry.limits)?,
        per_unit: numbers("per_unit", &entry.per_unit, |each| each <= Limit::MOST)?,
        rank: entry.rank.unwrap_or(0),
        days: entry.days,
    };
    if plan.days.is_some_and(|days| !(1..=MAX_DAYS).contains(&days)) {
        return Err(Error::invalid(format!("days must be from 1 to {MAX_DAYS}.")));
    }
    if plan.kind == PlanKind::Free && (plan.prices().chain(&plan.product_ids).next().is_some() || plan.days.is_some()) {
        return Err(Error::invalid(
            "Every account has the free plan, so it has no price_ids, retired_price_ids, product_ids or days.",
        ));
    }
    Ok(plan)
}

pub(crate) fn checked_terms(
    features: &Option<Vec<String>>,
    given: &Option<BTreeMap<String, Limit>>,
) -> Result<NegotiatedTerms> {
    let mut features = names("features", features)?;
    features.sort();
    Ok(NegotiatedTerms { features, limits: limits(given)? })
}

fn limits(given: &Option<BTreeMap<String, Limit>>) -> Result<BTreeMap<String, Limit>> {
    numbers("limits", given, |limit| limit == Limit::Unlimited || limit <= Limit::Count(Limit::MOST))
}

fn numbers<T: Copy>(
    field: &str,
    given: &Option<BTreeMap<String, T>>,
    is_in_range: fn(T) -> bool,
) -> Result<BTreeMap<String, T>> {
    let mut numbers = BTreeMap::new();
    for (name, number) in given.iter().flatten() {
        let name = text::required(&format!("A name in {field}"), name)?;
        if !is_in_range(*number) {
            return Err(Error::invalid(format!("{field}.{name} must be at most {}.", Limit::MOST)));
        }
        if numbers.insert(name.clone(), *number).is_some() {
            return Err(Error::invalid(format!("{field} names {name} twice.")));
        }
        if numbers.len() > MAX_LIMITS {
            return Err(Error::invalid(format!("{field} has more than {MAX_LIMITS} names.")));
        }
    }
    Ok(numbers)
}

/// Puts apps and plans in the order of their keys, and checks what no single one of them shows.
pub(super) fn settle(apps: &mut [App]) -> Result<()> {
    let tenants = apps.iter().filter_map(|app| Some((app.source_tenant_id.as_ref()?, &app.app_key)));
    if let Some((_, first, _)) = repeated(tenants) {
        return Err(Error::Conflict(format!("source_tenant_id already belongs to the app {first}.")));
    }
    if let Some((key, ..)) = repeated(apps.iter().map(|app| (&app.app_key, &app.app_key))) {
        return Err(Error::invalid(format!("The app {key} is there twice.")));
    }
    apps.sort_by(|a, b| a.app_key.cmp(&b.app_key));
    for App { app_key, plans, .. } in apps {
        if plans.len() > MAX_PLANS {
            return Err(Error::invalid(format!("The app {app_key} has more than {MAX_PLANS} plans.")));
        }
        if let Some((key, ..)) = repeated(plans.iter().map(|plan| (&plan.plan_key, &plan.plan_key))) {
            return Err(Error::invalid(format!("The plan {key} of {app_key} is there twice.")));
        }
        let free = plans.iter().filter(|plan| plan.kind == PlanKind::Free).map(|plan| (&*app_key, &plan.plan_key));
        if let Some((_, first, second)) = repeated(free) {
            return Err(Error::Conflict(format!(
                "An app has one free plan, and {app_key} would have {first} and {second}."
            )));
        }
        let prices = plans.iter().flat_map(|plan| plan.prices().map(move |id| (id, &plan.plan_key)));
        let products = plans.iter().flat_map(|plan| plan.product_ids.iter().map(move |id| (id, &plan.plan_key)));
        if let Some((id, first, second)) = repeated(prices).or_else(|| repeated(products)) {
            return Err(Error::Conflict(format!(
                "A price or product can be in one plan of {app_key}, and {id} would be in {first} and {second}."
            )));
        }
        plans.sort_by(|a, b| a.plan_key.cmp(&b.plan_key));
    }
    Ok(())
}

/// The first key that comes twice, with its two holders.
fn repeated<'a>(
    mut pairs: impl Iterator<Item = (&'a String, &'a String)>,
) -> Option<(&'a String, &'a String, &'a String)> {
    let mut seen = HashMap::new();
    pairs.find_map(|(key, holder)| Some((key, seen.insert(key, holder)?, holder)))
}
