//! What the server tells the browser.

use leptos::server_fn::{
    codec::JsonEncoding,
    error::{FromServerFnError, ServerFnErrorErr},
};
use serde::{Deserialize, Serialize};

use crate::{fields::Fields, pages::Page};

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Show(Box<Screen>),
    Go(String),
}

/// Everything that is needed to draw one page.
#[derive(Clone, Serialize, Deserialize)]
pub struct Screen {
    /// The superadmin who is signed in.
    pub(crate) viewer: Option<String>,
    pub(crate) page: Page,
    /// What came of the form that was just posted.
    pub(crate) outcome: Option<Outcome>,
    /// That form's fields, if it has to be shown again.
    pub(crate) draft: Fields,
}

impl Screen {
    pub(crate) fn new(viewer: Option<String>, page: Page) -> Self {
        Self { viewer, page, outcome: None, draft: Fields::default() }
    }

    #[cfg(feature = "ssr")]
    pub fn status_code(&self) -> http::StatusCode {
        match (&self.page, &self.outcome) {
            (Page::Problem(problem), _) | (_, Some(Outcome::Refused(problem))) => problem.status_code(),
            _ => http::StatusCode::OK,
        }
    }
}

impl From<Problem> for Screen {
    fn from(problem: Problem) -> Self {
        Self::new(None, Page::Problem(problem))
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Outcome {
    Done(String),
    Refused(Problem),
    Ask(Question),
    Reveal(Secret),
}

impl Outcome {
    /// Nothing was changed, so the form stays as it was filled in.
    pub fn keeps_form(&self) -> bool {
        matches!(self, Self::Refused(_) | Self::Ask(_))
    }
}

/// Asked before something that is hard to undo. Saying yes posts `fields`.
#[derive(Clone, Serialize, Deserialize)]
pub struct Question {
    pub title: String,
    pub consequences: Vec<String>,
    pub payload: Option<String>,
    pub yes: String,
    pub destructive: bool,
    pub fields: Fields,
}

/// Shown once, in the reply to the form that made it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Secret {
    pub title: String,
    pub usage: String,
    pub value: String,
}

/// A failure, in words that are safe to show.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Problem {
    pub status: u16,
    pub message: String,
}

impl Problem {
    pub fn new(status: u16, message: impl Into<String>) -> Self {
        Self { status, message: message.into() }
    }

    pub fn needs_login(&self) -> bool {
        self.status == 401
    }

    #[cfg(feature = "ssr")]
    pub fn status_code(&self) -> http::StatusCode {
        http::StatusCode::from_u16(self.status).unwrap_or(http::StatusCode::INTERNAL_SERVER_ERROR)
    }
}

impl std::fmt::Display for Problem {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.message)
    }
}

#[cfg(feature = "ssr")]
impl From<engine::Error> for Problem {
    fn from(error: engine::Error) -> Self {
        Self::new(error.status(), error.to_string())
    }
}

impl FromServerFnError for Problem {
    type Encoder = JsonEncoding;

    fn from_server_fn_error(error: ServerFnErrorErr) -> Self {
        match error {
            ServerFnErrorErr::Request(_) => {
                Self::new(503, "Paidup can't be reached. Check the connection, then try again.")
            }
            _ => Self::new(400, "The console and the server did not understand each other. Reload the page."),
        }
    }
}
