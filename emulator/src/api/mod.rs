//! Paddle's API, at Paddle's own paths. Whoever mounts it checks the key.

mod businesses;
mod catalog;
mod customers;
mod list;
mod notifications;
mod reply;
mod request;
mod subscriptions;
mod transactions;

use std::sync::Arc;

use axum::{
    Router,
    http::{Method, Uri},
};

use crate::{Emulator, Error};

type Routes = Router<Arc<Emulator>>;
type State = axum::extract::State<Arc<Emulator>>;

pub fn router(emulator: Arc<Emulator>) -> Router {
    let unknown = async |method: Method, uri: Uri| Error::not_implemented(&format!("{method} {}", uri.path()));
    let all = [
        catalog::routes(),
        customers::routes(),
        businesses::routes(),
        transactions::routes(),
        subscriptions::routes(),
        notifications::routes(),
    ];
    let routes = all.into_iter().fold(Router::new(), Router::merge);
    routes.fallback(unknown).method_not_allowed_fallback(unknown).with_state(emulator)
}
