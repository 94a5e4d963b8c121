//! Paidup's storage and operations. A route, a console page and a command each call one method of [`Engine`].
//!
//! It has four floors, and each uses only those below: `operations`, `projections`, `stores`, and the modules beside them.

mod address_guard;
mod blocking;
mod config;
mod context;
mod csv_cell;
mod db;
mod error;
mod operations;
mod projections;
mod stores;
pub mod text;
mod throttle;
mod turns;

use std::{
    net::IpAddr,
    time::{SystemTime, UNIX_EPOCH},
};

use billing::Time;
pub use config::Config;
pub use db::{Database, UrlError};
pub use error::{Error, Result};
pub use operations::{
    Engine,
    auth::SESSION_COOKIE,
    catalog::{ApplyMode, PriceList, checked_app, checked_plan},
    destination::DestinationCheck,
    intake::{Answer, Body, MAX_BODY_BYTES, Request},
    recovery::{ImportTotals, SyncOptions},
};
pub use projections::cache::{CacheView, CachedAnswer};
pub use stores::auth::{Caller, Right, random_token};
pub use tables::MAX_BYTES as MAX_TABLE_BYTES;
pub use throttle::sender;

/// The sender of a request, once trusted proxies are looked through.
#[derive(Clone, Copy, Debug)]
pub struct ClientAddress(pub IpAddr);

impl ClientAddress {
    /// From a request's extensions, where the server puts it.
    pub fn of(extensions: &http::Extensions) -> IpAddr {
        extensions.get::<Self>().map_or(std::net::Ipv4Addr::UNSPECIFIED.into(), |it| it.0)
    }
}

/// Told the name of the stage that long work is in, and how many things that stage has done.
pub type Progress<'a> = &'a (dyn Fn(&str, u64) + Send + Sync);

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
