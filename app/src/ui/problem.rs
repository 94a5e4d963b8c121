//! What stands in for a page that can't be shown.

use leptos::prelude::*;
use leptos_meta::Title;

use super::{Badge, Link, SignOutButton};
use crate::{Problem, browser::Console, paths};

/// On the server it also sets the reply's status.
#[component]
pub fn ProblemPage(problem: Problem) -> impl IntoView {
    let address = Console::get().address.get_untracked();
    if problem.needs_login() {
        let to = match address {
            // The browser may be on its way there already.
            _ if address.starts_with(paths::LOGIN) => address,
            _ if problem == Problem::session_ended() => paths::login_again_then(&address),
            _ => paths::login_then(&address),
        };
        return view! { <Redirect to /> }.into_any();
    }
    #[cfg(feature = "ssr")]
    if let Some(response) = use_context::<leptos_axum::ResponseOptions>() {
        response.set_status(problem.status_code());
    }
    let home = || view! { <Link href=paths::DELIVERIES text="Go to the deliveries" /> }.into_any();
    let (path, query) = paths::split(&address);
    let (title, way_out) = match problem.status {
        403 if Console::get().viewer.read_untracked().is_ok() => ("Superadmins only", home()),
        403 => ("Superadmins only", view! { <SignOutButton /> }.into_any()),
        404 => ("Not found", home()),
        400..500 if !query.is_empty() => {
            ("That can't be shown", view! { <Link href=path.to_owned() text="Start again" /> }.into_any())
        }
        400..500 => ("That can't be shown", home()),
        _ => {
            let again = view! {
                <a class="link" href=address.clone() rel="external">
                    "Try again"
                </a>
            };
            ("Something went wrong", again.into_any())
        }
    };
    view! {
        <Title text=title />
        <div class="empty">
            <Badge text=format!("HTTP {}", problem.status) />
            <h1>{title}</h1>
            <p>{problem.message}</p>
            {way_out}
        </div>
    }
    .into_any()
}

/// A 303 on the server, whatever the request accepts, and in the browser a step that Back passes over.
#[component]
pub fn Redirect(#[prop(into)] to: String) -> impl IntoView {
    #[cfg(feature = "ssr")]
    if let (Some(response), Ok(location)) = (use_context::<leptos_axum::ResponseOptions>(), to.parse()) {
        response.set_status(http::StatusCode::SEE_OTHER);
        response.insert_header(http::header::LOCATION, location);
    }
    let history = Console::get().history;
    Effect::new(move || untrack(|| history.replace(&to)));
}
