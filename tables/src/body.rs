//! Keeps the wanted cells of the rows below the header, and passes over what is no row.

use crate::{
    Kind, MAX_BYTES, MAX_ROWS, Problem, Problems,
    header::Header,
    problem::{listed, quoted},
    record::{Cell, Format, Record, Stored},
};

/// Text grows as it is decoded, and a workbook can repeat one long text in every row.
const MAX_TEXT_BYTES: usize = 2 * MAX_BYTES;

/// UTF-8 never has this byte.
const END_OF_CELL: u8 = 0xff;

const TOTALS: &[&str] = &[
    "total",
    "totals",
    "grand total",
    "subtotal",
    "total result",
    "total général",
    "total general",
    "totale",
    "totaal",
    "sum",
    "summe",
    "suma",
    "somme",
    "gesamt",
    "gesamtsumme",
    "gesamtergebnis",
    "ergebnis",
    "count",
    "anzahl",
    "итого",
    "合計",
    "合计",
    "总计",
    "総計",
    "集計",
    "합계",
];

pub(crate) struct Body {
    pub header: Header,
    pub format: Format,
    pub notes: Vec<String>,
    pub problems: Problems,
    /// The cells of every row, each followed by [`END_OF_CELL`].
    text: Vec<u8>,
    /// Where each row starts, and where the last one ends.
    ends: Vec<u32>,
    numbers: Vec<u32>,
    /// How many of the last rows are a lone sentence, such as "Exported on Monday".
    remarks: usize,
    skipped: Vec<u32>,
}

impl Body {
    pub fn new(header: Header, format: Format) -> Self {
        Self {
            notes: header.notes(),
            header,
            format,
            problems: Problems::default(),
            text: Vec::new(),
            ends: vec![0],
            numbers: Vec::new(),
            remarks: 0,
            skipped: Vec::new(),
        }
    }

    /// Growing would hold the old cells and their copy at once. Memory that is never written to costs nothing.
    pub fn reserve(&mut self, bytes: usize) {
        self.text.reserve(bytes);
    }

    /// Returns whether the record was kept as a row.
    pub fn push(&mut self, record: &Record) -> Result<bool, Problem> {
        if record.filled().all(|cell| is_ruling(cell.trimmed())) || self.repeats_header(record) || is_row_count(record)
        {
            return Ok(false);
        }
        if is_total(record)
            || record.filled().next().is_some_and(|cell| cell.position == 0 && cell.text.starts_with("# "))
        {
            self.skipped.push(record.number);
            return Ok(false);
        }
        if let Some(problem) = self.fault(record) {
            self.problems.add(problem);
            return Ok(false);
        }
        for field in &self.header.fields {
            self.text.extend(record.at(field.position).map_or("", Cell::trimmed).as_bytes());
            self.text.push(END_OF_CELL);
            if self.text.len() > MAX_TEXT_BYTES {
                return Err(Problem::too_large());
            }
        }
        self.ends.push(self.text.len() as u32);
        self.remarks = if self.is_remark(record) { self.remarks + 1 } else { 0 };
        self.numbers.push(record.number);
        if self.len() > MAX_ROWS { Err(Problem::too_many_rows()) } else { Ok(true) }
    }

    /// Takes back the row that was just kept.
    pub fn refuse_last(&mut self, cause: String) {
        if let Some(row) = self.pop() {
            self.remarks = 0;
            self.problems.add(Problem::of_row(row, cause));
        }
    }

    pub fn ends_in_remark(&self) -> bool {
        self.remarks > 0
    }

    /// Drops the remarks below the table, and says what was passed over.
    pub fn close(&mut self) {
        // Where every row looks like a remark, they are the table.
        if self.remarks < self.len() {
            for _ in 0..self.remarks {
                let row = self.pop();
                self.skipped.extend(row);
            }
        }
        if !self.skipped.is_empty() {
            self.skipped.sort_unstable();
            self.notes.push(format!(
                "Rows passed over as totals or remarks: {}.",
                listed(self.skipped.iter().map(u32::to_string))
            ));
        }
    }

    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    pub fn is_blank(&self) -> bool {
        self.len() + self.problems.total == 0
    }

    pub fn number(&self, row: usize) -> u32 {
        self.numbers[row]
    }

