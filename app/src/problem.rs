use leptos::server_fn::{
    codec::JsonEncoding,
    error::{FromServerFnError, ServerFnErrorErr},
};
use serde::{Deserialize, Serialize};

const UNREADABLE: u16 = 422;

/// A failure, in words that are safe to show. It is the error of every server function.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    pub status: u16,
    pub message: String,
}

impl Problem {
    pub fn new(status: u16, message: impl Into<String>) -> Self {
        Self { status, message: message.into() }
    }

    pub fn no_such_page() -> Self {
        Self::new(404, "There is no page at this address.")
    }

    pub fn session_ended() -> Self {
        Self::new(401, "Your session has ended, so anything that you had just sent was not done. Sign in to go on.")
    }

    pub fn unreadable() -> Self {
        Self::new(UNREADABLE, "The console and the server did not understand each other. Reload the page.")
    }

    pub fn needs_login(&self) -> bool {
        self.status == 401
    }

    /// The call was allowed and understood, and what it asked for could not be done.
    pub fn is_refusal(&self) -> bool {
        !matches!(self.status, 401 | 403 | UNREADABLE)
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
            _ => Self::unreadable(),
        }
    }
}
