//! What comes of a form.

use billing::access::Lookup;
use serde::{Deserialize, Serialize};

use crate::{Fields, Problem, upload::Report, viewer::Viewer};

/// The answer of every server function that changes something.
#[derive(Clone, Serialize, Deserialize)]
pub enum Outcome {
    Done(String),
    /// A function may just return an `Err`: the server turns a [refusal](Problem::is_refusal) into this.
    Refused(Problem),
    Ask(Question),
    Reveal(Secret),
    /// The page of its upload shows it.
    Report(Report),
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
}

/// Asked before something that is hard to undo. Saying yes posts `submission` again, with `confirmed=true`.
#[derive(Clone, Serialize, Deserialize)]
pub struct Question {
    pub title: String,
    pub consequences: Vec<String>,
    /// Those who would lose by it.
    pub accounts: Vec<Lookup>,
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
            accounts: Vec::new(),
            payload: None,
            yes: yes.to_owned(),
            destructive: false,
            submission: leptos::prelude::use_context().unwrap_or_default(),
        }
    }

    /// About a change to the catalog or a link.
    pub fn weighing(title: String, impact: &wire::Impact, yes: &str) -> Self {
        use crate::words;

        let ends = words::count(impact.would_end, "active entitlement", "active entitlements");
        let starts = words::number(impact.would_start);
        let effect = format!("This applies to past events at once. It would end {ends} and start {starts}.");
        Self { destructive: impact.would_end > 0, ..Self::new(title, effect, yes) }
    }

    /// About a change to plans, which can take away a feature and end no entitlement.
    pub fn about_accounts(title: String, impact: wire::Impact, yes: &str) -> Self {
        let gaining = crate::words::count(impact.accounts_gaining, "account", "accounts");
        let nobody = if impact.accounts_losing == 0 { " None would lose anything." } else { "" };
        Self::new(title, format!("This applies at once. {gaining} would gain by it.{nobody}"), yes)
            .naming_losers(impact)
    }

    pub fn naming_losers(mut self, impact: wire::Impact) -> Self {
        let wire::Impact { accounts_losing, losing, .. } = impact;
        if accounts_losing > 0 {
            let count = crate::words::count(accounts_losing, "account", "accounts");
            let some = if accounts_losing > losing.len() as i64 {
                format!(". The first {}", losing.len())
            } else {
                String::new()
            };
            self.consequences.push(format!("{count} would lose access, a feature or some of a limit{some}:"));
            (self.accounts, self.destructive) = (losing, true);
        }
        self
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
    pub value: String,
}
