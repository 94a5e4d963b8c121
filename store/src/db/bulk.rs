//! Many rows in one insert.

use std::{collections::HashSet, mem::take};

use super::{Conn, Value, postgres};
use crate::Result;

pub(crate) struct Rows {
    table: String,
    columns: String,
    width: usize,
    values: Vec<Value>,
}

impl Rows {
    pub fn new(table: &str, columns: &str) -> Self {
        Self { table: table.into(), columns: columns.into(), width: columns.split(',').count(), values: Vec::new() }
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = Value>) {
        self.values.extend(row);
        debug_assert!(self.values.len().is_multiple_of(self.width), "a row doesn't fit {}", self.table);
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// `ending` is a clause such as `on conflict do nothing`.
    pub async fn insert(&mut self, tx: &mut Conn, ending: &str) -> Result<()> {
        let values = take(&mut self.values);
        match tx {
            _ if values.is_empty() => {}
            Conn::Sqlite(conn) => drop(conn.insert_each(&self.one_row(ending), values.chunks(self.width))?),
            Conn::Postgres(conn) => {
                conn.run(postgres::statement_by_column(self.all_rows(ending), &values, self.width)?).await?;
            }
        }
        Ok(())
    }

    /// Skips the rows that the table has, and gives the first column, which must be text, of the others.
    pub async fn insert_new(self, tx: &mut Conn) -> Result<HashSet<String>> {
        const SKIP: &str = "on conflict do nothing";
        match tx {
            _ if self.is_empty() => Ok(HashSet::new()),
            Conn::Sqlite(conn) => {
                // SQLite's `returning` builds a temporary table for each row.
                let are_new = conn.insert_each(&self.one_row(SKIP), self.values.chunks(self.width))?;
                let keys = self.values.into_iter().step_by(self.width).zip(are_new).filter(|(_, is_new)| *is_new);
                Ok(keys.filter_map(|(key, _)| if let Value::Text(key) = key { key } else { None }).collect())
            }
            Conn::Postgres(conn) => {
                let key = self.columns.split(',').next().unwrap_or_default();
                let text = self.all_rows(&format!("{SKIP} returning {key}"));
                let rows = conn.rows(postgres::statement_by_column(text, &self.values, self.width)?).await?;
                rows.into_iter().map(|mut row| row.take()).collect()
            }
        }
    }

    fn one_row(&self, ending: &str) -> String {
        format!("insert into {} ({}) values ({}) {ending}", self.table, self.columns, vec!["?"; self.width].join(","))
    }

    fn all_rows(&self, ending: &str) -> String {
        let arrays: Vec<_> = (1..=self.width).map(|number| format!("unnest(${number})")).collect();
        format!("insert into {} ({}) select {} {ending}", self.table, self.columns, arrays.join(","))
    }
}
