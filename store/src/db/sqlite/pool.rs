//! Connections, and whose turn it is to write.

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

use rusqlite::{Connection, OpenFlags, config::DbConfig};
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::{blocking, wal};
use crate::{Error, Result, db::TIMEOUT};

const FOR_ALL: &str = "pragma synchronous = full; pragma fullfsync = on; pragma temp_store = memory;";
/// Each commit empties a reader's cache, and the system has the pages anyway.
const FOR_READING: &str = "pragma cache_size = -1000;";
const FOR_WRITING: &str = "pragma cache_size = -8000; pragma wal_autocheckpoint = 16000;
    pragma journal_size_limit = 134217728; pragma secure_delete = on;";
/// SQLite has no queue for its write lock: a process that waits gets it only by trying while it is free.
const RETRY_INTERVAL: Duration = Duration::from_millis(1);
const REST: RangeInclusive<Duration> = Duration::from_millis(3)..=Duration::from_millis(50);

#[derive(Clone, Copy, PartialEq)]
pub(in crate::db) enum Mode {
    Read,
    /// Reads that find their rows through an index.
    LookUp,
    Write,
    /// Copies the write-ahead log into the database, which takes no lock from writers.
    Checkpoint,
}

pub(in crate::db) struct Pool {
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
    pub(super) fn mode(&self) -> Mode {
        self.pool.mode
    }

    pub(super) fn noting_refusal<T>(&self, outcome: Result<T>) -> Result<T> {
        if matches!(outcome, Err(Error::Unavailable(_))) {
            self.pool.was_refused.store(true, Relaxed);
        }
        outcome
    }

    /// Says whether it could. It waits for no long reader, as deliveries wait for it.
    pub(in crate::db) fn empty_wal(&mut self) -> Result<bool> {
        self.busy_timeout(Duration::from_millis(20))?;
        let outcome = self.rows("pragma wal_checkpoint(truncate)", &[]);
        self.busy_handler(Some(retry_soon))?;
        let is_busy = outcome?.pop().map(|mut row| row.take::<bool>()).transpose()?;
        Ok(is_busy == Some(false))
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
