//! The console's server functions. [`crate::backend::Visit`] checks the caller on each call.

use leptos::{prelude::*, server_fn::codec::Json};

use crate::{Problem, Reply};

/// What is at `address`, a path with its query.
#[server(prefix = "/console", endpoint = "load", input = Json)]
pub async fn load(address: String) -> Result<Reply, Problem> {
    let (visit, response) = current()?;
    visit.load(&address).await.inspect_err(|problem| response.set_status(problem.status_code()))
}

/// Posts a URL-encoded form to the page at `address`.
#[server(prefix = "/console", endpoint = "submit", input = Json)]
pub async fn submit(address: String, form: String) -> Result<Reply, Problem> {
    let (visit, response) = current()?;
    let submitted = visit.submit(&address, form.as_bytes()).await;
    let (reply, cookie) = submitted.inspect_err(|problem| response.set_status(problem.status_code()))?;
    if let Some(cookie) = cookie {
        response.insert_header(http::header::SET_COOKIE, cookie);
    }
    Ok(reply)
}

#[cfg(feature = "ssr")]
fn current() -> Result<(crate::backend::Visit, leptos_axum::ResponseOptions), Problem> {
    let parts = || Some((crate::backend::Visit::new(use_context()?, &use_context()?), use_context()?));
    parts().ok_or_else(|| Problem::new(500, "The console is not set up."))
}
