//! Finds the header among a file's first rows.

use super::{Header, Names, Title, key, samples::Samples};
use crate::{
    Column, Problem, Schema,
    problem::{listed, quoted},
    record::Record,
};

/// Of rows with something in them.
const ROWS_SEARCHED: usize = 100;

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

pub(crate) struct Search<'a> {
    schema: &'a Schema,
    names: Names,
    best: Option<Candidate>,
    /// Of the rows below `best`.
    samples: Samples,
    seen: usize,
}

impl<'a> Search<'a> {
    pub fn new(schema: &'a Schema) -> Self {
        Self { schema, names: Names::of(schema), best: None, samples: Samples::default(), seen: 0 }
    }

    /// Returns whether it wants more.
    pub fn consider(&mut self, record: &Record) -> bool {
        if record.filled().next().is_none() {
            return record.number < 10_000;
        }
        let header = Header::of(record, &self.names);
        let may_show_below = |column: &Column| self.schema.by_prefix.iter().any(|it| it.column.name == column.name);
        let is_complete = self.schema.missing(|column| header.has(column) || may_show_below(column)).is_empty();
        let holds_values = record.filled().any(|cell| cell.text.contains('@') || cell.trimmed().parse::<u64>().is_ok());
        let candidate = Candidate { header, is_complete, holds_values };
        if self.best.as_ref().is_none_or(|best| candidate.beats(best)) {
            (self.best, self.samples) = (Some(candidate), Samples::default());
        } else {
            self.samples.add(record, self.schema);
        }
        self.seen += 1;
        self.seen < ROWS_SEARCHED
    }

    /// Higher is more like the header.
    pub fn score(&self) -> Option<(bool, usize, usize)> {
        self.best.as_ref().map(|best| (best.is_complete, best.header.fields.len(), best.header.width))
    }

    pub fn is_complete(&self) -> bool {
        self.header().is_ok_and(|header| self.schema.missing(|column| header.has(column)).is_empty())
    }

    pub fn finish(self) -> Result<Header, Problem> {
        let header = self.header()?;
        let present = || {
            let titles = header.fields.iter().map(|field| &field.title).chain(header.ignored.iter().map(|it| &it.1));
            format!("Row {} has {}.", header.row, listed(titles.map(|title| quoted(title))))
        };
        let is_found =
            |title: &str| header.fields.iter().any(|field| Title::new(field.position, &field.title).is(title));
        if let Some((column, title)) = self.schema.named().find(|(_, title)| !is_found(title)) {
            let (title, name) = (quoted(title), column.name);
            return Err(Problem::of_file(format!("The table has no column {title} to read as {name}. {}", present())));
        }
        let missing = self.schema.missing(|column| header.has(column));
        if !missing.is_empty() {
            let missing = missing.join(", one named ");
            return Err(Problem::of_file(format!(
                "The table needs a header with a column named {missing}. {}",
                present()
            )));
        }
        // Passing over `ends_ta` would make every grant last for ever.
        for column in self.schema.layout.optional.iter().filter(|it| !header.has(it) && !self.schema.is_named(it)) {
            if let Some((_, title)) = header.ignored.iter().find(|(_, it)| is_misspelling(&key(it), &key(column.name)))
            {
                let cause =
                    format!("{} looks like a misspelling of {}. Correct or rename it.", quoted(title), column.name);
                return Err(Problem::of_row(header.row, cause));
            }
        }
        Ok(header)
    }

    fn header(&self) -> Result<Header, Problem> {
        let mut header = self.best.as_ref().ok_or_else(Problem::empty)?.header.clone();
        self.samples.correct(&mut header, self.schema)?;
        Ok(header)
    }
}

fn is_misspelling(title: &str, name: &str) -> bool {
    name.len() >= 6 && title.chars().next() == name.chars().next() && strsim::osa_distance(title, name) == 1
}
