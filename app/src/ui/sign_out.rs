//! Signing out, which anyone may do.

use leptos::prelude::*;

use super::Form;
use crate::{Outcome, Problem, browser::use_action};

#[server(prefix = "/console", endpoint = "sign_out")]
async fn sign_out() -> Result<Outcome, Problem> {
    use crate::auth::{context, set_session_cookie};

    let (engine, request) = (context::<std::sync::Arc<engine::Engine>>()?, context::<http::request::Parts>()?);
    if let Ok(caller) = engine.auth.identify(&request.headers).await {
        engine.auth.logout(&caller).await?;
    }
    set_session_cookie(&engine, None)?;
    Ok(Outcome::Session(Err(Problem::new(401, "You have signed out."))))
}

#[component]
pub fn SignOutButton() -> impl IntoView {
    let action = use_action::<SignOut>();
    view! { <Form action button="Sign out" /> }
}
