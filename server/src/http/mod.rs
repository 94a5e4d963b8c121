//! HTTP below the routes: connections, and what is done to every request.

mod body;
mod front;
mod listener;
mod webhooks;

pub use front::Front;
pub use listener::serve;
