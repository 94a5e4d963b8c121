//! One action for each server function, which lasts as long as the console. An answer then arrives even if its form
//! has been drawn again or left behind, and a question's Yes can go where the form went.

use std::any::Any;

use leptos::{
    prelude::*,
    reactive::owner::WeakOwner,
    server_fn::{
        Http, ServerFn,
        client::browser::BrowserClient,
        codec::{Json, PostUrl},
    },
};
use serde::de::DeserializeOwned;
use web_sys::SubmitEvent;

use super::Console;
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
        let dispatch = move |event: &SubmitEvent| S::from_event(event).map(|input| action.dispatch(input)).is_ok();
        Entry { path: S::PATH, action: Box::new(action), dispatch: Box::new(dispatch) }
    });
    let found = console.actions.entries.with_value(|entries| entries.get(known)?.action.downcast_ref().copied());
    found.unwrap_or_else(ServerAction::new)
}

struct Entry {
    path: &'static str,
    action: Box<dyn Any + Send + Sync>,
    /// False if the form's fields are not the function's arguments.
    dispatch: Box<dyn Fn(&SubmitEvent) -> bool + Send + Sync>,
}

#[derive(Clone, Copy)]
pub struct Actions {
    entries: StoredValue<Vec<Entry>>,
    owner: StoredValue<Option<WeakOwner>>,
}

impl Actions {
    pub(super) fn new() -> Self {
        Self { entries: StoredValue::default(), owner: StoredValue::new(Owner::current().map(|it| it.downgrade())) }
    }

    /// Sends a plain form through the action at `path`. If there is none, the browser posts it.
    pub fn dispatch(self, path: &str, event: &SubmitEvent) {
        if self.entries.read_value().iter().any(|entry| entry.path == path && (entry.dispatch)(event)) {
            event.prevent_default();
        }
    }

    fn find_or_add(self, path: &str, new: &dyn Fn() -> Entry) -> usize {
        if let Some(index) = self.entries.with_value(|entries| entries.iter().position(|entry| entry.path == path)) {
            return index;
        }
        let owner = self.owner.get_value().and_then(|owner| owner.upgrade());
        let entry = owner.map_or_else(new, |owner| owner.with(new));
        let mut entries = self.entries.write_value();
        entries.push(entry);
        entries.len() - 1
    }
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
