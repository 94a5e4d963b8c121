//! How two answers for one account differ: today, later on, and beneath whatever hides the difference today.

use std::collections::BTreeSet;

use super::{AppAccess, Entitlement, Reason};
use crate::{
    Time,
    catalog::{App, find_app, lacks_app},
};

/// Of the instants at which something ends, this many of the first and of the last are looked at.
const MAX_ENDS: usize = 16;

/// One account's entitlements, and the catalog that they were worked out with.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    pub entitlements: &'a [Entitlement],
    pub apps: &'a [App],
}

/// Under what supposition a difference shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    AsItIs,
    WithoutGrants,
    /// Its paused and past-due subscriptions are active again, and no grant counts.
    Resumed,
}

/// What an account has of an app from an instant on, if nothing more arrives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stage {
    pub from: Time,
    pub access: AppAccess,
    /// That of the entitlement that gives the plan.
    pub reason: Option<Reason>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    /// `None` is the answer for no particular app.
    pub app_key: Option<String>,
    pub case: Case,
    /// Before and after, at the same instants, from now on.
    pub stages: Vec<(Stage, Stage)>,
}

impl Difference {
    /// The first stages in which something is lost. Another plan that gives no more counts as a loss, as apps go by it.
    pub fn first_loss(&self) -> Option<&(Stage, Stage)> {
        self.stages.iter().find(|(Stage { access: old, .. }, Stage { access: new, .. })| {
            old.exceeds(new) || old.plan.is_some() && old.plan != new.plan && !new.exceeds(old)
        })
    }

    pub fn first_gain(&self) -> Option<&(Stage, Stage)> {
        self.stages.iter().find(|(old, new)| new.access.exceeds(&old.access))
    }
}

/// For each app, what differs as things are. If that is no loss, also a loss that is hidden today.
pub fn differences(before: Side, after: Side, now: Time) -> Vec<Difference> {
    let held = before.entitlements.iter().chain(after.entitlements).map(|it| it.app_key.as_deref());
    let listed = before.apps.iter().chain(after.apps).map(|app| Some(app.app_key.as_str()));
    let mut all = Vec::new();
    for app_key in held.chain(listed).collect::<BTreeSet<_>>() {
        if before.app(app_key) == after.app(app_key) && before.own(app_key).eq(after.own(app_key)) {
            continue;
        }
        // Taking a payment from a key that unlocks no app to one that does is a repair.
        let finds_its_app = |old: &Entitlement| {
            let is_it = |new: &&Entitlement| new.holding_id() == old.holding_id();
            after.entitlements.iter().filter(is_it).any(|new| after.app(new.app_key.as_deref()).is_some())
        };
        if lacks_app(before.apps, app_key)
            && after.app(app_key).is_none()
            && after.own(app_key).next().is_none()
            && before.own(app_key).all(finds_its_app)
        {
            continue;
        }
        let compare = |case| {
            let (old, new) = (before.counting(app_key, case), after.counting(app_key, case));
            let at = |time| (stage(before.app(app_key), &old, time), stage(after.app(app_key), &new, time));
            let stages = instants(old.iter().chain(&new).copied(), now).into_iter().map(at).collect();
            Difference { app_key: app_key.map(str::to_owned), case, stages }
        };
        let plain = compare(Case::AsItIs);
        let may_hide = |it: &Entitlement| it.grant_id.is_some() || it.can_resume();
        let hidden = (plain.first_loss().is_none() && before.own(app_key).any(may_hide)).then(|| {
            let pays = |case: &Case| !before.counting(app_key, *case).is_empty();
            [Case::WithoutGrants, Case::Resumed]
                .into_iter()
                .filter(pays)
                .map(compare)
                .find(|it| it.first_loss().is_some())
        });
        all.extend(Some(plain).filter(|it| it.stages.iter().any(|(old, new)| old != new)));
        all.extend(hidden.flatten());
    }
    all
}

impl<'a> Side<'a> {
    fn app(self, app_key: Option<&str>) -> Option<&'a App> {
        find_app(self.apps, app_key?)
    }

    fn own(self, app_key: Option<&str>) -> impl Iterator<Item = &'a Entitlement> {
        self.entitlements.iter().filter(move |it| it.app_key.as_deref() == app_key)
    }

    fn counting(self, app_key: Option<&str>, case: Case) -> Vec<&'a Entitlement> {
        let counts = |it: &&Entitlement| match case {
            Case::AsItIs => it.active,
            Case::WithoutGrants => it.active && it.grant_id.is_none(),
            Case::Resumed => it.active && it.grant_id.is_none() || it.can_resume(),
        };
        let is_of_the_app = |it: &&Entitlement| app_key.is_none() || it.app_key.as_deref() == app_key;
        self.entitlements.iter().filter(is_of_the_app).filter(counts).collect()
    }
}

fn instants<'a>(entitlements: impl Iterator<Item = &'a Entitlement>, now: Time) -> BTreeSet<Time> {
    let ends = entitlements.flat_map(|it| {
        let passes = it.terms.plans.iter().filter_map(|plan| Some(plan.pass.as_ref()?.ends_at));
        passes.chain(it.until)
    });
    let ends: BTreeSet<_> = ends.filter(|end| *end > now).collect();
    ends.iter().take(MAX_ENDS).chain(ends.iter().rev().take(MAX_ENDS)).copied().chain([now]).collect()
}

fn stage(app: Option<&App>, entitlements: &[&Entitlement], from: Time) -> Stage {
    let running = entitlements.iter().copied().filter(|it| it.until.is_none_or(|end| from < end));
    let access = AppAccess::given_by(app.unwrap_or(&App::default()), running.clone(), from);
    let gives_the_plan = |it: &Entitlement| access.plan.as_ref().is_some_and(|plan| it.plans.contains(plan));
    let giving = (running.filter(|it| !it.is_add_on()))
        .max_by_key(|it| (gives_the_plan(it), it.until.unwrap_or(Time::MAX), it.grant_id.is_none(), it.reason));
    Stage { from, reason: giving.map(|it| it.reason), access }
}
