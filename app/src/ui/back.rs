//! The way back from a record to the list that it was opened from, with that list's filters and page.

use leptos::prelude::*;

use crate::{Fields, browser::Console, paths};

const PARAMETER: &str = "back";
const LISTS: [(&str, &str); 5] = [
    (paths::DELIVERIES, "Deliveries"),
    (paths::ACCOUNTS, "Accounts"),
    (paths::SUBSCRIPTIONS, "Subscriptions"),
    (paths::ATTENTION, "Needs attention"),
    (paths::DISMISSED, "Dismissed"),
];

/// The address of a record, for a link from the present page. `usual` is where its page leads back to otherwise.
pub fn with_way_back(href: String, usual: &str) -> String {
    let here = Console::get().address.get_untracked();
    let Some(list) = way_back(&here).or(Some(here)).filter(|list| list != usual && name_of(list).is_some()) else {
        return href;
    };
    format!("{href}{}{PARAMETER}={}", if href.contains('?') { '&' } else { '?' }, paths::encode(&list))
}

fn way_back(address: &str) -> Option<String> {
    let query = Fields::parse(paths::split(address).1.as_bytes());
    query.get(PARAMETER).filter(|list| paths::is_local(list) && name_of(list).is_some()).map(str::to_owned)
}

fn name_of(list: &str) -> Option<&'static str> {
    LISTS.iter().find(|(path, _)| *path == paths::split(list).0).map(|(_, name)| *name)
}

#[component]
pub fn BackLink(usual: &'static str) -> impl IntoView {
    let href = way_back(&Console::get().address.read_untracked()).unwrap_or_else(|| usual.to_owned());
    let name = name_of(&href);
    view! {
        <a class="back" href=href>
            {name}
        </a>
    }
}