    /// One for each field.
    pub fn cells(&self, row: usize) -> impl Iterator<Item = &str> {
        let text = &self.text[self.ends[row] as usize..self.ends[row + 1] as usize];
        let cells = text.split(|byte| *byte == END_OF_CELL).take(self.header.fields.len());
        cells.map(|cell| str::from_utf8(cell).unwrap_or_default())
    }

    /// The cells of a column that have something in them.
    pub fn column(&self, field: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.len()).filter_map(move |row| self.cells(row).nth(field)).filter(|cell| !cell.is_empty())
    }

    fn pop(&mut self) -> Option<u32> {
        let number = self.numbers.pop()?;
        self.ends.pop();
        self.text.truncate(self.ends.last().map_or(0, |end| *end as usize));
        Some(number)
    }

    /// As in files that were joined.
    fn repeats_header(&self, record: &Record) -> bool {
        let mut fields = self.header.fields.iter();
        fields.all(|field| {
            record.at(field.position).is_some_and(|cell| cell.trimmed().eq_ignore_ascii_case(&field.title))
        })
    }

    fn fault(&self, record: &Record) -> Option<Problem> {
        let fields = &self.header.fields;
        let has = |title: &str| record.filled().any(|cell| cell.trimmed().eq_ignore_ascii_case(title));
        if fields.len() > 1 && fields.iter().all(|field| has(&field.title)) {
            return Some(Problem::of_row(
                record.number,
                "A second header puts the columns in another order. Give each table its own file.",
            ));
        }
        fields.iter().find_map(|field| {
            let text = |position| record.at(position).map_or("", Cell::trimmed);
            let cause = if let Some(twin) = field.twins.iter().find(|twin| text(**twin) != text(field.position)) {
                let (first, second) = (quoted(text(field.position)), quoted(text(*twin)));
                format!("Two columns have this header, one with {first} and one with {second}. Rename or remove one.")
            } else if matches!(field.column.kind, Kind::Id | Kind::Account)
                && record.at(field.position)?.stored == Stored::AsDate
            {
                format!(
                    "The spreadsheet turned this into the date {}. Format the column as text, and enter it again.",
                    text(field.position)
                )
            } else if record.at(field.position)?.stored == Stored::AsBareFormula {
                "This is a formula that was saved without its result. Open the workbook, and save it again.".to_owned()
            } else {
                return None;
            };
            Some(Problem { row: Some(record.number), column: Some(field.title.clone()), cause })
        })
    }

    fn is_remark(&self, record: &Record) -> bool {
        let Some(text) = only_cell(record) else { return false };
        let stands_apart = record.number > self.numbers.last().unwrap_or(&self.header.row) + 1 && self.header.width > 1;
        let words = text.split_whitespace().count();
        let is_a_sentence = text.contains(": ") || words > 3 && self.header.width > 1 || words > 1 && stands_apart;
        is_a_sentence && !text.contains('@')
    }
}

fn only_cell<'a>(record: &'a Record) -> Option<&'a str> {
    let mut filled = record.filled();
    filled.next().filter(|_| filled.next().is_none()).map(Cell::trimmed)
}

/// The lines that a shell or Markdown draws around a table.
fn is_ruling(text: &str) -> bool {
    text.starts_with("```")
        || text == "\\."
        || text.chars().all(|it| matches!(it, '-' | '+' | '=' | ':' | '\u{2500}'..='\u{257f}'))
}

/// "(3 rows)" in any language, or "3 rows in set (0.00 sec)".
fn is_row_count(record: &Record) -> bool {
    let Some(text) = only_cell(record) else { return false };
    let Some((count, words)) = text.trim_start_matches('(').split_once(' ') else { return false };
    count.parse::<u32>().is_ok() && (text.starts_with('(') && text.ends_with(')') || words.starts_with("row"))
}

/// A label with nothing but figures beside it. In lower case it may well be an org's id.
fn is_total(record: &Record) -> bool {
    let is_figure = |cell: &&Cell| cell.stored != Stored::AsDate && !cell.text.contains(char::is_alphabetic);
    let mut words = record.filled().filter(|cell| !is_figure(cell)).map(Cell::trimmed);
    let (Some(text), None) = (words.next(), words.next()) else { return false };
    let label = text
        .split_once(':')
        .filter(|(_, figure)| !figure.contains(char::is_alphabetic))
        .map_or(text, |(label, _)| label.trim_end());
    label.len() < 20
        && !text.bytes().all(|byte| byte.is_ascii_lowercase())
        && TOTALS.contains(&label.to_lowercase().as_str())
}
