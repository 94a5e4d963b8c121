//! Telling apps and people.

mod checks;
mod manage;
mod messages;
mod samples;
