//! Reads a table that a person brought, into typed rows or a list of what is wrong with it.
//!
//! A file passes through `source` (bytes to records), `header` (which cell is which column), `body` (the wanted cells,
//! kept compactly) and `values` (text to types). Values come last, as one row can settle how another is read.

mod body;
mod header;
mod layout;
pub mod layouts;
mod problem;
mod record;
mod row;
mod schema;
mod source;
mod table;
mod text;
mod values;
mod write;

pub use layout::{Column, Kind, Layout};
pub use problem::{Problem, Problems};
pub use row::Row;
pub use schema::Schema;
pub use table::{Summary, Table};
pub use values::Status;
pub use write::{id_cell, inert};

/// The most that a file, or what a workbook unpacks to, may weigh.
pub const MAX_BYTES: usize = 50 << 20;
pub const MAX_ROWS: usize = 1_000_000;
