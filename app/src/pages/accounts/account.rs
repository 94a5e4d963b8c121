//! One account: its access, the reason, and its other names.

use billing::{Time, access::Lookup};
use serde::{Deserialize, Serialize};
use wire::Account;

use super::{entitlement::Entitlements, kind, support::Support, timeline::Timeline};
use crate::prelude::*;

#[derive(Clone, Serialize, Deserialize)]
pub struct AccountAsOf {
    account: Account,
    /// `None` is now.
    at: Option<Time>,
}

#[server(prefix = "/console", endpoint = "account", input = GetUrl)]
pub async fn read_account(lookup: Lookup, at: Option<String>, page: u32) -> Result<AccountAsOf, Problem> {
    let (engine, _) = authorize(Right::SupportRead).await?;
    let lookup = Lookup::new(lookup.field(), &typed::id(lookup.value())).unwrap_or(lookup);
    let unreadable = || Problem::new(400, "at must be a time such as 2026-05-02T16:07:49Z, or a date.");
    let at = typed::optional(at).map(|at| Time::parse_typed(&at).ok_or_else(unreadable)).transpose()?;
    Ok(AccountAsOf { account: engine.account(&lookup, at, page).await?, at })
}

#[component]
pub fn AccountDetails(shown: AccountAsOf) -> impl IntoView {
    let AccountAsOf { account, at } = shown;
    let Account { lookup, access, emails, related, links, timeline, pagination, warnings, paddle_dashboard, .. } =
        account;
    let (tone, text) = if access.active { (Tone::Good, "Has access") } else { (Tone::Bad, "No access") };
    let title = at.map_or("Access now".to_owned(), |at| format!("Access as of {}", words::instant(at)));
    view! {
        <Title text="Account" />
        <div class="stack">
            <a class="back" href=paths::ACCOUNTS>
                "Accounts"
            </a>
            <Heading title=lookup.value() lead=kind(&lookup)>
                <Badge tone text />
            </Heading>
            {warnings.into_iter().map(|title| view! { <Banner tone=Tone::Warn title /> }).collect_view()}
            <div class="split">
                <div class="stack">
                    <Panel title>
                        <Entitlements entitlements=access.entitlements links dashboard=paddle_dashboard />
                    </Panel>
                    <Timeline moments=timeline pagination />
                </div>
                <div class="stack">
                    <Names lookup=lookup.clone() emails=emails.clone() related=related.clone() />
                    <AnotherTime lookup=lookup.clone() at />
                    <Support lookup emails related />
                </div>
            </div>
        </div>
    }
}

#[component]
fn Names(lookup: Lookup, emails: Vec<String>, related: Vec<Lookup>) -> impl IntoView {
    let others = emails.into_iter().map(Lookup::Email).chain(related).filter(|name| *name != lookup);
    let others = others.map(|account| {
        let name = kind(&account);
        view! {
            <Fact name>
                <AccountLink account />
            </Fact>
        }
    });
    let others = others.collect_view();
    view! {
        <Panel title="Known as">
            <dl class="facts">
                <IdFact name=kind(&lookup) value=lookup.value().to_owned() />
                {others}
            </dl>
        </Panel>
    }
}

#[component]
fn AnotherTime(lookup: Lookup, at: Option<Time>) -> impl IntoView {
    view! {
        <Panel title="Another time">
            <form class="form" action=paths::ACCOUNTS>
                <Hidden name=lookup.field() value=lookup.value() />
                <Labelled id="at" label="As of (UTC)">
                    <input
                        id="at"
                        type="datetime-local"
                        name="at"
                        step="any"
                        value=at.map(words::field_time)
                        required
                    />
                </Labelled>
                <div class="cluster">
                    <button class="button">"Show"</button>
                    {at.map(|_| view! { <Link href=paths::account(&lookup) text="Back to now" /> })}
                </div>
            </form>
        </Panel>
    }
}
