//! Shows what came of a form.

use leptos::{html::Dialog, prelude::*};

use super::{Icon, Tone, copyable, form::hidden, paragraph, payload};
use crate::{
    browser::Console,
    command::CONFIRMED,
    screen::{Outcome, Question, Secret},
};

/// A success or a refusal. The live region is always there, so that screen readers notice what appears in it.
pub fn notice(console: Console) -> AnyView {
    let message = move || {
        let (tone, role, message) = match console.outcome.get()? {
            Outcome::Done(message) => (Tone::Good, "status", message),
            Outcome::Refused(problem) => (Tone::Bad, "alert", problem.message),
            Outcome::Ask(_) | Outcome::Reveal(_) => return None,
        };
        Some(view! {
            <div class="notice" data-tone=tone.name()>
                {tone.icon()}
                <p role=role>{message}</p>
                <button type="button" class="scripted" aria-label="Dismiss" on:click=move |_| console.outcome.set(None)>
                    {Icon::Cross.view()}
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
pub fn dialog(console: Console) -> AnyView {
    let body = move || match console.outcome.get()? {
        Outcome::Ask(asked) => Some(question(asked)),
        Outcome::Reveal(revealed) => Some(secret(revealed)),
        Outcome::Done(_) | Outcome::Refused(_) => None,
    };
    let wanted = move || matches!(*console.outcome.read(), Some(Outcome::Ask(_) | Outcome::Reveal(_)));
    let element = NodeRef::<Dialog>::new();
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
            console.outcome.set(None);
        }
    };
    view! {
        <dialog node_ref=element open=untrack(wanted) aria-labelledby="dialog-title" on:close=forget>
            {body}
        </dialog>
    }
    .into_any()
}

fn question(question: Question) -> AnyView {
    let Question { title, consequences, payload: json, yes, destructive, mut fields } = question;
    fields.set(CONFIRMED, "yes");
    let mut body: Vec<_> = consequences.iter().map(|sentence| paragraph(sentence)).collect();
    body.extend(json.as_deref().map(payload));
    let confirm = view! {
        <form method="post">
            {fields.0.iter().map(|(name, value)| hidden(name, value)).collect::<Vec<_>>()}
            <button class=if destructive { "button primary destructive" } else { "button primary" }>{yes}</button>
        </form>
    };
    contents(title, body, "Cancel", confirm.into_any())
}

fn secret(secret: Secret) -> AnyView {
    let value = view! { <div class="secret">{copyable(&secret.value)}</div> }.into_any();
    let body = vec![paragraph("Copy it now: it is not shown again."), value, paragraph(&secret.usage)];
    contents(secret.title, body, "Done", ().into_any())
}

fn contents(title: String, body: Vec<AnyView>, close: &'static str, confirm: AnyView) -> AnyView {
    view! {
        <div class="stack">
            <h2 id="dialog-title">{title}</h2>
            {body}
            <div class="cluster answers">
                <form method="dialog">
                    <button class="button" autofocus>
                        {close}
                    </button>
                </form>
                {confirm}
            </div>
        </div>
    }
    .into_any()
}
