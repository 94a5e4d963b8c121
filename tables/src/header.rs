//! Finds the header, and which of its cells names which column.

use unicode_normalization::UnicodeNormalization;

use crate::{
    Column, Layout, Problem,
    layout::any_of,
    problem::{listed, quoted},
    record::Record,
};

/// Of rows with something in them.
const ROWS_SEARCHED: usize = 100;
const MAX_TITLE_BYTES: usize = 200;

pub(crate) struct Header {
    pub row: u32,
    pub fields: Vec<Field>,
    /// How many cells are filled.
    pub width: usize,
    pub ignored: Vec<String>,
    /// It is in Chinese, Japanese or Korean, where dates start with the year.
    pub is_east_asian: bool,
}

/// A wanted column that the file has.
pub(crate) struct Field {
    pub column: &'static Column,
    pub title: String,
    pub position: usize,
    /// Other columns with the same header, as a join gives. They must agree.
    pub twins: Vec<usize>,
}

impl Header {
    pub fn notes(&self) -> Vec<String> {
        let renamed = self.fields.iter().filter(|field| key(&field.title) != key(field.column.name));
        let mut notes: Vec<_> = renamed
            .map(|field| format!("The column {} was read as {}.", quoted(&field.title), field.column.name))
            .collect();
        if !self.ignored.is_empty() {
            notes.push(format!("Columns not read: {}.", listed(self.ignored.iter().map(|title| quoted(title)))));
        }
        notes
    }

    fn has(&self, column: &Column) -> bool {
        self.fields.iter().any(|field| field.column.name == column.name)
    }
}

struct Candidate {
    header: Header,
    is_complete: bool,
    /// A cell is an address or a number, as in `Email: me@example.com` above the table.
    holds_values: bool,
}

impl Candidate {
    /// A row further down wins only over what looks like a title, since a value may happen to be a column's name.
    fn beats(&self, earlier: &Self) -> bool {
        let (named, named_earlier) = (self.header.fields.len(), earlier.header.fields.len());
        match (earlier.is_complete, self.is_complete) {
            (true, true) if self.holds_values => false,
            (true, true) => earlier.holds_values || self.header.width > earlier.header.width && named >= named_earlier,
            (false, false) => named > named_earlier,
            (_, is_complete) => is_complete,
        }
    }
}

/// Looks through a file's first rows for the header.
pub(crate) struct Search<'a> {
    layout: &'a Layout,
    /// Each column with its names as keys, best first.
    names: Vec<(&'static Column, Vec<String>)>,
    best: Option<Candidate>,
    seen: usize,
}

impl<'a> Search<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        let keys = |column: &Column| [column.name].iter().chain(column.aliases).map(|name| key(name)).collect();
        Self { layout, names: layout.columns().map(|column| (column, keys(column))).collect(), best: None, seen: 0 }
    }

    /// Returns whether it wants more.
    pub fn consider(&mut self, record: &Record) -> bool {
        if record.filled().next().is_none() {
            return record.number < 10_000;
        }
        let header = self.as_header(record);
        let is_complete = self.layout.required.iter().all(|group| group.iter().any(|column| header.has(column)));
        let holds_values = record.filled().any(|cell| cell.text.contains('@') || cell.trimmed().parse::<u64>().is_ok());
        let candidate = Candidate { header, is_complete, holds_values };
        if self.best.as_ref().is_none_or(|best| candidate.beats(best)) {
            self.best = Some(candidate);
        }
        self.seen += 1;
        self.seen < ROWS_SEARCHED
    }

    /// Higher is more like the header.
    pub fn score(&self) -> Option<(bool, usize, usize)> {
        self.best.as_ref().map(|best| (best.is_complete, best.header.fields.len(), best.header.width))
    }

    pub fn is_complete(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.is_complete)
    }

    pub fn finish(self) -> Result<Header, Problem> {
        let header = self.best.ok_or_else(Problem::empty)?.header;
        let missing = self.layout.required.iter().filter(|group| !group.iter().any(|column| header.has(column)));
        let missing: Vec<_> = missing.map(|group| any_of(group)).collect();
        if !missing.is_empty() {
            let titles = header.fields.iter().map(|field| &field.title).chain(&header.ignored);
            return Err(Problem::of_file(format!(
                "The table needs a header with a column named {}. Row {} has {}.",
                missing.join(", one named "),
                header.row,
                listed(titles.map(|title| quoted(title))),
            )));
        }
        // Passing over `ends_ta` would make every grant last for ever.
        for column in self.layout.optional.iter().filter(|column| !header.has(column)) {
            if let Some(title) = header.ignored.iter().find(|title| is_misspelling(&key(title), &key(column.name))) {
                let cause =
                    format!("{} looks like a misspelling of {}. Correct or rename it.", quoted(title), column.name);
                return Err(Problem::of_row(header.row, cause));
            }
        }
        Ok(header)
    }

    fn as_header(&self, record: &Record) -> Header {
        let titles: Vec<_> =
            record.filled().map(|cell| (cell.position, cell.trimmed(), keys(cell.trimmed()))).collect();
        let mut fields: Vec<Field> = Vec::new();
        for (column, names) in &self.names {
            let found = names.iter().flat_map(|name| [(name, 0), (name, 1)]).find_map(|(name, form)| {
                let mut named = titles.iter().filter(|(_, _, keys)| keys[form] == *name);
                let (position, title, _) = named.next()?;
                let twins = named.map(|(position, ..)| *position).collect();
                Some(Field { column, title: title.replace(char::is_control, " "), position: *position, twins })
            });
            fields.extend(found);
        }
        let is_read =
            |position| fields.iter().any(|field| field.position == position || field.twins.contains(&position));
        let ignored = titles.iter().filter(|(position, ..)| !is_read(*position));
        Header {
            row: record.number,
            width: titles.len(),
            ignored: ignored.map(|(_, title, _)| title.chars().take(MAX_TITLE_BYTES).collect()).collect(),
            is_east_asian: titles
                .iter()
                .any(|(_, title, _)| title.contains(|it| ('\u{3040}'..='\u{d7af}').contains(&it))),
            fields,
        }
    }
}

/// The title whole, and without a table's name before it or a remark after it: `users.email`, `Ends at (UTC)`.
fn keys(title: &str) -> [String; 2] {
    if title.len() > MAX_TITLE_BYTES {
        return Default::default();
    }
    let bare = title.split(['(', '[', '（']).next().unwrap_or(title);
    let is_qualified = !bare.contains(['@', ' ']);
    [key(title), key(bare.rsplit('.').next().filter(|_| is_qualified).unwrap_or(bare))]
}

/// Decomposing first drops the accents.
fn key(title: &str) -> String {
    title.nfkd().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn is_misspelling(title: &str, name: &str) -> bool {
    name.len() >= 6 && title.chars().next() == name.chars().next() && strsim::osa_distance(title, name) == 1
}
