//! All that the list shows, in one read.

use billing::{
    Time,
    access::{Lookup, Reason},
    findings::FindingKind,
};
use serde::{Deserialize, Serialize};
#[cfg(feature = "ssr")]
use wire::Standing;
#[cfg(feature = "ssr")]
use wire::StandingFilter;

use super::facets::Facets;
use crate::prelude::*;

#[derive(Clone, Serialize, Deserialize)]
pub struct List {
    pub rows: Vec<Row>,
    pub total: i64,
    pub facets: Vec<Facets>,
    pub percent_projected: Option<u8>,
    pub behind_since: Option<Time>,
    /// The addresses of the first page if this is a later one, of the next, and of the CSV file.
    pub first: Option<String>,
    pub next: Option<String>,
    pub export: String,
    /// Accounts that the search names exactly and the rows don't show, such as one that has bought nothing.
    pub named: Vec<Lookup>,
    /// Those whom the search finds and the rows don't show.
    pub people: Vec<Other>,
    /// The search, if it is the only filter.
    pub wanted: Option<String>,
    pub is_filtered: bool,
    pub has_api_key: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Row {
    pub account: Lookup,
    /// What to call it, and its other names.
    pub buyer: (String, String),
    pub apps: Vec<AppLine>,
    pub findings: Vec<FindingKind>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Other {
    pub account: Lookup,
    pub buyer: (String, String),
    /// Why they are not among the rows.
    pub note: String,
}

/// What an account has of one app.
#[derive(Clone, Serialize, Deserialize)]
pub struct AppLine {
    pub product: String,
    /// `None` if the app is locked.
    pub reason: Option<Reason>,
    pub status: String,
    pub until: Option<Time>,
}

/// `query` is a [`wire::StandingFilter`], as the address and the API write it.
#[server(prefix = "/console", endpoint = "standings", input = GetUrl)]
pub async fn read_standings(query: String) -> Result<List, Problem> {
    let (engine, _) = authorize(Right::SupportRead).await?;
    let mut filter = StandingFilter::parse(&query).map_err(|unreadable| Problem::new(400, unreadable))?;
    for pasted in &mut filter.q {
        *pasted = crate::search::term(&engine, pasted).await?;
    }
    let (page, apps) = (engine.standings.list(&filter).await?, engine.catalog.apps().await?);
    let start = StandingFilter { after: None, ..filter.clone() };
    let whole = StandingFilter { limit: None, ..start.clone() };
    let only_search = StandingFilter { q: filter.q.clone(), ..StandingFilter::default() };
    let wanted = filter.q.first().filter(|_| whole == only_search).cloned();
    let mut named = match &wanted {
        Some(wanted) => crate::search::named(&engine, wanted).await?,
        None => Vec::new(),
    };
    let is_listed = |account: &Lookup| page.accounts.iter().any(|it| it.account == *account);
    named.retain(|it| page.total == 0 || matches!(it, Lookup::Org(_)) && !is_listed(it));
    // Beside more than a page of accounts, they would only be in the way.
    let people = match wanted.as_ref().filter(|_| page.next.is_none() && filter.after.is_none()) {
        Some(wanted) => engine.accounts.people(wanted).await?,
        None => Vec::new(),
    };
    let people: Vec<_> = people.into_iter().filter(|it| !it.accounts.iter().any(is_listed)).map(other).collect();
    named.retain(|it| {
        people.is_empty() || matches!(it, Lookup::Org(_)) && people.iter().all(|known| known.account != *it)
    });
    Ok(List {
        people,
        rows: page.accounts.iter().map(|standing| row(standing, &apps, &filter)).collect(),
        total: page.total,
        facets: if page.total == 0 && whole == only_search {
            Vec::new()
        } else {
            super::facets::facets(&start, &page.counts, &apps, engine.config.clock.now())
        },
        percent_projected: page.percent_projected,
        behind_since: page.behind_since,
        first: filter.after.is_some().then(|| paths::accounts(&start)),
        next: page.next.map(|after| paths::accounts(&StandingFilter { after: Some(after), ..start.clone() })),
        export: paths::join(&format!("{}/standings/export.csv", paths::ADMIN_API), &whole.to_query()),
        named,
        wanted,
        is_filtered: whole != StandingFilter::default(),
        has_api_key: engine.config.providers.api(providers::Capability::LookUp).is_ok(),
    })
}

#[cfg(feature = "ssr")]
fn row(standing: &Standing, apps: &[billing::catalog::App], filter: &StandingFilter) -> Row {
    let Standing { account, email, name, company, access, findings, .. } = standing;
    let line = |state: billing::access::AppState| AppLine {
        product: state.app_key.map_or("No app".to_owned(), |key| product_name(apps, key, state.plan)),
        reason: state.lock.is_none().then_some(state.deciding.reason),
        status: words::label(state.status()),
        until: state.until,
    };
    let mut lines: Vec<_> = access.clone().of_apps(&filter.app_key).by_app(apps).into_iter().map(line).collect();
    if access.entitlements.is_empty() {
        lines.push(AppLine { product: "Nothing yet".into(), reason: None, status: "Invoiced".into(), until: None });
    }
    Row {
        account: account.clone(),
        buyer: words::company(company.as_deref(), words::buyer(account, name.as_deref(), email.as_deref())),
        apps: lines,
        findings: findings.iter().map(|finding| finding.kind).collect(),
    }
}

#[cfg(feature = "ssr")]
fn other(person: engine::FoundPerson) -> Other {
    let engine::FoundPerson { buyer, formerly, accounts, was_declined } = person;
    let formerly = formerly.map(|names| format!("Formerly {names}."));
    let unpaid = if was_declined { "Their payment was declined." } else { "They have bought nothing." };
    let note: Vec<_> = formerly.as_deref().into_iter().chain(accounts.is_empty().then_some(unpaid)).collect();
    Other {
        buyer: words::buyer(&buyer.id, buyer.name.as_deref(), buyer.email.as_deref()),
        account: <[_; 1]>::try_from(accounts).map_or(buyer.id, |[only]| only),
        note: note.join(" "),
    }
}
