//! Tidies what people type into a form.

/// Without the spaces that come with pasting.
pub fn text(typed: &str) -> String {
    id(typed.trim())
}

/// Ids are opaque, so they keep their spaces. PostgreSQL stores no NUL.
pub fn id(given: &str) -> String {
    given.replace('\0', "\u{fffd}")
}

pub fn optional(typed: Option<String>) -> Option<String> {
    Some(text(&typed?)).filter(|text| !text.is_empty())
}

/// Values separated by commas or spaces.
pub fn list(typed: &str) -> Vec<String> {
    text(typed).replace(',', " ").split_whitespace().map(str::to_owned).collect()
}
