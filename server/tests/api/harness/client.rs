//! HTTP, as one caller.

use std::{
    io::{Read, Write},
    net::TcpStream,
    sync::LazyLock,
    thread,
};

use reqwest::{header::HeaderMap, redirect::Policy};

use super::*;

pub const ADMIN: &str = "/api/admin/platform";
pub const PADDLE_ROUTE: &str = "/api/webhooks/paddle";
pub const PASSWORD: &str = "seven swans a-swimming";

/// Keeps no connection, since the server behind a port may be killed.
static HTTP: LazyLock<reqwest::Client> = LazyLock::new(|| {
    let builder = reqwest::Client::builder().no_proxy().redirect(Policy::none());
    builder.pool_max_idle_per_host(0).timeout(TIMEOUT).build().unwrap()
});

#[derive(Clone)]
pub struct Client {
    pub url: String,
    headers: Vec<(String, String)>,
}

#[derive(Debug, Default)]
pub struct Reply {
    /// 0 if there was no answer; `body` then says why.
    pub status: u16,
    pub headers: HeaderMap,
    pub body: String,
}

impl Reply {
    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        let Ok(json) = serde_json::from_str(&self.body) else { panic!("not JSON: {self:?}") };
        json
    }

    #[track_caller]
    pub fn data(&self) -> Value {
        assert!((200..300).contains(&self.status) && self.json()["success"] == true, "{self:?}");
        self.json()["data"].take()
    }

    /// Checks the shape of a failure, and gives its code and sentence.
    #[track_caller]
    pub fn refusal(&self, status: u16) -> (String, String) {
        assert_eq!(self.status, status, "{}", self.body);
        let json = self.json();
        let (code, sentence) = (json["code"].text(), json["error"].text());
        assert!(json["success"] == false && code == code.to_uppercase() && !sentence.is_empty(), "{json}");
        (code.to_owned(), sentence.to_owned())
    }
}

impl Client {
    pub fn at(url: &str) -> Self {
        Self { url: url.to_owned(), headers: Vec::new() }
    }

    pub fn address(&self) -> &str {
        self.url.trim_start_matches("http://")
    }

    pub fn with_header(&self, name: &str, value: &str) -> Self {
        let mut client = self.clone();
        client.headers.push((name.to_owned(), value.to_owned()));
        client
    }

    pub fn stranger(&self) -> Self {
        Self::at(&self.url)
    }

    pub fn bearing(&self, token: &str) -> Self {
        self.stranger().with_header("Authorization", &format!("Bearer {token}"))
    }

    fn request(&self, method: &str, path: &str) -> reqwest::RequestBuilder {
        let request = HTTP.request(method.parse().unwrap(), format!("{}{path}", self.url));
        self.headers.iter().fold(request, |request, (name, value)| request.header(name, value))
    }

    pub fn send(&self, method: &str, path: &str, body: impl Into<Vec<u8>>) -> Reply {
        let exchange = async {
            let response = self.request(method, path).body(body.into()).send().await?;
            let (status, headers) = (response.status().as_u16(), response.headers().clone());
            Ok(Reply { status, headers, body: response.text().await? })
        };
        RUNTIME
            .block_on(exchange)
            .unwrap_or_else(|error: reqwest::Error| Reply { body: format!("{error:?}"), ..Reply::default() })
    }

    pub fn get(&self, path: &str) -> Reply {
        self.send("GET", path, "")
    }

    pub fn call(&self, method: &str, path: &str, body: Value) -> Reply {
        let body = if method == "GET" { String::new() } else { body.to_string() };
        self.with_header("Content-Type", "application/json").send(method, path, body)
    }

    /// `path` is below the admin API, as in `read` and `change`.
    pub fn admin(&self, method: &str, path: &str, body: Value) -> Reply {
        self.call(method, &format!("{ADMIN}{path}"), body)
    }

    #[track_caller]
    pub fn read(&self, path: &str) -> Value {
        self.admin("GET", path, Value::Null).data()
    }

    #[track_caller]
    pub fn change(&self, method: &str, path: &str, body: Value) -> Value {
        self.admin(method, path, body).data()
    }

    pub fn post_with_signature(&self, header: &str, body: &str) -> Reply {
        let mut provider = self.with_header("Paddle-Signature", header);
        provider.headers.retain(|(name, _)| name != "X-Admin-Secret");
        provider.send("POST", PADDLE_ROUTE, body)
    }

    pub fn deliver(&self, event: &Value) -> Reply {
        self.deliver_signed_by(SECRET, event)
    }

    pub fn deliver_signed_by(&self, secret: &str, event: &Value) -> Reply {
        let body = event.to_string();
        self.post_with_signature(&signature(secret, &body, 0), &body)
    }

