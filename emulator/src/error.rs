//! A refusal, in Paddle's terms.

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Debug, thiserror::Error)]
#[error("{detail}")]
pub struct Error {
    pub status: u16,
    /// Paddle's own code for the case.
    pub code: &'static str,
    /// A sentence.
    pub detail: String,
    /// The field at fault, and what is wrong with it.
    pub field: Option<(String, String)>,
}

impl Error {
    pub const PAYMENT_DECLINED: &str = "subscription_payment_declined";

    pub fn new(status: u16, code: &'static str, detail: impl Into<String>) -> Self {
        Self { status, code, detail: detail.into(), field: None }
    }

    pub(crate) fn refused(code: &'static str, detail: impl Into<String>) -> Self {
        Self::new(400, code, detail)
    }

    pub(crate) fn field(field: &str, message: impl Into<String>) -> Self {
        let (field, message) = (clip(field, 100), clip(&message.into(), 300));
        Self {
            field: Some((field.clone(), message.clone())),
            ..Self::refused("bad_request", format!("{field}: {message}."))
        }
    }

    pub(crate) fn not_found(kind: &str, id: &str) -> Self {
        Self::new(404, "not_found", format!("The emulator has no {kind} {}.", clip(id, 100)))
    }

    pub(crate) fn not_implemented(what: &str) -> Self {
        Self::new(501, "not_implemented", format!("The emulator does not implement {}.", clip(what, 200)))
    }

    pub(crate) fn declined() -> Self {
        Self::refused(Self::PAYMENT_DECLINED, "The customer's card was declined.")
    }

    pub fn unavailable(detail: impl Into<String>) -> Self {
        Self::new(503, "service_unavailable", detail)
    }

    /// For an entity that a request's body names. Only one that its path names is a 404.
    pub(crate) fn with_code(self, code: &'static str) -> Self {
        Self { status: 400, code, ..self }
    }
}

/// Refuses with Paddle's `code` unless the condition holds.
pub(crate) fn require(condition: bool, code: &'static str, detail: &str) -> Result<()> {
    if condition { Ok(()) } else { Err(Error::refused(code, detail)) }
}

fn clip(text: &str, most: usize) -> String {
    text.chars().take(most).collect()
}
