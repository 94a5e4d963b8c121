//! What is wrong with a file, and where.

use std::fmt;

use crate::{MAX_BYTES, MAX_ROWS};

/// A million bad rows have few causes, and listing each would only fill the memory.
const MAX_LISTED: usize = 1000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// As a spreadsheet numbers it.
    pub row: Option<u32>,
    /// As the file's header spells it.
    pub column: Option<String>,
    /// A sentence or two, with the remedy.
    pub cause: String,
}

impl Problem {
    pub(crate) fn of_file(cause: impl Into<String>) -> Self {
        Self { row: None, column: None, cause: cause.into() }
    }

    pub(crate) fn of_row(row: u32, cause: impl Into<String>) -> Self {
        Self { row: Some(row), column: None, cause: cause.into() }
    }

    pub(crate) fn empty() -> Self {
        Self::of_file("The file is empty.")
    }

    pub(crate) fn too_large() -> Self {
        Self::of_file(format!("The file is larger than {} MB. Split it, or leave out unused columns.", MAX_BYTES >> 20))
    }

    pub(crate) fn too_many_rows() -> Self {
        Self::of_file(format!("The table has more than {MAX_ROWS} rows. Split it."))
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.row, &self.column) {
            (Some(row), Some(column)) => write!(formatter, "Row {row}, {column}: {}", self.cause),
            (Some(row), None) => write!(formatter, "Row {row}: {}", self.cause),
            (None, _) => formatter.write_str(&self.cause),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Problems {
    /// At most 1,000, by row.
    pub listed: Vec<Problem>,
    pub total: usize,
}

impl Problems {
    pub fn add(&mut self, problem: Problem) {
        self.total += 1;
        if self.listed.len() < MAX_LISTED {
            self.listed.push(problem);
        }
    }
}

impl From<Problem> for Problems {
    fn from(problem: Problem) -> Self {
        Self { listed: vec![problem], total: 1 }
    }
}

/// A user's text for a message: short, and unable to steer a terminal.
pub(crate) fn quoted(text: &str) -> String {
    const MAX_CHARS: usize = 60;
    let shown: String = text.chars().take(MAX_CHARS).map(|it| if it.is_control() { '·' } else { it }).collect();
    format!("“{shown}{}”", if text.chars().nth(MAX_CHARS).is_some() { "…" } else { "" })
}

/// The first few of `items`, and how many more there are.
pub(crate) fn listed(items: impl IntoIterator<Item = String>) -> String {
    let mut items = items.into_iter();
    let shown = items.by_ref().take(12).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
