//! Every account. It updates itself in parts, so that typing goes on.

mod facets;
mod read;
mod search;

use billing::access::Lookup;
use leptos_router::hooks::use_url;
use wire::StandingFilter;

use self::{
    facets::FacetGroups,
    read::{AppLine, List, Other, Row, read_standings},
    search::Search,
};
use super::{AccountsTab, find::Nobody, kind};
use crate::prelude::*;

#[component]
pub fn AccountList() -> impl IntoView {
    let url = use_url();
    // The address is ahead of the list while a reply is awaited, and the search must not fall back behind it.
    let filter = Memo::new(move |_| StandingFilter::parse(url.read().search()).unwrap_or_default());
    let read = move || read_standings(url.read().search().to_owned());
    view! {
        <Live read let:list>
            <Listing list filter />
        </Live>
    }
}

#[component]
fn Listing(list: Memo<List>, filter: Memo<StandingFilter>) -> impl IntoView {
    view! {
        <AccountsTab path=paths::ACCOUNTS lead="Who has access, and why.">
            <Search filter />
            {move || view! { <FacetGroups groups=list.read().facets.clone() /> }}
            {move || view! { <Behind since=list.read().behind_since /> }}
            {move || view! { <Projecting percent=list.read().percent_projected /> }}
            {move || view! { <Results list=list.get() /> }}
        </AccountsTab>
    }
}

#[component]
fn Results(list: List) -> impl IntoView {
    let List { rows, total, first, next, export, named, people, wanted, is_filtered, has_api_key, .. } = list;
    if total == 0 && named.is_empty() && people.is_empty() {
        return match wanted {
            Some(wanted) => view! { <Nobody wanted has_api_key /> }.into_any(),
            None if is_filtered => view! {
                <Empty title="No accounts match" advice="Take away a filter, or start again.">
                    <Link href=paths::ACCOUNTS text="Show all accounts" />
                </Empty>
            }
            .into_any(),
            None => view! {
                <Empty
                    title="No accounts yet"
                    advice="One appears with its first payment or grant. A full sync brings in the customers that Paddle already has."
                >
                    <Link href=paths::RECOVERY text="Sync missed events" />
                </Empty>
            }
            .into_any(),
        };
    }
    let exact = |account: Lookup| {
        view! {
            <li>
                <span class="muted">{kind(&account)} " "</span>
                <AccountLink account />
            </li>
        }
    };
    let named = (!named.is_empty()).then(|| {
        view! {
            <Panel title="Known by exactly that">
                <ul class="stack">{named.into_iter().map(exact).collect_view()}</ul>
            </Panel>
        }
    });
    let other = |Other { account, buyer: (text, other_names), note }| {
        view! {
            <li>
                <Link href=with_way_back(paths::account(&account), paths::ACCOUNTS) text />
                <span class="muted">" " {other_names}</span>
                <p>{note}</p>
            </li>
        }
    };
    let people = (!people.is_empty()).then(|| {
        let title = if total == 0 { "People who match" } else { "Other people who match" };
        view! {
            <Panel title>
                <ul class="stack">{people.into_iter().map(other).collect_view()}</ul>
            </Panel>
        }
    });
    let headings = &["Account", "Plan", "Status", "Access ends"];
    let table = (total > 0).then(|| {
        view! {
            <section class="panel standings">
                <header>
                    <h2 aria-live="polite">{words::count(total, "account", "accounts")}</h2>
                    <a class="button" href=export download>
                        <Icon glyph=Glyph::Download />
                        "Export CSV"
                    </a>
                </header>
                <Table headings>{rows.into_iter().map(|row| view! { <Standing row /> }).collect_view()}</Table>
            </section>
        }
    });
    view! { <div class="stack">{named} {table} {people} <Onward first next /></div> }.into_any()
}

/// A line for each app. The first has the account's name and findings.
#[component]
fn Standing(row: Row) -> impl IntoView {
    let Row { account, buyer: (name, other_names), apps, findings } = row;
    let href = with_way_back(paths::account(&account), paths::ACCOUNTS);
    let findings =
        findings.into_iter().map(|kind| view! { <Badge tone=Tone::Warn text=words::label(kind.as_str()) /> });
    let mut first = Some((
        view! {
            <Link href text=name />
            {(!other_names.is_empty()).then(|| view! { <small>{other_names}</small> })}
        },
        findings.collect_view(),
    ));
    let line = |AppLine { product, reason, status, until }: AppLine| {
        let (buyer, findings) = first.take().unzip();
        let continues = buyer.is_none();
        view! {
            <tr class:continued=continues>
                <td>{buyer}</td>
                <td>{product}</td>
                <td>
                    <div class="cluster">
                        <Badge tone=reason.map_or(Tone::Bad, Tone::of) text=status />
                        {findings}
                    </div>
                </td>
                <td>{until.map(|at| view! { <Day at is_end=true /> })}</td>
            </tr>
        }
    };
    apps.into_iter().map(line).collect_view().into_any()
}
