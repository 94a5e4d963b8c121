//! The larger parts of a page.

use leptos::prelude::*;
use wire::Pagination;

use super::{Redirect, Tone};
use crate::{Fields, browser::Console, paths, words};

/// Its children are the page's badges and actions.
#[component]
pub fn Heading(
    #[prop(into)] title: String,
    #[prop(into)] lead: String,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    view! {
        <div class="heading">
            <div>
                <h1>{title}</h1>
                <p>{lead}</p>
            </div>
            <div class="cluster">{children.map(|actions| actions())}</div>
        </div>
    }
    .into_any()
}

/// A section's heading, and links to its pages. `tabs` has each one's path and name.
#[component]
pub fn Tabs(
    section: &'static str,
    lead: &'static str,
    tabs: Vec<(&'static str, &'static str)>,
    current: &'static str,
    /// On a phone they scroll sideways instead of wrapping.
    #[prop(optional)]
    sliding: bool,
) -> impl IntoView {
    let tab = move |(href, name): (&'static str, &'static str)| {
        view! {
            <a href=href aria-current=(href == current).then_some("page")>
                {name}
            </a>
        }
    };
    view! {
        <Heading title=section lead />
        <nav class="tabs" class:sliding=sliding aria-label=section>
            {tabs.into_iter().map(tab).collect_view()}
        </nav>
    }
    .into_any()
}

/// Leaves out what only a superadmin may use.
#[component]
pub fn AdminOnly(children: Children) -> impl IntoView {
    Console::get().is_admin().then(children)
}

#[component]
pub fn Panel(#[prop(into)] title: String, children: Children) -> impl IntoView {
    view! {
        <section class="panel">
            <h2>{title}</h2>
            {children()}
        </section>
    }
    .into_any()
}

/// Its children are what can be done about it.
#[component]
pub fn Banner(
    tone: Tone,
    #[prop(into)] title: String,
    #[prop(optional, into)] detail: String,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    view! {
        <div class="banner steady" data-tone=tone.name()>
            {tone.icon()}
            <div>
                <strong>{title}</strong>
                {(!detail.is_empty()).then(|| view! { <p>{detail}</p> })}
            </div>
            <div class="cluster">{children.map(|actions| actions())}</div>
        </div>
    }
    .into_any()
}

#[component]
pub fn Empty(title: &'static str, advice: &'static str, #[prop(optional)] children: Option<Children>) -> impl IntoView {
    view! {
        <div class="empty">
            <strong>{title}</strong>
            <p>{advice}</p>
            {children.map(|actions| actions())}
        </div>
    }
    .into_any()
}

/// Its children are rows. On a phone each becomes a block, where a cell's `data-label` stands in for its heading.
#[component]
pub fn Table(headings: &'static [&'static str], children: Children) -> impl IntoView {
    let headings = headings.iter().map(|heading| view! { <th scope="col">{*heading}</th> }).collect_view();
    view! {
        <table class="rows">
            <thead>
                <tr>{headings}</tr>
            </thead>
            <tbody>{children()}</tbody>
        </table>
    }
    .into_any()
}

#[component]
pub fn Fold(#[prop(into)] summary: String, #[prop(optional)] open: bool, children: Children) -> impl IntoView {
    view! {
        <details open=open>
            <summary>{summary}</summary>
            {children()}
        </details>
    }
    .into_any()
}

/// Links to the other pages of the current address.
#[component]
pub fn Pager(
    pagination: Pagination,
    #[prop(default = "Newer")] previous: &'static str,
    #[prop(default = "Older")] next: &'static str,
) -> impl IntoView {
    let (page, limit) = (i64::from(pagination.page), i64::from(pagination.limit.max(1)));
    let last = ((pagination.total + limit - 1) / limit).max(1);
    if last == 1 && page == 1 {
        return ().into_any();
    }
    let address = Console::get().address.get_untracked();
    let (path, query) = paths::split(&address);
    let address_of = |page: i64| {
        let mut query = Fields::parse(query.as_bytes());
        query.set("page", &if page == 1 { String::new() } else { page.to_string() });
        paths::join(path, &query.to_query())
    };
    if page > last {
        return view! { <Redirect to=address_of(last) /> }.into_any();
    }
    let step = |to: i64, rel: &'static str, name: &'static str| {
        let href = (1..=last).contains(&to).then(|| address_of(to));
        view! {
            <a class="button" rel=rel aria-disabled=href.is_none().then_some("true") href=href>
                {name}
            </a>
        }
    };
    view! {
        <nav class="pager" aria-label="Pages">
            {step(page - 1, "prev", previous)}
            <span>{format!("Page {} of {}", words::number(page), words::number(last))}</span>
            {step(page + 1, "next", next)}
        </nav>
    }
    .into_any()
}

/// For a list that is read on from a cursor, and so has no page numbers. It takes the addresses of the pages.
#[component]
pub fn Onward(first: Option<String>, next: Option<String>) -> impl IntoView {
    let step = |href: Option<String>, name: &'static str| {
        let disabled = href.is_none().then_some("true");
        view! {
            <a class="button" aria-disabled=disabled href=href>
                {name}
            </a>
        }
    };
    (first.is_some() || next.is_some()).then(|| {
        view! {
            <nav class="pager" aria-label="Pages">
                {step(first, "First page")}
                {step(next, "Next")}
            </nav>
        }
    })
}
