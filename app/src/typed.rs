//! Tidies what people type into a form.

use std::str::FromStr;

use billing::access::Lookup;
use serde::de::DeserializeOwned;

use crate::Problem;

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

/// Values separated by commas or semicolons, which may hold spaces.
pub fn names(typed: &str) -> Vec<String> {
    typed.split([',', ';']).map(text).filter(|name| !name.is_empty()).collect()
}

pub fn lookup(given: Lookup) -> Lookup {
    Lookup::new(given.field(), &id(given.value())).unwrap_or(given)
}

/// `None` if it is blank. Thousands may be set apart, as in `10,000`. `what` starts the refusal.
pub fn whole<T: FromStr>(what: &str, typed: &str) -> Result<Option<T>, Problem> {
    let groups: Vec<_> = typed.trim().split([',', ' ', '\u{a0}', '\u{202f}', '_']).collect();
    if groups == [""] {
        return Ok(None);
    }
    let number = groups[1..].iter().all(|group| group.len() == 3).then(|| groups.concat().parse().ok()).flatten();
    number.map(Some).ok_or_else(|| Problem::new(400, format!("{what} must be a whole number, such as 25.")))
}

/// The value of a [`crate::naming::choice`].
pub fn choice<T: DeserializeOwned>(value: &str) -> Result<T, Problem> {
    serde_json::from_str(value).map_err(|_| Problem::new(400, "Choose one of the options."))
}

#[test]
fn a_whole_number_may_be_grouped_and_is_never_guessed() {
    let read = |typed| whole::<u32>("It", typed).ok();
    assert_eq!([" 25 ", "10,000", "10 000", " "].map(read), [Some(25), Some(10_000), Some(10_000), None].map(Some));
    assert_eq!(["1,5", "1.500", "-1", "ten", "5000000000"].map(read), [None; 5]);
}
