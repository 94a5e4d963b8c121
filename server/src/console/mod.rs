//! Serves the console: its pages, its server functions, its files and the API reference.

mod assets;
mod flash;
mod functions;
mod pages;
mod reference;
mod uploads;

use std::sync::Arc;

pub use assets::has_wasm;
use axum::{
    Router,
    http::{HeaderValue, header},
    middleware::map_response,
    response::Response,
    routing::get,
};
use engine::Engine;

/// Nothing from another origin, and no inline script or style. Pages that hydrate add a `script-src` to it.
const POLICY: &str =
    "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

/// Its fallback answers every address that no other router takes.
pub fn router() -> Router<Arc<Engine>> {
    // Leptos starts its executor only as a side effect of listing routes. Ours are matched as a page is drawn.
    leptos_axum::generate_route_list(|| ());
    functions::router()
        .route("/pkg/{*file}", get(assets::serve))
        .route("/api/docs", get(reference::serve))
        .fallback(pages::serve)
        .layer(map_response(protect))
}

pub fn upload_router() -> Router<Arc<Engine>> {
    uploads::router().layer(map_response(protect))
}

async fn protect(mut response: Response) -> Response {
    let defaults = [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::CACHE_CONTROL, "no-store"),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        // Addresses hold emails. `no-referrer` would also blank the `Origin` that forms are checked by.
        (header::REFERRER_POLICY, "same-origin"),
    ];
    for (name, value) in defaults {
        response.headers_mut().entry(name).or_insert(HeaderValue::from_static(value));
    }
    response
}
