//! An answer app by app, as people are told it. Pages, lists, spreadsheets and chat messages all go by this.

use std::collections::BTreeSet;

use super::{Access, Entitlement};
use crate::{
    Time,
    catalog::{App, find_app, lacks_app},
    plan::PlanKind,
};

/// What an account has of one app.
pub struct AppState<'a> {
    pub app_key: Option<&'a str>,
    /// `None` if the app is unlocked.
    pub lock: Option<Lock>,
    /// The account's, which may be the free one.
    pub plan: Option<&'a str>,
    /// What gives the plan, or else what explains the lock.
    pub deciding: &'a Entitlement,
    /// When the app is lost, if nothing more arrives. The plan may end sooner.
    pub until: Option<Time>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lock {
    /// The deciding entitlement's reason says why.
    Ended,
    OnlyAddOns,
    OnlyTerms,
    /// It is active, for an app that the catalog doesn't have.
    Unlisted,
}

impl Access {
    /// Of each app that it has an entitlement to, by key. It also reads an answer that has been through JSON.
    pub fn by_app<'a>(&'a self, apps: &[App]) -> Vec<AppState<'a>> {
        let keys: BTreeSet<_> = self.entitlements.iter().map(|it| it.app_key.as_deref()).collect();
        keys.into_iter().filter_map(|key| self.state_of(key, apps)).collect()
    }

    fn state_of<'a>(&'a self, app_key: Option<&'a str>, apps: &[App]) -> Option<AppState<'a>> {
        let (app, answer) = (app_key.and_then(|key| find_app(apps, key)), app_key.and_then(|key| self.apps.get(key)));
        let plan = answer.and_then(|it| it.plan.as_ref());
        let is_add_on = |it: &Entitlement| {
            let is_one = |key: &String| app.and_then(|app| app.plan(key)).is_some_and(|it| it.kind == PlanKind::AddOn);
            it.is_negotiated() || !it.plans.is_empty() && it.plans.iter().all(is_one)
        };
        let own = self.entitlements.iter().filter(|it| it.app_key.as_deref() == app_key);
        let active = own.clone().filter(|it| it.active);
        let lasts = |it: &Entitlement| it.until.unwrap_or(Time::MAX);
        let state = |lock, deciding, until| AppState { app_key, lock, plan: plan.map(String::as_str), deciding, until };

        if answer.map_or_else(|| active.clone().any(|it| !it.is_negotiated()), |it| it.active) {
            let gives_the_plan = |it: &Entitlement| plan.is_some_and(|plan| it.plans.contains(plan));
            let deciding = active
                .clone()
                .max_by_key(|it| (gives_the_plan(it), !is_add_on(it), lasts(it), it.grant_id.is_none()))?;
            let until = active.max_by_key(|it| (!is_add_on(it), lasts(it)))?.until;
            return Some(state(lacks_app(apps, app_key).then_some(Lock::Unlisted), deciding, until));
        }
        // What was paid for explains more than what was given, and what can still be mended more than what is over.
        let deciding =
            own.max_by_key(|it| (!is_add_on(it), it.active, it.grant_id.is_none(), it.can_resume(), it.decided_at))?;
        let lock = match deciding {
            it if !it.active => Lock::Ended,
            it if it.is_negotiated() => Lock::OnlyTerms,
            _ => Lock::OnlyAddOns,
        };
        Some(state(Some(lock), deciding, None))
    }
}

impl AppState<'_> {
    /// Why it is unlocked or not.
    pub fn sentence(&self) -> &'static str {
        match self.lock {
            None | Some(Lock::Ended) => self.deciding.sentence(),
            Some(Lock::OnlyAddOns) => "Add-ons alone give no access.",
            Some(Lock::OnlyTerms) => "Negotiated terms alone give no access.",
            Some(Lock::Unlisted) if self.app_key.is_some() => "The catalog has no app with that key.",
            Some(Lock::Unlisted) => "The catalog lists none of its prices.",
        }
    }

    /// The same in a word or two: a [`Reason`](super::Reason), `add_ons_only`, `terms_only` or `unlocks_no_app`.
    pub fn status(&self) -> &'static str {
        match self.lock {
            None | Some(Lock::Ended) => self.deciding.reason.as_str(),
            Some(Lock::OnlyAddOns) => "add_ons_only",
            Some(Lock::OnlyTerms) => "terms_only",
            Some(Lock::Unlisted) => "unlocks_no_app",
        }
    }
}
