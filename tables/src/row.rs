//! Turns the kept cells into typed rows.

use crate::{
    Column, Layout, Problem, Problems, Summary,
    body::Body,
    header::Field,
    layout::any_of,
    values::{Reader, Value},
};

/// A row whose values are sound. Each getter gives `None` for an empty cell, and for a column that the file lacks.
pub struct Row<'a> {
    number: u32,
    fields: &'a [Field],
    values: Vec<Option<Value<'a>>>,
}

impl Row<'_> {
    /// As a spreadsheet numbers it.
    pub fn number(&self) -> u32 {
        self.number
    }

    /// Whether the file has the column.
    pub fn has(&self, column: &Column) -> bool {
        self.index(column).is_some()
    }

    pub fn text(&self, column: &Column) -> Option<&str> {
        if let Value::Text(text) = self.value(column)? { Some(text) } else { None }
    }

    pub fn whole(&self, column: &Column) -> Option<u32> {
        if let Value::Whole(number) = self.value(column)? { Some(*number) } else { None }
    }

    pub fn yes_no(&self, column: &Column) -> Option<bool> {
        if let Value::YesNo(is_yes) = self.value(column)? { Some(*is_yes) } else { None }
    }

    /// In microseconds since 1970, UTC.
    pub fn end(&self, column: &Column) -> Option<i64> {
        if let Value::End(micros) = self.value(column)? { Some(*micros) } else { None }
    }

    /// For a caller that refuses the row.
    pub fn problem(&self, column: &Column, cause: impl Into<String>) -> Problem {
        let title = self.index(column).map_or(column.name, |index| &self.fields[index].title);
        Problem { row: Some(self.number), column: Some(title.to_owned()), cause: cause.into() }
    }

    fn index(&self, column: &Column) -> Option<usize> {
        self.fields.iter().position(|field| field.column.name == column.name)
    }

    fn value(&self, column: &Column) -> Option<&Value<'_>> {
        self.values.get(self.index(column)?)?.as_ref()
    }
}

pub(crate) fn read_all(
    mut body: Body,
    layout: &Layout,
    mut take: impl FnMut(&Row) -> Result<(), Problem>,
) -> Result<Summary, Problems> {
    body.close();
    let (mut notes, mut problems) = (std::mem::take(&mut body.notes), std::mem::take(&mut body.problems));
    let fields = &body.header.fields;
    let readers: Vec<_> = (0..fields.len()).map(|field| Reader::for_column(&body, field, &mut notes)).collect();

    let mut row = Row { number: 0, fields, values: Vec::new() };
    for index in 0..body.len() {
        row.number = body.number(index);
        row.values.clear();
        let mut faults = Vec::new();
        for (field, reader) in readers.iter().enumerate() {
            let value = reader.read(body.cell(index, field));
            row.values.push(value.unwrap_or_else(|cause| {
                faults.push((fields[field].column, cause));
                None
            }));
        }
        let faults = row_problems(&row, layout, faults);
        if faults.is_empty() {
            take(&row).unwrap_or_else(|problem| problems.add(problem));
        }
        faults.into_iter().for_each(|problem| problems.add(problem));
    }

    problems.listed.sort_by_key(|problem| problem.row);
    match (problems.total, body.len()) {
        (0, 0) => Err(Problem::of_file("The table has a header and no rows.").into()),
        (0, rows) => Ok(Summary { rows, notes }),
        _ => Err(problems),
    }
}

/// Adds what the row lacks to its faults, and forgives those in columns that it has no need of.
fn row_problems(row: &Row, layout: &Layout, mut faults: Vec<(&Column, String)>) -> Vec<Problem> {
    let mut problems = Vec::new();
    for group in layout.required {
        let is_faulty = |column: &Column| faults.iter().any(|(faulty, _)| faulty.name == column.name);
        match group.iter().position(|column| row.value(column).is_some() || is_faulty(column)) {
            Some(first) => {
                faults.retain(|(faulty, _)| group[first + 1..].iter().all(|later| later.name != faulty.name))
            }
            None => {
                let column = group.iter().find(|column| row.has(column)).unwrap_or(&group[0]);
                problems.push(row.problem(column, format!("This is empty. Each row needs its {}.", any_of(group))));
            }
        }
    }
    problems.extend(faults.into_iter().map(|(column, cause)| row.problem(column, cause)));
    problems
}
