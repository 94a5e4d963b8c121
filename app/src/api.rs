//! The console's server functions. [`crate::backend::Visit`] checks the caller on each call.

use leptos::{prelude::*, server_fn::codec::Json};

use crate::{Problem, Reply};

/// What is at `address`, a path with its query.
#[server(prefix = "/console", endpoint = "load", input = Json)]
pub async fn load(address: String) -> Result<Reply, Problem> {
    let (visit, response) = current()?;
    with_status(visit.load(&address).await, &response)
}

/// Posts a URL-encoded form to the page at `address`.
#[server(prefix = "/console", endpoint = "submit", input = Json)]
pub async fn submit(address: String, form: String) -> Result<Reply, Problem> {
    let (visit, response) = current()?;
    let (reply, cookie) = with_status(visit.submit(&address, form.as_bytes()).await, &response)?;
    if let Some(cookie) = cookie {
        response.insert_header(http::header::SET_COOKIE, cookie);
    }
    Ok(reply)
}

#[cfg(feature = "ssr")]
fn with_status<T>(result: Result<T, Problem>, response: &leptos_axum::ResponseOptions) -> Result<T, Problem> {
    response.set_status(result.as_ref().map_or_else(Problem::status_code, |_| http::StatusCode::OK));
    result
}

#[cfg(feature = "ssr")]
fn current() -> Result<(crate::backend::Visit, leptos_axum::ResponseOptions), Problem> {
    let parts = || Some((crate::backend::Visit::new(use_context()?, &use_context()?), use_context()?));
    parts().ok_or_else(|| Problem::new(500, "The console is not set up."))
}
