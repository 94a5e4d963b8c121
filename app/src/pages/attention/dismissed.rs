//! The findings that would show but for their dismissal.

use crate::{
    pages::repairs::{Dismissed, DismissedCard},
    prelude::*,
};

/// With the address of the next page.
#[server(prefix = "/console", endpoint = "dismissed", input = GetUrl)]
async fn read_dismissed(after: Option<String>) -> Result<(Vec<Dismissed>, Option<String>), Problem> {
    let (engine, _) = authorize(Right::SupportRead).await?;
    let page = engine.standings.dismissed(after.as_deref()).await?;
    let findings = page.findings.into_iter().map(|(dismissed, name, email)| {
        let buyer = words::buyer(&dismissed.account, name.as_deref(), email.as_deref());
        Dismissed::new(dismissed, Some(buyer))
    });
    Ok((findings.collect(), page.next.map(|after| format!("{}?after={after}", paths::DISMISSED))))
}

#[derive(Default, Params)]
struct DismissedQuery {
    after: Option<String>,
}

#[component]
pub fn DismissedFindings() -> impl IntoView {
    let query = use_query::<DismissedQuery>();
    let read = move || read_dismissed(query().after);
    let draw = move |(findings, next): (Vec<Dismissed>, Option<String>)| {
        let first = query().after.map(|_| paths::DISMISSED.to_owned());
        let advice = "A finding that is dismissed is listed here for as long as its cause stands.";
        view! {
            <div class="stack">
                {findings.is_empty().then(|| view! { <Empty title="Nothing is dismissed" advice /> })}
                {findings.into_iter().map(|dismissed| view! { <DismissedCard dismissed /> }).collect_view()}
                <Onward first next />
            </div>
        }
    };
    view! {
        <Title text="Dismissed" />
        <div class="stack">
            <a class="back" href=paths::ATTENTION>
                "Needs attention"
            </a>
            <Heading title="Dismissed" lead="Findings that still stand, and that someone chose to hide." />
            <Loaded read children=draw />
        </div>
    }
}
