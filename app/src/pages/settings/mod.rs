pub mod apps;
pub mod audit;
pub mod keys;
pub mod orgs;
pub mod password;
pub mod users;

use leptos::prelude::*;

use crate::{routes::*, ui::*};

const TABS: [(&str, &str); 6] = [
    (APPS, "Apps"),
    (ORGS, "Orgs"),
    (USERS, "Users"),
    (KEYS, "API keys"),
    (PASSWORD, "Password"),
    (AUDIT, "Audit trail"),
];

fn frame(current: &str, lead: &str, body: AnyView) -> AnyView {
    let tab = |(href, name): (&'static str, &'static str)| {
        view! {
            <a href=href aria-current=(href == current).then_some("page")>
                {name}
            </a>
        }
        .into_any()
    };
    let tabs = view! {
        <nav class="tabs" aria-label="Settings">
            {Vec::from(TABS.map(tab))}
        </nav>
    };
    stack(vec![heading("Settings", lead, vec![]), tabs.into_any(), body])
}
