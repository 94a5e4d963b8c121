//! Many rows in one insert.

use std::mem::take;

use sqlx::{Arguments, AssertSqlSafe, postgres::PgArguments};

use super::{Conn, FromRow, Raw, Row, Value, sql};
use crate::{Error, Result};

/// SQLite needs a statement for each number of rows. Powers of two up to this keep those few enough to stay prepared.
const MOST_ROWS_A_STATEMENT: usize = 64;

pub(crate) struct Rows {
    /// Such as `edges (source, target)`.
    target: String,
    width: usize,
    values: Vec<Value>,
}

impl Rows {
    pub fn new(table: &str, columns: &str) -> Self {
        Self { target: format!("{table} ({columns})"), width: columns.split(',').count(), values: Vec::new() }
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = Value>) {
        self.values.extend(row);
        debug_assert!(self.values.len().is_multiple_of(self.width), "a row doesn't fit {}", self.target);
    }

    pub fn len(&self) -> usize {
        self.values.len() / self.width
    }

    /// `ending` is a clause such as `on conflict do nothing`.
    pub async fn insert(&mut self, tx: &mut Conn, ending: &str) -> Result<()> {
        self.insert_returning::<i64>(tx, ending).await.map(drop)
    }

    pub async fn insert_returning<T: FromRow>(&mut self, tx: &mut Conn, ending: &str) -> Result<Vec<T>> {
        let (mut left, width, target) = (self.len(), self.width, &self.target);
        let mut values = take(&mut self.values);
        if left == 0 {
            return Ok(Vec::new());
        }
        if let Raw::Postgres(conn) = tx.raw() {
            let arrays = (1..=width).map(|number| format!("${number}")).collect::<Vec<_>>().join(", ");
            let text = format!("insert into {target} select * from unnest({arrays}) {ending}");
            let query = sqlx::query_with(AssertSqlSafe(text), by_column(&mut values, width)?);
            return query.fetch_all(conn).await?.into_iter().map(|row| Row::from(row).take()).collect();
        }
        let tuple = format!("({})", vec!["?"; width].join(","));
        let (mut values, mut returned) = (values.into_iter(), Vec::new());
        while left > 0 {
            let count = 1 << left.min(MOST_ROWS_A_STATEMENT).ilog2();
            let text = format!("insert into {target} values {} {ending}", vec![&*tuple; count].join(","));
            returned.extend(sql(text).bind_all(values.by_ref().take(count * width)).all::<T>(&mut *tx).await?);
            left -= count;
        }
        Ok(returned)
    }
}

/// One array for each column.
fn by_column(values: &mut [Value], width: usize) -> Result<PgArguments> {
    let mut arguments = PgArguments::default();
    for column in 0..width {
        macro_rules! array {
            ($variant:ident) => {{
                let cells = values.iter_mut().skip(column).step_by(width);
                let cells = cells.map(|cell| if let Value::$variant(it) = cell { it.take() } else { None });
                arguments.add(cells.collect::<Vec<_>>())
            }};
        }
        match values[column] {
            Value::Int(_) => array!(Int),
            Value::Text(_) => array!(Text),
            _ => array!(Bytes),
        }
        .map_err(Error::internal)?;
    }
    Ok(arguments)
}
