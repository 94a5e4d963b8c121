//! Splits text into records.
//!
//! The `csv` crate never finds fault with a quote: one that isn't closed swallows the rows below, in silence. It also
//! drops the empty lines that a spreadsheet counts. Here a quote opens a cell only if another properly closes it.

use std::borrow::Cow;

use super::MAX_COLUMNS;
use crate::record::{Cell, Record, Stored};

pub(super) struct Records<'a> {
    rest: &'a str,
    separator: char,
    number: u32,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, separator: char) -> Self {
        Self::after(0, text, separator)
    }

    /// `text` is what follows the record of that number.
    pub fn after(number: u32, text: &'a str, separator: char) -> Self {
        Self { rest: text, separator, number }
    }

    pub fn bytes_left(&self) -> usize {
        self.rest.len()
    }

    /// Fills `record`, or returns false at the end.
    pub fn read(&mut self, record: &mut Record<'a>) -> bool {
        if self.rest.is_empty() {
            return false;
        }
        self.number += 1;
        record.number = self.number;
        record.cells.clear();
        loop {
            let text = self.quoted().unwrap_or_else(|| self.plain());
            if record.cells.len() < MAX_COLUMNS {
                record.cells.push(Cell { position: record.cells.len(), text, stored: Stored::Plainly });
            }
            match self.rest.strip_prefix(self.separator) {
                Some(rest) => self.rest = rest,
                None => break,
            }
        }
        self.rest = after_line_end(self.rest);
        true
    }

    fn plain(&mut self) -> Cow<'a, str> {
        let end = self.rest.find([self.separator, '\n', '\r']).unwrap_or(self.rest.len());
        let (text, rest) = self.rest.split_at(end);
        self.rest = rest;
        text.into()
    }

    /// Quotes inside are doubled, or as MySQL and PHP write them, follow a backslash.
    fn quoted(&mut self) -> Option<Cow<'a, str>> {
        let inside = self.rest.trim_start_matches([' ', '\u{feff}']).strip_prefix('"')?;
        let (text, rest, escape) = ["\"\"", "\\\""].into_iter().find_map(|escape| {
            let end = closing_quote(inside, escape)?;
            let rest = inside[end + 1..].trim_start_matches(' ');
            let ends_the_cell = rest.is_empty() || rest.starts_with([self.separator, '\n', '\r']);
            ends_the_cell.then_some((&inside[..end], rest, escape))
        })?;
        self.rest = rest;
        Some(if text.contains('"') { text.replace(escape, "\"").into() } else { text.into() })
    }
}

fn closing_quote(inside: &str, escape: &str) -> Option<usize> {
    let (bytes, mut index) = (inside.as_bytes(), 0);
    while index < bytes.len() {
        if bytes[index..].starts_with(escape.as_bytes()) {
            index += 2;
        } else if bytes[index] == b'"' {
            return Some(index);
        } else {
            index += 1;
        }
    }
    None
}

pub(super) fn after_line_end(text: &str) -> &str {
    ["\r\n", "\n", "\r"].iter().find_map(|end| text.strip_prefix(end)).unwrap_or(text)
}
