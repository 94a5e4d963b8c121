//! Reads a request's body within limits of size, time and memory.

use std::{future::poll_fn, pin::Pin, time::Duration};

use engine::MAX_BODY_BYTES;
use hyper::body::{Body, Incoming};
use tokio::sync::{Semaphore, SemaphorePermit};

/// Far above any real event, so that those never wait behind strangers' large bodies.
const SMALL_BYTES: usize = 64 << 10;
static LARGE_BODIES: Semaphore = Semaphore::const_new(32);

pub struct Whole {
    pub bytes: Vec<u8>,
    _turn: Option<SemaphorePermit<'static>>,
}

#[derive(Clone, Copy)]
pub enum Fault {
    TooLarge,
    Unreadable,
}

pub async fn read(mut body: Incoming, timeout: Duration) -> Result<Whole, Fault> {
    let announced = usize::try_from(body.size_hint().lower()).unwrap_or(usize::MAX);
    if announced > MAX_BODY_BYTES {
        return Err(Fault::TooLarge);
    }
    let reading = async {
        let (mut bytes, mut turn) = (Vec::with_capacity(announced.min(SMALL_BYTES)), None);
        while let Some(frame) = poll_fn(|context| Pin::new(&mut body).poll_frame(context)).await {
            let Ok(chunk) = frame.map_err(|_| Fault::Unreadable)?.into_data() else { continue };
            match bytes.len() + chunk.len() {
                size if size > MAX_BODY_BYTES => return Err(Fault::TooLarge),
                size if size > SMALL_BYTES && turn.is_none() => turn = LARGE_BODIES.acquire().await.ok(),
                _ => {}
            }
            bytes.extend_from_slice(&chunk);
        }
        Ok(Whole { bytes, _turn: turn })
    };
    tokio::time::timeout(timeout, reading).await.unwrap_or(Err(Fault::Unreadable))
}
