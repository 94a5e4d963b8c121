//! A statement with its values.

use sqlx::{Arguments, AssertSqlSafe, postgres::PgArguments};

use crate::{Error, Result, db::Value};

pub type Statement = sqlx::query::Query<'static, sqlx::Postgres, PgArguments>;

pub fn statement(text: String, values: &[Value]) -> Result<Statement> {
    let mut arguments = PgArguments::default();
    for value in values {
        match value {
            Value::Int(it) => arguments.add(it),
            Value::Text(it) => arguments.add(it),
            Value::Bytes(it) => arguments.add(it),
            Value::Ints(list) => arguments.add(list),
            Value::Texts(list) => arguments.add(list),
        }
        .map_err(Error::internal)?;
    }
    Ok(sqlx::query_with(AssertSqlSafe(text), arguments))
}

/// With one array for each column of `rows`.
pub fn statement_by_column(text: String, rows: &[Value], width: usize) -> Result<Statement> {
    let mut arguments = PgArguments::default();
    add_columns(&mut arguments, rows, width)?;
    Ok(sqlx::query_with(AssertSqlSafe(text), arguments))
}

fn add_columns(arguments: &mut PgArguments, rows: &[Value], width: usize) -> Result<()> {
    for (column, first) in rows.iter().enumerate().take(width) {
        macro_rules! array {
            ($variant:ident) => {{
                let cells = rows.iter().skip(column).step_by(width);
                let cells = cells.map(|cell| if let Value::$variant(it) = cell { it.as_ref() } else { None });
                arguments.add(cells.collect::<Vec<_>>())
            }};
        }
        match first {
            Value::Int(_) => array!(Int),
            Value::Text(_) => array!(Text),
            _ => array!(Bytes),
        }
        .map_err(Error::internal)?;
    }
    Ok(())
}
