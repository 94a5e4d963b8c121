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
    let tabs = TABS.into_iter().filter(|(href, _)| is_admin || !FOR_ADMINS.contains(href)).collect();
    view! {
        <Title text=title />
        <div class="stack">
            <Tabs section="Settings" lead tabs current=path />
            {children()}
        </div>
    }
    .into_any()
}
