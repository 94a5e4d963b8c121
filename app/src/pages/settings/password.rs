use leptos::prelude::*;

use crate::{command::Command, routes, ui::*};

pub const RULE: &str = "At least 8 characters.";
const _: () = assert!(wire::MIN_PASSWORD_CHARS == 8, "RULE must state the minimum");

pub fn view() -> AnyView {
    let form = Form::new(Command::ChangePassword, "Change password").primary().fields(vec![
        Field::password("current_password", "Current password", "current-password"),
        Field::password("new_password", "New password", "new-password").hint(RULE),
        Field::password("repeated_password", "Repeat the new one", "new-password"),
    ]);
    super::frame(routes::PASSWORD, "The password you sign in with.", panel("Change your password", vec![form.view()]))
}
