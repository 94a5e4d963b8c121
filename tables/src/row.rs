//! A row of typed values.

use crate::{Column, Problem, header::Field, values::Value};

/// A row whose values are sound. Each getter gives `None` for an empty cell, and for a column that the file lacks.
pub struct Row<'a> {
    pub(crate) place: u32,
    pub(crate) number: u32,
    pub(crate) fields: &'a [Field],
    pub(crate) values: Vec<Option<Value<'a>>>,
}

impl Row<'_> {
    /// What [`Table::row`](crate::Table::row) finds it by.
    pub fn place(&self) -> u32 {
        self.place
    }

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

    pub(crate) fn value(&self, column: &Column) -> Option<&Value<'_>> {
        self.values.get(self.index(column)?)?.as_ref()
    }
}
