//! Whole numbers, with each country's marks.

use super::is_digits;
use crate::{record::Format, text::folded};

const NOT_WHOLE: &str = "is not a whole number of 0 or more.";

pub(crate) struct Wholes {
    /// What stands between thousands in `1,200` or `1.200`, where the file shows it.
    thousands: Option<char>,
}

impl Wholes {
    pub fn survey<'a>(mut cells: impl Iterator<Item = &'a str>, format: Format) -> Self {
        let thousands = match format {
            Format::Text { separator: ',' } => Some(','),
            // Unless every number has three decimals, as a database may write them.
            Format::Text { separator: ';' } if cells.any(is_digits) => Some('.'),
            _ => None,
        };
        Self { thousands }
    }

    pub fn read(&self, cell: &str) -> Result<u32, &'static str> {
        let text = folded(cell);
        let text = text.strip_prefix('+').unwrap_or(&text);
        let is_unclear =
            |mark| text.matches(mark).count() == 1 && is_grouped(text, mark) && self.thousands != Some(mark);
        if is_unclear(',') || is_unclear('.') {
            return Err("has a mark that may stand for thousands or for decimals. Write it with digits alone.");
        }
        let number: f64 = plain(text).ok_or(NOT_WHOLE)?.parse().map_err(|_| NOT_WHOLE)?;
        if number > f64::from(u32::MAX) {
            Err("is too large.")
        } else if number.fract() == 0.0 {
            Ok(number as u32)
        } else {
            Err(NOT_WHOLE)
        }
    }
}

/// Without marks between thousands, and with a point before the decimals.
fn plain(text: &str) -> Option<String> {
    let before_decimals = text.rfind(['.', ',']).map_or(text, |mark| &text[..mark]);
    let mark = [',', '.', ' ', '\'', '’']
        .into_iter()
        .find(|mark| is_grouped(text, *mark) || is_grouped(before_decimals, *mark));
    let text = mark.map_or_else(|| text.to_owned(), |mark| text.replace(mark, ""));
    text.starts_with(|it: char| it.is_ascii_digit()).then(|| text.replace(',', "."))
}

pub(super) fn is_grouped(text: &str, mark: char) -> bool {
    text.split_once(mark).is_some_and(|(first, rest)| {
        let starts_well = is_digits(first) && first.len() <= 3 && !first.starts_with('0');
        starts_well && rest.split(mark).all(|group| group.len() == 3 && is_digits(group))
    })
}
