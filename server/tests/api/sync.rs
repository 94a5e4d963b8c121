//! Recovering events that never arrived.

use std::time::Duration;

use rand::{Rng, SeedableRng, rngs::StdRng, seq::SliceRandom};

use crate::harness::*;

const BUYERS: usize = 72;

/// Enough to fill more than one page of events and of transactions, oldest first.
fn stories() -> Vec<Value> {
    let story = |number: usize| {
        let buyer = &format!("n{number}");
        let status = if number.is_multiple_of(5) { "archived" } else { "active" };
        let customer = customer(buyer, -21, &format!("{buyer}@example.com")).with("data.status", status);
        let ending = match number % 6 {
            0 => return vec![customer, purchase(buyer, -20)],
            1 => subscription(buyer, -2, "canceled"),
            2 => subscription(buyer, -2, "past_due"),
            3 => adjustment(buyer, -2, "refund"),
            4 => adjustment(buyer, -2, "chargeback"),
            _ => subscription(buyer, -2, "active"),
        };
        vec![customer, payment(buyer, -20), active(buyer), ending]
    };
    let mut events: Vec<_> = (0..BUYERS).flat_map(story).collect();
    events.sort_by_key(|event| event["occurred_at"].text().to_owned());
    events
}

/// Delivers a random two thirds in a random order, and says how many were withheld.
fn deliver_most(paidup: &Paidup, events: &[Value]) -> usize {
    let mut random = StdRng::seed_from_u64(5);
    let mut arriving: Vec<_> = events.iter().filter(|_| random.random_ratio(2, 3)).cloned().collect();
    arriving.shuffle(&mut random);
    paidup.accept_in_parallel(&arriving);
    events.len() - arriving.len()
}

/// Everyone's entitlements, without the deciding event's id, which a full sync has to make up.
fn everyones_access(paidup: &Paidup) -> Vec<Vec<Value>> {
    let of_buyer = |number| {
        let access = paidup.access(&format!("email=n{number}@example.com"));
        access["entitlements"].list().iter().map(|it| it.with("event_id", Value::Null)).collect()
    };
    (0..BUYERS).map(of_buyer).collect()
}

fn access_with_nothing_withheld(events: &[Value]) -> Vec<Vec<Value>> {
    let paidup = Paidup::start();
    paidup.accept_in_parallel(events);
    everyones_access(&paidup)
}

fn sync(paidup: &Paidup) -> Value {
    paidup.change("POST", "/sync", json!({}))["recovered"].take()
}

#[test]
fn sync_recovers_a_withheld_third() {
    let paddle = Paddle::start();
    let (paidup, events) = (Paidup::start_with(&paddle.settings()), paddle.publish(stories()));
    let (expected, withheld) = (access_with_nothing_withheld(&events), deliver_most(&paidup, &events));
    assert_ne!(everyones_access(&paidup), expected);

    assert_eq!(sync(&paidup), withheld);
    assert_eq!(everyones_access(&paidup), expected);
    assert_eq!((paidup.newest()["route"].text(), paidup.total("")), ("sync", events.len() as u64));
    assert_eq!((sync(&paidup), paidup.total("")), (json!(0), events.len() as u64));
}

#[test]
fn a_full_sync_recovers_it_from_an_empty_feed_and_then_finds_no_difference() {
    let (paddle, events) = (Paddle::start(), stories());
    for event in &events {
        paddle.hold(&format!("/{}s", event["event_type"].text().split('.').next().unwrap()), event["data"].clone());
    }
    let paidup = Paidup::start_with(&paddle.settings());
    let arrived = (events.len() - deliver_most(&paidup, &events)) as u64;

    assert_mentions(
        &paidup.run(&["sync", "--full", "--dry-run"]).succeeds().output,
        &["sub_n", "txn_n", "adj_n", "ctm_n"],
    );
    assert_eq!(paidup.total(""), arrived);

    paidup.run(&["sync", "--full"]).succeeds();
    assert_eq!(everyones_access(&paidup), access_with_nothing_withheld(&events));

    let total = paidup.total("");
    assert_omits(
        &paidup.run(&["sync", "--full", "--dry-run"]).succeeds().output,
        &["sub_n", "txn_n", "adj_n", "ctm_n"],
    );
    paidup.run(&["sync", "--full"]).succeeds();
    assert_eq!(paidup.total(""), total);
}

#[test]
fn a_rate_limit_is_waited_out() {
    let paddle = Paddle::start();
    let paidup = Paidup::start_with(&paddle.settings());
    paddle.publish([active("ada")]);
    paddle.fail_after(0, with_header(paddle_error(429, "too_many_requests", "Slow down."), "retry-after", "2"));
    assert_eq!(sync(&paidup), 1);
    let requests = paddle.mock.requests();
    assert!(requests[1].at - requests[0].at >= Duration::from_secs(2));
}

