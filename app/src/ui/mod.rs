//! The parts that pages are made of. They take and return erased views, so each is compiled into the WASM once.

mod blocks;
mod form;
mod icon;
mod marks;
pub mod outcome;
pub mod words;

pub use blocks::*;
pub use form::{Field, Form, options, search_form};
pub use icon::{Icon, brand};
pub use marks::*;
