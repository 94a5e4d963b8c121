//! Paidup's console.
//!
//! An address, and perhaps a posted form, go to the `backend`, and a [`Screen`] comes back: all the data of one page.
//! `pages` draw it. Without WASM that happens on the server for every link and form; with it, `browser` sends the same
//! links and forms to two server functions and draws the answer in place. So no page has a second code path.
#![recursion_limit = "256"]
#![allow(unexpected_cfgs, reason = "`named_enum` names a `schema` feature, which this crate has no use for")]

mod api;
#[cfg(feature = "ssr")]
pub mod backend;
mod browser;
mod command;
#[cfg(feature = "ssr")]
pub mod document;
mod fields;
mod layout;
mod pages;
mod routes;
mod screen;
mod ui;

pub use layout::App;
pub use routes::login_then;
pub use screen::{Problem, Reply, Screen};
