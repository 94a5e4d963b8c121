//! SQLite, called on the thread that asks. A driver that hands each statement to another thread costs the writer more
//! in waiting than the statements themselves take.

use std::{
    cell::Cell,
    ops::{Deref, DerefMut, RangeInclusive},
    path::PathBuf,
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    thread,
    time::{Duration, Instant},
};

use rusqlite::{CachedStatement, Connection, OpenFlags, config::DbConfig};
use tokio::{
    runtime::{Handle, RuntimeFlavor},
    sync::{OwnedSemaphorePermit, Semaphore},
};

use super::{Row, TIMEOUT, Value, wal};
use crate::{Error, Result};

const FOR_ALL: &str = "pragma synchronous = full; pragma fullfsync = on; pragma temp_store = memory;";
/// Each commit empties a reader's cache, and the system has the pages anyway.
const FOR_READING: &str = "pragma cache_size = -1000;";
const FOR_WRITING: &str = "pragma cache_size = -8000; pragma wal_autocheckpoint = 16000;
    pragma journal_size_limit = 134217728; pragma secure_delete = on;";
/// A look-up within these takes less time than moving other requests to another thread would.
const FEW_VALUES: usize = 64;
const FEW_ROWS: usize = 256;
/// SQLite has no queue for its write lock: a process that waits gets it only by trying while it is free.
const RETRY_INTERVAL: Duration = Duration::from_millis(1);
const REST: RangeInclusive<Duration> = Duration::from_millis(3)..=Duration::from_millis(50);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    Read,
    /// Reads that find their rows through an index.
    LookUp,
    Write,
    /// Copies the write-ahead log into the database, which takes no lock from writers.
    Checkpoint,
}

pub(super) struct Pool {
    path: PathBuf,
    mode: Mode,
    permits: Arc<Semaphore>,
    /// Writes other than deliveries queue here first, so that a delivery never waits behind more than one of them.
    other_writes: Arc<Semaphore>,
    idle: Mutex<Vec<Connection>>,
    /// The last write failed, perhaps at a quota, which the free space of the disk doesn't show.
    was_refused: AtomicBool,
    /// A command leaves the lock free for a while after each write, so that a server beside it can store deliveries.
    /// `None` in a server, whose own writers queue for the pool's one permit.
    rests_until: Mutex<Option<Instant>>,
}

/// Goes back to its pool when dropped, with any transaction rolled back.
pub struct PooledConnection {
    conn: Option<Connection>,
    pool: Arc<Pool>,
    acquired_at: Instant,
    _permit: OwnedSemaphorePermit,
    _other_write: Option<OwnedSemaphorePermit>,
}

impl Pool {
    pub fn new(path: PathBuf, mode: Mode, size: u32) -> Arc<Self> {
        Arc::new(Self {
            path,
            mode,
            permits: Arc::new(Semaphore::new(size as usize)),
            other_writes: Arc::new(Semaphore::new(1)),
            idle: Mutex::default(),
            was_refused: AtomicBool::new(false),
            rests_until: Mutex::new((mode == Mode::Write).then(Instant::now)),
        })
    }

    pub fn start_serving(&self) {
        *self.rests_until() = None;
    }

    fn rests_until(&self) -> MutexGuard<'_, Option<Instant>> {
        self.rests_until.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub async fn acquire(self: &Arc<Self>) -> Result<PooledConnection> {
        let other_write = if self.mode == Mode::Write { Some(permit_of(&self.other_writes).await?) } else { None };
        let mut conn = self.acquire_as_writer().await?;
        conn._other_write = other_write;
        Ok(conn)
    }

    pub async fn acquire_as_writer(self: &Arc<Self>) -> Result<PooledConnection> {
        let _permit = permit_of(&self.permits).await?;
        let rests_until = *self.rests_until();
        if let Some(until) = rests_until {
            tokio::time::sleep_until(until.into()).await;
        }
        let idle = self.idle.lock().unwrap_or_else(PoisonError::into_inner).pop();
        let conn = idle.map_or_else(|| blocking(|| self.connect()), Ok)?;
        let mut conn = PooledConnection {
            conn: Some(conn),
            pool: self.clone(),
            acquired_at: Instant::now(),
            _permit,
            _other_write: None,
        };
        if self.mode == Mode::Write && (self.was_refused.swap(false, Relaxed) || wal::lacks_room(&self.path)) {
            // The cause is logged. The write may still fit in the room that the log has.
            conn.empty_wal().ok();
        }
        Ok(conn)
    }

