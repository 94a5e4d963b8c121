//! Renders a page for a plain link or form.

use app::{Problem, Reply, Screen, backend::Visit};
use axum::{
    body::{Body, to_bytes},
    extract::{Request, State},
    http::{HeaderValue, Method, StatusCode, Uri, header},
    response::{IntoResponse, Redirect, Response},
};
use engine::Engine;
use leptos::{config::get_configuration, context::provide_context, nonce::Nonce};
use tokio::{runtime::Handle, task::spawn_blocking};

use super::{POLICY, has_wasm};

const MAX_FORM_BYTES: usize = 256 * 1024;

pub async fn serve(State(engine): State<Engine>, request: Request) -> Response {
    let (parts, body) = request.into_parts();
    let Some(address) = parts.uri.path_and_query().filter(|address| address.path().starts_with('/')) else {
        return StatusCode::BAD_REQUEST.into_response();
    };
    let visit = Visit::new(engine, &parts);
    let answer = match parts.method {
        Method::GET | Method::HEAD => visit.load(address.as_str()).await.map(|reply| (reply, None)),
        Method::POST => match to_bytes(body, MAX_FORM_BYTES).await {
            Ok(form) => visit.submit(address.as_str(), &form).await,
            Err(_) => Err(Problem::new(413, "The form is too large, or did not arrive whole.")),
        },
        _ => return (StatusCode::METHOD_NOT_ALLOWED, [(header::ALLOW, "GET, HEAD, POST")]).into_response(),
    };
    let (reply, cookie) = answer.unwrap_or_else(|problem| match problem.needs_login() {
        true => (Reply::Go(app::login_then(address.as_str())), None),
        false => (Reply::Show(Box::new(problem.into())), None),
    });
    let mut response = match reply {
        Reply::Go(elsewhere) => Redirect::to(&elsewhere).into_response(),
        Reply::Show(screen) => render(*screen, address.clone().into()).await,
    };
    response.headers_mut().extend(cookie.map(|cookie| (header::SET_COOKIE, cookie)));
    response
}

async fn render(screen: Screen, address: Uri) -> Response {
    let (status, nonce) = (screen.status_code(), Nonce::new());
    let watch = std::env::var_os("LEPTOS_WATCH").and_then(|_| get_configuration(None).ok()).map(|it| it.leptos_options);
    let reloads = if watch.is_some() { " ws:" } else { "" };
    let policy = format!("{POLICY}; script-src 'self' 'nonce-{nonce}' 'wasm-unsafe-eval'; connect-src 'self'{reloads}");

    let context = move || {
        provide_context(screen.clone());
        provide_context(nonce.clone());
    };
    let document = move || app::document::console(has_wasm(), watch.clone());
    let mut request = Request::new(Body::empty());
    *request.uri_mut() = address;
    let drawing = leptos_axum::render_app_async_with_context(context, document)(request);
    // Leptos keeps a page's signals in a thread-local across awaits, so each page needs a thread to itself.
    let Ok(mut response) = spawn_blocking(|| Handle::current().block_on(drawing)).await else {
        return StatusCode::INTERNAL_SERVER_ERROR.into_response();
    };
    *response.status_mut() = status;
    response.headers_mut().extend(HeaderValue::try_from(policy).map(|it| (header::CONTENT_SECURITY_POLICY, it)));
    response
}
