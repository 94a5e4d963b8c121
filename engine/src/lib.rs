//! Paidup's storage and operations. A route, a console page and a command each call one method of [`Engine`].

mod accounts;
mod catalog;
mod channels;
mod checkouts;
mod config;
mod db;
mod deliveries;
mod error;
mod gauges;
pub mod http_client;
mod intake;
mod ledger;
mod paddle;
mod people;
mod recovery;
mod state;
pub mod text;
mod throttle;
mod workers;

use std::{
    net::IpAddr,
    ops::Deref,
    sync::Arc,
    time::{SystemTime, UNIX_EPOCH},
};

use billing::Time;
pub use config::Config;
pub use db::Database;
pub use error::{Error, Result};
pub use intake::{Answer, Body, MAX_BODY_BYTES, Request};
pub use paddle::{Destination, PaddleApi};
pub use people::{Caller, Right, SESSION_COOKIE, random_token};
pub use recovery::{ImportTotals, SyncOptions};
pub use throttle::sender;

/// The sender of a request, once trusted proxies are looked through.
#[derive(Clone, Copy, Debug)]
pub struct ClientAddress(pub IpAddr);

/// Told the name of the stage that long work is in, and how many things that stage has done.
pub type Progress<'a> = &'a (dyn Fn(&str, u64) + Send + Sync);

#[derive(Clone)]
pub struct Engine(Arc<Parts>);

pub struct Parts {
    pub config: Config,
    db: db::Db,
    writer: intake::Writer,
    rejects: intake::Rejects,
    passwords: people::Passwords,
    confirms: recovery::RecentConfirms,
    signals: Arc<workers::Signals>,
    /// Scans take turns, so that they can't use up the connections that other pages need.
    scans: tokio::sync::Semaphore,
}

impl Deref for Engine {
    type Target = Parts;

    fn deref(&self) -> &Parts {
        &self.0
    }
}

impl Engine {
    /// Connects, and brings the schema up to date.
    pub async fn open(database: &Database, config: Config) -> Result<Self> {
        Self::new(db::Db::open(database).await?, config)
    }

    /// Connects to a database that must exist, and changes nothing in it. A read-only role will do.
    pub async fn inspect(database: &Database, config: Config) -> Result<Self> {
        Self::new(db::Db::inspect(database).await?, config)
    }

    fn new(db: db::Db, config: Config) -> Result<Self> {
        let signals = Arc::new(workers::Signals::default());
        Ok(Self(Arc::new(Parts {
            writer: intake::Writer::start(&db, &config, signals.clone()).map_err(Error::internal)?,
            rejects: intake::Rejects::new(config.reject_limit),
            passwords: people::Passwords::default(),
            confirms: recovery::RecentConfirms::default(),
            scans: tokio::sync::Semaphore::new(3),
            signals,
            config,
            db,
        })))
    }

    /// Succeeds while the database answers.
    pub async fn ping(&self) -> Result<()> {
        state::last_seq(&self.db).await.map(drop)
    }

    pub async fn close(&self) {
        self.db.close().await;
    }
}

pub fn now() -> Time {
    let since_1970 = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
    Time::from_micros(since_1970.as_micros().try_into().unwrap_or(i64::MAX))
}

/// Ids made by one process sort in the order they were made.
fn new_id() -> String {
    uuid::Uuid::now_v7().to_string()
}

/// How many rows come before `page`, which counts from 1.
fn offset(page: u32, limit: u32) -> i64 {
    i64::from(page.saturating_sub(1)) * i64::from(limit)
}
