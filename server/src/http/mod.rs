//! HTTP below the routes: connections, request bodies and middleware.

pub mod body;
mod budget;
mod head;
mod listener;
pub mod middleware;
mod proxies;

pub use listener::serve;
pub use proxies::TrustedProxies;
