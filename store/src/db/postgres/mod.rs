//! PostgreSQL, as people rent it: shared with other apps, behind poolers and NATs, and with few connections.

mod address;
mod connection;
mod install;
mod pool;
mod privileges;
mod schema;
mod session;
mod statement;

pub use address::{Address, UrlError};
pub use connection::Connection;
pub(super) use install::{inspect, install, is_installed};
pub(super) use pool::Pools;
pub(super) use statement::{statement, statement_by_column};

/// Whether the server answered with one of these SQLSTATEs.
fn has_code(error: &sqlx::Error, codes: &[&str]) -> bool {
    error.as_database_error().and_then(|it| it.code()).is_some_and(|code| codes.contains(&&*code))
}

/// A name as SQL writes it.
fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}
