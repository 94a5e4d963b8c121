//! Text that a spreadsheet can't take for a formula.

/// Puts an apostrophe before whatever a spreadsheet could take for a formula: at the start of the cell, and after each
/// character that some locale splits cells at.
pub(crate) fn inert(text: &str) -> String {
    let mut at_start = true;
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if at_start && "=+-@＝＋－＠".contains(character) {
            safe.push('\'');
        }
        at_start = ",;\t\r\n".contains(character) || (at_start && (character.is_whitespace() || character == '"'));
        safe.push(character);
    }
    safe
}

#[test]
fn no_part_of_a_cell_starts_a_formula() {
    for (text, safe) in [("=1+1", "'=1+1"), (" @a", " '@a"), ("a;-1", "a;'-1"), ("\t=a", "\t'=a"), ("a-b=c", "a-b=c")] {
        assert_eq!(inert(text), safe);
    }
}
