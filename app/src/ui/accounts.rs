//! Parts that every page about accounts needs.

use billing::access::Lookup;
use leptos::prelude::*;

use super::Hidden;
use crate::browser;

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
