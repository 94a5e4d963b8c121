//! Runs the real binary on a loopback port with a database of its own, and talks to it as its clients do.

mod client;
mod cluster;
mod console;
mod database;
mod events;
mod mock;
mod paddle;
mod process;
mod rented;
mod selling;
mod server;
mod waffo;

use std::{
    io::Write,
    path::{Path, PathBuf},
    sync::LazyLock,
    thread,
    time::{Duration, Instant},
};

pub use client::*;
pub use cluster::*;
pub use database::*;
pub use events::*;
pub use mock::*;
pub use paddle::*;
pub use process::*;
pub use rented::*;
pub use selling::*;
pub use serde_json::{Value, json};
pub use server::*;
pub use waffo::*;

/// The tests are plain functions; what has to be asynchronous runs here.
pub static RUNTIME: LazyLock<tokio::runtime::Runtime> = LazyLock::new(|| tokio::runtime::Runtime::new().unwrap());

/// How long anything may take before it counts as never happening.
pub const TIMEOUT: Duration = Duration::from_secs(60);

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().join(path)
}

/// Says that the current test can't run here.
pub fn skip(why: &str) {
    // Not `eprintln!`, whose output is shown only for a test that fails.
    let notice = format!("SKIPPED {}: {why}\n", thread::current().name().unwrap_or_default());
    std::io::stderr().write_all(notice.as_bytes()).unwrap();
}

/// Polls until `check` gives something.
#[track_caller]
pub fn wait_for<T>(what: &str, mut check: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + TIMEOUT;
    loop {
        if let Some(found) = check() {
            return found;
        }
        assert!(Instant::now() < deadline, "gave up waiting for {what}");
        thread::sleep(Duration::from_millis(25));
    }
}

#[track_caller]
pub fn wait_until(what: &str, mut check: impl FnMut() -> bool) {
    wait_for(what, || check().then_some(()));
}

/// Objects may have more fields than are expected; arrays must have the expected length.
pub fn has(actual: &Value, expected: &Value) -> bool {
    match (actual, expected) {
        (Value::Object(actual), Value::Object(expected)) => {
            expected.iter().all(|(key, expected)| actual.get(key).is_some_and(|actual| has(actual, expected)))
        }
        (Value::Array(actual), Value::Array(expected)) => {
            actual.len() == expected.len()
                && actual.iter().zip(expected).all(|(actual, expected)| has(actual, expected))
        }
        _ => actual == expected,
    }
}

#[track_caller]
pub fn assert_has(actual: &Value, expected: Value) {
    assert!(has(actual, &expected), "expected {expected}\nin {actual:#}");
}

#[track_caller]
pub fn assert_mentions(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "expected {part:?} in:\n{text}");
    }
}

#[track_caller]
pub fn assert_omits(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(!text.contains(part), "did not expect {part:?} in:\n{text}");
    }
}

pub trait Json {
    fn text(&self) -> &str;
    fn list(&self) -> &[Value];
    /// A copy with the field at a dotted path set.
    fn with(&self, path: &str, value: impl Into<Value>) -> Value;
}

impl Json for Value {
    #[track_caller]
    fn text(&self) -> &str {
        let Some(text) = self.as_str() else { panic!("{self} is not text") };
        text
    }

    #[track_caller]
    fn list(&self) -> &[Value] {
        let Some(list) = self.as_array() else { panic!("{self} is not a list") };
        list
    }

    fn with(&self, path: &str, value: impl Into<Value>) -> Value {
        let mut copy = self.clone();
        *path.split('.').fold(&mut copy, |parent, key| &mut parent[key]) = value.into();
        copy
    }
}
