//! A table's wanted cells, which take about as much memory as its file. A row is turned into values each time that it
//! is asked for, so a caller has no need to keep any.

use std::ops::Range;

use crate::{
    Column, MAX_BYTES, Problem, Problems, Row, Schema, body::Body, header::Field, layout::any_of, source,
    values::Reader,
};

pub struct Table {
    body: Body,
    schema: Schema,
    /// One for each field.
    readers: Vec<Reader>,
}

/// What there is to say of a table that was checked.
#[derive(Debug)]
pub struct Summary {
    pub rows: usize,
    /// What was assumed or passed over, in sentences for the person who brought the file.
    pub notes: Vec<String>,
}

impl Table {
    /// Fails only if the file as a whole can't be read. [`Self::check`] finds the problems of its rows.
    pub fn read(file: Vec<u8>, schema: impl Into<Schema>) -> Result<Self, Problem> {
        if file.len() > MAX_BYTES {
            return Err(Problem::too_large());
        }
        let schema = schema.into();
        let mut body = source::read(file, &schema)?;
        body.close();
        let mut notes = Vec::new();
        let readers = (0..body.header.fields.len()).map(|field| Reader::for_column(&body, field, &mut notes)).collect();
        body.notes.extend(notes);
        Ok(Self { body, schema, readers })
    }

    /// Hands each sound row to `take`, which may refuse it in turn. After an `Err`, whatever it took must be dropped.
    /// A row that `is_spared` is of no use to the caller, so it may lack what is required.
    pub fn check(
        &self,
        is_spared: impl Fn(&Row) -> bool,
        mut take: impl FnMut(&Row) -> Result<(), Problem>,
    ) -> Result<Summary, Problems> {
        let mut problems = self.body.problems.clone();
        for place in self.places() {
            let (row, faults) = self.row_and_faults(place);
            let faults = row_problems(&row, &is_spared, faults);
            if faults.is_empty() {
                take(&row).unwrap_or_else(|problem| problems.add(problem));
            }
            faults.into_iter().for_each(|problem| problems.add(problem));
        }

        problems.listed.sort_by_key(|problem| problem.row);
        match (problems.total, self.body.len()) {
            (0, 0) => Err(Problem::of_file("The table has a header and no rows.").into()),
            (0, rows) => Ok(Summary { rows, notes: self.body.notes.clone() }),
            _ => Err(problems),
        }
    }

    pub fn places(&self) -> Range<u32> {
        0..self.body.len() as u32
    }

    /// `place` is one of [`Self::places`]. A cell that isn't sound is empty.
    pub fn row(&self, place: u32) -> Row<'_> {
        self.row_and_faults(place).0
    }

    fn row_and_faults(&self, place: u32) -> (Row<'_>, Vec<Fault<'_>>) {
        let (fields, mut faults) = (&self.body.header.fields, Vec::new());
        let cells = self.body.cells(place as usize).zip(&self.readers).zip(fields);
        let values = cells.map(|((cell, reader), field)| {
            reader.read(cell).unwrap_or_else(|cause| {
                faults.push(Fault { field, cause, is_foreign: reader.is_foreign(cell) });
                None
            })
        });
        (
            Row {
                place,
                number: self.body.number(place as usize),
                schema: &self.schema,
                fields,
                values: values.collect(),
            },
            faults,
        )
    }
}

struct Fault<'a> {
    field: &'a Field,
    cause: String,
    is_foreign: bool,
}

impl Fault<'_> {
    fn is_in(&self, columns: &[Column]) -> bool {
        columns.iter().any(|column| column.name == self.field.column.name)
    }
}

/// Adds what the row lacks to its faults, and forgives those in columns that it has no need of.
fn row_problems(row: &Row, is_spared: impl Fn(&Row) -> bool, mut faults: Vec<Fault>) -> Vec<Problem> {
    let mut problems = Vec::new();
    for group in row.schema.required() {
        let is_faulty =
            |it: &Column| faults.iter().any(|fault| fault.field.column.name == it.name && !fault.is_foreign);
        let has_a_fault = faults.iter().any(|fault| fault.is_in(group));
        match group.iter().position(|column| row.values(column).next().is_some() || is_faulty(column)) {
            Some(_) if !has_a_fault => {}
            _ if is_spared(row) => faults.retain(|fault| !fault.is_in(group)),
            Some(first) => {
                let has_value = row.values(&group[first]).next().is_some();
                let best = row.fields.iter().find(|field| field.column.name == group[first].name).map(|it| it.position);
                let matters = |fault: &Fault| {
                    fault.is_in(&group[first..=first])
                        && !fault.is_foreign
                        && (!has_value || Some(fault.field.position) == best)
                };
                faults.retain(|fault| !fault.is_in(group) || matters(fault));
            }
            None if has_a_fault => {}
            None => {
                let column = group.iter().find(|column| row.has(column)).unwrap_or(&group[0]);
                problems.push(row.problem(column, format!("This is empty. Each row needs its {}.", any_of(group))));
            }
        }
    }
    let problem =
        |fault: Fault| Problem { row: Some(row.number()), column: Some(fault.field.title.clone()), cause: fault.cause };
    problems.extend(faults.into_iter().map(problem));
    problems
}
