use leptos::prelude::*;
use wire::Key;

use crate::{command::Command, routes, ui::*};

const SCOPES: &[(&str, &str)] =
    &[("access", "Access: check access, check out"), ("read", "Read: every GET"), ("admin", "Admin: everything")];

pub fn view(keys: &[Key]) -> AnyView {
    let list = if keys.is_empty() {
        empty("No keys yet", "Your app needs one with the access scope to ask who has paid.", vec![])
    } else {
        panel("API keys", vec![table(&["Name", "Key", "Scope", "Created", "Action"], keys.iter().map(row).collect())])
    };
    let fields =
        vec![Field::text("name", "Name").hint("Who or what will use it."), Field::select("scope", "Scope", SCOPES)];
    let create = Form::new(Command::CreateKey, "Create key").primary().fields(fields);
    let lead = "Keys for apps and scripts. Only a hash is stored, so each is shown once.";
    super::frame(routes::KEYS, lead, columns(vec![list], vec![panel("Create a key", vec![create.view()])]))
}

fn row(key: &Key) -> Vec<AnyView> {
    vec![
        text(&key.name),
        code(&format!("…{}", key.hint.trim_start_matches('…'))),
        badge(Tone::Plain, key.scope.as_str()),
        day(key.created_at),
        Form::new(Command::RevokeKey, "Revoke").on(&key.id).destructive().view(),
    ]
}
