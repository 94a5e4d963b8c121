//! The answer for one account: its entitlements, and what their plans add up to.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet},
};

use serde::{Deserialize, Serialize};

use super::{Entitlement, HeldPlan};
use crate::{
    Time,
    catalog::App,
    plan::{Limit, Plan, PlanKind},
};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(utoipa::ToSchema))]
pub struct Access {
    /// True if any entitlement is active that gives more than add-ons or negotiated terms.
    pub active: bool,
    pub entitlements: Vec<Entitlement>,
    /// An entry for each app that has plans, or of which the account has negotiated terms, by its key.
    #[serde(default)]
    #[cfg_attr(feature = "schema", schema(required))]
    pub apps: BTreeMap<String, AppAccess>,
}

/// What an account may do in one app.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(utoipa::ToSchema))]
pub struct AppAccess {
    /// The free plan, add-ons and negotiated terms don't make it true.
    pub active: bool,
    /// The highest active paid plan, else the free one.
    #[cfg_attr(feature = "schema", schema(required))]
    pub plan: Option<String>,
    /// Sorted.
    pub features: Vec<String>,
    pub limits: BTreeMap<String, Limit>,
}

impl Access {
    pub fn new(entitlements: Vec<Entitlement>, apps: &[App]) -> Self {
        let has_terms =
            |app: &App| entitlements.iter().any(|it| it.is_negotiated() && it.app_key.as_ref() == Some(&app.app_key));
        let with_plans = apps.iter().filter(|app| !app.plans.is_empty() || has_terms(app));
        let apps = with_plans.map(|app| (app.app_key.clone(), AppAccess::new(app, &entitlements))).collect();
        Self { active: entitlements.iter().any(Entitlement::unlocks), entitlements, apps }
    }

    pub fn narrowed(self, app_key: Option<&str>) -> Self {
        self.of_apps(app_key.as_slice())
    }

    /// With no keys, of every app.
    pub fn of_apps(mut self, app_keys: &[impl AsRef<str>]) -> Self {
        if app_keys.is_empty() {
            return self;
        }
        let is_wanted = |key: &str| app_keys.iter().any(|wanted| wanted.as_ref() == key);
        self.entitlements.retain(|it| it.app_key.as_deref().is_some_and(is_wanted));
        self.apps.retain(|key, _| is_wanted(key));
        // An answer that was read back from JSON no longer knows which of its entitlements are add-ons.
        let has_no_summary = |it: &&Entitlement| it.app_key.as_ref().is_some_and(|key| !self.apps.contains_key(key));
        self.active = self.apps.values().any(|app| app.active)
            || self.entitlements.iter().filter(has_no_summary).any(Entitlement::unlocks);
        self
    }

    /// When the clock alone next changes it.
    pub fn changes_at(&self) -> Option<Time> {
        self.entitlements.iter().filter_map(Entitlement::changes_at).min()
    }
}

impl AppAccess {
    fn new(app: &App, entitlements: &[Entitlement]) -> Self {
        let own = entitlements.iter().filter(|it| it.active && it.app_key.as_ref() == Some(&app.app_key));
        Self::given_by(app, own, Time::MIN)
    }

    /// What `own` give together, less the passes that have run out by `time`.
    pub(super) fn given_by<'a>(app: &App, mut own: impl Iterator<Item = &'a Entitlement> + Clone, time: Time) -> Self {
        let quantities = quantities(app, own.clone(), time);
        let quantity =
            |plan: &Plan| quantities.get(&*plan.plan_key).copied().or((plan.kind == PlanKind::Free).then_some(1));
        let mut held: Vec<_> = app.plans.iter().filter_map(|plan| Some((plan, quantity(plan)?))).collect();
        held.sort_by_key(|(plan, _)| (plan.kind == PlanKind::AddOn, plan.kind, Reverse(plan.rank), &plan.plan_key));

        let mut limits = BTreeMap::<String, Limit>::new();
        for (name, limit) in own.clone().flat_map(|it| &it.limits) {
            limits.entry(name.clone()).and_modify(|total| *total = *limit.max(total)).or_insert(*limit);
        }
        for (plan, quantity) in &held {
            for (name, limit) in plan.limits_for(*quantity) {
                let total = limits.entry(name.to_owned()).or_default();
                *total = if plan.kind == PlanKind::AddOn { total.plus(limit) } else { limit.max(*total) };
            }
        }
        let negotiated = own.clone().flat_map(|it| &it.features);
        let features: BTreeSet<_> = held.iter().flat_map(|(plan, _)| &plan.features).chain(negotiated).collect();
        Self {
            active: own.any(|it| !it.is_add_on()),
            plan: held.first().filter(|(plan, _)| plan.kind != PlanKind::AddOn).map(|(plan, _)| plan.plan_key.clone()),
            features: features.into_iter().cloned().collect(),
            limits,
        }
    }

    /// Whether `other` lacks anything that this gives: the app, a feature, or some of a limit.
    pub fn exceeds(&self, other: &Self) -> bool {
        (self.active && !other.active)
            || self.features.iter().any(|feature| !other.features.contains(feature))
            || self.limits.iter().any(|(name, limit)| *limit > other.limits.get(name).copied().unwrap_or_default())
    }
}

/// How much of each plan these give together, by its key.
fn quantities<'a>(
    app: &App,
    entitlements: impl Iterator<Item = &'a Entitlement>,
    time: Time,
) -> BTreeMap<&'a str, u64> {
    let (mut paid, mut largest_passes) = (Vec::new(), BTreeMap::<&str, &HeldPlan>::new());
    let mut granted = Vec::new();
    for (held, stacks) in entitlements.flat_map(|it| it.terms.plans.iter().map(|held| (held, it.terms.stacks))) {
        match (&held.pass, stacks) {
            (_, Some(stacks)) => granted.push((stacks, held)),
            (Some(pass), _) if pass.ends_at <= time => {}
            // Passes that follow one another never add up.
            (Some(pass), _) => {
                let largest = largest_passes.entry(&pass.series).or_insert(held);
                *largest = std::cmp::max_by_key(*largest, held, |it| (it.quantity, Reverse(&it.key)));
            }
            _ => paid.push(held),
        }
    }
    let mut totals = BTreeMap::<&str, u64>::new();
    // A grant that doesn't stack is compared with what is paid for, so it comes before those that do.
    granted.sort_by_key(|(stacks, _)| *stacks);
    for (stacks, held) in
        paid.into_iter().chain(largest_passes.values().copied()).map(|held| (true, held)).chain(granted)
    {
        // A grant of any plan of a series goes with the pass that counts for it.
        let series = app.plan(&held.key).filter(|plan| plan.days.is_some()).map(|plan| &*app.series_of(plan).plan_key);
        let counted_as = series.and_then(|series| largest_passes.get(series).copied()).unwrap_or(held);
        let total = totals.entry(&counted_as.key).or_default();
        *total = if stacks { total.saturating_add(held.quantity) } else { held.quantity.max(*total) };
    }
    totals
}
