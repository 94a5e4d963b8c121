//! What has been typed into the page's forms, so that it outlives a redraw that another form causes.

use leptos::prelude::*;

use crate::{Fields, Submission};

struct Draft {
    submission: Submission,
    is_sent: bool,
}

#[derive(Clone, Copy)]
pub struct Drafts(StoredValue<Vec<Draft>>);

impl Drafts {
    /// `returned` was posted without WASM, and has to be filled in again as it was.
    pub(super) fn new(returned: Option<Submission>) -> Self {
        let drafts = returned.into_iter().map(|submission| Draft { submission, is_sent: false });
        Self(StoredValue::new(drafts.collect()))
    }

    pub fn get(self, action: &str, id: Option<&str>) -> Option<Fields> {
        let drafts = self.0.read_value();
        drafts.iter().find(|it| it.submission.is_of(action, id)).map(|it| it.submission.fields.clone())
    }

    pub(super) fn keep(self, submission: Submission) {
        let mut drafts = self.0.write_value();
        drafts.retain(|it| !it.submission.is_of(&submission.action, submission.fields.get("id")));
        drafts.push(Draft { submission, is_sent: false });
    }

    /// A question's Yes is a form of its own, and stands for the one that was asked about.
    pub(super) fn mark_sent(self, sent: &Submission) {
        for draft in self.0.write_value().iter_mut().filter(|it| it.submission.action == sent.action) {
            draft.is_sent = draft.submission.is_of(&sent.action, sent.fields.get("id"));
        }
    }

    pub(super) fn forget_sent(self, action: &str) {
        self.0.write_value().retain(|it| !it.is_sent || it.submission.action != action);
    }

    pub(super) fn clear(self) {
        self.0.write_value().clear();
    }
}
