//! The parts that pages are made of. They return erased views, so each is compiled into the WASM once.

mod blocks;
mod choices;
mod facts;
mod feedback;
mod form;
mod icon;
mod loaded;
mod marks;
mod payload;
mod problem;
pub mod words;

pub use blocks::*;
pub use choices::*;
pub use facts::*;
pub use feedback::*;
pub use form::*;
pub use icon::*;
pub use loaded::*;
pub use marks::*;
pub use payload::*;
pub use problem::*;
