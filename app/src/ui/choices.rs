//! Fields whose options come from a page's data.

use leptos::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Labelled, form::FormScope};

/// Values and their labels.
pub type Choices = Vec<(String, String)>;

#[component]
pub fn Pick(
    name: &'static str,
    label: &'static str,
    choices: Choices,
    #[prop(optional_no_strip, into)] value: Option<String>,
    #[prop(optional_no_strip, into)] hint: Option<&'static str>,
) -> impl IntoView {
    let (id, typed) = FormScope::field(name);
    let chosen = typed.or(value);
    let options = choices.into_iter().map(|(value, label)| {
        let selected = Some(&value) == chosen.as_ref();
        view! {
            <option value=value selected=selected>
                {label}
            </option>
        }
    });
    let control = view! {
        <select id=id.clone() name=name aria-describedby=hint.map(|_| format!("{id}-hint"))>
            {options.collect_view()}
        </select>
    }
    .into_any();
    view! {
        <Labelled id label hint>
            {control}
        </Labelled>
    }
}

/// Radio buttons in a row.
#[component]
pub fn Presets(
    name: &'static str,
    label: &'static str,
    choices: &'static [(&'static str, &'static str)],
    value: &'static str,
) -> impl IntoView {
    let (_, typed) = FormScope::field(name);
    let chosen = typed.as_deref().unwrap_or(value);
    let preset = |&(value, text): &(&'static str, &'static str)| {
        let checked = value == chosen;
        view! {
            <label>
                <input type="radio" name=name value=value checked=checked />
                {text}
            </label>
        }
    };
    let presets = choices.iter().map(preset).collect_view();
    view! {
        <fieldset class="field presets">
            <legend>{label}</legend>
            <div>{presets}</div>
        </fieldset>
    }
    .into_any()
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Check {
    /// That of a list argument, such as `features`.
    pub name: String,
    pub value: String,
    /// The value is shown beside it, or alone.
    pub label: Option<String>,
    pub checked: bool,
}

/// Checkboxes. Its children come below them.
#[component]
pub fn Checks(label: &'static str, checks: Vec<Check>, #[prop(optional)] children: Option<Children>) -> impl IntoView {
    let check = |(index, Check { name, value, label, checked }): (usize, Check)| {
        let checked = FormScope::was_ticked(&name, &value).unwrap_or(checked);
        let (name, shown) = (format!("{name}[{index}]"), value.clone());
        view! {
            <label>
                <input type="checkbox" name=name value=value checked=checked />
                <span>{label.map(|label| label + " ")} <code>{shown}</code></span>
            </label>
        }
    };
    let checks = checks.into_iter().enumerate().map(check).collect_view();
    view! {
        <fieldset class="field checks">
            <legend>{label}</legend>
            <div>{checks}</div>
            {children.map(|more| more())}
        </fieldset>
    }
    .into_any()
}

/// A text field in a grid of them, whose column heading says what it is for.
#[component]
pub fn GridField(name: String, label: String, value: String, placeholder: &'static str) -> impl IntoView {
    let (id, typed) = FormScope::field(&name);
    let value = typed.unwrap_or(value);
    view! {
        <input
            id=id
            type="text"
            name=name
            aria-label=label
            value=value
            placeholder=placeholder
            autocomplete="off"
            autocapitalize="none"
        />
    }
    .into_any()
}
