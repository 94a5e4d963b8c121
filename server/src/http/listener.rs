//! Accepts connections, and keeps slow or numerous clients from using them up. `axum::serve` has no such limits.

use std::{
    collections::HashMap,
    net::IpAddr,
    pin::pin,
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

use axum::Router;
use engine::ClientAddress;
use hyper::{Request, body::Incoming, server::conn::http1, service::service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::{
    io::AsyncWriteExt,
    net::{TcpListener, TcpStream},
};
use tokio_util::{sync::CancellationToken, task::TaskTracker};
use tower::ServiceExt;

use super::{
    TrustedProxies,
    head::{Phase, TimedHeads},
};

/// A proxy and this machine may open any number.
const MAX_CONNECTIONS_PER_ADDRESS: usize = 512;
const MAX_HEAD_BYTES: usize = 64 << 10;
/// Load balancers keep an idle connection for 60 seconds, and answer 502 if the server closes it first.
const IDLE_TIMEOUT: Duration = Duration::from_secs(75);
const LINGER: Duration = Duration::from_secs(1);

/// Returns once `stop` is cancelled and every accepted request is answered.
pub async fn serve(
    listener: TcpListener,
    router: Router,
    proxies: TrustedProxies,
    read_timeout: Duration,
    stop: CancellationToken,
) {
    let connections = TaskTracker::new();
    let open = Arc::new(Mutex::new(HashMap::new()));
    while let Some(accepted) = stop.run_until_cancelled(listener.accept()).await {
        let Ok((stream, peer)) =
            accepted.inspect_err(|error| tracing::warn!(%error, "a connection could not be accepted"))
        else {
            // Usually out of file descriptors, which only time cures.
            tokio::time::sleep(Duration::from_millis(200)).await;
            continue;
        };
        let peer = peer.ip().to_canonical();
        let slot = Slot::take(&open, engine::sender(peer));
        if slot.number <= MAX_CONNECTIONS_PER_ADDRESS || peer.is_loopback() || proxies.contains(peer) {
            let (router, proxies, stop) = (router.clone(), proxies.clone(), stop.child_token());
            connections.spawn(async move {
                serve_connection(stream, peer, &router, &proxies, read_timeout, stop).await;
                drop(slot);
            });
        }
    }
    drop(listener);
    connections.close();
    connections.wait().await;
}

async fn serve_connection(
    mut stream: TcpStream,
    peer: IpAddr,
    router: &Router,
    proxies: &TrustedProxies,
    read_timeout: Duration,
    stop: CancellationToken,
) {
    let _ = stream.set_nodelay(true);
    let mut builder = http1::Builder::new();
    // With `half_close`, a request whose sender stops writing is still handled to its end.
    builder
        .timer(TokioTimer::new())
        .header_read_timeout(IDLE_TIMEOUT.max(read_timeout))
        .half_close(true)
        .max_buf_size(MAX_HEAD_BYTES);
    let phase = &Phase::default();
    let service = service_fn(|mut request: Request<Incoming>| {
        let address = ClientAddress(proxies.client_address(request.headers(), peer));
        request.extensions_mut().insert(address);
        phase.advance();
        async move {
            let response = router.clone().oneshot(request).await;
            phase.advance();
            response
        }
    });
    {
        let io = TokioIo::new(TimedHeads::new(&mut stream, phase, read_timeout));
        let mut connection = pin!(builder.serve_connection(io, service));
        if stop.run_until_cancelled(connection.as_mut()).await.is_none() {
            connection.as_mut().graceful_shutdown();
            let _ = connection.await;
            return;
        }
    }
    // Closing with a body unread would reset the connection, and the client might never see why it was refused.
    let _ = stream.shutdown().await;
    let _ = tokio::time::timeout(LINGER, tokio::io::copy(&mut stream, &mut tokio::io::sink())).await;
}

/// One of an address's open connections.
struct Slot {
    open: Arc<Mutex<HashMap<String, usize>>>,
    sender: String,
    number: usize,
}

impl Slot {
    fn take(open: &Arc<Mutex<HashMap<String, usize>>>, sender: String) -> Self {
        let mut counts = open.lock().unwrap_or_else(PoisonError::into_inner);
        let number = *counts.entry(sender.clone()).and_modify(|count| *count += 1).or_insert(1);
        Self { open: open.clone(), sender, number }
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        let mut counts = self.open.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(count @ 2..) = counts.remove(&self.sender) {
            counts.insert(self.sender.clone(), count - 1);
        }
    }
}
