//! Paidup's storage and operations. A route, a console page and a command each call one method of [`Engine`].
//!
//! It has four floors, and each uses only those below: `operations`, `projections`, `stores`, and the modules beside them.

mod address_guard;
mod config;
mod context;
mod csv_cell;
mod error;
mod operations;
mod projections;
pub mod text;
mod throttle;

use std::net::IpAddr;

pub use config::Config;
pub use error::Error;
pub use error::Result;
pub use operations::Engine;
pub use operations::auth::Caller;
pub use operations::auth::Right;
pub use operations::auth::SESSION_COOKIE;
pub use operations::catalog::ApplyMode;
pub use operations::catalog::PriceList;
pub use operations::catalog::checked_app;
pub use operations::catalog::checked_plan;
pub use operations::destination::DestinationCheck;
pub use operations::intake::Answer;
pub use operations::intake::Body;
pub use operations::intake::MAX_BODY_BYTES;
pub use operations::intake::Request;
pub use operations::recovery::ImportTotals;
pub use operations::recovery::SyncOptions;
pub use projections::cache::CacheView;
pub use projections::cache::CachedAnswer;
pub use store::Database;
pub use store::OnProgress;
pub use store::UrlError;
pub use store::auth::random_token;
pub use store::now;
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
