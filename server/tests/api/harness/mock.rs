//! A loopback server that records what it is sent.

use std::{
    net::{SocketAddr, TcpListener},
    sync::{Arc, Mutex},
    time::Instant,
};

use axum::{
    Router,
    extract::ConnectInfo,
    http::{HeaderMap, Method, Response, Uri},
};
use tokio::task::JoinHandle;

use super::*;

#[derive(Clone, Debug)]
pub struct Received {
    pub method: Method,
    pub uri: Uri,
    pub headers: HeaderMap,
    pub body: String,
    pub at: Instant,
    /// The same for requests that came over one connection.
    pub peer: SocketAddr,
}

impl Received {
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    pub fn parameter(&self, name: &str) -> Option<String> {
        let mut pairs = url::form_urlencoded::parse(self.uri.query()?.as_bytes());
        pairs.find(|(key, _)| key == name).map(|(_, value)| value.into_owned())
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap()
    }
}

pub type Answer = Response<String>;

pub fn answer(status: u16, body: Value) -> Answer {
    Response::builder().status(status).header("Content-Type", "application/json").body(body.to_string()).unwrap()
}

pub fn with_header(mut answer: Answer, name: &'static str, value: &str) -> Answer {
    answer.headers_mut().insert(name, value.parse().unwrap());
    answer
}

pub struct Mock {
    pub url: String,
    requests: Arc<Mutex<Vec<Received>>>,
    server: JoinHandle<()>,
}

impl Mock {
    /// Answers in a way that every kind of channel takes for success.
    pub fn accepting() -> Self {
        Self::start(|_, _| answer(200, json!({ "ok": true, "code": 0 })))
    }

    /// `respond` is also told how many requests came before.
    pub fn start(respond: impl Fn(&Received, usize) -> Answer + Send + Sync + 'static) -> Self {
        Self::start_slow(move |request, earlier| std::future::ready(respond(request, earlier)))
    }

    /// As [`Self::start`]. A request is recorded before its answer is ready.
    pub fn start_slow<F>(respond: impl Fn(&Received, usize) -> F + Send + Sync + 'static) -> Self
    where
        F: Future<Output = Answer> + Send + 'static,
    {
        let (requests, respond) = (Arc::<Mutex<Vec<Received>>>::default(), Arc::new(respond));
        let seen = Arc::clone(&requests);
        let router = Router::new().fallback(
            move |ConnectInfo(peer), method: Method, uri: Uri, headers: HeaderMap, body: String| {
                let (request, mut seen) =
                    (Received { method, uri, headers, body, at: Instant::now(), peer }, seen.lock().unwrap());
                let answer = respond(&request, seen.len());
                seen.push(request);
                answer
            },
        );
        let service = router.into_make_service_with_connect_info::<SocketAddr>();
        let listener = RUNTIME.block_on(tokio::net::TcpListener::bind("127.0.0.1:0")).unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        Self { url, requests, server: RUNTIME.spawn(async { axum::serve(listener, service).await.unwrap() }) }
    }

    pub fn requests(&self) -> Vec<Received> {
        self.requests.lock().unwrap().clone()
    }

    /// All requests, once there are at least `count`.
    #[track_caller]
    pub fn wait_for(&self, count: usize) -> Vec<Received> {
        wait_for(&format!("request {count}"), || Some(self.requests()).filter(|requests| requests.len() >= count))
    }
}

impl Drop for Mock {
    fn drop(&mut self) {
        self.server.abort();
    }
}

/// A port that takes connections and never answers, and its URL.
pub fn silent_port() -> (TcpListener, String) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    (listener, url)
}

/// A port that refuses connections for as long as the socket is kept, and its URL.
pub fn dead_port() -> (tokio::net::TcpSocket, String) {
    let socket = tokio::net::TcpSocket::new_v4().unwrap();
    socket.bind("127.0.0.1:0".parse().unwrap()).unwrap();
    let url = format!("http://{}", socket.local_addr().unwrap());
    (socket, url)
}

/// For a program that can't be told to choose its own.
pub fn free_port() -> u16 {
    silent_port().0.local_addr().unwrap().port()
}
