use leptos::prelude::*;

use crate::{command::Command, ui::*};

pub fn view() -> AnyView {
    let form = Form::new(Command::SignIn, "Sign in").primary().fields(vec![
        Field::text("email", "Email").autocomplete("username"),
        Field::password("password", "Password", "current-password"),
    ]);
    view! {
        <div class="stack">
            {brand()} <div class="panel">
                <h1>"Sign in"</h1>
                {form.view()}
            </div>
            <p class="muted">
                "The first start prints a login. To set a new password, run " <code>"paidup user passwd EMAIL"</code>
                " on the server."
            </p>
        </div>
    }
    .into_any()
}
