//! What an account has of each app, in a sentence, with its features and limits.

#[cfg(feature = "ssr")]
use billing::access::Access;
#[cfg(feature = "ssr")]
use billing::catalog::App;
use billing::{Time, access::Reason};
use serde::{Deserialize, Serialize};

use crate::prelude::*;

#[derive(Clone, Serialize, Deserialize)]
pub struct Summary {
    /// `None` if the app is not active.
    reason: Option<Reason>,
    sentence: String,
    until: Option<Time>,
    period_end: Option<Time>,
    /// All that the app has, and whether this account does.
    features: Vec<(String, bool)>,
    limits: Vec<(String, String)>,
}

/// One for each app that it has or had. An account with nothing has the free plans.
#[cfg(feature = "ssr")]
pub fn summaries(buyer: &str, access: &Access, apps: &[App]) -> Vec<Summary> {
    let mut keys = Vec::new();
    for key in access.entitlements.iter().map(|it| it.app_key.as_deref()) {
        if !keys.contains(&key) {
            keys.push(key);
        }
    }
    if keys.is_empty() {
        keys.extend(access.apps.iter().filter(|(_, it)| it.plan.is_some()).map(|(key, _)| Some(key.as_str())));
    }
    if keys.is_empty() {
        keys.push(None);
    }
    keys.into_iter().map(|key| summary(buyer, access, apps, key)).collect()
}

#[cfg(feature = "ssr")]
fn summary(buyer: &str, access: &Access, apps: &[App], app_key: Option<&str>) -> Summary {
    let answer = app_key.and_then(|key| access.apps.get(key));
    let plan = answer.and_then(|it| it.plan.as_ref());
    let own = || access.entitlements.iter().filter(move |it| it.app_key.as_deref() == app_key);
    // Of those that give the plan, the one that lasts longest.
    let giving = own()
        .filter(|it| it.unlocks())
        .max_by_key(|it| (plan.is_some_and(|plan| it.plans.contains(plan)), it.until.unwrap_or(Time::MAX)));
    let deciding = giving.or_else(|| own().filter(|it| !it.active).max_by_key(|it| it.decided_at));
    let what = match (app_key, giving, plan) {
        (Some(key), Some(it), _) => {
            format!(
                "has {}",
                naming::product(apps, key, plan.filter(|plan| it.plans.contains(plan)).map(String::as_str))
            )
        }
        (Some(key), None, Some(free)) => format!("has only {}", naming::product(apps, key, Some(free))),
        (Some(key), None, None) => format!("has no access to {}", naming::product(apps, key, None)),
        (None, Some(_), _) if apps.is_empty() => "has access".to_owned(),
        (None, Some(_), _) => "pays for something that unlocks no app".to_owned(),
        (None, None, _) => "has no access".to_owned(),
    };
    let mut why = match deciding {
        Some(it) => it.sentence(),
        None if own().next().is_some() => "Add-ons alone give no access.",
        None => "No payment or grant is known.",
    }
    .to_owned();
    if let Some(first) = why.get_mut(..1) {
        first.make_ascii_lowercase();
    }

    let plans = apps.iter().filter(|app| Some(app.app_key.as_str()) == app_key).flat_map(|app| &app.plans);
    let has = |feature: &String| answer.is_some_and(|it| it.features.contains(feature));
    let mut features: Vec<_> = plans.flat_map(|plan| &plan.features).map(|it| (it.clone(), has(it))).collect();
    features.sort_by(|a, b| (!a.1, &a.0).cmp(&(!b.1, &b.0)));
    features.dedup();
    let limits = answer.into_iter().flat_map(|it| &it.limits);
    Summary {
        reason: giving.map(|it| it.reason),
        sentence: format!("{buyer} {what}: {why}"),
        until: giving.and_then(|it| it.until),
        period_end: giving.and_then(|it| it.period_end),
        features,
        limits: limits.map(|(name, limit)| (name.clone(), naming::limit(*limit))).collect(),
    }
}

#[component]
pub fn AppSummary(summary: Summary, has_findings: bool) -> impl IntoView {
    let Summary { reason, sentence, until, period_end, features, limits } = summary;
    let tone = reason.map_or(Tone::Bad, |reason| if has_findings { Tone::Warn } else { Tone::of(reason) });
    let end = until.map(|at| ("Access ends ", at)).or(period_end.map(|at| ("This period ends ", at)));
    let end = end.map(|(text, at)| {
        view! { <p class="muted">{text} <Timestamp at /> " (" <Ago at /> ")"</p> }
    });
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
