//! A node's connections. sqlx's pool can't share one limit among kinds of work, tests each connection that it takes back,
//! and waits for good on one that the network dropped in silence.

use std::{
    mem::take,
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    time::Duration,
};

use sqlx::{AssertSqlSafe, ConnectOptions, Connection, Executor, PgConnection};
use tokio::{
    runtime::Handle,
    sync::{OwnedSemaphorePermit, Semaphore, SetOnce},
    time::{Instant, sleep, timeout, timeout_at},
};
use tokio_util::task::AbortOnDropHandle;

use super::{
    Lease, has_code,
    session::{BEGIN, BEGIN_SNAPSHOT, Session},
};
use crate::{Error, Result, db::PATIENCE};

/// A connection that takes longer to answer something trivial counts as lost. That leaves time to open another.
pub(super) const SILENCE: Duration = Duration::from_secs(1);
/// Of a statement, while serving. Start-up and commands may take as long as they need.
const LONGEST_STATEMENT: Duration = Duration::from_secs(60);
const HEARTBEAT: Duration = Duration::from_secs(10);
const TOO_MANY_CONNECTIONS: &str = "53300";
const STARTING_UP: &str = "57P03";

#[derive(Clone, Copy, PartialEq)]
pub enum Lane {
    Reads,
    /// Only these aren't tested before use. A test takes about as long as a look-up, which can be repeated.
    Lookups,
    Writes,
}

#[derive(Clone)]
pub struct Pools {
    pub common: Arc<Pool>,
    pub writer: Arc<Pool>,
}

pub struct Pool {
    session: Arc<Session>,
    /// Each lane is limited, so that none can use up the others' turns.
    lanes: [Arc<Semaphore>; 3],
    turns: Arc<Semaphore>,
    idle: Mutex<Vec<Link>>,
    is_serving: AtomicBool,
    for_writer: Option<ForWriter>,
}

struct ForWriter {
    /// A connection is woken by the runtime that opened it.
    runtime: SetOnce<Handle>,
    /// Gives up a connection when the server has no room for another.
    lender: Arc<Pool>,
}

pub(super) struct Link {
    pub conn: Box<PgConnection>,
    /// `None` until it is set up.
    for_lookups: Option<bool>,
    pub in_transaction: bool,
}

pub(super) type Turn = [OwnedSemaphorePermit; 2];

impl Pools {
    /// They connect when they are first used.
    pub fn new(session: Session, connections: usize) -> Self {
        let (session, rest) = (Arc::new(session), connections.max(3) - 1);
        let (most, writes) = ((rest * 2 / 5).max(2), (rest / 5).max(1));
        let common = Pool::new(session.clone(), rest, [most.min(rest - 1), most, writes], None);
        let for_writer = ForWriter { runtime: SetOnce::new(), lender: common.clone() };
        Self { writer: Pool::new(session, 1, [1; 3], Some(for_writer)), common }
    }

    pub fn settle_writer_here(&self) {
        if let Some(writer) = &self.writer.for_writer {
            let _ = writer.runtime.set(Handle::current());
        }
    }

    /// Opens the writer's connection before readers can take the server's last, and keeps it open.
    pub async fn start_serving(&self) -> Result<()> {
        self.writer.acquire(Lane::Reads).await?;
        for pool in [&self.common, &self.writer] {
            pool.is_serving.store(true, Relaxed);
        }
        let writer = self.writer.clone();
        tokio::spawn(async move {
            while !writer.turns.is_closed() {
                let _ = writer.acquire(Lane::Reads).await;
                sleep(HEARTBEAT).await;
            }
        });
        Ok(())
    }

    pub async fn close(&self) {
        for pool in [&self.common, &self.writer] {
            pool.turns.close();
            let idle = take(&mut *pool.idle());
            for link in idle {
                let _ = timeout(SILENCE, link.conn.close()).await;
            }
        }
    }
}

impl Pool {
    fn new(session: Arc<Session>, size: usize, lanes: [usize; 3], for_writer: Option<ForWriter>) -> Arc<Self> {
        let turns = |count| Arc::new(Semaphore::new(count));
        let (idle, is_serving) = (Mutex::default(), AtomicBool::new(false));
        Arc::new(Self { session, lanes: lanes.map(turns), turns: turns(size), idle, is_serving, for_writer })
    }

    pub async fn acquire(self: &Arc<Self>, lane: Lane) -> Result<Lease> {
        self.lease(lane, self.needs_transaction(lane)).await
    }

