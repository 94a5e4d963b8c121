//! Whose access an action would change, and from what to what.

use billing::access::Lookup;
use leptos::prelude::*;
use wire::{AccountChange, AppChange, Impact};

use super::{Badge, Tone};
use crate::{paths, words};

#[component]
pub fn Preview(impact: Impact) -> impl IntoView {
    let sentence = words::impact(&impact);
    let Impact { accounts_changing, changes, free_plans, .. } = impact;
    let more = accounts_changing - changes.len() as i64;
    let free = (!free_plans.is_empty()).then(|| {
        view! {
            <li>
                <strong>"Everyone who has bought nothing"</strong>
                {free_plans.into_iter().map(|change| view! { <BeforeAndAfter change /> }).collect_view()}
            </li>
        }
    });
    let list = (free.is_some() || !changes.is_empty()).then(|| {
        view! {
            <ul aria-label="Before and after" tabindex="0">
                {free}
                {changes.into_iter().map(|change| view! { <Changed change /> }).collect_view()}
                {(more > 0).then(|| view! { <li class="muted">{format!("And {} more.", words::number(more))}</li> })}
            </ul>
        }
    });
    view! {
        <div class="preview">
            <strong>{sentence}</strong>
            {list}
        </div>
    }
    .into_any()
}

#[component]
fn Changed(change: AccountChange) -> impl IntoView {
    let AccountChange { account, name, email, is_unknown, apps, moves, findings } = change;
    let (href, (name, other_names)) =
        (paths::account(&account), words::buyer(&account, name.as_deref(), email.as_deref()));
    let kind = if matches!(account, Lookup::Org(_)) { "org" } else { "email" };
    let unknown = is_unknown.then(|| format!("Paidup has never seen this {kind}. Check its spelling."));
    let doubts = unknown.into_iter().chain(findings.into_iter().map(|it| format!("It will need attention: {it}")));
    let doubt = |text: String| {
        view! {
            <p class="doubt" data-tone="warn">
                {Tone::Warn.icon()}
                {text}
            </p>
        }
    };
    // In another tab, so that the question stays.
    view! {
        <li>
            <div class="cluster">
                <a class="link" href=href target="_blank">
                    {name}
                </a>
                <span class="muted">{other_names}</span>
            </div>
            {apps.into_iter().map(|change| view! { <BeforeAndAfter change /> }).collect_view()}
            {moves.into_iter().map(|sentence| view! { <p>{sentence}</p> }).collect_view()}
            {doubts.map(doubt).collect_view()}
        </li>
    }
    .into_any()
}

#[component]
fn BeforeAndAfter(change: AppChange) -> impl IntoView {
    let AppChange { before, after, detail, is_loss, .. } = change;
    view! {
        <dl>
            <dt>"Before"</dt>
            <dd>{words::capitalized(before)}</dd>
            <dt>"After"</dt>
            <dd>
                {words::capitalized(after)} " " {is_loss.then(|| view! { <Badge tone=Tone::Bad text="Loss" /> })}
                {detail.map(|detail| view! { <p class="muted">{detail}</p> })}
            </dd>
        </dl>
    }
    .into_any()
}
