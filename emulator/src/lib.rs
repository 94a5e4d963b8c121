//! A local Paddle. [`Account`] is one seller's account and Paddle's rules, with no I/O. [`Emulator`] keeps one running:
//! it moves the clock, saves, and sends webhooks. [`api`] and [`pages`] are what sellers and buyers reach it by.

pub mod account;
pub mod api;
mod emulator;
mod error;
mod host;
pub mod pages;
mod time;
mod webhooks;

pub use account::Account;
pub use emulator::{Emulator, Options};
pub use error::{Error, Result};
pub use host::Host;
pub use time::{Cycle, Interval, Time};
pub use webhooks::Destination;
