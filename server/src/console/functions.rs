//! Serves the console's server functions, to the WASM as JSON and to a plain form as a redirect.

use std::sync::Arc;

use app::{Fields, Flash, Outcome, Preload, Problem, Submission, paths};
use axum::{
    Json, Router,
    body::{Body, Bytes, to_bytes},
    extract::{Request, State},
    http::{HeaderMap, Method, header, request::Parts},
    response::{IntoResponse, Redirect, Response},
    routing::{get, post},
};
use engine::{Engine, MAX_BODY_BYTES};
use leptos::{context::provide_context, server_fn::axum::server_fn_paths};

use super::{flash, pages};

pub fn router() -> Router<Arc<Engine>> {
    server_fn_paths().fold(Router::new(), |router, (path, method)| {
        router.route(path, if method == Method::GET { get(read) } else { post(change) })
    })
}

async fn read(State(engine): State<Arc<Engine>>, request: Request) -> Response {
    let (mut request, _) = request.into_parts();
    // A HEAD is routed here too.
    request.method = Method::GET;
    match call(engine, request, Bytes::new(), Submission::default()).await {
        Ok((headers, json)) => (headers, json).into_response(),
        Err(problem) => (problem.status_code(), Json(problem)).into_response(),
    }
}

async fn change(State(engine): State<Arc<Engine>>, request: Request) -> Response {
    let (request, body) = request.into_parts();
    let (submission, answer) = match read_form(&request, body).await {
        Ok(form) => {
            let fields = Fields::parse(&form).without_secrets();
            let submission = Submission { action: request.uri.path().to_owned(), fields };
            let answer = match ask_again(&engine, &request, &submission).await {
                Some(question) => Ok((HeaderMap::new(), question)),
                None => outcome(call(engine.clone(), request.clone(), form, submission.clone()).await),
            };
            (submission, answer)
        }
        Err(problem) => (Submission::default(), Err(problem)),
    };
    reply(engine, request, submission, answer).await
}

/// A question can stay open for long. This gives it anew if others would lose by now than those whom it showed.
async fn ask_again(engine: &Arc<Engine>, request: &Parts, answered: &Submission) -> Option<Outcome> {
    let shown = answered.fields.get(Submission::LOSING)?;
    let mut unanswered = answered.clone();
    unanswered.fields.remove("confirmed");
    let form = unanswered.fields.encode().into();
    let Ok((_, Outcome::Ask(mut question))) = outcome(call(engine.clone(), request.clone(), form, unanswered).await)
    else {
        return None;
    };
    question.consequences.insert(0, "Nothing was done, as things have changed since you were asked.".to_owned());
    (question.submission.fields.get(Submission::LOSING) != Some(shown)).then_some(Outcome::Ask(question))
}

async fn read_form(request: &Parts, body: Body) -> Result<Bytes, Problem> {
    let media_type = request.headers.get(header::CONTENT_TYPE);
    // Perhaps a webhook that was sent to the wrong path, which must not get a redirect.
    if !media_type.is_some_and(|it| it.as_bytes().starts_with(b"application/x-www-form-urlencoded")) {
        return Err(Problem::new(415, "This address takes only the console's forms."));
    }
    to_bytes(body, MAX_BODY_BYTES).await.map_err(|_| Problem::new(400, "The form did not arrive whole. Send it again."))
}

/// An outcome comes with the cookies that it sets.
pub(super) async fn reply(
    engine: Arc<Engine>,
    request: Parts,
    submission: Submission,
    answer: Result<(HeaderMap, Outcome), Problem>,
) -> Response {
    if request.headers.get(header::ACCEPT).is_some_and(|accept| accept.as_bytes().starts_with(b"application/json")) {
        return match answer {
            Ok((cookies, outcome)) => (cookies, Json(outcome)).into_response(),
            Err(problem) => (problem.status_code(), Json(problem)).into_response(),
        };
    }
    let page = submission.fields.get(Submission::PAGE).filter(|page| paths::is_local(page));
    let page = page.unwrap_or(paths::DELIVERIES).to_owned();
    match answer {
        Ok((cookies, outcome)) => (cookies, lead_on(engine, request, &page, outcome, submission).await).into_response(),
        Err(problem) if problem.needs_login() => Redirect::to(&paths::login_again_then(&page)).into_response(),
        Err(problem) => pages::problem(engine, request, problem).await,
    }
}

/// Runs a server function, and gives the headers and the JSON of its answer.
async fn call(
    engine: Arc<Engine>,
    mut request: Parts,
    body: Bytes,
    submission: Submission,
) -> Result<(HeaderMap, Bytes), Problem> {
    // Leptos would answer a request for HTML with a redirect, and put any error in the address.
    request.headers.remove(header::ACCEPT);
    let context = move || {
        provide_context(engine.clone());
        provide_context(submission.clone());
    };
    let request = Request::from_parts(request, body.into());
    let (head, body) = leptos_axum::handle_server_fns_with_context(context, request).await.into_response().into_parts();
    let json = to_bytes(body, usize::MAX).await.map_err(|_| Problem::unreadable())?;
    if head.status.is_success() {
        Ok((head.headers, json))
    } else {
        Err(serde_json::from_slice(&json).unwrap_or_else(|_| Problem::unreadable()))
    }
}

/// The outcome of a form, with the cookies it sets. A refusal is an outcome, not a failed request.
fn outcome(answer: Result<(HeaderMap, Bytes), Problem>) -> Result<(HeaderMap, Outcome), Problem> {
    match answer {
        Ok((headers, json)) => {
            let cookies = headers.get_all(header::SET_COOKIE).into_iter().map(|it| (header::SET_COOKIE, it.clone()));
            Ok((cookies.collect(), serde_json::from_slice(&json).map_err(|_| Problem::unreadable())?))
        }
        Err(problem) if problem.is_refusal() => Ok((HeaderMap::new(), Outcome::Refused(problem.with_labels()))),
        Err(problem) => Err(problem),
    }
}

/// Redirects a plain form to a page, so that neither Back nor a reload posts it again.
async fn lead_on(
    engine: Arc<Engine>,
    request: Parts,
    page: &str,
    outcome: Outcome,
    submission: Submission,
) -> Response {
    let flash = match outcome {
        Outcome::Leave(elsewhere) => return Redirect::to(&elsewhere).into_response(),
        Outcome::Session(_) => return Redirect::to(page).into_response(),
        outcome => Flash { draft: outcome.keeps_form().then_some(submission), outcome },
    };
    if let Some(cookie) = flash::write(&engine, page, &flash) {
        return ([(header::SET_COOKIE, cookie)], Redirect::to(page)).into_response();
    }
    // Too much for a cookie. Losing what was typed would be worse than Back asking to post it again.
    let refusal = if let Outcome::Refused(problem) = &flash.outcome { Some(problem.status_code()) } else { None };
    let preload = Preload::new(app::auth::viewer(&engine, &request.headers).await, Some(flash));
    let mut response = pages::instead(engine, request, page, preload).await;
    if let Some(status) = refusal.filter(|_| response.status().is_success()) {
        *response.status_mut() = status;
    }
    response
}
