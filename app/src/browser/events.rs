//! One listener for all forms and one for all ids, so that pages are plain markup.

use std::time::Duration;

use leptos::{
    prelude::*,
    server_fn::{
        client::{Client, browser::BrowserClient},
        request::{ClientReq, browser::BrowserRequest},
        response::ClientRes,
    },
    task::spawn_local,
    wasm_bindgen::JsCast,
};
use web_sys::{Blob, Element, Event, FormData, HtmlFormElement, MouseEvent, SubmitEvent, UrlSearchParams};

use super::Console;
use crate::{Fields, Outcome, Problem, Submission, Upload, paths};

const JSON: &str = "application/json";

/// Follows a GET form in place, sends a file or an answer, and marks a form that its action has just sent.
pub fn on_submit(console: Console, event: &SubmitEvent) {
    let form: HtmlFormElement = event_target(event);
    match form.get_attribute("method").as_deref() {
        None => {
            event.prevent_default();
            console.history.push(&form_address(&form));
        }
        Some("post") if form.has_attribute("enctype") => send_file(console, event, form),
        Some("post") if event.default_prevented() => mark_sent(console, &form),
        Some("post") if form.has_attribute("data-answer") => send_answer(console, event, &form),
        Some(_) => {}
    }
}

/// Keeps what is typed into a form that is posted, unless it has a file.
pub fn on_input(console: Console, event: &Event) {
    let field = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    if let Some(form) = field.and_then(|field| field.closest("form[method=post]:not([enctype])").ok()?) {
        console.drafts.keep(submission(form.unchecked_ref()));
    }
}

fn submission(form: &HtmlFormElement) -> Submission {
    let fields = Fields::parse(encode(form).as_bytes()).without_secrets();
    Submission { action: form.get_attribute("action").unwrap_or_default(), fields }
}

fn mark_sent(console: Console, form: &HtmlFormElement) {
    console.drafts.mark_sent(&submission(form));
    _ = form.set_attribute("aria-busy", "true");
    console.busy.set(true);
}

/// An action can't send a file, so the form goes as the browser would send it.
fn send_file(console: Console, event: &SubmitEvent, form: HtmlFormElement) {
    let Ok(fields) = FormData::new_with_form(&form) else { return };
    let step = event.submitter().and_then(|button| button.get_attribute("value")).unwrap_or_default();
    if fields.get(Upload::FILE).dyn_ref::<Blob>().is_some_and(|file| file.size() > Upload::MAX_BYTES as f64) {
        event.prevent_default();
        return console.report(Upload::too_large());
    }
    // The browser saves a download by itself.
    if step != Upload::DOWNLOAD {
        event.prevent_default();
        mark_sent(console, &form);
        _ = fields.set_with_str(Upload::STEP, &step);
        let path = form.get_attribute("action").unwrap_or_default();
        let request = BrowserRequest::try_new_post_multipart(&path, JSON, fields.into());
        spawn_local(async move { console.answered(&path, send(request).await) });
    }
}

/// A question's Yes goes whole. An action would leave out the fields that are not its function's arguments.
fn send_answer(console: Console, event: &SubmitEvent, form: &HtmlFormElement) {
    event.prevent_default();
    mark_sent(console, form);
    let path = form.get_attribute("action").unwrap_or_default();
    let request = BrowserRequest::try_new_post(&path, "application/x-www-form-urlencoded", JSON, encode(form));
    spawn_local(async move { console.answered(&path, send(request).await) });
}

async fn send(request: Result<BrowserRequest, Problem>) -> Result<Outcome, Problem> {
    let reply = <BrowserClient as Client<Problem>>::send(request?).await?;
    let status = ClientRes::<Problem>::status(&reply);
    if status == 413 {
        return Err(Problem::new(413, "A proxy in front of Paidup refused a file of this size. Raise its limit."));
    }
    let succeeded = status == 200;
    let json = ClientRes::<Problem>::try_into_bytes(reply).await?;
    let answer = if succeeded { serde_json::from_slice(&json).map(Ok) } else { serde_json::from_slice(&json).map(Err) };
    answer.unwrap_or_else(|_| Err(Problem::unreadable()))
}

/// Where a GET form leads.
pub fn form_address(form: &HtmlFormElement) -> String {
    let query = Fields::parse(encode(form).as_bytes()).to_query();
    paths::join(&form.get_attribute("action").unwrap_or_default(), &query)
}

fn encode(form: &HtmlFormElement) -> String {
    let fields = FormData::new_with_form(form).and_then(|data| UrlSearchParams::new_with_str_sequence_sequence(&data));
    fields.map(|fields| fields.to_string().into()).unwrap_or_default()
}

pub fn on_click(console: Console, event: &MouseEvent) {
    let Some(target) = event.target().and_then(|target| target.dyn_into::<Element>().ok()) else { return };
    let within = |selector| target.closest(selector).ok().flatten();
    if within("form[aria-busy] button").is_some() {
        // Enter in a field clicks the button too, so a form is never sent twice.
        event.prevent_default();
    } else if let Some(button) = within("[data-copy]") {
        copy(console, button);
    }
}

fn copy(console: Console, button: Element) {
    let clipboard = window().navigator().clipboard();
    if clipboard.is_undefined() {
        return console.report(Problem::new(400, "Browsers copy only on HTTPS or localhost. Select the text instead."));
    }
    let written = clipboard.write_text(&button.get_attribute("data-copy").unwrap_or_default());
    spawn_local(async move {
        if written.await.is_err() {
            return console.report(Problem::new(400, "The browser did not allow copying. Select the text instead."));
        }
        _ = button.set_attribute("data-copied", "");
        set_timeout(move || _ = button.remove_attribute("data-copied"), Duration::from_millis(1500));
    });
}
