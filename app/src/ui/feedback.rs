//! Shows what came of a form.

use leptos::{html, prelude::*};

use super::{Banner, Glyph, Hidden, Icon, Payload, Preview, Tone, form::button_class};
use crate::{
    Outcome, Submission,
    browser::Console,
    outcome::{Question, Secret},
};

/// A success or a refusal. The live region is always there, so that screen readers notice what appears in it.
#[component]
pub fn Notice() -> impl IntoView {
    let outcome = Console::get().outcome;
    let message = move || {
        let (tone, role, message) = match outcome.get()? {
            Outcome::Done(message) => (Tone::Good, "status", message),
            Outcome::Caution(message) => (Tone::Warn, "status", message),
            Outcome::Refused(problem) => (Tone::Bad, "alert", problem.message),
            _ => return None,
        };
        Some(view! {
            <div class="notice" data-tone=tone.name()>
                {tone.icon()}
                <p role=role>{message}</p>
                <button type="button" class="scripted" aria-label="Dismiss" on:click=move |_| outcome.set(None)>
                    <Icon glyph=Glyph::Cross />
                </button>
            </div>
        })
    };
    view! {
        <div class="notices" aria-live="polite">
            {message}
        </div>
    }
    .into_any()
}

/// A question or a secret. The server sends it open; in the browser it is opened as a modal, which holds the focus.
#[component]
pub fn Dialog() -> impl IntoView {
    let outcome = Console::get().outcome;
    let body = move || match outcome.get()? {
        Outcome::Ask(question) => Some(view! { <Confirmation question=*question /> }.into_any()),
        Outcome::Reveal(secret) => Some(view! { <OneTimeSecret secret /> }.into_any()),
        _ => None,
    };
    let wanted = move || matches!(*outcome.read(), Some(Outcome::Ask(_) | Outcome::Reveal(_)));
    let element = NodeRef::<html::Dialog>::new();
    Effect::new(move || {
        let wanted = wanted();
        let Some(dialog) = element.get() else { return };
        // Once its contents are drawn, so that there is a button to focus.
        queue_microtask(move || match (wanted, dialog.open()) {
            (true, false) => _ = dialog.show_modal(),
            (false, true) => dialog.close(),
            _ => {}
        });
    });
    let forget = move |_| {
        if untrack(wanted) {
            outcome.set(None);
        }
    };
    view! {
        <dialog node_ref=element open=untrack(wanted) aria-labelledby="dialog-title" on:close=forget>
            {body}
        </dialog>
    }
    .into_any()
}

#[component]
fn Confirmation(question: Question) -> impl IntoView {
    let Question { title, consequences, warning, impact, payload, yes, destructive, submission } = question;
    let Submission { action, mut fields } = submission;
    fields.set("confirmed", "true");
    let no = if yes.starts_with("Cancel") { "Go back" } else { "Cancel" };
    view! {
        <div class="stack">
            <h2 id="dialog-title">{title}</h2>
            {consequences.into_iter().map(|sentence| view! { <p class="muted">{sentence}</p> }).collect_view()}
            {warning.map(|title| view! { <Banner tone=Tone::Warn title /> })}
            {impact.map(|impact| view! { <Preview impact /> })}
            {payload.map(|json| view! { <Payload json /> })}
            <div class="cluster answers">
                <Close label=no />
                <form method="post" action=action data-waiting="Still working…" data-answer>
                    {fields.0.into_iter().map(|(name, value)| view! { <Hidden name value /> }).collect_view()}
                    <button class=button_class(true, destructive)>{yes}</button>
                </form>
            </div>
        </div>
    }
}

#[component]
fn OneTimeSecret(secret: Secret) -> impl IntoView {
    view! {
        <div class="stack">
            <h2 id="dialog-title">{secret.title}</h2>
            <p class="muted">"Copy it now: it is not shown again."</p>
            <div class="secret">
                <code>{secret.value.clone()}</code>
            </div>
            <p class="muted">{secret.usage}</p>
            {secret.warning.map(|title| view! { <Banner tone=Tone::Warn title /> })}
            <div class="cluster answers">
                <button type="button" class="button primary scripted" data-copy=secret.value>
                    "Copy"
                </button>
                <Close label="Done" />
            </div>
        </div>
    }
}

#[component]
fn Close(label: &'static str) -> impl IntoView {
    view! {
        <form method="dialog">
            <button class="button" autofocus>
                {label}
            </button>
        </form>
    }
}
