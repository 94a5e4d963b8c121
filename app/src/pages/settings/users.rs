use leptos::prelude::*;
use wire::{Role, User};

use crate::{command::Command, routes, ui::*};

const ROLES: &[(&str, &str)] = &[("member", "Member"), ("superadmin", "Superadmin")];

pub fn view(users: &[User]) -> AnyView {
    let superadmins = users.iter().filter(|user| user.role == Role::Superadmin).count();
    let row = |user: &User| {
        let action = if user.role == Role::Superadmin && superadmins == 1 {
            muted("The last superadmin stays")
        } else {
            Form::new(Command::RemoveUser, "Remove").on(&user.id).destructive().view()
        };
        vec![text(&user.email), badge(Tone::Plain, &words::label(user.role.as_str())), day(user.created_at), action]
    };
    let list = panel("Users", vec![table(&["Email", "Role", "Added", "Action"], users.iter().map(row).collect())]);
    let add = Form::new(Command::AddUser, "Add user").primary().fields(vec![
        Field::text("email", "Email"),
        Field::password("password", "Password", "new-password").hint(super::password::RULE),
        Field::select("role", "Role", ROLES),
    ]);
    let lead = "Superadmins use this console. Members only reach their own orgs, through the API.";
    super::frame(routes::USERS, lead, columns(vec![list], vec![panel("Add a user", vec![add.view()])]))
}
