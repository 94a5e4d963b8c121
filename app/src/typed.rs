//! Tidies what people type into a form.

use std::str::FromStr;

use billing::{access::Lookup, plan::Limit};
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

const SEPARATORS: [char; 6] = [',', ';', '\n', '，', '；', '、'];

/// Values that hold no spaces, separated by anything that people put between them.
pub fn list(typed: &str) -> Vec<String> {
    text(typed).replace(SEPARATORS, " ").split_whitespace().map(str::to_owned).collect()
}

/// Values that may hold spaces. Spaces separate only what can't be words, such as `pro_01 pro_02`.
pub fn names(typed: &str) -> Vec<String> {
    let split = |part: &str| match list(part) {
        ids if ids.iter().all(|id| id.contains('_')) => ids,
        _ => vec![text(part)],
    };
    typed.split(SEPARATORS).flat_map(split).collect()
}

/// The name and the address in `Ada Lovelace <ada@example.com>` or `mailto:ada@example.com`, as mail programs copy them.
pub fn mailbox(typed: &str) -> Option<(String, String)> {
    let bracketed = typed.trim().trim_end_matches(SEPARATORS).strip_suffix('>').and_then(|it| it.rsplit_once('<'));
    let (name, address) = bracketed.or_else(|| Some(("", typed.trim().strip_prefix("mailto:")?)))?;
    let address = address.trim().trim_start_matches("mailto:");
    address.contains('@').then(|| (text(name.trim().trim_matches(['"', '\''])), text(address)))
}

pub fn email(typed: &str) -> String {
    mailbox(typed).filter(|(name, _)| !name.contains('<')).map_or_else(|| text(typed), |(_, address)| address)
}

/// As [`list`], without the names before addresses in angle brackets.
pub fn emails(typed: &str) -> Vec<String> {
    let addresses = |part: &str| match mailbox(part) {
        // What comes before may be addresses that have no name.
        Some((before, address)) => {
            let others = list(&before).into_iter().filter(|word| word.contains('@') && !word.contains('"'));
            others.chain([address]).collect()
        }
        None => list(part),
    };
    typed.split_inclusive('>').flat_map(addresses).collect()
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

/// `None` if it is blank.
pub fn limit(name: &str, typed: &str) -> Result<Option<Limit>, Problem> {
    match Limit::parse(typed) {
        Some(limit) => Ok(Some(limit)),
        None => Ok(whole(&format!("Unless it is unlimited, the limit {name}"), typed)?.map(Limit::Count)),
    }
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

#[test]
fn lists_are_split_however_they_are_separated() {
    assert_eq!(list(" a;b, c\r\nd\te，f；g;"), ["a", "b", "c", "d", "e", "f", "g"]);
    assert_eq!(names("pro_1 pro_2; Team plan,\r\nSingle sign-on, "), ["pro_1", "pro_2", "Team plan", "Single sign-on"]);
}

#[test]
fn an_address_may_come_with_its_name() {
    let pasted = "a@x.io; \"Lovelace, Ada\" <b@x.io>; Bob <mailto:c@x.io>, d@x.io e@x.io";
    assert_eq!(emails(pasted), ["a@x.io", "b@x.io", "c@x.io", "d@x.io", "e@x.io"]);
    assert_eq!([" Ada <a@x.io>; ", "mailto:a@x.io", "a@x.io "].map(email), ["a@x.io"; 3]);
    // Left whole, to be refused.
    assert_eq!(email("A <a@x.io>, B <b@x.io>"), "A <a@x.io>, B <b@x.io>");
    assert_eq!(emails("a@x.io nobody"), ["a@x.io", "nobody"]);
}
