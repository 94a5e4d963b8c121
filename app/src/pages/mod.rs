//! One module for each page, with its server functions and its view.

pub mod accounts;
pub mod attention;
pub mod channel;
pub mod channels;
pub mod deliveries;
pub mod delivery;
pub mod login;
pub mod recovery;
mod repairs;
pub mod settings;
pub mod uploads;
