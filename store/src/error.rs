pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Every message here is safe to show. What is hidden is logged, and is the error's `source`.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("There is no such {0}.")]
    NotFound(&'static str),
    #[error("{0}")]
    Invalid(String),
    #[error("{0}")]
    Conflict(String),
    /// No outage: the same text will fail again, and other text won't.
    #[error("The database's encoding lacks some of these characters.")]
    Unstorable,
    #[error("The database is not answering.")]
    Unavailable(#[source] Cause),
    /// The statement worked, and a row that it gave can't be decoded. Other rows may be sound.
    #[error("A stored row can't be read.")]
    Corrupt(#[source] Cause),
    /// A fault of the program's, such as a statement that the database refuses.
    #[error("A database operation failed.")]
    Internal(#[source] Cause),
}

type Cause = Box<dyn std::error::Error + Send + Sync>;

impl Error {
    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::Invalid(message.into())
    }

    pub(crate) fn unavailable(cause: impl Into<Cause>) -> Self {
        let cause = cause.into();
        tracing::error!(%cause, "the database is unavailable");
        Self::Unavailable(cause)
    }

    pub(crate) fn corrupt(cause: impl Into<Cause>) -> Self {
        let cause = cause.into();
        tracing::error!(%cause, "a stored row can't be read");
        Self::Corrupt(cause)
    }

    pub(crate) fn internal(cause: impl Into<Cause>) -> Self {
        let cause = cause.into();
        tracing::error!(%cause, "internal error");
        Self::Internal(cause)
    }
}

const UNTRANSLATABLE: &str = "22P05";

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        use sqlx::Error::{Database, Io, PoolClosed, PoolTimedOut, Tls};
        let is_outage = match &error {
            Io(_) | Tls(_) | PoolTimedOut | PoolClosed => true,
            Database(error) if error.code().is_some_and(|code| code == UNTRANSLATABLE) => return Self::Unstorable,
            Database(error) => error.code().is_some_and(|code| is_outage(&code)),
            _ => false,
        };
        // As text, because sqlx repeats its message in its source.
        if is_outage { Self::unavailable(error.to_string()) } else { Self::internal(error.to_string()) }
    }
}

/// Whether PostgreSQL, not the statement, is at fault: connection, resources, lock time-out, shutdown, system, read-only.
fn is_outage(code: &str) -> bool {
    ["08", "53", "55P03", "57", "58", "25006"].iter().any(|class| code.starts_with(class))
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        use rusqlite::ErrorCode::{CannotOpen, DatabaseBusy, DatabaseLocked, DiskFull, ReadOnly, SystemIoFailure};
        match error.sqlite_error_code() {
            Some(CannotOpen | DatabaseBusy | DatabaseLocked | DiskFull | ReadOnly | SystemIoFailure) => {
                Self::unavailable(error.to_string())
            }
            _ => Self::internal(error.to_string()),
        }
    }
}
