//! A database for one test: an SQLite file, or one on the server that `PAIDUP_TEST_POSTGRES` names.

use std::path::Path;

use sqlx::{AssertSqlSafe, Connection as _, PgConnection, SqliteConnection, sqlite::SqliteConnectOptions};
use url::Url;

use super::{RUNTIME, clean_command, run};

pub(super) fn admin_url() -> Option<String> {
    std::env::var("PAIDUP_TEST_POSTGRES").ok().filter(|url| !url.is_empty())
}

pub fn on_postgres() -> bool {
    admin_url().is_some()
}

/// SQL for bytes that are no fact of this version.
pub fn unreadable_fact() -> &'static str {
    if on_postgres() { "'\\x90'" } else { "x'90'" }
}

pub struct Database {
    pub url: String,
    postgres_name: Option<String>,
}

impl Database {
    pub fn create(directory: &Path) -> Self {
        let Some(admin_url) = admin_url() else {
            return Self { url: sqlite_url(&directory.join("paidup.db")), postgres_name: None };
        };
        let name = format!("paidup_test_{:x}", rand::random::<u64>());
        Connection::open(&admin_url).execute(&format!("CREATE DATABASE {name}"));
        let mut url = Url::parse(&admin_url).unwrap();
        url.set_path(&name);
        Self { url: url.into(), postgres_name: Some(name) }
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        if let Some((name, admin_url)) = self.postgres_name.as_ref().zip(admin_url()) {
            Connection::open(&admin_url).execute(&format!("DROP DATABASE {name} WITH (FORCE)"));
        }
    }
}

pub fn sqlite_url(file: &Path) -> String {
    format!("sqlite://{}", file.display())
}

pub enum Connection {
    Sqlite(SqliteConnection),
    Postgres(PgConnection),
}

impl Connection {
    pub fn open(url: &str) -> Self {
        match url.strip_prefix("sqlite://") {
            Some(file) => {
                let options = SqliteConnectOptions::new().filename(file).create_if_missing(true);
                let options = options.busy_timeout(super::TIMEOUT);
                Self::Sqlite(RUNTIME.block_on(SqliteConnection::connect_with(&options)).unwrap())
            }
            None => Self::Postgres(RUNTIME.block_on(PgConnection::connect(url)).unwrap()),
        }
    }

    #[track_caller]
    pub fn execute(&mut self, statements: &str) {
        self.try_execute(statements).unwrap();
    }

    pub fn try_execute(&mut self, statements: &str) -> sqlx::Result<()> {
        let statements = sqlx::raw_sql(AssertSqlSafe(statements));
        match self {
            Self::Sqlite(connection) => RUNTIME.block_on(statements.execute(connection)).map(drop),
            Self::Postgres(connection) => RUNTIME.block_on(statements.execute(connection)).map(drop),
        }
    }

    /// `rows` is what follows `FROM`.
    #[track_caller]
    pub fn count(&mut self, rows: &str) -> i64 {
        let query = AssertSqlSafe(format!("SELECT count(*) FROM {rows}"));
        match self {
            Self::Sqlite(connection) => RUNTIME.block_on(sqlx::query_scalar(query).fetch_one(connection)),
            Self::Postgres(connection) => RUNTIME.block_on(sqlx::query_scalar(query).fetch_one(connection)),
        }
        .unwrap()
    }

    /// Until `ROLLBACK`, nothing can be written to the ledger.
    pub fn lock_ledger(&mut self) {
        self.execute(match self {
            Self::Sqlite(_) => "BEGIN IMMEDIATE",
            Self::Postgres(_) => "BEGIN; LOCK TABLE paddle_webhook_events IN EXCLUSIVE MODE",
        });
    }

    /// Makes every insert into `table` fail, and gives the statement that mends it.
    pub fn break_table(&mut self, table: &str) -> String {
        let (damage, repair) = match self {
            Self::Sqlite(_) => (
                format!("CREATE TRIGGER broken BEFORE INSERT ON {table} BEGIN SELECT RAISE(ABORT, 'broken'); END"),
                "DROP TRIGGER broken".to_owned(),
            ),
            Self::Postgres(_) => (
                format!("ALTER TABLE {table} ADD CONSTRAINT broken CHECK (false) NOT VALID"),
                format!("ALTER TABLE {table} DROP CONSTRAINT broken"),
            ),
        };
        self.execute(&damage);
        repair
    }
}

/// One of PostgreSQL's programs.
pub fn postgres_program(name: &str) -> std::path::PathBuf {
    Path::new(&std::env::var_os("PAIDUP_TEST_PG_BIN").unwrap_or_default()).join(name)
}

/// The whole database as plain SQL.
pub fn dump(url: &str) -> String {
    if let Connection::Sqlite(connection) = Connection::open(url) {
        return dump_sqlite(connection);
    }
    let options = ["--inserts", "--no-owner", "--no-privileges", url];
    let dumped = run(clean_command(postgres_program("pg_dump")).args(options)).succeeds().stdout;
    // Lines that start with a backslash are for psql, not for the server.
    dumped.split_inclusive('\n').filter(|line| !line.starts_with(['\\', '\n']) && !line.starts_with("--")).collect()
}

fn dump_sqlite(mut connection: SqliteConnection) -> String {
    let mut texts = |query: &str| -> Vec<String> {
        RUNTIME.block_on(sqlx::query_scalar(AssertSqlSafe(query)).fetch_all(&mut connection)).unwrap()
    };
    let ours = "FROM sqlite_schema WHERE name NOT GLOB 'sqlite_*'";
    let mut statements = texts(&format!("SELECT sql {ours}"));
    for table in texts(&format!("SELECT name {ours} AND type = 'table'")) {
        let values = texts(&format!("SELECT 'quote(' || name || ')' FROM pragma_table_info('{table}')"));
        let values = values.join(" || ', ' || ");
        statements.extend(texts(&format!("SELECT 'INSERT INTO {table} VALUES (' || {values} || ')' FROM {table}")));
    }
    statements.join(";\n") + ";\n"
}