#[test]
fn a_failure_says_why_keeps_what_was_fetched_and_the_next_run_resumes() {
    let paddle = Paddle::start();
    let (paidup, events) = (Paidup::start_with(&paddle.settings()), paddle.publish(stories()));
    paddle.fail_after(1, paddle_error(403, "forbidden", "This key has expired"));
    assert_mentions(&paidup.admin("POST", "/sync", json!({})).refusal(502).1, &["This key has expired"]);
    assert_eq!(paidup.total(""), 200);
    assert_mentions(paidup.read("/sync")["runs"][0]["error"].text(), &["This key has expired"]);

    assert_eq!(sync(&paidup), events.len() - 200);
    assert!(paddle.mock.requests()[2].parameter("after").is_some());
}

#[test]
fn an_event_that_appears_behind_the_cursor_or_behind_a_webhook_is_still_found() {
    let paddle = Paddle::start();
    let paidup = Paidup::start_with(&paddle.settings());
    let recent = |buyer| active(buyer).with("occurred_at", now().exact());
    let first = paddle.publish([recent("ada"), recent("bob")]);
    assert_eq!(sync(&paidup), 2);

    let between = format!("{}5", first[0]["event_id"].text().strip_suffix('0').unwrap());
    paddle.hold("/events", recent("late").with("event_id", between));
    paidup.accept(&paddle.publish([recent("missed"), recent("delivered")])[1..]);
    assert_eq!(sync(&paidup), 2);
    assert_eq!(["late", "missed"].map(|buyer| paidup.reasons(buyer).concat()), ["active", "active"]);
}

#[test]
fn the_timer_syncs_and_two_nodes_store_each_event_once() {
    let paddle = Paddle::start();
    let mut nodes = vec![Paidup::stopped()];
    nodes[0].set(&paddle.settings());
    nodes.push(nodes[0].twin());
    nodes.iter_mut().for_each(|node| node.restart_with(&[("PAIDUP_SYNC_INTERVAL", "1")]));
    paddle.publish([active("ada"), active("bob")]);
    wait_until("the timer", || nodes[0].reasons("bob") == ["active"]);
    paddle.mock.wait_for(paddle.mock.requests().len() + 2);
    assert_eq!(nodes[1].total(""), 2);
}

#[test]
fn the_command_says_what_it_lacks() {
    let (paddle, paidup) = (Paddle::start(), Paidup::stopped());
    paidup.run(&["sync"]).fails_with(&["PADDLE_API_KEY"]);
    let revoked = [("PADDLE_API_URL", &*paddle.mock.url), ("PADDLE_API_KEY", "pdl_live_apikey_revoked")];
    paidup.run_with(&["sync"], &revoked).fails_with(&["You aren't permitted"]);
}

#[test]
fn a_sync_that_a_crash_cut_off_is_shown_as_such_once_its_lease_expires_and_another_runs() {
    let (paddle, (listener, silent)) = (Paddle::start(), silent_port());
    let mut paidup = Paidup::start_with(&paddle.settings());
    paidup.restart_with(&[("PADDLE_API_URL", &silent), ("PAIDUP_SYNC_INTERVAL", "3600")]);
    let _cut_off = wait_for("the sync's first request", || listener.accept().ok());
    paidup.kill();
    paidup.restart_with(&paddle.settings());
    assert_has(&paidup.read("/sync"), json!({ "running": true, "runs": [{ "error": null }] }));

    paidup.database().execute("UPDATE paidup_leases SET expires_at = 0");
    assert_mentions(paidup.read("/sync")["runs"][0]["error"].text(), &["cut off"]);
    paddle.publish([active("ada")]);
    assert_eq!((sync(&paidup), &paidup.read("/sync")["running"]), (json!(1), &json!(false)));
}

#[test]
fn a_second_node_waits_for_the_first_ones_sync() {
    let paddle = Paddle::start();
    let first = Paidup::start_with(&paddle.settings());
    let mut second = first.twin();
    second.restart();
    paddle.publish([active("ada")]);
    paddle.fail_after(0, with_header(paddle_error(429, "too_many_requests", "Slow down."), "retry-after", "2"));
    std::thread::scope(|scope| {
        let client: &Client = &first;
        let slow = scope.spawn(|| client.change("POST", "/sync", json!({}))["recovered"].take());
        paddle.mock.wait_for(1);
        assert_eq!((sync(&second), slow.join().unwrap()), (json!(0), json!(1)));
    });
}

#[test]
fn a_sync_that_outlasts_the_wait_is_a_202_and_goes_on() {
    let paddle = Paddle::start();
    let paidup = Paidup::start_with(&paddle.settings());
    paddle.publish([active("ada")]);
    paddle.fail_after(0, with_header(paddle_error(429, "too_many_requests", "Slow down."), "retry-after", "3"));
    let reply = paidup.admin("POST", "/sync?wait=0", json!({}));
    assert_eq!(reply.status, 202);
    assert_has(&reply.json(), json!({ "success": true, "data": { "finished_at": null, "recovered": 0 } }));
    wait_until("its end", || paidup.read("/sync")["runs"][0]["finished_at"].is_string());
    assert_eq!(paidup.reasons("ada"), ["active"]);
    paidup.admin("POST", "/sync?wait=soon", json!({})).refusal(400);
}