    fn connect(&self) -> Result<Connection> {
        let (access, pragmas) = match self.mode {
            Mode::Read | Mode::LookUp => (OpenFlags::SQLITE_OPEN_READ_ONLY, FOR_READING),
            Mode::Write | Mode::Checkpoint => (OpenFlags::SQLITE_OPEN_READ_WRITE, FOR_WRITING),
        };
        let mut conn = Connection::open_with_flags(&self.path, access | OpenFlags::SQLITE_OPEN_NO_MUTEX)?;
        conn.busy_handler(Some(retry_soon))?;
        conn.set_prepared_statement_cache_capacity(100);
        // Or else a statement with a bound `limit` is planned anew each time, which takes longer than a look-up does.
        conn.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, self.mode == Mode::LookUp)?;
        conn.execute_batch(&format!("{FOR_ALL}{pragmas}"))?;
        Ok(conn)
    }

    /// The last connection to close folds the write-ahead log into the database's file.
    pub fn close(&self) {
        self.permits.close();
        blocking(|| self.idle.lock().unwrap_or_else(PoisonError::into_inner).clear());
    }
}

impl PooledConnection {
    pub(super) fn rows(&mut self, text: &str, values: &[Value]) -> Result<Vec<Row>> {
        let count = |value: &Value| match value {
            Value::Ints(list) => list.len(),
            Value::Texts(list) => list.len(),
            _ => 1,
        };
        if self.pool.mode == Mode::LookUp && values.iter().map(count).sum::<usize>() <= FEW_VALUES {
            return self.rows_here(text, values);
        }
        self.noting_refusal(blocking(|| self.rows_here(text, values)))
    }

    fn noting_refusal<T>(&self, outcome: Result<T>) -> Result<T> {
        if matches!(outcome, Err(Error::Unavailable(_))) {
            self.pool.was_refused.store(true, Relaxed);
        }
        outcome
    }

    /// A deferred transaction can't wait for another process's lock once it has read.
    pub(super) fn begin_write(mut self) -> Result<Self> {
        self.run("begin immediate", &[]).map(|_| self)
    }

    /// Says whether it could. It waits for no long reader, as deliveries wait for it.
    pub(super) fn empty_wal(&mut self) -> Result<bool> {
        self.busy_timeout(Duration::from_millis(20))?;
        let outcome = self.rows("pragma wal_checkpoint(truncate)", &[]);
        self.busy_handler(Some(retry_soon))?;
        let is_busy = outcome?.pop().map(|mut row| row.take::<bool>()).transpose()?;
        Ok(is_busy == Some(false))
    }

    /// Lets other requests move to another thread only if the rows turn out to be many.
    pub(super) fn rows_here(&self, text: &str, values: &[Value]) -> Result<Vec<Row>> {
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
    pub(super) fn run(&mut self, text: &str, values: &[Value]) -> Result<u64> {
        self.rows(text, values).map(|_| self.changes())
    }

    /// Inserts each row by itself, and says of each whether that changed the table.
    pub(super) fn insert_each<'a>(&mut self, text: &str, rows: impl Iterator<Item = &'a [Value]>) -> Result<Vec<bool>> {
        self.noting_refusal(blocking(|| {
            let mut statement = self.prepare_cached(text)?;
            let insert = |values| bind(&mut statement, values).and_then(|()| Ok(statement.raw_execute()? > 0));
            rows.map(insert).collect()
        }))
    }
}

async fn permit_of(semaphore: &Arc<Semaphore>) -> Result<OwnedSemaphorePermit> {
    let permit = tokio::time::timeout(TIMEOUT, semaphore.clone().acquire_owned()).await;
    permit.map_err(|_| Error::unavailable("every connection is busy"))?.map_err(Error::unavailable)
}

/// SQLite's own handler backs off to 100 ms between tries, and so misses the gaps between another process's writes.
fn retry_soon(earlier_tries: i32) -> bool {
    thread_local!(static WAITING_SINCE: Cell<Instant> = Cell::new(Instant::now()));
    if earlier_tries == 0 {
        WAITING_SINCE.set(Instant::now());
    }
    thread::sleep(RETRY_INTERVAL);
    WAITING_SINCE.get().elapsed() < TIMEOUT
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

impl Deref for PooledConnection {
    type Target = Connection;

    fn deref(&self) -> &Connection {
        self.conn.as_ref().expect("it is taken only on drop")
    }
}

impl DerefMut for PooledConnection {
    fn deref_mut(&mut self) -> &mut Connection {
        self.conn.as_mut().expect("it is taken only on drop")
    }
}

impl Drop for PooledConnection {
    fn drop(&mut self) {
        // One that can't roll back is closed instead.
        let clean = self.conn.take().filter(|conn| conn.is_autocommit() || conn.execute_batch("rollback").is_ok());
        self.pool.idle.lock().unwrap_or_else(PoisonError::into_inner).extend(clean);
        if let Some(until) = &mut *self.pool.rests_until() {
            *until = Instant::now() + (self.acquired_at.elapsed() / 4).clamp(*REST.start(), *REST.end());
        }
    }
}

/// Lets other requests move to another thread meanwhile. The writer's runtime has nothing else to run.
fn blocking<T>(work: impl FnOnce() -> T) -> T {
    match Handle::current().runtime_flavor() {
        RuntimeFlavor::CurrentThread => work(),
        _ => tokio::task::block_in_place(work),
    }
}
