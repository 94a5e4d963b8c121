//! No 200 is lost, and Paidup recovers without a restart.

use std::{io::Write, net::TcpStream, sync::Mutex, thread};

use crate::harness::*;

/// Sends from 16 threads, each until its first refusal. `interrupt` runs once 100 have been answered 200. Gives the
/// buyers whose events were.
pub fn acknowledged_around(client: &Client, round: &str, interrupt: impl FnOnce()) -> Vec<String> {
    let acknowledged = Mutex::new(Vec::new());
    thread::scope(|scope| {
        for sender in 0..16 {
            let acknowledged = &acknowledged;
            let buyers = (0..500).map(move |number| format!("{round}_{sender}_{number}"));
            let accepted = buyers.take_while(|buyer| client.deliver(&active(buyer)).status == 200);
            scope.spawn(|| accepted.for_each(|buyer| acknowledged.lock().unwrap().push(buyer)));
        }
        wait_until("the load to build", || acknowledged.lock().unwrap().len() >= 100);
        interrupt();
    });
    acknowledged.into_inner().unwrap()
}

#[track_caller]
pub fn assert_none_lost(paidup: &Paidup, buyers: &[String]) {
    for buyer in buyers {
        assert_eq!(paidup.reasons(buyer), ["active"], "{buyer}");
    }
    assert_eq!(paidup.total(""), paidup.database().count("paddle_webhook_ingress_logs") as u64);
}

#[test]
fn kill_9_under_load_loses_nothing() {
    let mut paidup = Paidup::start();
    let mut acknowledged = Vec::new();
    for round in ["first", "second", "third"] {
        acknowledged.extend(acknowledged_around(&paidup.clone(), round, || paidup.kill()));
        paidup.restart();
    }
    assert_none_lost(&paidup, &acknowledged);
}

#[test]
fn sigterm_finishes_accepted_requests_first() {
    let mut paidup = Paidup::start();
    let body = active("slow").to_string();
    let mut unfinished = paidup.begin_delivery(&body, 10);
    let mut stream = paidup.live_stream();
    let mut acknowledged = acknowledged_around(&paidup, "load", || paidup.process().signal("TERM"));
    wait_until("the port to close", || TcpStream::connect(paidup.address()).is_err());

    unfinished.write_all(&body.as_bytes()[10..]).unwrap();
    assert_mentions(&read_to_close(unfinished), &["HTTP/1.1 200"]);
    acknowledged.push("slow".to_owned());
    while stream.next_delivery().is_some() {}
    paidup.wait_for_exit().succeeds();
    paidup.restart();
    assert_none_lost(&paidup, &acknowledged);
}

#[test]
fn two_nodes_that_migrate_at_once_both_start_and_agree() {
    let first = Paidup::stopped();
    let mut nodes = [first.twin(), first];
    nodes.iter_mut().for_each(|node| node.launch(&["serve"]));
    nodes.iter_mut().for_each(Paidup::wait_until_listening);
    assert_eq!(nodes[0].read("/users")["users"].list().len(), 1);

    let buyers: Vec<_> = (0..100).map(|number| format!("n{number}")).collect();
    let forwards: Vec<_> = buyers.iter().map(|buyer| active(buyer)).collect();
    let backwards: Vec<_> = forwards.iter().rev().cloned().collect();
    thread::scope(|scope| {
        scope.spawn(|| nodes[0].accept_in_parallel(&forwards));
        nodes[1].accept_in_parallel(&backwards);
    });
    assert_none_lost(&nodes[1], &buyers);
    assert_eq!(nodes[0].database().count("paddle_webhook_ingress_logs WHERE duplicate = 1"), 100);
}

#[test]
fn a_full_queue_is_a_503_and_what_was_queued_is_stored() {
    let paidup = Paidup::start_with(&[("PAIDUP_QUEUE_SIZE", "4")]);
    let mut database = paidup.database();
    database.lock_ledger();
    let replies = Mutex::new(Vec::new());
    thread::scope(|scope| {
        for buyer in (0..24).map(|number| format!("n{number}")) {
            scope.spawn(|| {
                let reply = paidup.deliver(&active(&buyer));
                replies.lock().unwrap().push((buyer, reply));
            });
        }
        wait_until("a reply while nothing can be written", || !replies.lock().unwrap().is_empty());
        assert!(
            replies
                .lock()
                .unwrap()
                .iter()
                .all(|(_, reply)| reply.status == 503 && !reply.header("retry-after").is_empty())
        );
        assert_eq!(paidup.get("/healthz").status, 200);
        database.execute("ROLLBACK");
    });
    let accepted = replies.into_inner().unwrap().into_iter().filter(|(_, reply)| reply.status == 200);
    let buyers: Vec<_> = accepted.map(|(buyer, _)| buyer).collect();
    assert_eq!(paidup.total(""), buyers.len() as u64);
    assert!(buyers.len() >= 4);
    assert_none_lost(&paidup, &buyers);
}

#[test]
fn clients_that_never_finish_are_dropped_and_hold_up_nobody() {
    let paidup = Paidup::start_with(&[("PAIDUP_READ_TIMEOUT", "2")]);
    let body = active("slow").to_string();
    let half_bodies: Vec<_> = (0..20).map(|_| paidup.begin_delivery(&body, 10)).collect();
    let (silent, mut half_head, mut dripping) =
        (paidup.connect(), paidup.connect(), paidup.begin_delivery(&" ".repeat(9000), 0));
    half_head.write_all(b"POST /api/webhooks/paddle HTTP/1.1\r\nHos").unwrap();
    paidup.accept(&[active("ada")]);

    wait_until("a client that drips to be cut off", || dripping.write_all(b" ").is_err());
    for socket in [silent, half_head] {
        assert_omits(&read_to_close(socket), &["200"]);
    }
    for socket in half_bodies {
        assert_mentions(&read_to_close(socket), &["HTTP/1.1 400"]);
    }
    assert_eq!(paidup.total("signatureStatus=invalid"), 21);
}
