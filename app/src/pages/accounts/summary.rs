//! What an account has of each app, in a sentence, with its features and limits.

use billing::{Time, access::Reason};
#[cfg(feature = "ssr")]
use billing::{
    access::{Access, AppState, Lock},
    catalog::{App, find_app},
};
#[cfg(feature = "ssr")]
use engine::AccountPage;
use serde::{Deserialize, Serialize};

use crate::prelude::*;

#[derive(Clone, Serialize, Deserialize)]
pub struct Summary {
    /// `None` unless an app of the catalog is unlocked.
    pub reason: Option<Reason>,
    pub sentence: String,
    /// What ends when.
    ends: Vec<(String, Time)>,
    /// All that the app has, and whether this account does.
    features: Vec<(String, bool)>,
    limits: Vec<(String, String)>,
}

/// What to call an account, and its other names.
#[cfg(feature = "ssr")]
pub fn buyer(page: &AccountPage) -> (String, String) {
    // Whoever has taken their purchase elsewhere doesn't give this account its name.
    let only = <&[_; 1]>::try_from(page.buyers.as_slice()).ok().filter(|_| page.successors.is_empty());
    let (name, email) = only.map_or((None, None), |[it]| (it.name.as_deref(), it.email.as_deref()));
    let buyer = words::buyer(&page.account.lookup, page.account.name.as_deref().or(name), email);
    words::company(page.account.company.as_deref(), buyer)
}

/// One for each app that it has or had. An account with nothing has the free plans.
#[cfg(feature = "ssr")]
pub fn summaries(page: &AccountPage, apps: &[App]) -> Vec<Summary> {
    let (access, (name, _)) = (&page.account.access, buyer(page));
    let mut states = access.by_app(apps);
    states.sort_by_key(|it| it.lock.is_some());
    let summary = |app_key: Option<&str>, what: String, why: &str| {
        let (features, limits) = app_key.map(|key| features_and_limits(access, apps, key)).unwrap_or_default();
        let sentence = format!("{name} {what}: {}", words::uncapitalized(why.to_owned()));
        Summary { reason: None, sentence, ends: Vec::new(), features, limits }
    };
    let locked = |app_key: Option<&str>, plan: Option<&str>| match (app_key, plan) {
        (Some(key), Some(_)) => format!("has only {}", product_name(apps, key, plan)),
        (Some(key), None) => format!("has no access to {}", product_name(apps, key, None)),
        (None, _) => "has no access".to_owned(),
    };
    if states.is_empty() {
        let free = access.apps.iter().filter_map(|(key, it)| Some((Some(key.as_str()), Some(it.plan.as_deref()?))));
        let mut free: Vec<_> = free.collect();
        free.extend(free.is_empty().then_some((None, None)));
        return free.into_iter().map(|(key, plan)| summary(key, locked(key, plan), &why_nothing(page))).collect();
    }
    let of_state = |state: &AppState| {
        let AppState { app_key, lock, plan, deciding, .. } = *state;
        let plan_given = plan.filter(|plan| deciding.plans.iter().any(|it| it == plan));
        let what = match (lock, app_key) {
            (None, Some(key)) => format!("has {}", product_name(apps, key, plan_given)),
            (None, None) => "has access".to_owned(),
            (Some(Lock::Unlisted), Some(key)) => format!("has “{key}”, which unlocks no app"),
            (Some(Lock::Unlisted), None) => "pays for something that unlocks no app".to_owned(),
            (Some(Lock::Ended | Lock::OnlyAddOns | Lock::OnlyTerms), _) => locked(app_key, plan),
        };
        let reason = lock.is_none().then_some(deciding.reason);
        let ends = if lock.is_none() { ends(state, apps) } else { Vec::new() };
        Summary { reason, ends, ..summary(app_key, what, state.sentence()) }
    };
    states.iter().map(of_state).collect()
}

