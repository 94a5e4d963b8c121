//! Paidup's use cases and background work, in a module for each feature. [`Engine`] holds one of each.

mod access;
mod accounts;
mod alerts;
mod audit_detail;
mod auth;
mod catalog;
mod channels;
mod clock;
mod config;
mod deliveries;
mod emulation;
mod engine;
mod erasure;
mod error;
mod grants;
mod imports;
mod intake;
mod lifecycle;
mod loader;
mod maintenance;
mod preview;
mod processing;
mod recovery;
mod standings;
mod subscriptions;
pub mod text;
mod throttle;
mod wording;
pub mod workers;

use std::net::IpAddr;

pub use access::{CacheView, CachedAnswer};
pub use accounts::{AccountPage, FoundPerson};
pub use auth::{Caller, ConfiguredSecret, Right, SESSION_COOKIE, bearer_token, has_session_cookie};
pub use catalog::{ApplyMode, PriceList, checked_app, checked_plan};
pub use channels::MessageSummary;
pub use clock::BillingClock;
pub use config::Config;
pub use emulation::{EmulatorLease, EmulatorRecord};
pub use engine::Engine;
pub use erasure::ErasurePlan;
pub use error::{Error, Result};
pub use imports::Download;
pub use intake::{Answer, Body, MAX_BODY_BYTES, Request};
pub use lifecycle::{OrgOfApp, SupportAction, SupportOptions};
pub use loader::buyers::Buyer;
pub use recovery::{DestinationCheck, ImportTotals, SyncOptions};
pub use standings::{DismissedFinding, DismissedPage};
pub use store::{Database, OnProgress, UrlError, auth::random_token, now};
pub use tables::MAX_BYTES as MAX_TABLE_BYTES;
pub use throttle::sender;
pub use wording::{how_long, name_grant, name_items};

/// The sender of a request, once trusted proxies are looked through.
#[derive(Clone, Copy, Debug)]
pub struct ClientAddress(pub IpAddr);

impl ClientAddress {
    /// From a request's extensions, where the server puts it.
    pub fn of(extensions: &http::Extensions) -> IpAddr {
        extensions.get::<Self>().map_or(std::net::Ipv4Addr::UNSPECIFIED.into(), |it| it.0)
    }
}
