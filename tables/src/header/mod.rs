//! Which of a header's cells names which column.

mod names;
mod samples;
mod search;

pub(crate) use names::key;
use names::{MAX_TITLE_BYTES, Names, Title};
pub(crate) use search::Search;

use crate::{
    Column,
    problem::{listed, quoted},
    record::Record,
};

#[derive(Clone)]
pub(crate) struct Header {
    pub row: u32,
    pub fields: Vec<Field>,
    /// How many cells are filled.
    pub width: usize,
    /// The cells that are not read, by position.
    ignored: Vec<(usize, String)>,
    /// It is in Chinese, Japanese or Korean, where dates start with the year.
    pub is_east_asian: bool,
}

/// A wanted column that the file has.
#[derive(Clone)]
pub(crate) struct Field {
    pub column: &'static Column,
    pub title: String,
    pub position: usize,
    /// Other columns with the same header, as a join gives. They must agree.
    pub twins: Vec<usize>,
}

impl Header {
    fn of(record: &Record, names: &Names) -> Self {
        let titles: Vec<_> = record.filled().map(|cell| Title::new(cell.position, cell.trimmed())).collect();
        let fields = names.fields(&titles);
        let is_read =
            |position| fields.iter().any(|field| field.position == position || field.twins.contains(&position));
        let ignored = titles.iter().filter(|title| !is_read(title.position));
        let shortened = |title: &str| title.replace(char::is_control, " ").chars().take(MAX_TITLE_BYTES).collect();
        Self {
            row: record.number,
            width: titles.len(),
            ignored: ignored.map(|title| (title.position, shortened(title.text))).collect(),
            is_east_asian: titles.iter().any(|title| title.text.contains(|it| ('\u{3040}'..='\u{d7af}').contains(&it))),
            fields,
        }
    }

    /// Says what each column was taken for, unless the header is plainly the layout's own.
    pub fn notes(&self) -> Vec<String> {
        let (same, renamed): (Vec<_>, Vec<_>) =
            self.fields.iter().partition(|field| key(&field.title) == key(field.column.name));
        let taken = |field: &&Field| format!("The column {} was read as {}.", quoted(&field.title), field.column.name);
        let mut notes: Vec<_> = renamed.iter().map(taken).collect();
        if !same.is_empty() && same.len() < self.width {
            let titles = listed(same.iter().map(|field| quoted(&field.title)));
            notes.push(format!("Columns read as they are named: {titles}."));
        }
        if !self.ignored.is_empty() {
            notes.push(format!("Columns not read: {}.", listed(self.ignored.iter().map(|(_, title)| quoted(title)))));
        }
        notes
    }

    fn has(&self, column: &Column) -> bool {
        self.fields.iter().any(|field| field.column.name == column.name)
    }

    fn ignore(&mut self, is_wrong: impl Fn(&Field) -> bool) {
        let wrong = self.fields.extract_if(.., |field| is_wrong(field));
        self.ignored.extend(wrong.map(|field| (field.position, field.title)));
        self.ignored.sort();
    }
}
