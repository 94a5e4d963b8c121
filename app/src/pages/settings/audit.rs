use wire::{AuditEntry, AuditPage};

use super::SettingsTab;
use crate::prelude::*;

#[server(prefix = "/console", endpoint = "audit", input = GetUrl)]
async fn read_audit(query: String, page: u32) -> Result<AuditPage, Problem> {
    let (engine, _) = authorize(Right::Admin).await?;
    Ok(engine.auth.search_audit(&typed::email(&query), page).await?)
}

#[derive(Default, Params)]
struct AuditQuery {
    q: Option<String>,
    page: Option<PageNumber>,
}

#[component]
pub fn Audit() -> impl IntoView {
    let query = use_query::<AuditQuery>();
    let read = move || read_audit(query().q.unwrap_or_default(), PageNumber::or_first(query().page));
    view! {
        <SettingsTab path=paths::AUDIT lead="Who signed in, changed or retried what, and when.">
            <Loaded read let:audit>
                <Trail audit search=query().q.unwrap_or_default() />
            </Loaded>
        </SettingsTab>
    }
}

#[component]
fn Trail(audit: AuditPage, search: String) -> impl IntoView {
    let AuditPage { entries, pagination } = audit;
    let headings = &["When", "Who", "Action", "Target", "Detail"];
    let entries = if entries.is_empty() {
        let text = if search.is_empty() { "Nothing has been changed yet." } else { "No entry has all of these words." };
        view! { <p class="muted">{text}</p> }.into_any()
    } else {
        view! { <Table headings>{entries.into_iter().map(|entry| view! { <Row entry /> }).collect_view()}</Table> }
            .into_any()
    };
    view! {
        <Panel title="Audit trail">
            <SearchForm
                action=paths::AUDIT
                name="q"
                label="Search the audit trail"
                placeholder="A person, action, org or id"
                value=search
            />
            {entries}
            <Pager pagination />
        </Panel>
    }
}

#[component]
fn Row(entry: AuditEntry) -> impl IntoView {
    view! {
        <tr>
            <td data-label="When">
                <Timestamp at=entry.at />
            </td>
            <td data-label="Who">{entry.actor}</td>
            <td data-label="Action">
                <Badge text=entry.action />
            </td>
            <td data-label="Target">
                <code>{entry.target}</code>
            </td>
            <td data-label="Detail">
                <span class="muted">{entry.detail}</span>
            </td>
        </tr>
    }
}
