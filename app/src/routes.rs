//! Every page, by its address.

use leptos_router::{
    components::{Outlet, ParentRoute, Route, Routes},
    path,
};

use crate::{
    browser::Console,
    pages::{settings::*, *},
    prelude::*,
};

#[component]
pub fn Pages() -> impl IntoView {
    let home = || view! { <Redirect to=paths::DELIVERIES /> };
    let not_found = || view! { <ProblemPage problem=Problem::no_such_page() /> };
    view! {
        <Routes fallback=not_found>
            <Route path=path!("/") view=home />
            <Route path=path!("/login") view=login::Login />
            <ParentRoute path=path!("/superadmin") view=Guard>
                <Route path=path!("") view=home />
                <Route path=path!("paddle-webhooks") view=deliveries::Deliveries />
                <Route path=path!("paddle-webhooks/:id") view=delivery::DeliveryDetails />
                <Route path=path!("accounts") view=accounts::Accounts />
                <Route path=path!("accounts/subscriptions") view=accounts::SubscriptionList />
                <Route path=path!("accounts/import-grants") view=uploads::ImportGrants />
                <Route path=path!("accounts/import-owners") view=uploads::ImportLinks />
                <Route path=path!("accounts/compare") view=uploads::Compare />
                <Route path=path!("attention") view=attention::Attention />
                <Route path=path!("attention/dismissed") view=attention::DismissedFindings />
                <Route path=path!("recovery") view=recovery::Recovery />
                <Route path=path!("recovery/replay") view=recovery::Replay />
                <Route path=path!("channels") view=channels::Channels />
                <Route path=path!("channels/:id") view=channel::ChannelDetails />
                <Route path=path!("settings") view=|| view! { <Redirect to=paths::APPS /> } />
                <Route path=path!("settings/apps") view=apps::Apps />
                <Route path=path!("settings/plans") view=plans::Plans />
                <Route path=path!("settings/orgs") view=orgs::Orgs />
                <Route path=path!("settings/users") view=users::Users />
                <Route path=path!("settings/keys") view=keys::Keys />
                <Route path=path!("settings/password") view=password::Password />
                <Route path=path!("settings/second-factor") view=second_factor::SecondFactor />
                <Route path=path!("settings/audit") view=audit::Audit />
                <Route path=path!("settings/setup") view=setup::Setup />
                <Route path=path!("*rest") view=not_found />
            </ParentRoute>
        </Routes>
    }
    .into_any()
}

/// Sends a stranger to the login, and tells a member no. The data is safe without it: server functions check too.
#[component]
fn Guard() -> impl IntoView {
    let console = Console::get();
    let refusal = Memo::new(move |_| console.viewer.get().err());
    move || match refusal.get() {
        None => view! { <Outlet /> }.into_any(),
        Some(problem) => view! { <ProblemPage problem /> }.into_any(),
    }
}
