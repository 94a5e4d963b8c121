//! One statement, for either engine.

use std::borrow::Cow;

use super::{Conn, FromRow, On, Row, Value, postgres};
use crate::{Error, Result};

/// `text` must hold nothing from outside: that goes in through [`Query::bind`].
pub(crate) fn sql(text: impl Into<Cow<'static, str>>) -> Query {
    Query { text: text.into(), sqlite_text: None, values: Vec::new(), is_brief: false }
}

#[derive(Clone)]
pub(crate) struct Query {
    text: Cow<'static, str>,
    /// Set once SQLite's wording differs.
    sqlite_text: Option<String>,
    values: Vec<Value>,
    is_brief: bool,
}

impl Query {
    pub fn bind(mut self, value: impl Into<Value>) -> Self {
        self.values.push(value.into());
        self
    }

    pub fn bind_all(mut self, values: impl IntoIterator<Item = Value>) -> Self {
        self.values.extend(values);
        self
    }

    pub fn then(mut self, text: &str) -> Self {
        self.text.to_mut().push_str(text);
        if let Some(own) = &mut self.sqlite_text {
            own.push_str(text);
        }
        self
    }

    /// Appends each engine's own wording.
    pub fn then_each(mut self, postgres: &str, sqlite: &str) -> Self {
        self.sqlite_text.get_or_insert_with(|| self.text.to_string()).push_str(sqlite);
        self.text.to_mut().push_str(postgres);
        self
    }

    /// Appends the test that the expression before it is one of `list`.
    pub fn among(self, list: impl Into<Value>) -> Self {
        let name = self.next_placeholder();
        self.then_each(&format!(" = any({name})"), &format!(" in (select value from json_each({name}))")).bind(list)
    }

    /// As [`Self::among`], for the rows of a subquery. PostgreSQL then runs it once, and goes on through an index.
    pub fn among_rows(self, select: &str) -> Self {
        self.then_each(&format!(" = any(array({select}))"), &format!(" in ({select})"))
    }

    /// Appends a `select` with one row for each item of `list`.
    pub fn select_each(self, list: impl Into<Value>) -> Self {
        let name = self.next_placeholder();
        self.then_each(&format!(" select unnest({name})"), &format!(" select value from json_each({name})")).bind(list)
    }

    /// Appends the test that one expression holds another as plain text.
    pub fn contains(self, whole: &str, part: &str) -> Self {
        self.then_each(&format!(" strpos({whole}, {part}) > 0"), &format!(" instr({whole}, {part}) > 0"))
    }

    /// As [`Self::contains`], for bytes.
    pub fn contains_bytes(self, whole: &str, part: &str) -> Self {
        self.then_each(&format!(" position({part} in {whole}) > 0"), &format!(" instr({whole}, {part}) > 0"))
    }

    /// For a read of a few rows that are always in memory. Leaving the thread would take SQLite longer than the read.
    pub fn brief(self) -> Self {
        Self { is_brief: true, ..self }
    }

    /// What the next value to be bound is called.
    pub fn next_placeholder(&self) -> String {
        format!("${}", self.values.len() + 1)
    }

    fn for_sqlite(&self) -> &str {
        self.sqlite_text.as_deref().unwrap_or(&self.text)
    }

    /// Appends `text`, in which `?` stands for `value`.
    pub fn then_with(self, text: &str, value: impl Into<Value>) -> Self {
        let placeholder = self.next_placeholder();
        self.then(&text.replace('?', &placeholder)).bind(value)
    }

    /// Appends only if there is a value.
    pub fn then_if(self, text: &str, value: Option<impl Into<Value>>) -> Self {
        match value {
            Some(value) => self.then_with(text, value),
            None => self,
        }
    }

    /// Appends the condition that `column` is one of `values`, unless there are none.
    pub fn and_one_of<T: Into<Value>>(self, column: &str, values: impl IntoIterator<Item = T>) -> Self {
        self.and_any(values, |query, value| query.then_with(&format!(" {column} = ?"), value))
    }

    /// Appends the condition that `test` holds for any of `items`, unless there are none.
    pub fn and_any<T>(self, items: impl IntoIterator<Item = T>, test: impl Fn(Self, T) -> Self) -> Self {
        let mut items = items.into_iter();
        let Some(first) = items.next() else { return self };
        items.fold(test(self.then(" and ("), first), |query, item| test(query.then(" or"), item)).then(")")
    }

    pub async fn all<T: FromRow>(self, on: impl Into<On<'_>>) -> Result<Vec<T>> {
        self.rows(on.into()).await?.into_iter().map(|mut row| row.take()).collect()
    }

    pub async fn first<T: FromRow>(self, on: impl Into<On<'_>>) -> Result<Option<T>> {
        Ok(self.all(on).await?.into_iter().next())
    }

    pub async fn one<T: FromRow>(self, on: impl Into<On<'_>>) -> Result<T> {
        self.first(on).await?.ok_or_else(|| Error::internal("a query that always gives a row gave none"))
    }

    /// Gives the number of rows changed.
    pub async fn run(self, on: impl Into<On<'_>>) -> Result<u64> {
        match on.into() {
            On::Db(db) => db.write(self).await,
            On::Conn(conn) => self.run_on(conn).await,
        }
    }

    pub(super) async fn run_on(self, conn: &mut Conn) -> Result<u64> {
        match conn {
            Conn::Sqlite(conn) => conn.run(self.for_sqlite(), &self.values),
            Conn::Postgres(conn) => conn.run(postgres::statement(self.text.into(), &self.values)?).await,
        }
    }

    async fn rows(self, on: On<'_>) -> Result<Vec<Row>> {
        match on {
            On::Conn(conn) => self.rows_on(conn).await,
            On::Db(db) => self.rows_on(&mut db.read().await?).await,
        }
    }

    async fn rows_on(&self, conn: &mut Conn) -> Result<Vec<Row>> {
        match conn {
            Conn::Sqlite(conn) if self.is_brief => conn.rows_here(self.for_sqlite(), &self.values),
            Conn::Sqlite(conn) => conn.rows(self.for_sqlite(), &self.values),
            Conn::Postgres(conn) => conn.rows(postgres::statement(self.text.to_string(), &self.values)?).await,
        }
    }
}
