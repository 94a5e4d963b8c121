//! Telling apps and people.

mod manage;
mod messages;
mod samples;
