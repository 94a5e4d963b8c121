use serde::{Deserialize, Serialize};

/// Someone who may use the console.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Viewer {
    pub name: String,
    /// They may change settings, users, keys and channels.
    pub is_admin: bool,
    /// On the emulator, how many microseconds billing time is ahead of real time.
    pub emulated_ahead: Option<i64>,
}
