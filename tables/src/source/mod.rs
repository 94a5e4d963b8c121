//! From a file's bytes to its records.

mod delimited;
mod encoding;
mod excel;
mod split;
mod workbook;

use std::panic::{UnwindSafe, catch_unwind};

use crate::{Problem, Schema, body::Body};

/// Excel's own limit.
const MAX_COLUMNS: usize = 16_384;

/// Goes by what the file holds, since names such as `.xls` are often wrong.
pub(crate) fn read(file: Vec<u8>, schema: &Schema) -> Result<Body, Problem> {
    let bytes = &file[..];
    match bytes {
        [b'P', b'K', 3, 4, ..] => unwinding(|| workbook::read(&mut excel::open_xlsx(bytes)?, schema)),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => unwinding(|| workbook::read(&mut excel::open_xls(bytes)?, schema)),
        [b'%', b'P', b'D', b'F', ..] => Err(not_a_table("a PDF")),
        [0x1f, 0x8b, ..] => Err(Problem::of_file("The file is compressed with gzip. Unpack it first.")),
        _ if bytes.starts_with(b"SQLite format") || bytes.starts_with(b"PGDMP") => Err(not_a_table("a database")),
        _ => {
            let (text, note) = encoding::decode(file)?;
            let mut body = delimited::read(text, schema)?;
            body.notes.extend(note);
            Ok(body)
        }
    }
}

/// calamine indexes by what a file claims, so a damaged one can make it panic.
fn unwinding(read: impl FnOnce() -> Result<Body, Problem> + UnwindSafe) -> Result<Body, Problem> {
    catch_unwind(read).unwrap_or_else(|_| Err(workbook::damaged()))
}

fn not_a_table(what: &str) -> Problem {
    Problem::of_file(format!("The file is {what}. Export the table as CSV or .xlsx."))
}
