//! A page's totals and its rows are of one instant, whatever is written meanwhile.

use std::thread;

use crate::{channels::*, harness::*};

const ROWS: usize = 20;

/// Reads `path` without pause while `write` adds a row at a time. `shown` checks a page, and gives its number of rows.
fn read_while_writing(
    paidup: &Client,
    path: &str,
    write: impl Fn(usize) + Sync,
    shown: impl Fn(&Value) -> usize + Sync,
) {
    let before = shown(&paidup.read(path));
    thread::scope(|scope| {
        let writer = scope.spawn(|| (0..ROWS).for_each(&write));
        let read = || {
            while !writer.is_finished() {
                shown(&paidup.read(path));
            }
        };
        thread::scope(|readers| (0..3).for_each(|_| drop(readers.spawn(read))));
    });
    assert_eq!(shown(&paidup.read(path)), before + ROWS);
}

fn buyer(number: usize) -> Value {
    active(&number.to_string())
}

#[test]
fn the_list_counts_the_accounts_that_it_shows() {
    let paidup = Paidup::start();
    let write = |number| {
        paidup.accept(&[buyer(number)]);
        wait_until("it is listed", || paidup.read("/standings")["total"] == number + 1);
    };
    read_while_writing(&paidup, "/standings?active=true", write, |page| {
        let shown = page["accounts"].list().len();
        assert_has(page, json!({ "total": shown, "counts": { "active": shown } }));
        shown
    });
}

#[test]
fn the_log_shows_the_deliveries_that_it_counts() {
    let paidup = Paidup::start();
    let first = buyer(ROWS);
    paidup.accept(std::slice::from_ref(&first));
    let write = |number| paidup.accept(&[buyer(number)]);
    read_while_writing(&paidup, "/paddle-webhooks", write, |page| {
        let shown = page["logs"].list();
        assert_eq!(page["pagination"]["total"], shown.len());
        assert_eq!(shown.last().unwrap()["event_id"], first["event_id"]);
        shown.len()
    });
}

#[test]
fn the_audit_trail_counts_the_entries_that_it_shows() {
    let paidup = Paidup::start();
    let write = |_| drop(paidup.new_key("access"));
    read_while_writing(&paidup, "/audit", write, |page| {
        let shown = page["entries"].list().len();
        assert_eq!(page["pagination"]["total"], shown);
        shown
    });
}

#[test]
fn a_channel_counts_the_messages_and_attempts_that_it_shows() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    let channel = add_channel(&paidup, http(&receiver.url, &["subscription.*"]));
    let write = |number| {
        paidup.accept(&[buyer(number)]);
        receiver.wait_for(number + 1);
    };
    read_while_writing(&paidup, &format!("{channel}/messages"), write, |page| {
        let shown = page["messages"].list();
        assert_eq!(page["pagination"]["total"], shown.len());
        shown.iter().for_each(|message| assert_eq!(message["attempts"], message["history"].list().len()));
        shown.len()
    });
}