    pub async fn begin(self: &Arc<Self>) -> Result<Lease> {
        self.lease(Lane::Writes, true).await
    }

    pub async fn snapshot(self: &Arc<Self>) -> Result<Lease> {
        self.lease(Lane::Reads, true).await
    }

    pub(super) fn needs_transaction(&self, lane: Lane) -> bool {
        self.session.needs_transaction(lane == Lane::Writes)
    }

    async fn lease(self: &Arc<Self>, lane: Lane, begins: bool) -> Result<Lease> {
        let deadline = Instant::now() + PATIENCE;
        let turn = async {
            let in_lane = self.lanes[lane as usize].clone().acquire_owned().await.ok()?;
            Some([in_lane, self.turns.clone().acquire_owned().await.ok()?])
        };
        let turn = timeout_at(deadline, turn).await.ok().flatten();
        let turn = turn.ok_or_else(|| Error::unavailable("every connection is busy"))?;
        let link = self.link(lane, begins, deadline).await?;
        Ok(Lease::new(self.clone(), lane, link, turn))
    }

    /// A connection that is ready for use. The caller has a turn.
    pub(super) async fn link(&self, lane: Lane, begins: bool, deadline: Instant) -> Result<Link> {
        let (mut pause, mut is_full) = (Duration::from_millis(5), false);
        loop {
            if let Some(link) = self.take_idle(lane, is_full) {
                match timeout(SILENCE, self.prepare(link, lane, begins)).await {
                    Ok(Ok(link)) => return Ok(link),
                    _ => self.forget_idle(),
                }
            }
            let opening = Box::pin(async { self.prepare(self.connect().await?, lane, begins).await });
            let error = match timeout_at(deadline, opening).await {
                Ok(Ok(link)) => return Ok(link),
                Ok(Err(error)) => error,
                Err(_) => return Err(Error::unavailable("it did not answer")),
            };
            is_full = has_code(&error, &[TOO_MANY_CONNECTIONS]);
            let may_pass = is_full || has_code(&error, &[STARTING_UP]) || matches!(error, sqlx::Error::Io(_));
            if !may_pass || Instant::now() + pause >= deadline {
                return Err(Error::unavailable(error.to_string()));
            }
            sleep(pause).await;
            pause = (pause * 2).min(Duration::from_millis(200));
        }
    }

    /// The newest that is set up for `lane`. Another only if no more can be opened, as it has to be set up again.
    fn take_idle(&self, lane: Lane, server_is_full: bool) -> Option<Link> {
        let mut idle = self.idle();
        match idle.iter().rposition(|link| link.for_lookups == Some(lane == Lane::Lookups)) {
            Some(position) => Some(idle.remove(position)),
            None if idle.len() > self.turns.available_permits() => idle.pop(),
            None if server_is_full => idle.pop().or_else(|| self.for_writer.as_ref()?.lender.idle().pop()),
            None => None,
        }
    }

    async fn connect(&self) -> sqlx::Result<Link> {
        let session = self.session.clone();
        let connecting = async move { session.options.connect().await };
        let conn = match &self.for_writer {
            Some(writer) => {
                let task = AbortOnDropHandle::new(writer.runtime.wait().await.spawn(connecting));
                task.await.map_err(|_| sqlx::Error::PoolClosed)??
            }
            None => connecting.await?,
        };
        Ok(Link { conn: Box::new(conn), for_lookups: None, in_transaction: false })
    }

    async fn prepare(&self, mut link: Link, lane: Lane, begins: bool) -> sqlx::Result<Link> {
        let for_lookups = lane == Lane::Lookups;
        if link.for_lookups.replace(for_lookups) != Some(for_lookups)
            && let Some(settings) = self.session.set_up(for_lookups)
        {
            link.conn.execute(AssertSqlSafe(settings)).await?;
        }
        if begins {
            let begin = if lane == Lane::Reads { BEGIN_SNAPSHOT } else { BEGIN };
            link.conn.execute(AssertSqlSafe(self.session.with_settings(begin))).await?;
            link.in_transaction = true;
        } else if !for_lookups {
            link.conn.ping().await?;
        }
        Ok(link)
    }

    pub(super) fn give_back(&self, link: Link) {
        self.idle().push(link);
    }

    /// Whatever ended one connection has likely ended them all, and each would cost a wait to find out.
    pub(super) fn forget_idle(&self) {
        self.idle().clear();
    }

    pub(super) fn longest_statement(&self) -> Duration {
        if self.is_serving.load(Relaxed) { LONGEST_STATEMENT } else { Duration::MAX }
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Link>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
