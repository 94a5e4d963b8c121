//! Takes off what copying and exporting put on a text.

use unicode_normalization::UnicodeNormalization;

use crate::write::revived;

pub(crate) fn is_invisible(it: char) -> bool {
    matches!(it, '\0' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}

pub(crate) fn trim(text: &str) -> &str {
    text.trim_matches(|it: char| it.is_whitespace() || is_invisible(it))
}

/// Without the `="…"` or `'` that stops a spreadsheet from rewriting a value, or the quotes of an SQL literal.
pub(crate) fn unguarded(cell: &str) -> &str {
    let formula = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    let literal = || cell.strip_prefix('\'').map(|rest| rest.strip_suffix('\'').unwrap_or(rest));
    formula.or_else(literal).map_or(cell, trim)
}

/// For values whose form doesn't matter: in lower case, with plain spaces, and full-width characters made narrow.
pub(crate) fn folded(cell: &str) -> String {
    let text = unguarded(cell);
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    text.nfkc().filter(|it| !is_invisible(*it)).flat_map(char::to_lowercase).collect()
}

pub(crate) fn letters(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|it| it.is_alphanumeric())
}

pub(crate) fn prose(cell: &str) -> String {
    // A sentence may well start with an apostrophe.
    let text = revived(if cell.starts_with("=\"") { unguarded(cell) } else { cell });
    let words = text.split(|it: char| it.is_whitespace() || it.is_control()).filter(|word| !word.is_empty());
    let line = words.collect::<Vec<_>>().join(" ");
    if line.is_ascii() { line } else { line.nfc().collect() }
}

pub(crate) fn email(cell: &str) -> Result<String, &'static str> {
    let text = folded(cell);
    if text.matches('@').count() > 1 && text.contains([',', ';', ' ', '\n']) {
        return Err("holds more than one address. Give each its own row.");
    }
    let bracketed = text.strip_suffix('>').and_then(|rest| rest.rsplit_once('<'));
    let address = bracketed.map_or(text.as_str(), |(_, address)| address);
    let address = address.strip_prefix("mailto:").unwrap_or(address);
    let is_stray = |it: char| it.is_whitespace() || it.is_control() || ",;<>\"\u{fffd}".contains(it);
    match address.split_once('@') {
        Some((name, host))
            if !name.is_empty()
                && !host.contains('@')
                && !host.split('.').any(str::is_empty)
                && !address.contains(is_stray) =>
        {
            Ok(address.to_owned())
        }
        _ => Err("is not an email address."),
    }
}
