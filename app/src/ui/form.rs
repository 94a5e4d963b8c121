//! Forms and their fields.

use leptos::{context::Provider, prelude::*};

use super::{Fold, Glyph, Icon, Pick};
use crate::{
    Fields, Submission, Upload,
    browser::{Console, FormAction},
    paths,
};

/// Posts to a server function. Its children are its fields, each named after one of the function's arguments.
#[component]
pub fn Form<S: FormAction>(
    action: ServerAction<S>,
    #[prop(into)] button: String,
    /// What the form acts on. It is sent as the argument `id`.
    #[prop(optional, into)]
    id: Option<String>,
    #[prop(optional)] primary: bool,
    #[prop(optional)] destructive: bool,
    /// Hides the form behind this summary.
    #[prop(optional_no_strip, into)]
    folded: Option<&'static str>,
    /// What shows beside the button while a reply takes long.
    #[prop(default = "Still working…")]
    waiting: &'static str,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let scope = FormScope::new(S::PATH, id);
    let returned = scope.draft.is_some();
    let body = form_body(scope, button, button_class(primary, destructive), waiting, children);
    fold(folded, returned, view! { <ActionForm action>{body}</ActionForm> }.into_any())
}

/// Posts a table. Its children are its other fields and its buttons.
#[component]
pub fn UploadForm(upload: Upload, children: Children) -> impl IntoView {
    let (scope, outcome) = (FormScope::new(upload.action(), None), Console::get().outcome);
    let hint = "CSV, TSV or .xlsx, with a row of headers. At most 50 MB and a million rows.";
    // What was found in one file must not offer to import another.
    let forget = move |_| outcome.set(None);
    view! {
        <form
            class="stack upload"
            method="post"
            action=upload.action()
            enctype="multipart/form-data"
            data-waiting="Reading the file…"
            on:change=forget
        >
            <Provider value=scope>
                <Field name=Upload::FILE label="File" kind="file" hint />
                {children()}
            </Provider>
        </form>
    }
    .into_any()
}

/// What a field needs to know of its form.
#[derive(Clone, Default)]
pub struct FormScope {
    id: Option<String>,
    /// What the ids of its elements start with.
    prefix: String,
    /// What was typed before the page was drawn again.
    draft: Option<Fields>,
}

impl FormScope {
    fn new(action: &str, id: Option<String>) -> Self {
        let name = action.rsplit('/').next().unwrap_or_default();
        let prefix = format!("{name}-{}", paths::encode(id.as_deref().unwrap_or_default()));
        let console = Console::get();
        let draft = console.drafts.get(&console.address.read_untracked(), action, id.as_deref());
        Self { id, prefix, draft }
    }

    /// A field's element id, and what was typed into it.
    pub(super) fn field(name: &str) -> (String, Option<String>) {
        let scope: Self = use_context().unwrap_or_default();
        (format!("{}-{name}", scope.prefix), scope.draft.and_then(|draft| draft.get(name).map(str::to_owned)))
    }

    /// `None` without a draft. It goes by the value, as the boxes of the list `name` may have moved since.
    pub(super) fn was_ticked(name: &str, value: &str) -> Option<bool> {
        let (draft, start) = (use_context::<Self>()?.draft?, format!("{name}["));
        Some(draft.0.iter().any(|(known, ticked)| known.starts_with(&start) && ticked == value))
    }

    /// Whether the form's draft has something in a field whose name starts so.
    pub fn has_typed(start: &str) -> bool {
        let draft = use_context::<Self>().and_then(|scope| scope.draft).unwrap_or_default();
        draft.0.iter().any(|(name, value)| name.starts_with(start) && !value.is_empty())
    }
}

// This and `fold` are apart from `Form`, which is compiled once for each server function.
fn form_body(
    scope: FormScope,
    button: String,
    class: &'static str,
    waiting: &'static str,
    fields: Option<Children>,
) -> AnyView {
    let (id, button_id) = (scope.id.clone(), scope.prefix.clone());
    view! {
        <div class="form" data-waiting=waiting>
            <Hidden name=Submission::PAGE value=Console::get().address.get_untracked() />
            {id.map(|value| view! { <Hidden name="id" value /> })}
            <Provider value=scope>{fields.map(|fields| fields())}</Provider>
            <button id=button_id class=class>
                {button}
            </button>
        </div>
    }
    .into_any()
}

