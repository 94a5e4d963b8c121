//! One listener for all forms and one for all ids, so that pages are plain markup.

use std::time::Duration;

use leptos::{prelude::*, task::spawn_local, wasm_bindgen::JsCast};
use web_sys::{Element, FormData, HtmlFormElement, MouseEvent, SubmitEvent, UrlSearchParams};

use super::Console;
use crate::{Problem, fields::Fields, routes};

pub fn on_submit(console: Console, event: &SubmitEvent) {
    let form: HtmlFormElement = event_target(event);
    let method = form.get_attribute("method");
    if method.as_deref() == Some("dialog") {
        return;
    }
    event.prevent_default();
    if method.is_none() {
        return console.go(&form_address(&form), false);
    }
    if form.has_attribute("aria-busy") {
        return;
    }
    _ = form.set_attribute("aria-busy", "true");
    spawn_local(async move {
        console.submit(encode(&form)).await;
        _ = form.remove_attribute("aria-busy");
    });
}

/// Where a GET form leads.
pub fn form_address(form: &HtmlFormElement) -> String {
    let query = Fields::parse(encode(form).as_bytes()).to_query();
    routes::join(&form.get_attribute("action").unwrap_or_default(), &query)
}

fn encode(form: &HtmlFormElement) -> String {
    let fields = FormData::new_with_form(form).and_then(|data| UrlSearchParams::new_with_str_sequence_sequence(&data));
    fields.map(|fields| fields.to_string().into()).unwrap_or_default()
}

/// Copies the `data-copy` of what was clicked.
pub fn on_click(console: Console, event: &MouseEvent) {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    let Some(button) = target.and_then(|target| target.closest("[data-copy]").ok().flatten()) else { return };
    let clipboard = window().navigator().clipboard();
    if clipboard.is_undefined() {
        return console.refuse(Problem::new(400, "Browsers copy only on HTTPS or localhost. Select the text instead."));
    }
    let written = clipboard.write_text(&button.get_attribute("data-copy").unwrap_or_default());
    spawn_local(async move {
        if written.await.is_err() {
            return console.refuse(Problem::new(400, "The browser did not allow copying. Select the text instead."));
        }
        _ = button.set_attribute("data-copied", "");
        set_timeout(move || _ = button.remove_attribute("data-copied"), Duration::from_millis(1500));
    });
}
