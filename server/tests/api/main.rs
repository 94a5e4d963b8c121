//! The `paidup` binary, from the outside. These tests run on SQLite, or on PostgreSQL when `PAIDUP_TEST_POSTGRES` holds
//! the URL of a role that may create databases. `PAIDUP_TEST_PG_BIN` is then the directory of `initdb` and `pg_ctl`.

mod access;
mod alerts;
mod auth;
mod catalog;
mod channels;
mod chats;
mod checkout;
mod commands;
mod confirm;
mod console;
mod conventions;
mod erasure;
mod examples;
mod explaining;
mod faults;
mod formats;
mod gathering;
mod harness;
mod import;
mod limits;
mod list;
mod observing;
mod operating;
mod paddle_link;
mod postgres_restart;
mod proxy;
mod receiving;
mod rescue;
mod retention;
mod sdks;
mod settings;
mod smoke;
mod support;
mod sync;
mod waffo;
