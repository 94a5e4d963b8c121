//! Which of a header's cells names which column.

mod samples;
mod search;

pub(crate) use search::Search;
use unicode_normalization::UnicodeNormalization;

use crate::{
    Column, Kind, Schema,
    problem::{listed, quoted},
    record::Record,
};

const MAX_TITLE_BYTES: usize = 200;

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

/// Each column with its names as keys, best first, and whether they were given for it.
struct Names(Vec<(&'static Column, Vec<String>, bool)>);

impl Names {
    fn of(schema: &Schema) -> Self {
        let names = |column| (column, schema.names(column).into_iter().map(key).collect(), schema.is_named(column));
        Self(schema.layout.columns().map(names).collect())
    }

    /// A header that was given for one column is guessed for no other. A status is still one, whatever else it is for.
    fn is_reserved(&self, column: &Column, title: &[String; 2]) -> bool {
        let mut given = self.0.iter().filter(|(.., is_named)| *is_named).flat_map(|(_, names, _)| names);
        column.kind != Kind::Status && given.any(|name| title.contains(name))
    }
}

impl Header {
    fn of(record: &Record, names: &Names) -> Self {
        let titles: Vec<_> =
            record.filled().map(|cell| (cell.position, cell.trimmed(), keys(cell.trimmed()))).collect();
        let mut fields: Vec<Field> = Vec::new();
        for (column, own_names, is_named) in &names.0 {
            let field = |name: &String, form: usize| {
                let is_free = |keys| *is_named || !names.is_reserved(column, keys);
                let mut named = titles.iter().filter(|(_, _, keys)| keys[form] == *name && is_free(keys));
                let (position, title, _) = named.next()?;
                let twins = named.map(|(position, ..)| *position).collect();
                Some(Field { column, title: title.replace(char::is_control, " "), position: *position, twins })
            };
            let found = own_names.iter().filter_map(|name| field(name, 0).or_else(|| field(name, 1)));
            fields.extend(found.take(if column.kind.takes_every_column() { usize::MAX } else { 1 }));
        }
        let is_read =
            |position| fields.iter().any(|field| field.position == position || field.twins.contains(&position));
        let ignored = titles.iter().filter(|(position, ..)| !is_read(*position));
        let shortened = |title: &str| title.replace(char::is_control, " ").chars().take(MAX_TITLE_BYTES).collect();
        Self {
            row: record.number,
            width: titles.len(),
            ignored: ignored.map(|(position, title, _)| (*position, shortened(title))).collect(),
            is_east_asian: titles
                .iter()
                .any(|(_, title, _)| title.contains(|it| ('\u{3040}'..='\u{d7af}').contains(&it))),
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
pub(crate) fn key(title: &str) -> String {
    title.nfkd().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
