//! Draws a page on the server.

use std::sync::Arc;

use app::{Preload, Problem, paths};
use axum::{
    body::Body,
    extract::{Request, State},
    http::{HeaderValue, Method, StatusCode, Uri, header, request::Parts},
    response::{IntoResponse, Response},
};
use engine::Engine;
use leptos::{config::get_configuration, context::provide_context, nonce::Nonce};
use tokio::{runtime::Handle, task::spawn_blocking};

use super::{POLICY, flash, has_wasm};

pub async fn serve(State(engine): State<Arc<Engine>>, request: Request) -> Response {
    let (request, _) = request.into_parts();
    if !request.uri.path().starts_with('/') {
        return StatusCode::BAD_REQUEST.into_response();
    }
    match request.method {
        Method::GET | Method::HEAD => {}
        // Perhaps a webhook that was sent to the wrong path, which must not look like a success.
        Method::POST => return problem(engine, request, Problem::no_such_page()).await,
        _ => return (StatusCode::METHOD_NOT_ALLOWED, [(header::ALLOW, "GET, HEAD")]).into_response(),
    }
    let flash = flash::read(&engine, &request);
    let spent = flash.as_ref().and_then(|_| flash::clear(&engine));
    let mut preload = Preload::new(app::auth::viewer(&engine, &request.headers).await, flash);
    if preload.viewer.is_ok() {
        preload.flagged = engine.standings.counts().await.ok().map(|counts| counts.flagged);
    }
    let mut response = render(engine, request, preload, has_wasm()).await;
    response.headers_mut().extend(spent.map(|cookie| (header::SET_COOKIE, cookie)));
    response
}

/// Answers a POST with a page that says only what is wrong, under the problem's status.
pub async fn problem(engine: Arc<Engine>, request: Parts, problem: Problem) -> Response {
    instead(engine, request, paths::DELIVERIES, Preload::new(Err(problem), None)).await
}

/// Answers a POST with the page at `address`. It gets no WASM, whose router would go by the address that was posted to.
pub async fn instead(engine: Arc<Engine>, mut request: Parts, address: &str, preload: Preload) -> Response {
    request.uri = address.parse().unwrap_or(Uri::from_static(paths::DELIVERIES));
    render(engine, request, preload, false).await
}

async fn render(engine: Arc<Engine>, request: Parts, preload: Preload, with_wasm: bool) -> Response {
    let nonce = Nonce::new();
    let watch = std::env::var_os("LEPTOS_WATCH").and_then(|_| get_configuration(None).ok()).map(|it| it.leptos_options);
    let reloads = if watch.is_some() { " ws:" } else { "" };
    let policy = format!("{POLICY}; script-src 'self' 'nonce-{nonce}' 'wasm-unsafe-eval'; connect-src 'self'{reloads}");

    let context = move || {
        provide_context(engine.clone());
        provide_context(preload.clone());
        provide_context(nonce.clone());
    };
    let document = move || app::document::console(with_wasm, watch.clone());
    let request = Request::from_parts(request, Body::empty());
    let drawing = leptos_axum::render_app_async_with_context(context, document)(request);
    // Leptos keeps a page's signals in a thread-local across awaits, so each page needs a thread to itself. It frees
    // them at the end of the body, which is therefore read here: the reply to a HEAD would never get that far.
    let whole = async {
        let (head, body) = drawing.await.into_parts();
        axum::body::to_bytes(body, usize::MAX).await.map(|html| Response::from_parts(head, Body::from(html)))
    };
    let Ok(Ok(mut response)) = spawn_blocking(|| Handle::current().block_on(whole)).await else {
        return StatusCode::INTERNAL_SERVER_ERROR.into_response();
    };
    response.headers_mut().extend(HeaderValue::try_from(policy).map(|it| (header::CONTENT_SECURITY_POLICY, it)));
    response
}
