pub mod apps;
pub mod audit;
pub mod keys;
pub mod orgs;
pub mod password;
pub mod plans;
mod prices;
pub mod second_factor;
pub mod setup;
pub mod users;

use crate::{browser::Console, paths::*, prelude::*};

const TABS: [(&str, &str); 8] = [
    (APPS, "Apps"),
    (ORGS, "Orgs"),
    (USERS, "Users"),
    (KEYS, "API keys"),
    (PASSWORD, "Password"),
    (SECOND_FACTOR, "Second factor"),
    (AUDIT, "Audit trail"),
    (SETUP, "Setup"),
];

const FOR_ADMINS: [&str; 4] = [USERS, KEYS, AUDIT, SETUP];

/// The heading and the tabs above the page at `path`.
#[component]
fn SettingsTab(path: &'static str, lead: &'static str, children: Children) -> impl IntoView {
    let title = TABS.iter().find(|(href, _)| *href == path).map_or("Settings", |(_, name)| *name);
    let is_admin = Console::get().is_admin();
    let usable = TABS.into_iter().filter(move |(href, _)| is_admin || !FOR_ADMINS.contains(href));
    let tab = move |(href, name): (&'static str, &'static str)| {
        view! {
            <a href=href aria-current=(href == path).then_some("page")>
                {name}
            </a>
        }
    };
    view! {
        <Title text=title />
        <div class="stack">
            <Heading title="Settings" lead />
            <nav class="tabs" aria-label="Settings">
                {usable.map(tab).collect_view()}
            </nav>
            {children()}
        </div>
    }
    .into_any()
}

/// Adding must not silently replace.
#[cfg(feature = "ssr")]
fn already_listed(kind: &str, id: &str) -> Problem {
    Problem::new(409, format!("The {kind} {id} is already listed. Edit it there."))
}
