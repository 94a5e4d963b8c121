//! Ids, and the marks that a spreadsheet leaves on one that it took for a number.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::is_digits;
use crate::{
    record::Format,
    text::{is_invisible, unguarded},
    write::revived,
};

/// A spreadsheet keeps this many digits of a number, and writes zeros for the rest.
pub(super) const DIGITS_KEPT: usize = 15;

pub(crate) struct Ids {
    /// Every long number ends in zeros, more of them than chance would give.
    are_rounded: bool,
    /// Every id ends in `.0`, as pandas writes a column of numbers that has a gap.
    are_floats: bool,
}

impl Ids {
    pub fn survey<'a>(mut cells: impl Iterator<Item = &'a str> + Clone, format: Format) -> Self {
        let mut tails = cells.clone().filter_map(lost_digits);
        let zeros =
            tails.try_fold(0, |zeros, tail| tail.bytes().all(|digit| digit == b'0').then_some(zeros + tail.len()));
        Self {
            // A workbook says which cells are numbers, and those come here with an exponent.
            are_rounded: matches!(format, Format::Text { .. }) && zeros.is_some_and(|zeros| zeros >= 3),
            are_floats: cells.all(|cell| cell.strip_suffix(".0").is_some_and(is_digits)),
        }
    }

    pub fn read<'a>(&self, cell: &'a str) -> Result<Cow<'a, str>, &'static str> {
        if has_exponent(cell) {
            return Err(
                "is an id that a spreadsheet turned into a number, losing digits. Export it again, with the column as text.",
            );
        }
        if self.are_rounded && lost_digits(cell).is_some() {
            return Err(
                "looks rounded to 15 digits by a spreadsheet. Export it again as text, or if it is right, put ' before it.",
            );
        }
        if has_thousands(cell) {
            return Err("is an id that a spreadsheet formatted as a number. Format the column as text.");
        }
        let id = plain(if self.are_floats { cell.strip_suffix(".0").unwrap_or(cell) } else { unguarded(cell) });
        let id = if id.contains('\'') { revived(&id).into() } else { id };
        if id.starts_with('"') || id.ends_with('"') {
            Err("has a stray quote.")
        } else if id.contains(char::is_control) {
            Err("holds a line break or another control character.")
        } else if id.contains('\u{fffd}') {
            Err("has lost a character to a wrong encoding. Export it again as UTF-8.")
        } else {
            Ok(id)
        }
    }
}

/// As it looks on a screen, which is how the app most likely has it.
fn plain(id: &str) -> Cow<'_, str> {
    if id.is_ascii() {
        return id.into();
    }
    let visible = || id.chars().filter(|it| !is_invisible(*it)).map(|it| if it == '\u{a0}' { ' ' } else { it });
    let is_full_width = visible().all(|it| it.is_ascii() || ('！'..='～').contains(&it));
    if is_full_width { visible().nfkc().collect() } else { visible().nfc().collect() }
}

fn lost_digits(cell: &str) -> Option<&str> {
    (cell.len() > DIGITS_KEPT && is_digits(cell) && !cell.starts_with('0')).then(|| &cell[DIGITS_KEPT..])
}

/// `1.2E+11`, `1,2E+11`, `1E+11` or `1.2E11`, but not a hexadecimal id such as `12e456`.
fn has_exponent(cell: &str) -> bool {
    let Some((mantissa, exponent)) = cell.split_once(['E', 'e']) else { return false };
    match mantissa.split_once(['.', ',']) {
        Some((whole, fraction)) => {
            is_digits(whole) && is_digits(fraction) && is_digits(exponent.trim_start_matches('+'))
        }
        None => is_digits(mantissa) && exponent.strip_prefix('+').is_some_and(is_digits),
    }
}

fn has_thousands(cell: &str) -> bool {
    [',', '\u{a0}', '\u{202f}'].into_iter().any(|mark| super::whole::is_grouped(cell, mark))
}
