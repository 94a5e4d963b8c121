//! As much of an account's answer as a comparison needs, in a few bytes. It is added up an entitlement at a time,
//! because those of one email or customer may lie far apart in the ledger.

use std::cmp::Reverse;

use billing::{
    Time,
    access::{Entitlement, Reason},
    catalog::App,
    plan::{Plan, PlanKind},
};
use indexmap::IndexSet;

use crate::imports::plan_named;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Paid {
    pub is_active: bool,
    deciding: Option<Deciding>,
    /// For each app with plans that it is active in: the app's place in [`Plans`], and that of its best plan.
    held: Box<[(u32, u32)]>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Deciding {
    /// The entitlement with the highest speaks for the account.
    weight: (bool, bool, Time),
    reason: Reason,
    sentence: &'static str,
}

impl Paid {
    pub fn add(&mut self, it: &Entitlement, plans: &Plans) {
        let weight = (it.unlocks(), !it.is_add_on(), it.decided_at);
        if self.deciding.as_ref().is_none_or(|deciding| weight > deciding.weight) {
            let sentence =
                if it.active && it.is_add_on() { "It has only an add-on or negotiated terms." } else { it.sentence() };
            self.deciding = Some(Deciding { weight, reason: it.reason, sentence });
        }
        if !it.unlocks() {
            return;
        }
        self.is_active = true;
        let mut held: Vec<_> = self.held.iter().copied().chain(plans.best_of(it)).collect();
        held.sort_unstable();
        held.dedup_by_key(|(app, _)| *app);
        self.held = held.into();
    }

    pub fn reason(&self) -> Option<Reason> {
        self.deciding.as_ref().map(|deciding| deciding.reason)
    }

    pub fn sentence(&self) -> &'static str {
        self.deciding
            .as_ref()
            .map_or("Paidup has no subscription, purchase or grant for it.", |deciding| deciding.sentence)
    }
}

/// One for each row of a table. Few differ in anything but their time, so the rest is kept once.
pub(super) struct PaidByRow {
    kinds: IndexSet<Paid>,
    /// Each row's place in `kinds`, and its time.
    rows: Vec<u32>,
    decided_at: Vec<i64>,
}

impl PaidByRow {
    pub fn new(rows: usize) -> Self {
        Self { kinds: [Paid::default()].into(), rows: vec![0; rows], decided_at: vec![0; rows] }
    }

    pub fn get(&self, place: u32) -> Paid {
        let mut paid = self.kinds[self.rows[place as usize] as usize].clone();
        if let Some(deciding) = &mut paid.deciding {
            deciding.weight.2 = Time::from_micros(self.decided_at[place as usize]);
        }
        paid
    }

    pub fn add(&mut self, place: u32, it: &Entitlement, plans: &Plans) {
        let mut paid = self.get(place);
        paid.add(it, plans);
        if let Some(deciding) = &mut paid.deciding {
            self.decided_at[place as usize] = std::mem::replace(&mut deciding.weight.2, Time::MIN).micros();
        }
        self.rows[place as usize] = self.kinds.insert_full(paid).0 as u32;
    }
}

/// The apps that are compared and have plans. Each has those that can be an account's `plan`, best first.
pub(super) struct Plans<'a>(Vec<(&'a App, Vec<&'a Plan>)>);

impl<'a> Plans<'a> {
    pub fn new(apps: impl Iterator<Item = &'a App>) -> Self {
        let ranked = |app: &'a App| {
            let mut plans: Vec<_> = app.plans.iter().filter(|plan| plan.kind != PlanKind::AddOn).collect();
            plans.sort_by_key(|plan| (plan.kind == PlanKind::Free, Reverse(plan.rank), &plan.plan_key));
            (app, plans)
        };
        Self(apps.filter(|app| !app.plans.is_empty()).map(ranked).collect())
    }

    /// A place past the last plan is no plan.
    fn best_of(&self, it: &Entitlement) -> Option<(u32, u32)> {
        let place = self.0.iter().position(|(app, _)| Some(&app.app_key) == it.app_key.as_ref())?;
        let ranked = &self.0[place].1;
        let is_held =
            |plan: &&Plan| plan.kind == PlanKind::Free || it.terms.plans.iter().any(|held| held.key == plan.plan_key);
        Some((place as u32, ranked.iter().position(is_held).unwrap_or(ranked.len()) as u32))
    }

    fn of(&self, paid: &Paid) -> Vec<(&'a App, &'a Plan)> {
        let plan = |&(app, plan): &(u32, u32)| {
            let (app, ranked) = self.0.get(app as usize)?;
            Some((*app, *ranked.get(plan as usize)?))
        };
        paid.held.iter().filter_map(plan).collect()
    }

    pub fn key_of(&self, paid: &Paid) -> Option<String> {
        self.of(paid).first().map(|(_, plan)| plan.plan_key.clone())
    }

    /// Where several apps are compared at once, the plan of any will do. An app without plans has none to differ in.
    pub fn agree(&self, paid: &Paid, name: &str) -> bool {
        let is_named =
            |(app, plan): &(&App, &Plan)| plan_named(app, name).is_some_and(|named| named.plan_key == plan.plan_key);
        paid.held.is_empty() || self.of(paid).iter().any(is_named)
    }

    pub fn is_free(&self, name: &str) -> bool {
        self.named(name).map_or(name.eq_ignore_ascii_case("free"), |plan| plan.kind == PlanKind::Free)
    }

    fn named(&self, name: &str) -> Option<&'a Plan> {
        self.0.iter().find_map(|(app, _)| plan_named(app, name))
    }

    pub fn knows(&self, name: &str) -> bool {
        self.named(name).is_some()
    }

    pub fn note_on(&self, unknown: &[String]) -> Option<String> {
        match (unknown.is_empty(), self.0.is_empty()) {
            (true, _) => None,
            (false, true) => Some("Plans were not compared, as the catalog has none.".to_owned()),
            (false, false) => Some(format!("The catalog has no plan named {}.", unknown.join(" or "))),
        }
    }
}
