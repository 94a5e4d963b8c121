//! Paidup's console.
//!
//! `routes` lists the pages. Each module in `pages` holds a page's server functions and its view: it reads under
//! `<Loaded>` and changes things with `<Form>`. Both work without WASM, so no page has a second code path.
#![recursion_limit = "256"]

#[cfg(feature = "ssr")]
pub mod auth;
mod browser;
#[cfg(feature = "ssr")]
pub mod document;
mod fields;
#[cfg(feature = "ssr")]
mod labels;
mod layout;
#[cfg(feature = "ssr")]
mod naming;
mod outcome;
mod pages;
mod params;
pub mod paths;
mod preload;
mod prelude;
mod problem;
mod routes;
#[cfg(feature = "ssr")]
mod search;
#[cfg(feature = "ssr")]
mod seen;
#[cfg(feature = "ssr")]
mod typed;
mod ui;
mod upload;
mod viewer;
mod words;

pub use fields::Fields;
pub use layout::App;
pub use outcome::{Outcome, Submission};
#[cfg(feature = "ssr")]
pub use pages::uploads::answer::UploadAnswer;
pub use preload::{Flash, Preload};
pub use problem::Problem;
pub use upload::Upload;
