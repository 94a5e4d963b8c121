//! The database, on SQLite or PostgreSQL. Each module owns its tables, and no other crate writes SQL.

pub mod auth;
mod blocking;
pub mod catalog;
pub mod changes;
pub mod channels;
pub mod checkouts;
mod db;
pub mod deliveries;
pub mod emulator;
pub mod erasures;
mod error;
mod folding;
mod id_hash;
pub mod leases;
pub mod ledger;
pub mod standings;
pub mod state;
pub mod sync_runs;
mod write_tx;

use std::time::{SystemTime, UNIX_EPOCH};

use billing::Time;
pub use blocking::off_thread;
pub use db::{Conn, Database, Db, On, Signals, UrlError};
pub use error::{Error, Result};
pub use folding::{fold_name, search_words};
pub use id_hash::IdHash;
pub use write_tx::WriteTx;

/// Announced the name of the stage that long work is in, and how many things that stage has done.
pub type OnProgress<'a> = &'a (dyn Fn(&str, u64) + Send + Sync);

/// Real time, for sessions, signatures, retries and leases. Whatever decides access is given billing time instead.
pub fn now() -> Time {
    let since_1970 = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
    Time::from_micros(since_1970.as_micros().try_into().unwrap_or(i64::MAX))
}

/// Ids made by one process sort in the order they were made.
pub fn new_id() -> String {
    uuid::Uuid::now_v7().to_string()
}

/// How many rows come before `page`, which counts from 1.
pub fn offset(page: u32, limit: u32) -> i64 {
    i64::from(page.saturating_sub(1)) * i64::from(limit)
}

/// The same JSON in ASCII alone, which a database of any encoding can hold.
pub fn ascii_json(json: String) -> String {
    if json.is_ascii() {
        return json;
    }
    let escaped = |unit| if unit < 128 { char::from(unit as u8).to_string() } else { format!("\\u{unit:04x}") };
    json.encode_utf16().map(escaped).collect()
}
