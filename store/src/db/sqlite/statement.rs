//! Statements, run on a pooled connection.

use rusqlite::CachedStatement;

use super::{Mode, PooledConnection, blocking};
use crate::{
    Error, Result,
    db::{Row, Value},
};

/// A look-up within these takes less time than moving other requests to another thread would.
const FEW_VALUES: usize = 64;
const FEW_ROWS: usize = 256;

impl PooledConnection {
    pub(in crate::db) fn rows(&mut self, text: &str, values: &[Value]) -> Result<Vec<Row>> {
        let count = |value: &Value| match value {
            Value::Ints(list) => list.len(),
            Value::Texts(list) => list.len(),
            _ => 1,
        };
        if self.mode() == Mode::LookUp && values.iter().map(count).sum::<usize>() <= FEW_VALUES {
            return self.rows_here(text, values);
        }
        self.noting_refusal(blocking(|| self.rows_here(text, values)))
    }

    /// A deferred transaction can't wait for another process's lock once it has read.
    pub(in crate::db) fn begin_write(mut self) -> Result<Self> {
        self.run("begin immediate", &[]).map(|_| self)
    }

    /// Lets other requests move to another thread only if the rows turn out to be many.
    pub(in crate::db) fn rows_here(&self, text: &str, values: &[Value]) -> Result<Vec<Row>> {
        let mut statement = self.prepare_cached(text)?;
        bind(&mut statement, values)?;
        let mut source = statement.raw_query().and_then(|row| Row::try_from(row));
        let mut rows: Vec<_> = source.by_ref().take(FEW_ROWS).collect::<Result<_>>()?;
        if rows.len() == FEW_ROWS {
            blocking(|| source.try_for_each(|row| row.map(|row| rows.push(row))))?;
        }
        Ok(rows)
    }

    /// Gives the number of rows changed.
    pub(in crate::db) fn run(&mut self, text: &str, values: &[Value]) -> Result<u64> {
        self.rows(text, values).map(|_| self.changes())
    }

    /// Inserts each row by itself, and says of each whether that changed the table.
    pub(in crate::db) fn insert_each<'a>(
        &mut self,
        text: &str,
        rows: impl Iterator<Item = &'a [Value]>,
    ) -> Result<Vec<bool>> {
        self.noting_refusal(blocking(|| {
            let mut statement = self.prepare_cached(text)?;
            let insert = |values| bind(&mut statement, values).and_then(|()| Ok(statement.raw_execute()? > 0));
            rows.map(insert).collect()
        }))
    }
}

fn bind(statement: &mut CachedStatement, values: &[Value]) -> Result<()> {
    for number in 1..=statement.parameter_count() {
        // To SQLite `$2` is a name, which it numbers by where it first occurs.
        let named = statement.parameter_name(number).and_then(|name| name.strip_prefix('$')?.parse::<usize>().ok());
        let value =
            values.get(named.unwrap_or(number) - 1).ok_or_else(|| Error::internal("a parameter has no value"))?;
        match value {
            Value::Int(it) => statement.raw_bind_parameter(number, it),
            Value::Text(it) => statement.raw_bind_parameter(number, it),
            Value::Bytes(it) => statement.raw_bind_parameter(number, it),
            Value::Ints(list) => statement.raw_bind_parameter(number, serde_json::json!(list).to_string()),
            Value::Texts(list) => statement.raw_bind_parameter(number, serde_json::json!(list).to_string()),
        }?;
    }
    Ok(())
}
