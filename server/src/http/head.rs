//! Limits the time that a request's head may take. hyper's own timer also runs while a connection is idle, which must be
//! allowed for much longer.

use std::{
    io::{self, IoSlice},
    pin::Pin,
    sync::atomic::{AtomicU64, Ordering::Relaxed},
    task::{Context, Poll},
    time::Duration,
};

use tokio::{
    io::{AsyncRead, AsyncWrite, ReadBuf},
    net::TcpStream,
    time::{Instant, Sleep, sleep_until},
};

/// Where a connection is. It rises when a head has arrived and again when it is answered, so it is even between requests.
#[derive(Default)]
pub struct Phase(AtomicU64);

impl Phase {
    pub fn advance(&self) {
        self.0.fetch_add(1, Relaxed);
    }
}

pub struct TimedHeads<'a> {
    stream: &'a mut TcpStream,
    phase: &'a Phase,
    limit: Duration,
    /// The phase in which a head began, and when it must end.
    due: Option<(u64, Instant)>,
    /// Only made for a head that comes in pieces.
    alarm: Option<Pin<Box<Sleep>>>,
}

impl<'a> TimedHeads<'a> {
    /// The first head is timed from now, and each later one from its first byte.
    pub fn new(stream: &'a mut TcpStream, phase: &'a Phase, limit: Duration) -> Self {
        Self { stream, phase, limit, due: Some((0, Instant::now() + limit)), alarm: None }
    }
}

impl AsyncRead for TimedHeads<'_> {
    fn poll_read(mut self: Pin<&mut Self>, context: &mut Context, buffer: &mut ReadBuf) -> Poll<io::Result<()>> {
        let phase = self.phase.0.load(Relaxed);
        if self.due.is_some_and(|(began_in, _)| began_in != phase) {
            (self.due, self.alarm) = (None, None);
        }
        let read = Pin::new(&mut *self.stream).poll_read(context, buffer);
        match (&read, self.due) {
            (Poll::Ready(_), None) if phase.is_multiple_of(2) => self.due = Some((phase, Instant::now() + self.limit)),
            (Poll::Pending, Some((_, due))) => {
                let alarm = self.alarm.get_or_insert_with(|| Box::pin(sleep_until(due)));
                return alarm.as_mut().poll(context).map(|()| Err(io::ErrorKind::TimedOut.into()));
            }
            _ => {}
        }
        read
    }
}

impl AsyncWrite for TimedHeads<'_> {
    fn poll_write(mut self: Pin<&mut Self>, context: &mut Context, bytes: &[u8]) -> Poll<io::Result<usize>> {
        Pin::new(&mut *self.stream).poll_write(context, bytes)
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context,
        parts: &[IoSlice],
    ) -> Poll<io::Result<usize>> {
        Pin::new(&mut *self.stream).poll_write_vectored(context, parts)
    }

    fn is_write_vectored(&self) -> bool {
        self.stream.is_write_vectored()
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<io::Result<()>> {
        Pin::new(&mut *self.stream).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context) -> Poll<io::Result<()>> {
        Pin::new(&mut *self.stream).poll_shutdown(context)
    }
}
