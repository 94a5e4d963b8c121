//! Stands in for any page that could not be loaded.

use leptos::prelude::*;

use crate::{Problem, browser::Console, command::Command, routes::DELIVERIES, ui::*};

pub fn title(problem: &Problem) -> &'static str {
    match problem.status {
        403 => "Superadmins only",
        404 => "Not found",
        400..500 => "That can't be shown",
        _ => "Something went wrong",
    }
}

pub fn view(problem: &Problem) -> AnyView {
    let way_out = match problem.status {
        403 => Form::new(Command::SignOut, "Sign out").view(),
        400..500 => link(DELIVERIES.to_owned(), "Go to the deliveries"),
        _ => link(Console::get().address.get_untracked(), "Try again"),
    };
    view! {
        <div class="empty">
            {badge(Tone::Plain, &format!("HTTP {}", problem.status))} <h1>{title(problem)}</h1>
            <p>{problem.message.clone()}</p> {way_out}
        </div>
    }
    .into_any()
}
