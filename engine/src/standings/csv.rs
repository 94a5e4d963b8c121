//! Standings as a spreadsheet.

use std::collections::BTreeSet;

use tables::inert;
use wire::Standing;

#[rustfmt::skip]
const FIELDS: [&str; 13] = [
    "org_id", "customer_id", "subscription_id", "transaction_id", "email", "name", "active", "apps", "plans", "reasons",
    "until", "findings", "version",
];

pub(super) fn page(accounts: &[Standing], is_first: bool) -> std::io::Result<Vec<u8>> {
    let mut csv = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    if is_first {
        csv.write_record(FIELDS)?;
    }
    for standing in accounts {
        csv.write_record(FIELDS.map(|field| inert(&cell(standing, field))))?;
    }
    csv.into_inner().map_err(|error| error.into_error())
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
            let ends: Option<Vec<_>> = entitlements.filter(|it| it.active).map(|it| it.until).collect();
            ends.and_then(|ends| ends.into_iter().max()).map(|end| end.to_string()).unwrap_or_default()
        }
        "findings" => words(standing.findings.iter().map(|it| it.kind.as_str())),
        "version" => standing.version.to_string(),
        _ => String::new(),
    }
}