#[cfg(feature = "ssr")]
fn why_nothing(page: &AccountPage) -> String {
    let successors: Vec<_> = page.successors.iter().map(|it| it.value()).collect();
    match page {
        _ if !successors.is_empty() => format!("What it had now belongs to {}.", successors.join(", ")),
        _ if !page.open_invoices.is_empty() => "An invoice is open, and gives nothing until it is paid.".to_owned(),
        AccountPage { was_declined: true, .. } => "A payment was declined, and none has gone through.".to_owned(),
        _ => "No payment or grant is known.".to_owned(),
    }
}

/// The end of what gives the plan is not the end of access while something else lasts longer.
#[cfg(feature = "ssr")]
fn ends(state: &AppState, apps: &[App]) -> Vec<(String, Time)> {
    let it = state.deciding;
    let own = match it.until {
        None if it.terms.kept_until.is_some() => {
            it.terms.kept_until.map(|end| ("A downgrade takes effect".to_owned(), end))
        }
        None => it.period_end.map(|end| ("This period ends".to_owned(), end)),
        until if until == state.until => None,
        Some(end) => {
            let product = it.product_name(apps).map(|product| format!(" of {product}")).unwrap_or_default();
            Some((format!("Access goes on after the {}{product} ends", it.noun()), end))
        }
    };
    own.into_iter().chain(state.until.map(|end| ("Access ends".to_owned(), end))).collect()
}

#[cfg(feature = "ssr")]
type FeaturesAndLimits = (Vec<(String, bool)>, Vec<(String, String)>);

#[cfg(feature = "ssr")]
fn features_and_limits(access: &Access, apps: &[App], app_key: &str) -> FeaturesAndLimits {
    let Some((app, answer)) = find_app(apps, app_key).zip(access.apps.get(app_key)) else { return Default::default() };
    let lacking = naming::feature_names(app).into_iter().filter(|name| !answer.features.contains(name));
    let features = answer.features.iter().map(|name| (name.clone(), true)).chain(lacking.map(|it| (it.clone(), false)));
    let mut features: Vec<_> = features.collect();
    features.sort_by(|a, b| (!a.1, &a.0).cmp(&(!b.1, &b.0)));
    (features, answer.limits.iter().map(|(name, limit)| (name.clone(), naming::limit(*limit))).collect())
}

#[component]
pub fn AppSummary(summary: Summary, has_findings: bool) -> impl IntoView {
    let Summary { reason, sentence, ends, features, limits } = summary;
    let tone = reason.map_or(Tone::Bad, |reason| if has_findings { Tone::Warn } else { Tone::of(reason) });
    // Access ends by billing time, which the emulator can move.
    let ahead =
        crate::browser::Console::get().viewer.get_untracked().ok().and_then(|it| it.emulated_ahead).unwrap_or(0);
    let end = |(text, at): (String, Time)| view! { <p class="muted">{text} " " <End at /> " (" <Ago at=at - ahead /> ")"</p> };
    let end = ends.into_iter().map(end).collect_view();
    let feature = |(name, has): (String, bool)| {
        let (tone, state) = if has { (Tone::Good, " is on") } else { (Tone::Off, " is off") };
        view! {
            <li class="badge" data-tone=tone.name()>
                {tone.icon()}
                {name}
                <span class="unseen">{state}</span>
            </li>
        }
    };
    let limit = |(name, amount): (String, String)| {
        view! {
            <div>
                <dt>{name}</dt>
                <dd>{amount}</dd>
            </div>
        }
    };
    let features = (!features.is_empty()).then(|| {
        view! {
            <ul class="cluster" aria-label="Features">
                {features.into_iter().map(feature).collect_view()}
            </ul>
        }
    });
    let limits =
        (!limits.is_empty()).then(|| view! { <dl class="limits">{limits.into_iter().map(limit).collect_view()}</dl> });
    view! {
        <div class="panel summary" data-tone=tone.name()>
            <span class="outcome">{tone.icon()}</span>
            <div>
                <p class="sentence">{sentence}</p>
                {end}
            </div>
            {features}
            {limits}
        </div>
    }
    .into_any()
}
