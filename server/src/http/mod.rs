//! HTTP below the routes: connections, and what is done to every request.

mod access;
mod body;
mod front;
mod head;
mod listener;
mod room;
mod webhooks;

pub use front::Front;
pub use listener::serve;
