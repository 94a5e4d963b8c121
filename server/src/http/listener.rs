//! Accepts connections, and keeps slow or numerous clients from using them up.

use std::{
    collections::HashMap,
    convert::Infallible,
    net::IpAddr,
    pin::pin,
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

use hyper::{server::conn::http1, service::service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::{
    io::AsyncWriteExt,
    net::{TcpListener, TcpStream},
};
use tokio_util::{sync::CancellationToken, task::TaskTracker};

use super::{
    Front,
    head::{Phase, TimedHeads},
};

/// A proxy and this machine may open any number.
const CONNECTIONS_AN_ADDRESS: usize = 512;
const MAX_HEAD_BYTES: usize = 64 << 10;
/// Load balancers keep an idle connection for 60 seconds, and answer 502 if the server closes it first.
const IDLE: Duration = Duration::from_secs(75);
const LINGER: Duration = Duration::from_secs(1);

/// Returns once `stop` is cancelled and every accepted request is answered.
pub async fn serve(listener: TcpListener, front: Front, stop: CancellationToken) {
    let (front, connections) = (Arc::new(front), TaskTracker::new());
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
        let seat = Seat::take(&open, engine::sender(peer));
        if seat.number <= CONNECTIONS_AN_ADDRESS || peer.is_loopback() || front.trusts(peer) {
            let (front, stop) = (front.clone(), stop.child_token());
            connections.spawn(async move {
                converse(stream, peer, front, stop).await;
                drop(seat);
            });
        }
    }
    drop(listener);
    connections.close();
    connections.wait().await;
}

async fn converse(mut stream: TcpStream, peer: IpAddr, front: Arc<Front>, stop: CancellationToken) {
    let _ = stream.set_nodelay(true);
    let mut builder = http1::Builder::new();
    // With `half_close`, a request whose sender stops writing is still handled to its end.
    builder
        .timer(TokioTimer::new())
        .header_read_timeout(IDLE.max(front.read_timeout))
        .half_close(true)
        .max_buf_size(MAX_HEAD_BYTES);
    let (front, phase) = (&*front, &Phase::default());
    let service = service_fn(|request| {
        phase.advance();
        async move {
            let response = front.handle(request, peer).await;
            phase.advance();
            Ok::<_, Infallible>(response)
        }
    });
    {
        let io = TokioIo::new(TimedHeads::new(&mut stream, phase, front.read_timeout));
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
struct Seat {
    open: Arc<Mutex<HashMap<String, usize>>>,
    sender: String,
    number: usize,
}

impl Seat {
    fn take(open: &Arc<Mutex<HashMap<String, usize>>>, sender: String) -> Self {
        let mut counts = open.lock().unwrap_or_else(PoisonError::into_inner);
        let number = *counts.entry(sender.clone()).and_modify(|count| *count += 1).or_insert(1);
        Self { open: open.clone(), sender, number }
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        let mut counts = self.open.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(count @ 2..) = counts.remove(&self.sender) {
            counts.insert(self.sender.clone(), count - 1);
        }
    }
}
