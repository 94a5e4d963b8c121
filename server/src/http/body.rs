//! Reads a request's body within limits of size, time and memory.

use std::{future::poll_fn, net::IpAddr, pin::Pin, sync::LazyLock, time::Duration};

use axum::body::{Body, HttpBody};
use engine::MAX_BODY_BYTES;

use super::budget::{Budget, Permit};

/// Far above any real event, so that those never wait behind strangers' large bodies.
const SMALL_BYTES: usize = 64 << 10;
/// Apart, as a body keeps its permit until it is answered, and other routes may be slow to answer.
pub static DELIVERY_BUDGET: LazyLock<Budget> = LazyLock::new(|| Budget::new(12 << 20));
pub static GENERAL_BUDGET: LazyLock<Budget> = LazyLock::new(|| Budget::new(4 << 20));

pub struct Buffered {
    pub bytes: Vec<u8>,
    _permit: Option<Permit>,
}

#[derive(Clone, Copy)]
pub enum BodyError {
    TooLarge,
    Unreadable,
}

pub async fn read(
    mut body: Body,
    budget: &'static Budget,
    from: IpAddr,
    timeout: Duration,
) -> Result<Buffered, BodyError> {
    let announced = body.size_hint().exact().map(|size| usize::try_from(size).unwrap_or(usize::MAX));
    let most = announced.unwrap_or(MAX_BODY_BYTES);
    if most > MAX_BODY_BYTES {
        return Err(BodyError::TooLarge);
    }
    let reading = async {
        let mut permit = None::<Permit>;
        // Before any of it is read, so that one that waits costs no memory.
        if announced.is_some_and(|size| size > SMALL_BYTES) {
            permit = Some(budget.acquire(engine::sender(from), most).await);
        }
        let mut bytes = Vec::with_capacity(announced.unwrap_or(0));
        loop {
            let next = poll_fn(|context| Pin::new(&mut body).poll_frame(context));
            let frame = match &mut permit {
                Some(permit) => tokio::select! {
                    biased;
                    frame = next => frame,
                    () = permit.revoked() => return Err(BodyError::Unreadable),
                },
                None => next.await,
            };
            let Some(frame) = frame else { return Ok(Buffered { bytes, _permit: permit }) };
            let Ok(chunk) = frame.map_err(|_| BodyError::Unreadable)?.into_data() else { continue };
            match bytes.len() + chunk.len() {
                size if size > MAX_BODY_BYTES => return Err(BodyError::TooLarge),
                size if size > SMALL_BYTES && permit.is_none() => {
                    permit = Some(budget.acquire(engine::sender(from), most).await);
                    bytes.reserve_exact(most - bytes.len());
                }
                _ => {}
            }
            bytes.extend_from_slice(&chunk);
        }
    };
    tokio::time::timeout(timeout, reading).await.unwrap_or(Err(BodyError::Unreadable))
}