    #[track_caller]
    pub fn accept(&self, events: &[Value]) {
        for event in events {
            let reply = self.deliver(event);
            assert_eq!(reply.status, 200, "{}", reply.body);
        }
    }

    pub fn accept_in_parallel(&self, events: &[Value]) {
        thread::scope(|scope| {
            for share in events.chunks(events.len().div_ceil(16)) {
                scope.spawn(|| self.accept(share));
            }
        });
    }

    #[track_caller]
    pub fn deliveries(&self, query: &str) -> Value {
        self.read(&format!("/paddle-webhooks?{query}"))
    }

    #[track_caller]
    pub fn total(&self, query: &str) -> u64 {
        self.deliveries(query)["summary"]["totalLogs"].as_u64().unwrap()
    }

    #[track_caller]
    pub fn newest(&self) -> Value {
        self.deliveries("limit=1")["logs"][0].take()
    }

    #[track_caller]
    pub fn detail(&self, row: &Value) -> Value {
        self.read(&format!("/paddle-webhooks/{}", row["id"].text()))
    }

    #[track_caller]
    pub fn access(&self, query: &str) -> Value {
        self.get(&format!("/api/access?{query}")).data()
    }

    /// The reasons of the entitlements of the buyer's org.
    #[track_caller]
    pub fn reasons(&self, buyer: &str) -> Vec<String> {
        let access = self.access(&format!("org_id=org_{buyer}"));
        access["entitlements"].list().iter().map(|it| it["reason"].text().to_owned()).collect()
    }

    /// `name` includes its labels.
    pub fn metric(&self, name: &str) -> Option<f64> {
        let metrics = self.get("/metrics").body;
        metrics.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' ')?.parse().ok())
    }

    pub fn log_in(&self, email: &str, password: &str) -> Reply {
        self.stranger().call("POST", "/api/auth/login", json!({ "email": email, "password": password }))
    }

    /// Adds a user and logs in.
    pub fn as_user(&self, email: &str, role: &str) -> Self {
        self.change("POST", "/users", json!({ "email": email, "password": PASSWORD, "role": role }));
        self.bearing(self.log_in(email, PASSWORD).data()["token"].text())
    }

    pub fn new_key(&self, scope: &str) -> String {
        self.change("POST", "/keys", json!({ "name": format!("{scope} key"), "scope": scope }))["key"].text().to_owned()
    }

    /// Gives once the reply's headers have arrived.
    pub fn live_stream(&self) -> LiveStream {
        let request = self.request("GET", &format!("{ADMIN}/paddle-webhooks/stream"));
        let response = RUNTIME.block_on(async { request.send().await }).unwrap();
        assert_eq!(response.status(), 200);
        assert!(response.headers()["content-type"].to_str().unwrap().starts_with("text/event-stream"));
        LiveStream { response, unread: String::new() }
    }

    /// A signed delivery of which only the headers and `sent` bytes of the body have gone out.
    pub fn begin_delivery(&self, body: &str, sent: usize) -> TcpStream {
        let mut socket = self.connect();
        let (signature, length) = (signature(SECRET, body, 0), body.len());
        let head = format!("POST {PADDLE_ROUTE} HTTP/1.1\r\nHost: {}\r\nConnection: close\r\n", self.address());
        let request =
            format!("{head}Paddle-Signature: {signature}\r\nContent-Length: {length}\r\n\r\n{}", &body[..sent]);
        socket.write_all(request.as_bytes()).unwrap();
        socket
    }

    pub fn connect(&self) -> TcpStream {
        let socket = TcpStream::connect(self.address()).unwrap();
        socket.set_read_timeout(Some(TIMEOUT)).unwrap();
        socket
    }
}

/// All that the server sends before it closes the connection.
#[track_caller]
pub fn read_to_close(mut socket: TcpStream) -> String {
    let mut reply = String::new();
    socket.read_to_string(&mut reply).expect("the connection is closed");
    reply
}

pub struct LiveStream {
    response: reqwest::Response,
    unread: String,
}

impl LiveStream {
    /// `None` once the server has ended the stream.
    pub fn next_delivery(&mut self) -> Option<Value> {
        loop {
            while let Some(end) = self.unread.find("\n\n") {
                let message: String = self.unread.drain(..end + 2).collect();
                let field = |name| message.lines().find_map(|line| line.strip_prefix(name)).map(str::trim);
                if field("event:") == Some("delivery") {
                    return Some(serde_json::from_str(field("data:").unwrap()).unwrap());
                }
            }
            self.unread += str::from_utf8(&RUNTIME.block_on(self.response.chunk()).unwrap()?).unwrap();
        }
    }
}
