//! The rows of a file, before anything is known of what they mean.

use std::borrow::Cow;

/// One row of the file. Cells that a workbook leaves out take no room.
#[derive(Clone, Default)]
pub(crate) struct Record<'a> {
    pub number: u32,
    pub cells: Vec<Cell<'a>>,
}

#[derive(Clone)]
pub(crate) struct Cell<'a> {
    pub position: usize,
    pub text: Cow<'a, str>,
    pub stored: Stored,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stored {
    Plainly,
    /// The text is the date in ISO 8601.
    AsDate,
    /// Without its result, so the text is empty.
    AsBareFormula,
}

impl<'a> Record<'a> {
    pub fn at(&self, position: usize) -> Option<&Cell<'a>> {
        self.cells.binary_search_by_key(&position, |cell| cell.position).ok().map(|index| &self.cells[index])
    }

    pub fn filled(&self) -> impl Iterator<Item = &Cell<'a>> {
        self.cells.iter().filter(|cell| !cell.trimmed().is_empty())
    }
}

impl Cell<'_> {
    pub fn trimmed(&self) -> &str {
        crate::text::trim(&self.text)
    }
}

/// What the kind of file says about how its values are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Text { separator: char },
    Workbook { counts_from_1904: bool },
}
