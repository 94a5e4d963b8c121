//! A difference in words.

use std::collections::{BTreeSet, HashMap};

use billing::{
    access::{AppAccess, Case, Difference, Entitlement, Lookup, Reason, Stage},
    catalog::{App, find_app, lacks_app, product_name},
    plan::PlanKind,
};
use wire::AppChange;

pub(super) fn describe(difference: &Difference, old_apps: &[App], new_apps: &[App]) -> AppChange {
    let Difference { app_key, case, stages } = difference;
    let hidden = match case {
        Case::AsItIs => None,
        Case::WithoutGrants => Some("This is what they pay for. A grant hides the loss today.".to_owned()),
        Case::Resumed => Some("This is what they get once their subscription is resumed or paid.".to_owned()),
    };
    let shown = difference.first_loss().or_else(|| difference.first_gain());
    let particulars = shown.map(|(old, new)| particulars(&old.access, &new.access)).unwrap_or_default();
    let later = shown.filter(|it| !particulars.is_empty() && Some(*it) != stages.first());
    let when = later.map(|(stage, _)| format!("From {}:", stage.from.as_start()));
    let detail = hidden.into_iter().chain(when).chain(particulars).reduce(|all, next| format!("{all} {next}"));
    AppChange {
        app_key: app_key.clone(),
        before: outlook(app_key.as_deref(), stages.iter().map(|(old, _)| old), old_apps),
        after: outlook(app_key.as_deref(), stages.iter().map(|(_, new)| new), new_apps),
        detail,
        is_loss: difference.first_loss().is_some(),
    }
}

/// For each org, what would leave it for another or come from one. Two that swap the same plan differ in nothing else.
pub(super) fn moves(before: &[Entitlement], after: &[Entitlement]) -> HashMap<Lookup, Vec<String>> {
    const MAX_TOLD: usize = 5;
    let owners: HashMap<_, _> = before.iter().filter_map(|it| Some((it.holding_id(), it.org_id.as_ref()?))).collect();
    let mut moves = HashMap::<_, Vec<_>>::new();
    for it in after.iter().filter(|it| it.grant_id.is_none()) {
        let Some((&from, to)) = owners.get(it.holding_id()).zip(it.org_id.as_ref()).filter(|(from, to)| *from != to)
        else {
            continue;
        };
        let what =
            format!("The {}{}", it.noun(), it.email.as_ref().map(|email| format!(" of {email}")).unwrap_or_default());
        for (org, sentence) in [(from, format!("{what} moves to {to}.")), (to, format!("{what} comes from {from}."))] {
            let told = moves.entry(Lookup::Org(org.clone())).or_default();
            told.extend((told.len() < MAX_TOLD && !told.contains(&sentence)).then_some(sentence));
        }
    }
    moves
}

/// `Teams Pro (granted) through 2027-03-31, then Teams Free`
fn outlook<'a>(app_key: Option<&str>, stages: impl Iterator<Item = &'a Stage>, apps: &[App]) -> String {
    let (mut text, mut last) = (String::new(), String::new());
    for stage in stages {
        let state = state(app_key, stage, apps);
        if state != last {
            text += &if last.is_empty() { state.clone() } else { format!(" {}, then {state}", stage.from.as_end()) };
            last = state;
        }
    }
    text
}

fn state(app_key: Option<&str>, Stage { access, reason, .. }: &Stage, apps: &[App]) -> String {
    // What is active and gives no plan is not the free plan.
    let is_free = |plan: &&str| {
        app_key.and_then(|key| find_app(apps, key)?.plan(plan)).is_some_and(|it| it.kind == PlanKind::Free)
    };
    let plan = access.plan.as_deref().filter(|plan| reason.is_none() || !is_free(plan));
    let mut name = app_key.map_or("access".to_owned(), |key| product_name(apps, key, plan));
    if access.active && lacks_app(apps, app_key) {
        name =
            if app_key.is_some() { format!("“{name}”, not in the catalog") } else { "access to no app".to_owned() };
    }
    match reason {
        Some(Reason::Paused | Reason::PastDue) => name,
        Some(reason) => format!("{name} ({})", reason.as_str().replace('_', " ")),
        None if access.plan.is_some() => name,
        None if app_key.is_some() => format!("no access to {name}"),
        None => "no access".to_owned(),
    }
}

fn particulars(old: &AppAccess, new: &AppAccess) -> Vec<String> {
    let only_in = |verb: &str, one: &AppAccess, other: &AppAccess| {
        let features: Vec<_> = one.features.iter().filter(|it| !other.features.contains(it)).cloned().collect();
        (!features.is_empty()).then(|| format!("{verb} {}.", features.join(", ")))
    };
    let limits = old.limits.keys().chain(new.limits.keys()).collect::<BTreeSet<_>>().into_iter().filter_map(|name| {
        let [from, to] = [old, new].map(|it| it.limits.get(name).copied().unwrap_or_default());
        (from != to).then(|| format!("The limit {name} goes from {from} to {to}."))
    });
    [only_in("Loses", old, new), only_in("Gains", new, old)].into_iter().flatten().chain(limits).collect()
}
