//! Cells that a spreadsheet can't take for formulas, and that are read back as they were.

use crate::values::reads_as_id;

const STARTS_A_FORMULA: &str = "=+-@＝＋－＠";

/// Puts an apostrophe before whatever a spreadsheet could take for a formula: at the start of the cell, and after each
/// character that some locale splits cells at.
pub fn inert(text: &str) -> String {
    let mut at_start = true;
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if at_start && STARTS_A_FORMULA.contains(character) {
            safe.push('\'');
        }
        at_start = starts_a_cell(at_start, character);
        safe.push(character);
    }
    safe
}

/// Undoes [`inert`].
pub(crate) fn revived(text: &str) -> String {
    let (mut at_start, mut characters) = (true, text.chars().peekable());
    let mut plain = String::with_capacity(text.len());
    while let Some(character) = characters.next() {
        if !(at_start && character == '\'' && characters.peek().is_some_and(|it| STARTS_A_FORMULA.contains(*it))) {
            plain.push(character);
        }
        at_start = starts_a_cell(at_start, character);
    }
    plain
}

fn starts_a_cell(was_at_start: bool, after: char) -> bool {
    ",;\t\r\n".contains(after) || was_at_start && (after.is_whitespace() || after == '"')
}

/// An id that would be misread, such as `NULL` or `1E+11`, is put between apostrophes.
pub fn id_cell(id: &str) -> String {
    let cell = inert(id);
    let is_plain = reads_as_id(&cell, id) && id.starts_with(char::is_alphanumeric);
    if is_plain || id.is_empty() { cell } else { format!("'{}'", inert(&format!("'{id}")).split_off(1)) }
}

#[test]
fn no_part_of_a_cell_starts_a_formula() {
    for (text, safe) in [("=1+1", "'=1+1"), (" @a", " '@a"), ("a;-1", "a;'-1"), ("\t=a", "\t'=a"), ("a-b=c", "a-b=c")] {
        assert_eq!((inert(text), revived(safe)), (safe.to_owned(), text.to_owned()));
    }
}
