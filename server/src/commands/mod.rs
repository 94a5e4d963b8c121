//! What each command does.

mod demo;
pub mod keys;
pub mod operate;
pub mod recover;
pub mod replay;
mod sender;
pub mod serve;
pub mod simulate;
pub mod smoke;
mod telemetry;
mod terminal;
pub mod users;
