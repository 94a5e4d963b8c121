//! Parts that every page about accounts needs.

use billing::{Time, access::Lookup};
use leptos::prelude::*;

use super::{Banner, Hidden, Tone};
use crate::{browser, words};

/// Sends an account as the argument `lookup`.
#[component]
pub fn HiddenAccount(account: Lookup) -> impl IntoView {
    let name = format!("lookup[{}]", account.field());
    view! { <Hidden name value=account.value() /> }
}

/// Reloads its page until every account has been worked out.
#[component]
pub fn Projecting(percent: Option<u8>) -> impl IntoView {
    percent.map(|percent| {
        browser::poll();
        view! {
            <div class="projecting">
                <label for="projected">
                    <strong>{format!("Working out every account again: {percent}%. ")}</strong>
                    "This list may be behind until then. What your app is told is already up to date."
                </label>
                <progress id="projected" max="100" value=percent.to_string()></progress>
            </div>
        }
    })
}

/// Says that the standings are behind.
#[component]
pub fn Behind(since: Option<Time>) -> impl IntoView {
    since.map(|at| {
        let detail = "Lists of accounts are out of date, and access.changed messages may be late. Access checks are \
            still right. Unless a large import is being worked through, look for the cause in the server's log.";
        let title = format!("Changes have been waiting to be worked out since {}.", words::instant(at));
        view! { <Banner tone=Tone::Warn title detail /> }
    })
}
