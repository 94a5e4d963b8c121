//! Text as people save and type it.

use std::io::{self, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::{Error, Result};

const MAX_FIELD_CHARS: usize = 200;
/// The most that a provider takes.
const MAX_UNITS: u32 = 999_999_999;

/// Gives UTF-8 without a byte-order mark, from UTF-8 or UTF-16 with or without one.
pub fn decode(mut source: impl Read) -> io::Result<impl Read> {
    let mut start = Vec::new();
    source.by_ref().take(2).read_to_end(&mut start)?;
    let missing_mark: &[u8] = match start[..] {
        [1..=255, 0] => &[0xff, 0xfe],
        [0, 1..=255] => &[0xfe, 0xff],
        _ => &[],
    };
    let whole = missing_mark.chain(io::Cursor::new(start)).chain(source);
    Ok(DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(whole))
}

/// Trimmed, and `None` if blank.
pub(crate) fn optional(field: &str, value: Option<&str>) -> Result<Option<String>> {
    match value.map(str::trim).filter(|value| !value.is_empty()) {
        Some(value) if value.chars().count() > MAX_FIELD_CHARS => {
            Err(Error::invalid(format!("{field} is longer than {MAX_FIELD_CHARS} characters.")))
        }
        Some(value) if value.contains(char::is_control) => {
            Err(Error::invalid(format!("{field} holds a line break or another control character.")))
        }
        value => Ok(value.map(str::to_owned)),
    }
}

pub(crate) fn required(field: &str, value: &str) -> Result<String> {
    optional(field, Some(value))?.ok_or_else(|| Error::invalid(format!("{field} must not be empty.")))
}

pub(crate) fn email(field: &str, value: &str) -> Result<String> {
    let email = billing::normal_email(&required(field, value)?);
    let has_two_parts =
        email.split_once('@').is_some_and(|(name, host)| !name.is_empty() && !host.is_empty() && !host.contains('@'));
    if has_two_parts && !email.contains(char::is_whitespace) && !email.contains(['<', '>']) {
        Ok(email)
    } else {
        Err(Error::invalid(format!("{field} must be an email address, such as name@example.com.")))
    }
}

/// Each item read by `read`, in order and without repeats.
pub(crate) fn list(field: &str, values: &[String], read: impl Fn(&str, &str) -> Result<String>) -> Result<Vec<String>> {
    const MAX_ITEMS: usize = 1000;
    if values.len() > MAX_ITEMS {
        return Err(Error::invalid(format!("{field} has more than {MAX_ITEMS} items.")));
    }
    let mut items = Vec::new();
    for (index, value) in values.iter().enumerate() {
        let item = read(&format!("{field}[{index}]"), value)?;
        if !items.contains(&item) {
            items.push(item);
        }
    }
    Ok(items)
}

/// Words for people to read, which may run over several lines.
pub(crate) fn note(field: &str, value: &str) -> Result<String> {
    const MAX_NOTE_CHARS: usize = 1000;
    match value.trim() {
        "" => Err(Error::invalid(format!("{field} must not be empty."))),
        long if long.chars().count() > MAX_NOTE_CHARS => {
            Err(Error::invalid(format!("{field} is longer than {MAX_NOTE_CHARS} characters.")))
        }
        note => Ok(note.to_owned()),
    }
}

pub(crate) fn units(field: &str, quantity: u32) -> Result<u32> {
    let quantity = Some(quantity).filter(|it| (1..=MAX_UNITS).contains(it));
    quantity.ok_or_else(|| Error::invalid(format!("{field} must be from 1 to {MAX_UNITS}.")))
}
