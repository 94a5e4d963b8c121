//! Every form that changes something. It posts to the page it is on, which answers with an
//! [`Outcome`](crate::screen::Outcome).

use leptos::prelude::*;

use super::{Icon, fold};
use crate::{
    browser::Console,
    command::{COMMAND, Command, SUBJECT},
    routes,
};

pub struct Form {
    command: Command,
    subject: String,
    button: String,
    style: &'static str,
    fields: Vec<Field>,
    folded: Option<&'static str>,
}

impl Form {
    pub fn new(command: Command, button: &str) -> Self {
        let (subject, button) = (String::new(), button.to_owned());
        Self { command, subject, button, style: "button", fields: Vec::new(), folded: None }
    }

    /// The id of what the command acts on.
    pub fn on(self, subject: &str) -> Self {
        Self { subject: subject.to_owned(), ..self }
    }

    pub fn primary(self) -> Self {
        Self { style: "button primary", ..self }
    }

    pub fn destructive(self) -> Self {
        Self { style: "button destructive", ..self }
    }

    pub fn fields(self, fields: Vec<Field>) -> Self {
        Self { fields, ..self }
    }

    /// Hides the form until `summary` is opened.
    pub fn folded(self, summary: &'static str) -> Self {
        Self { folded: Some(summary), ..self }
    }

    pub fn view(self) -> AnyView {
        let Self { command, subject, button, style, fields, folded } = self;
        // Without WASM a refused form comes back in a new page, which must not lose what was typed.
        let draft = Console::get().draft.get_value();
        let returned = draft.get(COMMAND) == Some(command.as_str()) && draft.get(SUBJECT) == Some(&subject);
        let id = format!("{command}-{}", routes::encode(&subject));
        let class = if fields.is_empty() { "action" } else { "form" };
        let fields = fields.into_iter().map(|field| {
            let typed = draft.get(field.name).filter(|_| returned);
            if typed.is_some() { field.value(typed) } else { field }.view(&id)
        });
        let form = view! {
            <form method="post" class=class>
                {hidden(COMMAND, command.as_str())}
                {hidden(SUBJECT, &subject)}
                {fields.collect::<Vec<_>>()}
                <button id=id.clone() class=style>
                    {button}
                </button>
            </form>
        };
        match folded {
            Some(summary) => fold(summary, returned, form.into_any()),
            None => form.into_any(),
        }
    }
}

/// Loads `address` with what was typed as its parameter `name`.
pub fn search_form(
    address: &'static str,
    name: &'static str,
    label: &'static str,
    hint: &'static str,
    typed: &str,
) -> AnyView {
    view! {
        <form class="cluster" action=address>
            <div class="search">
                {Icon::Search.view()}
                <input type="search" name=name aria-label=label placeholder=hint value=typed.to_owned() />
            </div>
            <button class="button primary">"Find"</button>
        </form>
    }
    .into_any()
}

pub fn hidden(name: &str, value: &str) -> AnyView {
    view! { <input type="hidden" name=name.to_owned() value=value.to_owned() /> }.into_any()
}

/// The options of a `select`, from values and their labels.
pub fn options(choices: Vec<(String, String)>, chosen: &str) -> Vec<AnyView> {
    let option = |(value, label): (String, String)| {
        // The attribute is only the default: it has no effect on an option that someone has picked before.
        let selected = value == chosen;
        view! {
            <option value=value selected=selected prop:selected=selected>
                {label}
            </option>
        }
        .into_any()
    };
    choices.into_iter().map(option).collect()
}

pub struct Field {
    name: &'static str,
    label: &'static str,
    kind: &'static str,
    value: String,
    hint: Option<&'static str>,
    autocomplete: &'static str,
    required: bool,
    choices: &'static [(&'static str, &'static str)],
}

impl Field {
    pub fn text(name: &'static str, label: &'static str) -> Self {
        let value = String::new();
        Self { name, label, kind: "text", value, hint: None, autocomplete: "off", required: true, choices: &[] }
    }

    pub fn password(name: &'static str, label: &'static str, autocomplete: &'static str) -> Self {
        Self { kind: "password", autocomplete, ..Self::text(name, label) }
    }

    pub fn time(name: &'static str, label: &'static str) -> Self {
        Self { kind: "datetime-local", ..Self::text(name, label) }
    }

    /// `choices` are values and their labels.
    pub fn select(name: &'static str, label: &'static str, choices: &'static [(&'static str, &'static str)]) -> Self {
        Self { choices, ..Self::text(name, label) }
    }

    pub fn optional(self) -> Self {
        Self { required: false, ..self }
    }

    pub fn value(self, value: Option<&str>) -> Self {
        Self { value: value.unwrap_or_default().to_owned(), ..self }
    }

    pub fn hint(self, hint: &'static str) -> Self {
        Self { hint: Some(hint), ..self }
    }

    pub fn autocomplete(self, autocomplete: &'static str) -> Self {
        Self { autocomplete, ..self }
    }

    fn view(self, form: &str) -> AnyView {
        let Self { name, label, kind, value, hint, autocomplete, required, choices } = self;
        let id = format!("{form}-{name}");
        let hint_id = hint.map(|_| format!("{id}-hint"));
        let control = if choices.is_empty() {
            view! {
                <input
                    id=id.clone()
                    type=kind
                    name=name
                    value=value
                    required=required
                    autocomplete=autocomplete
                    autocapitalize="none"
                    spellcheck="false"
                    aria-describedby=hint_id.clone()
                />
            }
            .into_any()
        } else {
            let choices = choices.iter().map(|(value, label)| ((*value).to_owned(), (*label).to_owned())).collect();
            view! {
                <select id=id.clone() name=name aria-describedby=hint_id.clone()>
                    {options(choices, &value)}
                </select>
            }
            .into_any()
        };
        view! {
            <div class="field" data-optional=!required>
                <label for=id>{label}</label>
                {control}
                {hint.map(|hint| view! { <small id=hint_id>{hint}</small> })}
            </div>
        }
        .into_any()
    }
}
