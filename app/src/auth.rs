//! Who is calling a server function, and whether they may.

use engine::{Caller, Engine, Right};
use http::{HeaderMap, request::Parts};
use leptos::prelude::use_context;

use crate::{Problem, viewer::Viewer};

/// The first line of every server function. The caller must have the console, and `right` as well.
pub(crate) async fn authorize(right: Right) -> Result<(std::sync::Arc<Engine>, Caller), Problem> {
    let engine: std::sync::Arc<Engine> = context()?;
    let caller = console_user(&engine, &context::<Parts>()?.headers).await?;
    caller.require(right)?;
    Ok((engine, caller))
}

/// Who the console is drawn for, or why it is not.
pub async fn viewer(engine: &Engine, headers: &HeaderMap) -> Result<Viewer, Problem> {
    let has_ended = |problem: &Problem| problem.needs_login() && engine::has_session_cookie(headers);
    let caller = console_user(engine, headers).await;
    let caller = caller.map_err(|problem| if has_ended(&problem) { Problem::session_ended() } else { problem })?;
    let emulated_ahead = engine.config.emulator.then(|| engine.config.clock.ahead_micros());
    Ok(Viewer { name: caller.name().to_owned(), is_admin: caller.may(Right::Admin), emulated_ahead })
}

async fn console_user(engine: &Engine, headers: &HeaderMap) -> Result<Caller, Problem> {
    let caller = engine.auth.identify(headers).await?;
    caller.require(Right::Console)?;
    Ok(caller)
}

/// Something that the server provides with each request.
pub(crate) fn context<T: Clone + 'static>() -> Result<T, Problem> {
    use_context().ok_or_else(|| Problem::new(500, "The console is not set up."))
}

pub(crate) fn set_session_cookie(engine: &Engine, token: Option<&str>) -> Result<(), Problem> {
    if let Ok(cookie) = engine.auth.session_cookie(token).parse() {
        context::<leptos_axum::ResponseOptions>()?.append_header(http::header::SET_COOKIE, cookie);
    }
    Ok(())
}
