//! CSV, TSV, and the tables that database shells print.

use super::{
    not_a_table,
    split::{Records, after_line_end},
};
use crate::{
    Problem, Schema,
    body::Body,
    header::{Header, Search},
    record::{Format, Record},
};

const SEPARATORS: [char; 5] = [',', ';', '\t', '|', '│'];
/// The file's text is freed in steps of this size as its cells are kept, so the two are never both held whole.
const STEP_BYTES: usize = 4 << 20;

pub(super) fn read(mut file: String, schema: &Schema) -> Result<Body, Problem> {
    // DOS programs end a file with Ctrl-Z.
    file.truncate(file.trim_end_matches('\u{1a}').len());
    if file.chars().all(|it| it.is_whitespace() || SEPARATORS.contains(&it)) {
        return Err(Problem::empty());
    }
    let (text, declared) = without_sep_line(&file);
    let (separator, header) =
        find_header(text, declared, schema).map_err(|problem| other_format(text).unwrap_or(problem))?;

    let (mut records, mut record) = (Records::new(text, separator), Record::default());
    while record.number < header.row && records.read(&mut record) {}
    let mut shape = Shape::of_header(&record, separator);
    let (mut number, mut bytes_left) = (record.number, records.bytes_left());
    let mut body = Body::new(header, Format::Text { separator });
    body.reserve(bytes_left + STEP_BYTES);
    while bytes_left > 0 {
        file.drain(..file.len() - bytes_left);
        file.shrink_to_fit();
        let (mut records, mut record) = (Records::after(number, &file, separator), Record::default());
        while file.len() - records.bytes_left() < STEP_BYTES && records.read(&mut record) {
            if body.push(&record)? {
                shape.check(&record, &mut body);
            }
        }
        (number, bytes_left) = (record.number, records.bytes_left());
        if bytes_left == 0 && !file.ends_with(['\n', '\r']) {
            shape.check_last(&record, &mut body);
        }
    }
    Ok(body)
}

/// Excel obeys a first line such as `sep=;`, and doesn't count it as a row.
fn without_sep_line(text: &str) -> (&str, Option<char>) {
    let (line, rest) = text.split_at(text.find(['\n', '\r']).unwrap_or(text.len()));
    match line.trim_start_matches('"').split_at_checked(4) {
        Some((start, value)) if start.eq_ignore_ascii_case("sep=") => (after_line_end(rest), value.chars().next()),
        _ => (text, None),
    }
}

/// The separator is the one under which a row looks most like the header.
fn find_header(text: &str, declared: Option<char>, schema: &Schema) -> Result<(char, Header), Problem> {
    let search = |separator| {
        let (mut records, mut record, mut search) =
            (Records::new(text, separator), Record::default(), Search::new(schema));
        while records.read(&mut record) && search.consider(&record) {}
        (separator, search)
    };
    let mut best = search(declared.unwrap_or(','));
    for other in SEPARATORS.map(search) {
        if other.1.score() > best.1.score() {
            best = other;
        }
    }
    Ok((best.0, best.1.finish()?))
}

fn other_format(text: &str) -> Option<Problem> {
    match text.trim_start().chars().next()? {
        '{' | '[' => Some(not_a_table("JSON")),
        '<' => Some(not_a_table("a web page or XML")),
        _ => None,
    }
}

/// Watches for rows whose cells have slipped out of their columns.
struct Shape {
    separator: char,
    width: usize,
    /// A space follows each separator, so one says nothing.
    is_padded: bool,
    full_rows: usize,
    short_rows: usize,
    last_row: u32,
    has_noted_quote: bool,
}

impl Shape {
    fn of_header(header: &Record, separator: char) -> Self {
        let (width, is_padded) = (header.cells.len(), is_padded(header));
        Self { separator, width, is_padded, full_rows: 0, short_rows: 0, last_row: 0, has_noted_quote: false }
    }

    fn check(&mut self, record: &Record, body: &mut Body) {
        let (count, width) = (record.cells.len(), self.width);
        self.last_row = record.number;
        *(if count < width { &mut self.short_rows } else { &mut self.full_rows }) += 1;
        if count > width && (record.filled().any(|cell| cell.position >= width) || is_padded(record) && !self.is_padded)
        {
            let separator = self.separator;
            body.refuse_last(format!(
                "It has {count} cells, and the header {width}. Put quotes around a value that holds {separator:?}."
            ));
        }
        if !self.has_noted_quote && record.cells.iter().any(|cell| self.holds_rows(&cell.text)) {
            self.has_noted_quote = true;
            let row = record.number;
            body.notes
                .push(format!("A quoted cell in row {row} holds lines that look like rows. Check for a stray quote."));
        }
    }

    fn holds_rows(&self, cell: &str) -> bool {
        self.width > 1 && cell.split(['\n', '\r']).skip(1).any(|line| line.split(self.separator).count() == self.width)
    }

    /// For a file with no line end after its last row.
    fn check_last(&self, record: &Record, body: &mut Body) {
        let count = record.cells.len();
        let is_the_only_short_one = self.last_row == record.number && self.short_rows == 1 && self.full_rows > 1;
        if is_the_only_short_one
            && body.header.fields.iter().any(|field| field.position >= count)
            && !body.ends_in_remark()
        {
            body.refuse_last(format!("It has only {count} of {} cells. The file may have been cut off.", self.width));
        }
    }
}

fn is_padded(record: &Record) -> bool {
    record.filled().any(|cell| cell.position > 0 && cell.text.starts_with(' '))
}
