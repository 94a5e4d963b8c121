//! The HTML around the console.

use leptos::{nonce::use_nonce, prelude::*};
use leptos_meta::MetaTags;

use crate::App;

const HYDRATE: &str = "import init, { hydrate } from '/pkg/paidup.js';\
                       init({ module_or_path: '/pkg/paidup.wasm' }).then(hydrate);";

/// The tags that every page starts with.
pub fn head() -> impl IntoView {
    view! {
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="color-scheme" content="light dark" />
        <link rel="icon" type="image/svg+xml" href="/pkg/icon.svg" />
        <link rel="stylesheet" href="/pkg/paidup.css" />
    }
}

/// The console, starting from the [`crate::Preload`] in context. `watch` is set under `cargo leptos watch`.
pub fn console(has_wasm: bool, watch: Option<LeptosOptions>) -> impl IntoView {
    if let Some(shared) = Owner::current_shared_context() {
        // Without WASM nothing would read the copy of the data that hydration needs.
        shared.set_is_hydrating(has_wasm);
    }
    view! {
        <!DOCTYPE html>
        <html lang="en">
            <head>
                {head()}
                {has_wasm.then(|| view! { <script type="module" nonce=use_nonce() inner_html=HYDRATE></script> })}
                {watch.map(|options| view! { <AutoReload options /> })} <MetaTags />
            </head>
            <body>
                <App />
            </body>
        </html>
    }
    .into_any()
}
