//! The larger parts of a page.

use leptos::prelude::*;
use wire::Pagination;

use super::{Tone, words};
use crate::{browser::Console, fields::Fields, routes};

pub fn stack(parts: Vec<AnyView>) -> AnyView {
    view! { <div class="stack">{parts}</div> }.into_any()
}

/// A wide and a narrow column, one above the other on a phone.
pub fn columns(wide: Vec<AnyView>, narrow: Vec<AnyView>) -> AnyView {
    view! { <div class="split">{stack(wide)} {stack(narrow)}</div> }.into_any()
}

pub fn heading(title: &str, lead: &str, actions: Vec<AnyView>) -> AnyView {
    view! {
        <div class="heading">
            <div>
                <h1>{title.to_owned()}</h1>
                <p>{lead.to_owned()}</p>
            </div>
            <div class="cluster">{actions}</div>
        </div>
    }
    .into_any()
}

pub fn back(href: &'static str, to: &'static str) -> AnyView {
    view! {
        <a class="back" href=href>
            {to}
        </a>
    }
    .into_any()
}

pub fn panel(title: &str, body: Vec<AnyView>) -> AnyView {
    view! {
        <section class="panel">
            <h2>{title.to_owned()}</h2>
            {body}
        </section>
    }
    .into_any()
}

pub fn paragraph(text: &str) -> AnyView {
    view! { <p class="muted">{text.to_owned()}</p> }.into_any()
}

pub fn banner(tone: Tone, title: &str, detail: &str, actions: Vec<AnyView>) -> AnyView {
    view! {
        <div class="banner steady" data-tone=tone.name()>
            {tone.icon()}
            <div>
                <strong>{title.to_owned()}</strong>
                {(!detail.is_empty()).then(|| view! { <p>{detail.to_owned()}</p> })}
            </div>
            <div class="cluster">{actions}</div>
        </div>
    }
    .into_any()
}

pub fn empty(title: &str, advice: &str, actions: Vec<AnyView>) -> AnyView {
    view! {
        <div class="empty">
            <strong>{title.to_owned()}</strong>
            <p>{advice.to_owned()}</p>
            {actions}
        </div>
    }
    .into_any()
}

/// Named values. Those that are unknown are left out.
pub fn facts(facts: Vec<(&'static str, Option<AnyView>)>) -> AnyView {
    let known = facts.into_iter().filter_map(|(name, value)| {
        value.map(|value| {
            view! {
                <div>
                    <dt>{name}</dt>
                    <dd>{value}</dd>
                </div>
            }
            .into_any()
        })
    });
    view! { <dl class="facts">{known.collect::<Vec<_>>()}</dl> }.into_any()
}

/// On a phone each row becomes a block, and `data-label` stands in for the column's heading.
pub fn table(headings: &'static [&'static str], rows: Vec<Vec<AnyView>>) -> AnyView {
    let head: Vec<_> = headings.iter().map(|heading| view! { <th scope="col">{*heading}</th> }.into_any()).collect();
    let row = |cells: Vec<AnyView>| {
        let cell = |(cell, heading): (AnyView, &&'static str)| view! { <td data-label=*heading>{cell}</td> }.into_any();
        view! { <tr>{cells.into_iter().zip(headings).map(cell).collect::<Vec<_>>()}</tr> }.into_any()
    };
    view! {
        <table class="rows">
            <thead>
                <tr>{head}</tr>
            </thead>
            <tbody>{rows.into_iter().map(row).collect::<Vec<_>>()}</tbody>
        </table>
    }
    .into_any()
}

/// One of several things in a panel.
pub fn entry(title: Vec<AnyView>, actions: Vec<AnyView>, body: Vec<AnyView>) -> AnyView {
    view! {
        <article class="entry">
            <header>
                <h3 class="cluster">{title}</h3>
                <div class="cluster">{actions}</div>
            </header>
            {body}
        </article>
    }
    .into_any()
}

pub fn fold(summary: &str, open: bool, body: AnyView) -> AnyView {
    view! {
        <details open=open>
            <summary>{summary.to_owned()}</summary>
            {body}
        </details>
    }
    .into_any()
}

pub fn payload(json: &str) -> AnyView {
    view! {
        <div class="payload">
            <button type="button" class="button scripted" data-copy=json.to_owned()>
                "Copy payload"
            </button>
            <pre tabindex="0">{json.to_owned()}</pre>
        </div>
    }
    .into_any()
}

/// Links to the newer and older pages of the current address.
pub fn pager(pagination: &Pagination) -> AnyView {
    pager_with(pagination, "Newer", "Older")
}

pub fn pager_with(pagination: &Pagination, back: &'static str, on: &'static str) -> AnyView {
    let (page, limit) = (i64::from(pagination.page), i64::from(pagination.limit.max(1)));
    let last = ((pagination.total + limit - 1) / limit).max(1);
    if last == 1 && page == 1 {
        return ().into_any();
    }
    let address = Console::get().address.get_untracked();
    let (path, query) = routes::split(&address);
    let step = |to: i64, rel: &'static str, name: &'static str| {
        let mut query = Fields::parse(query.as_bytes());
        query.set("page", &if to == 1 { String::new() } else { to.to_string() });
        let href = (1..=last).contains(&to).then(|| routes::join(path, &query.to_query()));
        view! {
            <a class="button" rel=rel aria-disabled=href.is_none().then_some("true") href=href>
                {name}
            </a>
        }
    };
    view! {
        <nav class="pager" aria-label="Pages">
            {step((page - 1).min(last), "prev", back)}
            <span>{format!("Page {} of {}", words::number(page), words::number(last))}</span>
            {step(page + 1, "next", on)}
        </nav>
    }
    .into_any()
}
