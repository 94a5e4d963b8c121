//! A row of typed values.

use crate::{Column, Problem, Schema, Status, header::Field, values::Value};

/// A row whose values are sound. Each getter gives `None` for an empty cell, and for a column that the file lacks.
pub struct Row<'a> {
    pub(crate) place: u32,
    pub(crate) number: u32,
    pub(crate) schema: &'a Schema,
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

    /// Falls back on the column's default.
    pub fn text(&self, column: &Column) -> Option<&str> {
        if let Some(Value::Text(text)) = self.values(column).next() { Some(text) } else { self.default(column) }
    }

    pub fn default(&self, column: &Column) -> Option<&str> {
        self.schema.default(column)
    }

    pub fn whole(&self, column: &Column) -> Option<u32> {
        if let Value::Whole(number) = self.values(column).next()? { Some(*number) } else { None }
    }

    /// Of several cells, one yes is enough.
    pub fn yes_no(&self, column: &Column) -> Option<bool> {
        self.values(column)
            .filter_map(|value| if let Value::YesNo(is_yes) = value { Some(*is_yes) } else { None })
            .max()
    }

    /// Of several cells, the worst.
    pub fn status(&self, column: &Column) -> Option<Status> {
        self.values(column)
            .filter_map(|value| if let Value::Status(status) = value { Some(*status) } else { None })
            .max()
    }

    /// Whether any of the column's cells is empty.
    pub fn has_gap(&self, column: &Column) -> bool {
        self.fields.iter().zip(&self.values).any(|(field, value)| field.column.name == column.name && value.is_none())
    }

    /// In microseconds since 1970, UTC. Of several cells, the earliest.
    pub fn end(&self, column: &Column) -> Option<i64> {
        self.values(column).filter_map(|value| if let Value::End(micros) = value { Some(*micros) } else { None }).min()
    }

    /// For a caller that refuses the row.
    pub fn problem(&self, column: &Column, cause: impl Into<String>) -> Problem {
        let title = self.index(column).map_or(column.name, |index| &self.fields[index].title);
        Problem { row: Some(self.number), column: Some(title.to_owned()), cause: cause.into() }
    }

    fn index(&self, column: &Column) -> Option<usize> {
        self.fields.iter().position(|field| field.column.name == column.name)
    }

    pub(crate) fn values(&self, column: &Column) -> impl Iterator<Item = &Value<'_>> {
        let name = column.name;
        let own = self.fields.iter().zip(&self.values).filter(move |(field, _)| field.column.name == name);
        own.filter_map(|(_, value)| value.as_ref())
    }
}
