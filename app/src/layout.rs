//! What surrounds every page.

use leptos_meta::provide_meta_context;
use leptos_router::components::Router;

use crate::{
    Preload,
    browser::{self, Console},
    pages::attention::AttentionCount,
    paths::{ACCOUNTS, API_REFERENCE, APPS, ATTENTION, CHANNELS, DELIVERIES, EMULATOR, RECOVERY, SETTINGS},
    prelude::*,
    routes::Pages,
    viewer::Viewer,
};

#[component]
pub fn App() -> impl IntoView {
    provide_meta_context();
    view! {
        <Title formatter=|page| format!("{page} · Paidup") />
        <Router>
            <Layout />
        </Router>
    }
    .into_any()
}

#[component]
fn Layout() -> impl IntoView {
    let console = Console::start(Preload::take());
    let viewer = Memo::new(move |_| console.viewer.get().ok());
    view! {
        <div
            class=move || if viewer.read().is_some() { "console" } else { "gate" }
            on:submit=move |event| browser::on_submit(console, &event)
            on:input=move |event| browser::on_input(console, &event)
            on:click=move |event| browser::on_click(console, &event)
        >
            {move || viewer.get().map(|viewer| view! { <Masthead viewer /> })}
            <main id="main" tabindex="-1" aria-busy=move || console.busy.get().then_some("true")>
                {move || viewer.get().and_then(|it| it.emulated_ahead).map(|ahead| view! { <Emulated ahead /> })}
                <Notice />
                <Pages />
            </main>
            <Dialog />
        </div>
    }
    .into_any()
}

#[component]
fn Masthead(viewer: Viewer) -> impl IntoView {
    view! {
        <header class="masthead">
            <a class="skip" href="#main" rel="external">
                "Skip to content"
            </a>
            <a class="home" href=DELIVERIES>
                <Brand />
            </a>
            <form class="search finder" role="search" aria-label="Accounts" action=ACCOUNTS>
                <Icon glyph=Glyph::Search />
                <input
                    type="search"
                    name="find"
                    aria-label="Find an account"
                    placeholder="Name, email or id"
                    autocomplete="off"
                    required
                />
            </form>
            <nav aria-label="Console">
                <Section href=DELIVERIES glyph=Glyph::Inbox>
                    "Deliveries"
                </Section>
                <Section href=ACCOUNTS glyph=Glyph::Person>
                    "Accounts"
                </Section>
                <Section href=ATTENTION glyph=Glyph::Warning>
                    <span class="long">"Needs attention"</span>
                    <span class="short" aria-hidden="true">
                        "Attention"
                    </span>
                    <AttentionCount />
                </Section>
                <Section href=RECOVERY glyph=Glyph::Again>
                    "Recovery"
                </Section>
                <AdminOnly>
                    <Section href=CHANNELS glyph=Glyph::Send>
                        "Channels"
                    </Section>
                </AdminOnly>
                <Section href=APPS within=SETTINGS glyph=Glyph::Sliders>
                    "Settings"
                </Section>
            </nav>
            <div class="viewer">
                <a href=API_REFERENCE rel="external">
                    "API reference"
                </a>
                <span>{viewer.name}</span>
                <SignOutButton />
            </div>
        </header>
    }
    .into_any()
}

#[component]
fn Emulated(ahead: i64) -> impl IntoView {
    let days = ahead / billing::DAY;
    let clock = (days > 0).then(|| format!(" Its clock is {} ahead.", crate::words::count(days, "day", "days")));
    view! {
        <p class="emulated">
            "Paddle is emulated, so no money moves." {clock} " " <AdminOnly>
                <a href=EMULATOR rel="external">
                    "Buy a plan, move the clock or drop webhooks"
                </a>
            </AdminOnly>
        </p>
    }
    .into_any()
}

#[component]
fn Section(
    href: &'static str,
    /// What the addresses of its pages start with, if that is not `href`.
    #[prop(optional)]
    within: Option<&'static str>,
    glyph: Glyph,
    children: Children,
) -> impl IntoView {
    let address = Console::get().address;
    let current = move || address.read().starts_with(within.unwrap_or(href)).then_some("page");
    view! {
        <a href=href aria-current=current>
            <Icon glyph />
            {children()}
        </a>
    }
}
