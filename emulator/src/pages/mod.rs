//! What a buyer sees: the checkout, the portal and an invoice. They are plain forms, reached by ids that can't be guessed.

mod checkout;
mod frame;
mod portal;

use std::sync::Arc;

use axum::{Router, http::header, routing::get};
pub use frame::{Form, Page, date};

use crate::Emulator;

type State = axum::extract::State<Arc<Emulator>>;

/// Where [`router`] must be mounted.
pub const PATH: &str = "/emulator";

pub fn router<S>(emulator: Arc<Emulator>) -> Router<S> {
    Router::new()
        .route("/checkout", get(checkout::show).post(checkout::submit))
        .route("/invoices/{id}", get(checkout::invoice))
        .route("/portal/{id}", get(portal::show).post(portal::submit))
        .route("/style.css", get(async || ([(header::CONTENT_TYPE, "text/css")], include_str!("style.css"))))
        .with_state(emulator)
}
