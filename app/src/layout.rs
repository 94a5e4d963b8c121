//! What surrounds every page.

use leptos::{prelude::*, server::SharedValue};
use leptos_meta::{Title, provide_meta_context};
use leptos_router::components::Router;

use crate::{
    Problem, Screen,
    browser::{self, Console},
    command::Command,
    pages,
    routes::{self, ACCOUNTS, API_REFERENCE, APPS, CHANNELS, DELIVERIES, RECOVERY, SETTINGS},
    ui::{Form, Icon, brand, outcome},
};

#[component]
pub fn App() -> impl IntoView {
    provide_meta_context();
    view! {
        <Router>
            <Layout />
        </Router>
    }
}

/// The screen that the server rendered. It travels as text so that the WASM needs only the JSON reader that server
/// functions use, and not a second one for `str`.
fn first_screen() -> Screen {
    #[cfg(feature = "ssr")]
    let write = || serde_json::to_string(&use_context::<Screen>()).unwrap_or_default();
    #[cfg(not(feature = "ssr"))]
    let write = String::new;
    let json: String = SharedValue::new_str(write).into_inner();
    serde_json::from_slice(json.as_bytes()).unwrap_or_else(|_| Problem::new(500, "The page could not be read.").into())
}

#[component]
fn Layout() -> impl IntoView {
    let console = Console::start(first_screen());
    let viewer = Memo::new(move |_| console.viewer.get());
    view! {
        <Title text=move || format!("{} · Paidup", console.page.read().title()) />
        <div
            class=move || if viewer.read().is_some() { "console" } else { "gate" }
            on:submit=move |event| browser::on_submit(console, &event)
            on:click=move |event| browser::on_click(console, &event)
        >
            {move || viewer.get().map(|viewer| navigation(console, viewer))}
            <main id="main" tabindex="-1" aria-busy=move || console.busy.get().then_some("true")>
                {outcome::notice(console)}
                {pages::current(console)}
            </main>
            {outcome::dialog(console)}
        </div>
    }
}

fn navigation(console: Console, viewer: String) -> AnyView {
    let sections = [
        ("Deliveries", Icon::Inbox, DELIVERIES, DELIVERIES),
        ("Accounts", Icon::Person, ACCOUNTS, ACCOUNTS),
        ("Recovery", Icon::Again, RECOVERY, RECOVERY),
        ("Channels", Icon::Send, CHANNELS, CHANNELS),
        ("Settings", Icon::Sliders, APPS, SETTINGS),
    ];
    let links = sections.map(|(name, icon, href, section)| {
        let current = move || routes::split(&console.address.read()).0.starts_with(section).then_some("page");
        view! {
            <a href=href aria-current=current>
                {icon.view()}
                {name}
            </a>
        }
    });
    view! {
        <header class="masthead">
            <a class="skip" href="#main" rel="external">
                "Skip to content"
            </a>
            <a class="home" href=DELIVERIES>
                {brand()}
            </a>
            <form class="search finder" role="search" aria-label="Accounts" action=ACCOUNTS>
                {Icon::Search.view()}
                <input
                    type="search"
                    name="find"
                    aria-label="Find an account"
                    placeholder="Find by email or id"
                    autocomplete="off"
                    required
                />
            </form>
            <nav aria-label="Console">{Vec::from(links)}</nav>
            <div class="viewer">
                <a href=API_REFERENCE rel="external">
                    "API reference"
                </a>
                <span>{viewer}</span>
                {Form::new(Command::SignOut, "Sign out").view()}
            </div>
        </header>
    }
    .into_any()
}
