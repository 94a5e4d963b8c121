//! What has been typed into forms, so that it outlives a redraw that another form causes, and a look at another page.

use leptos::prelude::*;

use crate::{Fields, Submission};

struct Draft {
    submission: Submission,
    is_sent: bool,
    /// Its page, once that has been left.
    left: Option<String>,
}

#[derive(Clone, Copy)]
pub struct Drafts(StoredValue<Vec<Draft>>);

impl Drafts {
    /// `returned` was posted without WASM, and has to be filled in again as it was.
    pub(super) fn new(returned: Option<Submission>) -> Self {
        let drafts = returned.into_iter().map(|submission| Draft { submission, is_sent: false, left: None });
        Self(StoredValue::new(drafts.collect()))
    }

    pub fn get(self, page: &str, action: &str, id: Option<&str>) -> Option<Fields> {
        let drafts = self.0.read_value();
        let mut here = drafts.iter().filter(|it| it.left.as_ref().is_none_or(|left| left == page));
        here.find(|it| it.submission.is_of(action, id)).map(|it| it.submission.fields.clone())
    }

    pub(super) fn keep(self, submission: Submission) {
        let mut drafts = self.0.write_value();
        drafts.retain(|it| !it.submission.is_of(&submission.action, submission.fields.get("id")));
        drafts.push(Draft { submission, is_sent: false, left: None });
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

    /// Leaving is how an edit is given up. What would add something is kept.
    pub(super) fn leave(self, page: &str) {
        let mut drafts = self.0.write_value();
        drafts.retain(|it| ["id", "seen"].iter().all(|name| it.submission.fields.get(name).is_none()));
        drafts.iter_mut().for_each(|it| _ = it.left.get_or_insert_with(|| page.to_owned()));
    }

    pub(super) fn clear(self) {
        self.0.write_value().clear();
    }
}
