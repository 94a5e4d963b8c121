//! Telling apps and people.

mod manage;
mod messages;
