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
mod source;
mod text;
mod values;

pub use layout::{Column, Kind, Layout};
pub use problem::{Problem, Problems};
pub use row::Row;

/// The most that a file, or what a workbook unpacks to, may weigh.
pub const MAX_BYTES: usize = 50 << 20;
pub const MAX_ROWS: usize = 1_000_000;

/// What there is to say of a table that was read.
#[derive(Debug)]
pub struct Summary {
    pub rows: usize,
    /// What was assumed or passed over, in sentences for the person who brought the file.
    pub notes: Vec<String>,
}

/// Hands each sound row to `take`, which may refuse it in turn. After an `Err`, whatever it took must be dropped.
pub fn read(bytes: &[u8], layout: &Layout, take: impl FnMut(&Row) -> Result<(), Problem>) -> Result<Summary, Problems> {
    if bytes.len() > MAX_BYTES {
        return Err(Problem::too_large().into());
    }
    row::read_all(source::read(bytes, layout)?, layout, take)
}
