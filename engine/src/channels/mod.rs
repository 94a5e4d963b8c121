//! Telling apps and people: channels, and the outbox that feeds them.

pub(crate) mod alerts;
mod announcer;
mod content;
mod dispatch;
mod formats;
mod guard;
mod manage;
mod messages;
mod outbox;
mod replies;
mod settings;

pub(crate) use announcer::review_all_access;
pub(crate) use outbox::{Listeners, Outbox};
