//! What comes of a form.

use serde::{Deserialize, Serialize};
use wire::Impact;

use crate::{Fields, Problem, upload::Report, viewer::Viewer};

/// The answer of every server function that changes something.
#[derive(Clone, Serialize, Deserialize)]
pub enum Outcome {
    Done(String),
    /// It was done, and something is still wrong or looks it.
    Caution(String),
    /// A function may just return an `Err`: the server turns a [refusal](Problem::is_refusal) into this.
    Refused(Problem),
    Ask(Box<Question>),
    Reveal(Secret),
    /// The page of its upload shows it.
    Report(Box<Report>),
    /// It was done, and the form's page is gone.
    Leave(String),
    /// Someone signed in or out.
    Session(Result<Viewer, Problem>),
}

impl Outcome {
    /// Nothing was changed, so the form stays as it was filled in.
    pub fn keeps_form(&self) -> bool {
        matches!(self, Self::Refused(_) | Self::Ask(_) | Self::Report(_))
    }

    pub fn done(message: impl Into<String>) -> Self {
        Self::Done(message.into())
    }
}

/// A posted form, without its secrets. The server provides it to the function that it was posted to.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Submission {
    /// The server function's path.
    pub action: String,
    pub fields: Fields,
}

impl Submission {
    /// The hidden field that holds the address of the form's page.
    pub const PAGE: &str = "_page";
    /// The hidden field that holds a mark of whom a question showed as losing.
    pub const LOSING: &str = "_losing";

    /// Whether it comes from the form that posts to `action` about `id`.
    pub fn is_of(&self, action: &str, id: Option<&str>) -> bool {
        self.action == action && self.fields.get("id") == id
    }
}

/// Asked before something that is hard to undo. Saying yes posts `submission` again, with `confirmed=true`.
#[derive(Clone, Serialize, Deserialize)]
pub struct Question {
    pub title: String,
    pub consequences: Vec<String>,
    /// What may be a mistake.
    pub warning: Option<String>,
    /// Set for whatever can change access.
    pub impact: Option<Impact>,
    pub payload: Option<String>,
    pub yes: String,
    pub destructive: bool,
    pub submission: Submission,
}

#[cfg(feature = "ssr")]
impl Question {
    /// About the form that is being handled.
    pub fn new(title: impl Into<String>, consequence: impl Into<String>, yes: &str) -> Self {
        Self {
            title: title.into(),
            consequences: vec![consequence.into()],
            warning: None,
            impact: None,
            payload: None,
            yes: yes.to_owned(),
            destructive: false,
            submission: leptos::prelude::use_context().unwrap_or_default(),
        }
    }

    /// About whatever can change access.
    pub fn previewing(title: String, impact: Impact, yes: &str) -> Self {
        Self {
            consequences: Vec::new(),
            destructive: impact.has_loss(),
            impact: Some(impact),
            ..Self::new(title, "", yes)
        }
    }

    /// Yes counts only while the same accounts would lose. It previews twice, so it is not for a change of the catalog.
    pub fn checked_again(mut self) -> Self {
        let losing = self.impact.as_ref().map(|it| &it.losing);
        self.submission.fields.set(Submission::LOSING, &crate::seen::mark(&losing));
        self
    }

    pub fn saying(mut self, consequences: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.consequences.extend(consequences.into_iter().map(Into::into));
        self
    }

    pub fn ask(self) -> Result<Outcome, Problem> {
        Ok(Outcome::Ask(Box::new(self)))
    }

    pub fn destructive(self) -> Self {
        Self { destructive: true, ..self }
    }
}

/// Shown once, after the form that made it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Secret {
    pub title: String,
    pub usage: String,
    /// What may be a mistake in the form that made it.
    pub warning: Option<String>,
    pub value: String,
}
