//! Accounts that look wrong, each with what repairs it.

mod count;
mod dismissed;

use billing::{Time, findings::FindingKind};
use leptos_router::hooks::use_url;
use serde::{Deserialize, Serialize};

pub use self::{count::AttentionCount, dismissed::DismissedFindings};
use super::repairs::{Case, CaseCard};
use crate::prelude::*;

#[derive(Clone, Serialize, Deserialize)]
pub struct Queue {
    cases: Vec<Case>,
    /// The kind that is shown, if only one is.
    kind: Option<FindingKind>,
    /// Accounts with each kind, and with any.
    counts: Vec<(Option<FindingKind>, i64)>,
    percent_projected: Option<u8>,
    behind_since: Option<Time>,
    first: Option<String>,
    next: Option<String>,
}

#[server(prefix = "/console", endpoint = "attention", input = GetUrl)]
async fn read_attention(query: String) -> Result<Queue, Problem> {
    use wire::{FindingFilter, StandingFilter};

    use super::repairs::{Remedies, causes};
    const ACCOUNTS_A_PAGE: u32 = 25;

    let (engine, by) = authorize(Right::SupportRead).await?;
    let asked = StandingFilter::parse(&query).map_err(|unreadable| Problem::new(400, unreadable))?;
    let kind = if let [FindingFilter::Kind(kind)] = asked.finding[..] { Some(kind) } else { None };
    let filter = StandingFilter {
        finding: if asked.finding.is_empty() { vec![FindingFilter::Any] } else { asked.finding.clone() },
        limit: Some(ACCOUNTS_A_PAGE),
        after: asked.after,
        ..Default::default()
    };
    let (page, counts) = (engine.standings.list(&filter).await?, engine.standings.counts().await?);

    let findings = page.accounts.iter().flat_map(|it| it.findings.iter().map(|finding| (finding, &it.access)));
    let causes: Vec<_> = findings.flat_map(|(finding, access)| causes(finding, access)).collect();
    let remedies = Remedies::load(&engine, &by, &causes).await?;
    let mut cases = Vec::new();
    for standing in &page.accounts {
        let shown = standing.findings.iter().filter(|it| filter.finding.iter().any(|wanted| wanted.admits(it.kind)));
        cases.extend(shown.filter_map(|finding| remedies.listed_case(finding, standing)));
    }
    let by_kind = counts.findings.into_iter().map(|(kind, count)| (Some(kind), count));
    Ok(Queue {
        cases,
        kind,
        counts: [(None, counts.flagged)].into_iter().chain(by_kind).collect(),
        percent_projected: page.percent_projected,
        behind_since: page.behind_since,
        first: filter.after.is_some().then(|| address(asked.finding.clone(), None)),
        next: page.next.map(|after| address(asked.finding, Some(after))),
    })
}

fn address(finding: Vec<wire::FindingFilter>, after: Option<String>) -> String {
    let filter = wire::StandingFilter { finding, after, ..Default::default() };
    paths::join(paths::ATTENTION, &filter.to_query())
}

#[component]
pub fn Attention() -> impl IntoView {
    let url = use_url();
    let read = move || read_attention(url.read().search().to_owned());
    view! {
        <Title text="Needs attention" />
        <div class="stack">
            <Heading title="Needs attention" lead="Accounts that look wrong, found before the buyer writes in.">
                <Link href=paths::DISMISSED text="Dismissed" />
            </Heading>
            <Loaded read let:queue>
                <Cases queue />
            </Loaded>
        </div>
    }
}

#[component]
fn Cases(queue: Queue) -> impl IntoView {
    let Queue { cases, kind, counts, percent_projected, behind_since, first, next } = queue;
    let has_any = counts.iter().any(|(_, count)| *count > 0);
    let tab = move |(of, count): (Option<FindingKind>, i64)| {
        let (href, name) = (
            address(of.map(wire::FindingFilter::Kind).into_iter().collect(), None),
            of.map_or("All".to_owned(), |kind| words::label(kind.as_str())),
        );
        view! {
            <a href=href aria-current=(of == kind).then_some("page")>
                {name}
                " "
                <span class="count">{words::number(count)}</span>
            </a>
        }
    };
    let tabs = has_any.then(|| {
        view! {
            <nav class="tabs sliding" aria-label="Kinds">
                {counts.into_iter().map(tab).collect_view()}
            </nav>
        }
    });
    let empty = cases.is_empty().then(|| {
        let (title, advice) = match (has_any, percent_projected.is_some() || behind_since.is_some()) {
            (true, _) => ("Nothing more here", "Other accounts are waiting under All."),
            (false, true) => ("Nothing found so far", "Not every account has been looked at yet."),
            (false, false) => ("Everyone who pays has access", "Apart from what was dismissed, no payment lacks an owner or a plan, nobody is billed twice or for nothing, and no renewal or invoice is overdue."),
        };
        view! { <Empty title advice /> }
    });
    view! {
        <div class="stack">
            {tabs} <Behind since=behind_since /> <Projecting percent=percent_projected /> {empty}
            {cases.into_iter().map(|case| view! { <CaseCard case /> }).collect_view()} <Onward first next />
        </div>
    }
    .into_any()
}
