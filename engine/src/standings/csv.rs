//! Standings as a spreadsheet.

use std::collections::BTreeSet;

use billing::{access::AppState, catalog::App};
use tables::inert;
use wire::{Standing, StandingFilter};

#[rustfmt::skip]
const FIELDS: [&str; 13] = [
    "org_id", "customer_id", "subscription_id", "transaction_id", "email", "name", "active", "apps", "plans", "reasons",
    "until", "findings", "version",
];

/// With several apps, each also has these columns of its own, such as `teams.plan`.
const APP_FIELDS: [&str; 4] = ["active", "plan", "status", "until"];

/// Only the apps that the filter asks for count.
pub(super) fn page(accounts: Vec<Standing>, filter: &StandingFilter, apps: &[App]) -> std::io::Result<Vec<u8>> {
    let mut csv = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    let mut keys: Vec<_> = apps.iter().map(|app| &app.app_key).filter(|key| filter.admits_app(Some(key))).collect();
    keys.truncate(if keys.len() > 1 { usize::MAX } else { 0 });
    if filter.after.is_none() {
        let of_apps = keys.iter().flat_map(|key| APP_FIELDS.map(|field| inert(&format!("{key}.{field}"))));
        csv.write_record(FIELDS.map(str::to_owned).into_iter().chain(of_apps))?;
    }
    for standing in accounts {
        let standing = Standing { access: standing.access.of_apps(&filter.app_key), ..standing };
        let states = standing.access.by_app(apps);
        let of_apps = keys.iter().flat_map(|key| {
            let plan = standing.access.apps.get(*key).and_then(|app| app.plan.clone());
            app_cells(states.iter().find(|it| it.app_key == Some(key)), plan)
        });
        let cells = FIELDS.map(|field| cell(&standing, field)).into_iter().chain(of_apps);
        csv.write_record(cells.map(|cell| inert(&cell)))?;
    }
    csv.into_inner().map_err(|error| error.into_error())
}

fn app_cells(state: Option<&AppState>, plan: Option<String>) -> [String; APP_FIELDS.len()] {
    [
        state.is_some_and(|it| it.lock.is_none()).to_string(),
        plan.unwrap_or_default(),
        state.map(AppState::status).unwrap_or_default().to_owned(),
        state.and_then(|it| it.until).map(|end| end.to_string()).unwrap_or_default(),
    ]
}

fn cell(standing: &Standing, field: &str) -> String {
    fn words<'a>(words: impl Iterator<Item = &'a str>) -> String {
        words.collect::<BTreeSet<_>>().into_iter().collect::<Vec<_>>().join(" ")
    }
    let Standing { account, access, .. } = standing;
    let entitlements = access.entitlements.iter();
    match field {
        _ if field == account.field() => account.value().to_owned(),
        "customer_id" => words(entitlements.filter_map(|it| it.customer_id.as_deref())),
        "email" => standing.email.clone().unwrap_or_default(),
        "name" => standing.name.clone().unwrap_or_default(),
        "active" => access.active.to_string(),
        "apps" => words(entitlements.filter_map(|it| it.app_key.as_deref())),
        "plans" => words(access.apps.values().filter_map(|app| app.plan.as_deref())),
        "reasons" => words(entitlements.map(|it| it.reason.as_str())),
        "until" => {
            let ends: Option<Vec<_>> =
                entitlements.filter(|it| it.active && !it.is_negotiated()).map(|it| it.until).collect();
            ends.and_then(|ends| ends.into_iter().max()).map(|end| end.to_string()).unwrap_or_default()
        }
        "findings" => words(standing.findings.iter().map(|it| it.kind.as_str())),
        "version" => standing.version.to_string(),
        _ => String::new(),
    }
}
