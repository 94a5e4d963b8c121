//! Serves the console: its pages, its server functions, its files and the API reference.

mod assets;
mod pages;
mod reference;

pub use assets::has_wasm;
use axum::{
    Router,
    extract::{Request, State},
    http::{HeaderValue, StatusCode, header},
    middleware::map_response,
    response::{Html, IntoResponse, Response},
    routing::{get, post},
};
use engine::Engine;
use leptos::context::{provide_context, use_context};
use leptos_axum::ResponseOptions;

/// Nothing from another origin, and no inline script or style. Pages that hydrate add a `script-src` to it.
const POLICY: &str =
    "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

/// Its fallback answers every address that no other router takes.
pub fn router(engine: Engine, openapi: serde_json::Value) -> Router {
    // Leptos starts its executor only as a side effect of listing routes. Ours are matched in `app::backend`.
    leptos_axum::generate_route_list(|| ());
    let reference = Html(axum::body::Bytes::from(reference::render(&openapi)));
    Router::new()
        .route("/console/load", post(server_function))
        .route("/console/submit", post(server_function))
        .route("/pkg/{*file}", get(assets::serve))
        .route("/api/docs", get(async move || reference))
        .fallback(pages::serve)
        .layer(map_response(protect))
        .with_state(engine)
}

async fn server_function(State(engine): State<Engine>, mut request: Request) -> impl IntoResponse {
    // Leptos would answer a request for HTML with a redirect to wherever it came from.
    request.headers_mut().remove(header::ACCEPT);
    let context = move || {
        provide_context(engine.clone());
        // Each function sets its own status, so this one stays only if the arguments can't be read. It would be a 500.
        use_context::<ResponseOptions>().inspect(|response| response.set_status(StatusCode::BAD_REQUEST));
    };
    leptos_axum::handle_server_fns_with_context(context, request).await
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
