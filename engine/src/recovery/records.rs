//! Splits a file into JSON records without holding it whole: one value, an array of them, or JSON Lines.

use std::{io, io::BufRead};

use providers::json::Strings;

use crate::Result;

/// A page of 200 events is one record.
const MAX_RECORD_BYTES: usize = 32 << 20;

pub(super) struct Record {
    /// Where it starts.
    pub line: u64,
    pub column: u64,
    pub text: Result<Vec<u8>, &'static str>,
}

pub(super) struct Records<R> {
    source: R,
    line: u64,
    column: u64,
    open_arrays: usize,
    /// A record has filled a line by itself, so a brace at the start of a line starts another.
    is_json_lines: bool,
}

impl<R: BufRead> Records<R> {
    pub fn new(source: R) -> Self {
        Self { source, line: 1, column: 1, open_arrays: 0, is_json_lines: false }
    }

    pub fn next(&mut self) -> io::Result<Option<Record>> {
        loop {
            let (line, column) = (self.line, self.column);
            let text = match self.peek()? {
                None if self.open_arrays == 0 => return Ok(None),
                None => {
                    self.open_arrays = 0;
                    Err("The file ends inside an array; it may have been cut off.")
                }
                Some(b'{') => self.object()?,
                // Files that were joined have a byte-order mark inside them.
                Some(byte) if byte.is_ascii_whitespace() || b"[],\xef\xbb\xbf".contains(&byte) => {
                    self.open_arrays =
                        (self.open_arrays + usize::from(byte == b'[')).saturating_sub((byte == b']').into());
                    self.advance(byte);
                    continue;
                }
                Some(_) => self.junk()?,
            };
            return Ok(Some(Record { line, column, text }));
        }
    }

    fn object(&mut self) -> io::Result<Result<Vec<u8>, &'static str>> {
        let (mut text, mut strings, mut depth, mut previous) = (Vec::new(), Strings::default(), 0_usize, [0; 2]);
        let (first_line, starts_a_line) = (self.line, self.column == 1);
        while let Some(byte) = self.peek()? {
            // A line that was cut off must not swallow the next.
            let continues_a_list = !self.is_json_lines && (previous[1] == b'[' || previous == *b"},");
            if byte == b'{' && self.column == 1 && depth > 0 && !continues_a_list {
                break;
            }
            self.advance(byte);
            if text.len() <= MAX_RECORD_BYTES {
                text.push(byte);
            }
            if !byte.is_ascii_whitespace() {
                previous = [previous[1], byte];
            }
            match byte {
                b'\n' => strings = Strings::default(),
                _ if strings.holds(byte) => {}
                b'{' => depth += 1,
                b'}' if depth == 1 => {
                    self.is_json_lines |= starts_a_line && self.line == first_line && self.open_arrays == 0;
                    return Ok(if text.len() > MAX_RECORD_BYTES {
                        Err("The record is larger than 32 MiB.")
                    } else {
                        Ok(text)
                    });
                }
                b'}' => depth -= 1,
                _ => {}
            }
        }
        Ok(Err("The record breaks off before its closing brace."))
    }

    /// Skips to the end of the line, or in an array to its next item.
    fn junk(&mut self) -> io::Result<Result<Vec<u8>, &'static str>> {
        let mut strings = Strings::default();
        while let Some(byte) = self.peek()? {
            if byte == b'\n' || (!strings.holds(byte) && self.open_arrays > 0 && b",]".contains(&byte)) {
                break;
            }
            self.advance(byte);
        }
        Ok(Err("This is not a JSON object."))
    }

    fn peek(&mut self) -> io::Result<Option<u8>> {
        Ok(self.source.fill_buf()?.first().copied())
    }

    fn advance(&mut self, byte: u8) {
        self.source.consume(1);
        let starts_a_character = byte & 0xc0 != 0x80;
        (self.line, self.column) =
            if byte == b'\n' { (self.line + 1, 1) } else { (self.line, self.column + u64::from(starts_a_character)) };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each record's line, and its text unless it is bad.
    fn split(text: &str) -> Vec<(u64, Option<String>)> {
        let mut records = Records::new(text.as_bytes());
        let all = std::iter::from_fn(|| records.next().unwrap());
        all.map(|it| (it.line, it.text.ok().map(|text| String::from_utf8(text).unwrap()))).collect()
    }

    fn good(line: u64, text: &str) -> (u64, Option<String>) {
        (line, Some(text.to_owned()))
    }

    #[test]
    fn a_cut_line_costs_only_itself() {
        for cut in [r#"{"a":"b"#, r#"{"a":{"#, r#"{"a":[{},"#, "nonsense"] {
            assert_eq!(
                split(&format!("{{}}\r\n{cut}\r\n\r\n{{\"b\":1}}")),
                [good(1, "{}"), (2, None), good(4, r#"{"b":1}"#)]
            );
        }
    }

    #[test]
    fn arrays_are_split_and_braces_in_strings_are_text() {
        assert_eq!(split(r#"[{"a":"}\""}, 7, {}]"#), [good(1, r#"{"a":"}\""}"#), (1, None), good(1, "{}")]);
        assert_eq!(split("[\n{}"), [good(2, "{}"), (2, None)]);
    }

    #[test]
    fn a_page_without_indentation_is_one_record() {
        let page = "{\"data\":[\n{},\n{}\n]}";
        assert_eq!(split(page), [good(1, page)]);
    }
}
