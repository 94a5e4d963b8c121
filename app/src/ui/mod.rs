//! The parts that pages are made of. They return erased views, so each is compiled into the WASM once.

mod accounts;
mod back;
mod blocks;
mod choices;
mod facts;
mod feedback;
mod form;
mod icon;
mod loaded;
mod marks;
mod payload;
mod preview;
mod problem;
mod sign_out;

pub use accounts::*;
pub use back::{BackLink, with_way_back};
pub use blocks::*;
pub use choices::*;
pub use facts::*;
pub use feedback::*;
pub use form::*;
pub use icon::*;
pub use loaded::*;
pub use marks::*;
pub use payload::*;
pub use preview::*;
pub use problem::*;
pub use sign_out::*;
