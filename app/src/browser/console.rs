use leptos::{prelude::*, wasm_bindgen::JsCast};
use leptos_router::hooks::use_url;
use web_sys::HtmlFormElement;

use super::{actions::Actions, clock::Clock, drafts::Drafts, history::History};
use crate::{Outcome, Preload, Problem, paths, viewer::Viewer};

/// What outlives a page. It is in the context of every component.
#[derive(Clone, Copy)]
pub struct Console {
    /// The path and query.
    pub address: Memo<String>,
    pub viewer: RwSignal<Result<Viewer, Problem>>,
    /// What came of the last form.
    pub outcome: RwSignal<Option<Outcome>>,
    pub drafts: Drafts,
    /// Someone is waiting for a reply.
    pub busy: RwSignal<bool>,
    /// Set it, and the page reads its data again.
    pub reload: RwSignal<Reload>,
    pub clock: Clock,
    /// How many accounts need attention, once that is known.
    pub flagged: RwSignal<Option<i64>>,
    pub history: History,
    pub actions: Actions,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Reload {
    /// Nobody is waiting, so a failure is not reported.
    Background,
    /// Forms keep what was typed.
    InPlace,
    /// Forms are made anew, from the data and their drafts.
    Afresh,
}

impl Console {
    pub fn start(preload: Preload) -> Self {
        let url = use_url();
        let (outcome, draft) = preload.flash.map(|flash| (flash.outcome, flash.draft)).unzip();
        let address = Memo::new(move |_| url.with(|url| paths::join(url.path(), url.search())));
        let console = Self {
            address,
            viewer: RwSignal::new(preload.viewer),
            outcome: RwSignal::new(outcome),
            drafts: Drafts::new(draft.flatten()),
            busy: RwSignal::new(false),
            reload: RwSignal::new(Reload::Background),
            clock: Clock::start(preload.now),
            flagged: RwSignal::new(preload.flagged),
            history: History::new(address),
            actions: Actions::new(),
        };
        provide_context(console);
        super::on_navigation(Box::new(move |from, to| {
            console.outcome.set(None);
            console.drafts.leave(from);
            console.busy.set(false);
            console.history.moved(from, to);
        }));
        Effect::new(|| _ = document().document_element().map(|html| html.set_attribute("data-hydrated", "")));
        console
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// Decides only what is shown. Each server function checks for itself.
    pub fn is_admin(self) -> bool {
        self.viewer.read_untracked().as_ref().is_ok_and(|viewer| viewer.is_admin)
    }

    /// Shows a failure over the page, or leaves for the login if the session has ended.
    pub fn report(self, problem: Problem) {
        if problem.needs_login() {
            // After signing out, a read that was still on its way is refused too.
            if self.viewer.read_untracked().is_ok() {
                self.viewer.set(Err(Problem::session_ended()));
            }
        } else {
            self.outcome.set(Some(Outcome::Refused(problem)));
        }
    }

    /// Releases the forms that were waiting for the server function at `path`, and acts on its answer.
    pub(super) fn answered(self, path: &str, answer: Result<Outcome, Problem>) {
        let is_done = answer.as_ref().is_ok_and(|outcome| !outcome.keeps_form());
        if is_done {
            self.drafts.forget_sent(path);
        }
        while let Ok(Some(form)) = document().query_selector(&format!("form[action='{path}'][aria-busy]")) {
            _ = form.remove_attribute("aria-busy");
            if is_done {
                form.unchecked_ref::<HtmlFormElement>().reset();
            }
        }
        self.busy.set(false);
        match answer {
            Ok(outcome) => self.conclude(outcome),
            Err(problem) => self.report(problem),
        }
    }

    /// An outcome is shown even on another page: it may hold a secret that is shown only once.
    fn conclude(self, outcome: Outcome) {
        match outcome {
            Outcome::Session(viewer) => {
                self.outcome.set(None);
                if viewer.is_err() {
                    self.drafts.clear();
                }
                return self.viewer.set(viewer);
            }
            Outcome::Leave(elsewhere) => return self.history.replace(&elsewhere),
            Outcome::Ask(_) | Outcome::Report(_) => {}
            // A failure can leave a trace, such as a failed sync in the list of runs.
            Outcome::Refused(_) => self.reload.set(Reload::InPlace),
            Outcome::Done(_) | Outcome::Caution(_) | Outcome::Reveal(_) => self.reload.set(Reload::Afresh),
        }
        self.outcome.set(Some(outcome));
    }
}
