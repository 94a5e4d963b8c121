//! Copies of a whole SQLite database: to a file, or to PostgreSQL. Each sees one instant, even while Paidup serves.

use std::{fs::OpenOptions, os::unix::fs::OpenOptionsExt, path::Path};

use super::{Conn, Database, Db, Row, Rows, Value, migrate, sql};
use crate::{Error, OnProgress, Result};

/// Any command leaves notes here, even in a database that nobody has used.
const NOTES: &str = "state";
const BATCH_BYTES: usize = 4 << 20;

impl Db {
    pub async fn backup(&self, file: &Path) -> Result<()> {
        if !self.is_sqlite() {
            return Err(Error::invalid("Only SQLite is backed up this way. For PostgreSQL, use pg_dump."));
        }
        let cannot = |error| Error::invalid(format!("{} can't be written: {error}.", file.display()));
        let created = OpenOptions::new().write(true).create_new(true).mode(0o600).open(file).map_err(cannot)?;
        let copy = sql("vacuum into $1").bind(&*file.to_string_lossy());
        let copied = async { copy.run(&mut self.read().await?).await }.await;
        let synced = copied.and_then(|_| created.sync_all().map_err(cannot));
        if synced.is_err() {
            // Half a backup must not be mistaken for a whole one.
            let _ = std::fs::remove_file(file);
        }
        synced
    }

    pub async fn copy_to(&self, target: &Database, progress: OnProgress<'_>) -> Result<Vec<(String, i64)>> {
        let (true, Database::Postgres(_)) = (self.is_sqlite(), target) else {
            return Err(Error::invalid("Copy goes from SQLite (DATABASE_URL) to PostgreSQL (--to postgres://…)."));
        };
        let target = Db::open(target).await?;
        let (mut from, mut to) = (self.snapshot().await?, target.begin().await?);
        let tables = our_tables()?;
        for Table { name: table, is_prefilled } in &tables {
            sql(format!("lock table {table} in exclusive mode")).run(&mut to).await?;
            if *is_prefilled {
                sql(format!("delete from {table}")).run(&mut to).await?;
            } else if count(&mut to, table).await? > 0 {
                return Err(Error::Conflict(format!(
                    "The target already has data, in {table}. Use an empty database."
                )));
            }
        }
        let mut counts = Vec::new();
        for Table { name: table, .. } in tables {
            copy_table(&mut from, &mut to, &table, progress).await?;
            let (expected, found) = (count(&mut from, &table).await?, count(&mut to, &table).await?);
            if expected != found {
                return Err(Error::Conflict(format!("{table} has {expected} rows, but {found} arrived.")));
            }
            advance_sequences(&mut to, &table).await?;
            counts.push((table, found));
        }
        to.commit().await?;
        for (table, _) in &counts {
            sql(format!("analyze {table}")).run(&target).await?;
        }
        target.close().await;
        Ok(counts)
    }
}

struct Table {
    name: String,
    /// A database without data already has rows in it.
    is_prefilled: bool,
}

/// What the migrations create, in their order. The file may have more: Litestream adds tables of its own.
fn our_tables() -> Result<Vec<Table>> {
    let blank = migrate::blank()?;
    let mut names = blank
        .prepare("select name from sqlite_schema where type = 'table' and name not glob 'sqlite_*' order by rowid")?;
    let tables = names.query_and_then([], |row| {
        let name: String = row.get(0)?;
        let has_rows = blank.prepare(&format!("select 1 from {name}"))?.exists([])?;
        Ok(Table { is_prefilled: has_rows || name == NOTES, name })
    })?;
    tables.collect()
}

/// So that a column that numbers itself goes on after the copied rows.
async fn advance_sequences(to: &mut Conn, table: &str) -> Result<()> {
    const NUMBERED: &str = "select attname::text from pg_attribute where attrelid = $1::regclass
        and case when attnum > 0 and not attisdropped then pg_get_serial_sequence($1, attname) is not null end";
    for column in sql(NUMBERED).bind(table).all::<String>(&mut *to).await? {
        let advance = sql(format!("select setval(pg_get_serial_sequence($1, $2), max({column})) from {table}"));
        advance.bind(table).bind(column).run(&mut *to).await?;
    }
    Ok(())
}

async fn count(conn: &mut Conn, table: &str) -> Result<i64> {
    sql(format!("select count(*) from {table}")).one(conn).await
}

async fn copy_table(from: &mut Conn, to: &mut Conn, table: &str, progress: OnProgress<'_>) -> Result<()> {
    let described = sql("select name, lower(type) from pragma_table_info($1)").bind(table);
    let (names, types): (Vec<_>, Vec<_>) = described.all::<(String, String)>(&mut *from).await?.into_iter().unzip();
    let names = names.join(", ");
    let Conn::Sqlite(from) = from else { return Err(Error::internal("the source is not SQLite")) };
    let mut select = from.prepare(&format!("select {names} from {table}"))?;
    let mut source = select.raw_query();
    let (mut rows, mut bytes, mut done) = (Rows::new(table, &names), 0, 0);
    while let Some(row) = source.next()? {
        let mut row = Row::try_from(row)?;
        let cells = types.iter().map(|kind| match kind.as_str() {
            "integer" | "bigint" => row.take().map(Value::Int),
            "text" => row.take().map(Value::Text),
            _ => row.take().map(Value::Bytes),
        });
        let cells = cells.collect::<Result<Vec<_>>>()?;
        bytes += cells.iter().map(size).sum::<usize>();
        rows.push(cells);
        done += 1;
        if bytes >= BATCH_BYTES {
            rows.insert(to, "").await?;
            bytes = 0;
            progress(table, done);
        }
    }
    rows.insert(to, "").await
}

fn size(value: &Value) -> usize {
    size_of::<Value>()
        + match value {
            Value::Text(Some(text)) => text.len(),
            Value::Bytes(Some(bytes)) => bytes.len(),
            _ => 0,
        }
}
