//! What each command does.

pub mod catalog;
pub mod compare;
mod demo;
mod impact;
pub mod keys;
pub mod operate;
pub mod recover;
pub mod replay;
mod sender;
pub mod serve;
pub mod simulate;
pub mod smoke;
pub mod tables;
mod telemetry;
mod terminal;
pub mod users;
