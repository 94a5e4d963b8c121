//! A GET form that submits itself as it is typed into, and follows the address when that changes otherwise.

use std::time::Duration;

use leptos::{ev, html, prelude::*};

use super::{Console, events::form_address};
use crate::paths;

const TYPING_PAUSE: Duration = Duration::from_millis(200);

/// Where a form's entries lead, if that is not where the page is.
pub struct Step {
    pub address: String,
    /// One search is one step of the history, however many letters it took.
    pub refines_search: bool,
}

/// Gives the form's `node_ref` and its `on:input`. `step` is handed the form's query, and must track what it reads.
pub fn use_live_form(
    step: impl Fn(&str) -> Option<Step> + Copy + 'static,
) -> (NodeRef<html::Form>, impl Fn(ev::Event) + Copy) {
    let (history, form) = (Console::get().history, NodeRef::<html::Form>::new());
    let query = move || Some(paths::split(&form_address(&form.try_get_untracked()??)).1.to_owned());
    let apply = move || match query().and_then(|query| untrack(|| step(&query))) {
        Some(Step { address, refines_search: true }) => history.replace(&address),
        Some(Step { address, .. }) => history.push(&address),
        None => {}
    };
    let timer = StoredValue::new(None::<TimeoutHandle>);
    let on_input = move |_| {
        if let Some(running) = timer.get_value() {
            running.clear();
        }
        timer.set_value(set_timeout_with_handle(apply, TYPING_PAUSE).ok());
    };
    // The controls' defaults follow the address, so a reset is all that Back or a link needs.
    Effect::new(move |hydrated: Option<()>| {
        let differs = step(&query().unwrap_or_default()).is_some();
        if hydrated.is_some() && differs {
            form.get_untracked().inspect(|form| form.reset());
        }
    });
    (form, on_input)
}
