//! The search for an account.

use billing::access::Lookup;
use serde::{Deserialize, Serialize};

use super::kind;
use crate::prelude::*;

#[derive(Clone, Serialize, Deserialize)]
pub struct Matches {
    wanted: String,
    accounts: Vec<Lookup>,
    /// Saves a click when the search has one answer: an account, or else the deliveries that name it.
    shortcut: Option<String>,
}

#[server(prefix = "/console", endpoint = "find_accounts", input = GetUrl)]
pub async fn find_accounts(wanted: String) -> Result<Matches, Problem> {
    let (engine, _) = authorize(Right::SupportRead).await?;
    let wanted = typed::text(&wanted);
    let accounts = if wanted.is_empty() { Vec::new() } else { engine.find_accounts(&wanted).await? };
    let shortcut = match accounts.as_slice() {
        [only] => Some(paths::account(only)),
        [] if !wanted.is_empty() => {
            let naming = wire::Filter { q: Some(wanted.clone()), limit: 1, ..Default::default() };
            let is_named = engine.deliveries(&naming).await.is_ok_and(|found| !found.logs.is_empty());
            is_named.then(|| paths::deliveries_naming(&wanted))
        }
        _ => None,
    };
    Ok(Matches { wanted, accounts, shortcut })
}

#[component]
pub fn AccountSearch(matches: Matches) -> impl IntoView {
    let Matches { wanted, accounts, shortcut } = matches;
    if let Some(to) = shortcut {
        return view! { <Redirect to /> }.into_any();
    }
    let result = if wanted.is_empty() {
        let advice = "You get their access, the reason, and its history.";
        view! { <Empty title="Start with what the customer gave you" advice /> }.into_any()
    } else if accounts.is_empty() {
        let advice = "No stored event names it. An email is known only once its customer's event has arrived.";
        view! {
            <Empty title="No account found" advice>
                <Link href=paths::RECOVERY text="Recover missed events" />
            </Empty>
        }
        .into_any()
    } else {
        view! { <MatchList accounts /> }.into_any()
    };
    let placeholder = "An email, or an org, customer, subscription or transaction id";
    view! {
        <Title text="Accounts" />
        <div class="stack">
            <Heading title="Accounts" lead="Who has access, and why." />
            <SearchForm action=paths::ACCOUNTS name="find" label="Email or id" placeholder value=wanted />
            {result}
        </div>
    }
    .into_any()
}

#[component]
fn MatchList(accounts: Vec<Lookup>) -> impl IntoView {
    let row = |account: Lookup| {
        let kind = kind(&account);
        view! {
            <tr>
                <td data-label="Account">
                    <AccountLink account />
                </td>
                <td data-label="Kind">{kind}</td>
            </tr>
        }
    };
    let headings = &["Account", "Kind"];
    view! {
        <Panel title="Matches">
            <Table headings>{accounts.into_iter().map(row).collect_view()}</Table>
        </Panel>
    }
}
