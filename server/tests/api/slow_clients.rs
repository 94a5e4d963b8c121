//! Idle connections, and uploads that stall.

use std::{
    io::{ErrorKind, Read, Write},
    net::TcpStream,
    thread,
};

use crate::harness::*;

fn ask_for_health(socket: &mut TcpStream) {
    socket.write_all(b"GET /healthz HTTP/1.1\r\nHost: paidup\r\n\r\n").unwrap();
    let mut reply = Vec::new();
    while !reply.ends_with(b"}") {
        let mut bytes = [0; 1024];
        let length = socket.read(&mut bytes).unwrap();
        assert_ne!(length, 0, "the connection was closed");
        reply.extend(&bytes[..length]);
    }
    assert!(reply.starts_with(b"HTTP/1.1 200"));
}

#[test]
fn an_idle_connection_outlasts_the_time_for_a_head_which_still_holds_for_its_next_request() {
    let paidup = Paidup::start_with(&[("PAIDUP_READ_TIMEOUT", "2")]);
    let mut idle = paidup.connect();
    ask_for_health(&mut idle);
    // A connection that never asks is closed once that time is up.
    for _ in 0..2 {
        read_to_close(paidup.connect());
    }
    ask_for_health(&mut idle);

    idle.write_all(b"GET /healthz HTTP/1.1\r\nHos").unwrap();
    assert_eq!(read_to_close(idle), "");
}

fn large(buyer: &str) -> Value {
    active(buyer).with("data.padding", "x".repeat(900_000))
}

#[test]
fn stalled_uploads_give_way_to_a_large_delivery() {
    // No upload runs out of time here, so a delivery that waited for one would never be answered.
    let paidup = Paidup::start_with(&[("PAIDUP_READ_TIMEOUT", "600")]);
    let body = " ".repeat(1_000_000);
    let stalled: Vec<_> = (0..100).map(|_| paidup.begin_delivery(&body, 70_000)).collect();
    paidup.accept(&[large("ada")]);

    // Only as many stay as there is memory for.
    let is_kept = |socket: &&TcpStream| {
        socket.set_nonblocking(true).unwrap();
        socket.peek(&mut [0]).is_err_and(|error| error.kind() == ErrorKind::WouldBlock)
    };
    wait_until("the others to be refused", || stalled.iter().filter(is_kept).count() <= 12);
    paidup.accept(&[large("bob")]);
}

#[test]
fn more_large_deliveries_than_there_is_memory_for_take_turns() {
    let paidup = Paidup::start_with(&[("PAIDUP_READ_TIMEOUT", "60")]);
    let mut database = paidup.database();
    let bodies: Vec<_> = (0..32).map(|number| large(&format!("n{number}")).to_string()).collect();
    thread::scope(|scope| {
        for body in &bodies {
            let paidup = &paidup;
            scope.spawn(move || {
                assert_mentions(&read_to_close(paidup.begin_delivery(body, body.len())), &["HTTP/1.1 200"])
            });
        }
    });
    assert_eq!(database.count("paddle_webhook_events"), 32);
}
