//! Reads a request's body within limits of size, time and memory.

use std::{future::poll_fn, net::IpAddr, pin::Pin, sync::LazyLock, time::Duration};

use engine::MAX_BODY_BYTES;
use hyper::body::{Body, Incoming};

use super::room::{Room, Share};

/// Far above any real event, so that those never wait behind strangers' large bodies.
const SMALL_BYTES: usize = 64 << 10;
/// Apart, as a body keeps its share until it is answered, and other routes may be slow to answer.
pub static FOR_DELIVERIES: LazyLock<Room> = LazyLock::new(|| Room::new(12 << 20));
pub static FOR_THE_REST: LazyLock<Room> = LazyLock::new(|| Room::new(4 << 20));

pub struct Whole {
    pub bytes: Vec<u8>,
    _share: Option<Share>,
}

#[derive(Clone, Copy)]
pub enum Fault {
    TooLarge,
    Unreadable,
}

pub async fn read(mut body: Incoming, room: &'static Room, from: IpAddr, timeout: Duration) -> Result<Whole, Fault> {
    let announced = body.size_hint().exact().map(|size| usize::try_from(size).unwrap_or(usize::MAX));
    let most = announced.unwrap_or(MAX_BODY_BYTES);
    if most > MAX_BODY_BYTES {
        return Err(Fault::TooLarge);
    }
    let reading = async {
        let mut share = None::<Share>;
        // Before any of it is read, so that one that waits costs no memory.
        if announced.is_some_and(|size| size > SMALL_BYTES) {
            share = Some(room.enter(engine::sender(from), most).await);
        }
        let mut bytes = Vec::with_capacity(announced.unwrap_or(0));
        loop {
            let next = poll_fn(|context| Pin::new(&mut body).poll_frame(context));
            let frame = match &mut share {
                Some(share) => tokio::select! {
                    biased;
                    frame = next => frame,
                    () = share.crowded_out() => return Err(Fault::Unreadable),
                },
                None => next.await,
            };
            let Some(frame) = frame else { return Ok(Whole { bytes, _share: share }) };
            let Ok(chunk) = frame.map_err(|_| Fault::Unreadable)?.into_data() else { continue };
            match bytes.len() + chunk.len() {
                size if size > MAX_BODY_BYTES => return Err(Fault::TooLarge),
                size if size > SMALL_BYTES && share.is_none() => {
                    share = Some(room.enter(engine::sender(from), most).await);
                    bytes.reserve_exact(most - bytes.len());
                }
                _ => {}
            }
            bytes.extend_from_slice(&chunk);
        }
    };
    tokio::time::timeout(timeout, reading).await.unwrap_or(Err(Fault::Unreadable))
}