fn fold(summary: Option<&'static str>, open: bool, form: AnyView) -> AnyView {
    match summary {
        Some(summary) => view! {
            <Fold summary open>
                {form}
            </Fold>
        }
        .into_any(),
        None => form,
    }
}

pub(super) fn button_class(primary: bool, destructive: bool) -> &'static str {
    match (primary, destructive) {
        (false, false) => "button",
        (true, false) => "button primary",
        (false, true) => "button destructive",
        (true, true) => "button primary destructive",
    }
}

/// A secret's name must contain `password` or `secret`: such fields are never sent back to refill a form.
#[component]
pub fn Field(
    name: &'static str,
    label: &'static str,
    /// The input's `type`.
    #[prop(default = "text")]
    kind: &'static str,
    #[prop(optional_no_strip, into)] value: Option<String>,
    #[prop(optional_no_strip, into)] hint: Option<&'static str>,
    #[prop(default = "off")] autocomplete: &'static str,
    #[prop(optional)] optional: bool,
) -> impl IntoView {
    let (id, typed) = FormScope::field(name);
    let control = view! {
        <input
            id=id.clone()
            type=kind
            name=name
            value=(kind != "file").then(|| typed.or(value).unwrap_or_default())
            required=!optional
            autocomplete=autocomplete
            autocapitalize="none"
            spellcheck="false"
            aria-describedby=hint.map(|_| format!("{id}-hint"))
        />
    };
    view! {
        <Labelled id label hint optional>
            {control}
        </Labelled>
    }
}

/// An optional field of several lines.
#[component]
pub fn Lines(name: &'static str, label: &'static str, hint: &'static str) -> impl IntoView {
    let (id, typed) = FormScope::field(name);
    let control = view! {
        <textarea
            id=id.clone()
            name=name
            rows="2"
            autocapitalize="none"
            spellcheck="false"
            aria-describedby=format!("{id}-hint")
        >
            {typed.unwrap_or_default()}
        </textarea>
    };
    view! {
        <Labelled id label hint=Some(hint) optional=true>
            {control}
        </Labelled>
    }
}

#[component]
pub fn Select(
    name: &'static str,
    label: &'static str,
    /// Values and their labels.
    choices: &'static [(&'static str, &'static str)],
    #[prop(optional)] value: &'static str,
    #[prop(optional_no_strip, into)] hint: Option<&'static str>,
) -> impl IntoView {
    let choices: Vec<_> = choices.iter().map(|&(value, label)| (value.to_owned(), label.to_owned())).collect();
    view! { <Pick name label choices value=value.to_owned() hint /> }
}

/// Its child is the control with that `id`.
#[component]
pub fn Labelled(
    #[prop(into)] id: String,
    label: &'static str,
    #[prop(optional_no_strip)] hint: Option<&'static str>,
    #[prop(optional)] optional: bool,
    children: Children,
) -> impl IntoView {
    let hint = hint.map(|hint| view! { <small id=format!("{id}-hint")>{hint}</small> });
    view! {
        <div class="field" data-optional=optional>
            <label for=id>{label}</label>
            {children()}
            {hint}
        </div>
    }
    .into_any()
}

#[component]
pub fn Hidden(#[prop(into)] name: String, #[prop(into)] value: String) -> impl IntoView {
    view! { <input type="hidden" name=name value=value /> }.into_any()
}

/// Sends the [mark](crate::seen) of the record as it was when its form was first typed into.
#[component]
pub fn Seen(mark: String) -> impl IntoView {
    view! { <Hidden name="seen" value=FormScope::field("seen").1.unwrap_or(mark) /> }
}

/// Loads `action` with what was typed as its parameter `name`.
#[component]
pub fn SearchForm(
    action: &'static str,
    name: &'static str,
    label: &'static str,
    placeholder: &'static str,
    value: String,
) -> impl IntoView {
    view! {
        <form class="cluster" action=action>
            <div class="search">
                <Icon glyph=Glyph::Search />
                <input id=name type="search" name=name aria-label=label placeholder=placeholder value=value />
            </div>
            <button class="button primary">"Find"</button>
        </form>
    }
    .into_any()
}
