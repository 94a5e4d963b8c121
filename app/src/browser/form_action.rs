//! Joins a form to its server function.

use leptos::{
    prelude::*,
    server_fn::{
        Http, ServerFn,
        client::browser::BrowserClient,
        codec::{Json, PostUrl},
    },
};
use serde::de::DeserializeOwned;

use super::{actions::Entry, console::Console};
use crate::{Outcome, Problem};

/// A server function that a form can be posted to.
pub trait FormAction:
    ServerFn<Protocol = Http<PostUrl, Json>, Client = BrowserClient, Output = Outcome, Error = Problem>
    + DeserializeOwned
    + Clone
    + Sync
    + 'static
{
}

impl<S> FormAction for S where
    S: ServerFn<Protocol = Http<PostUrl, Json>, Client = BrowserClient, Output = Outcome, Error = Problem>
        + DeserializeOwned
        + Clone
        + Sync
        + 'static
{
}

/// The action that a `<Form>` takes.
pub fn use_action<S: FormAction>() -> ServerAction<S> {
    let console = Console::get();
    let known = console.actions.find_or_add(S::PATH, &|| {
        let action = ServerAction::<S>::new();
        report_answers(console, S::PATH, action.version(), action.value());
        Entry { path: S::PATH, action: Box::new(action) }
    });
    console.actions.get(known).unwrap_or_default()
}

fn report_answers(
    console: Console,
    path: &'static str,
    version: RwSignal<usize>,
    value: MappedSignal<Option<Result<Outcome, Problem>>>,
) {
    Effect::new(move || {
        // Before the first answer the value can only come from the address, where anyone can put one.
        if version.get() == 0 {
            return;
        }
        let Some(answer) = value.write().take() else { return };
        untrack(|| console.answered(path, answer));
    });
}
