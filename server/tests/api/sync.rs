//! Recovering events that never arrived.

use std::time::Duration;

use emulator::account::{Cancel, EffectiveFrom, Purchase};
use rand::{Rng, SeedableRng, rngs::StdRng, seq::SliceRandom};

use crate::harness::*;

const BUYERS: usize = 36;

/// Enough to fill more than one page of events and of transactions.
fn stories() -> Paddle {
    let (mut account, mut sales) = (account_opened_on(-33), Vec::new());
    // Those whose card will decline buy so early that their renewal is a few days past.
    let (overdue, others): (Vec<_>, Vec<_>) = (0..BUYERS).partition(|number| number % 6 == 2);
    for (on, numbers) in [(-33, overdue), (-20, others)] {
        account.run_until(emulator_day(on)).unwrap();
        for number in numbers {
            let (buyer, price) = (format!("n{number}"), if number % 6 == 0 { "pri_life" } else { "pri_teams" });
            let sale = sell(&mut account, &buyer, order(&buyer, price)).unwrap();
            account.set_card(&sale.customer_id, number % 6 == 2).unwrap();
            sales.push((number, sale));
        }
    }
    account.run_until(emulator_day(-1)).unwrap();
    for (number, Purchase { transaction_id, subscription_id, customer_id }) in sales {
        let at_once = Cancel { effective_from: Some(EffectiveFrom::Immediately) };
        match number % 6 {
            1 => account.cancel(&subscription_id.unwrap(), at_once).unwrap(),
            3 => drop(account.refund(&transaction_id).unwrap()),
            4 => drop(account.charge_back(&transaction_id).unwrap()),
            _ => {}
        }
        if number % 5 == 0 {
            account.update_customer(&customer_id, from_json(json!({ "status": "archived" }))).unwrap();
        }
    }
    Paddle::start_with(account)
}

/// Gives the events since the last were taken, none of which has reached Paidup.
fn sell_to(paddle: &Paddle, buyer: &str) -> Vec<Value> {
    paddle.sell(buyer, "pri_teams");
    paddle.take_webhooks()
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
    let paddle = stories();
    let (paidup, events) = (Paidup::start_with(&paddle.settings()), paddle.take_webhooks());
    let (expected, withheld) = (access_with_nothing_withheld(&events), deliver_most(&paidup, &events));
    assert_ne!(everyones_access(&paidup), expected);

    assert_eq!(sync(&paidup), withheld);
    assert_eq!(everyones_access(&paidup), expected);
    let endings = [0, 1, 2, 3, 4, 5].map(|number| paidup.reasons(&format!("n{number}")).concat());
    assert_eq!(endings, ["purchased", "canceled", "grace", "refunded", "chargeback", "active"]);
    assert_eq!((paidup.newest()["route"].text(), paidup.total("")), ("sync", events.len() as u64));
    assert_eq!((sync(&paidup), paidup.total("")), (json!(0), events.len() as u64));
}

#[test]
fn a_full_sync_recovers_it_from_an_empty_feed_and_then_finds_no_difference() {
    const KINDS: [&str; 4] = ["sub_01", "txn_01", "adj_01", "ctm_01"];
    let paddle = stories();
    let events = paddle.take_webhooks();
    paddle.empty_feed();
    let paidup = Paidup::start_with(&paddle.settings());
    let arrived = (events.len() - deliver_most(&paidup, &events)) as u64;

    assert_mentions(&paidup.run(&["sync", "--full", "--dry-run"]).succeeds().output, &KINDS);
    assert_eq!(paidup.total(""), arrived);

    paidup.run(&["sync", "--full"]).succeeds();
    assert_eq!(everyones_access(&paidup), access_with_nothing_withheld(&events));

    let total = paidup.total("");
    assert_omits(&paidup.run(&["sync", "--full", "--dry-run"]).succeeds().output, &KINDS);
    paidup.run(&["sync", "--full"]).succeeds();
    assert_eq!(paidup.total(""), total);
}

#[test]
fn a_rate_limit_is_waited_out() {
    let paddle = Paddle::start();
    let paidup = Paidup::start_with(&paddle.settings());
    let events = sell_to(&paddle, "ada");
    paddle.fail_after(0, with_header(paddle_error(429, "too_many_requests", "Slow down."), "retry-after", "2"));
    assert_eq!(sync(&paidup), events.len());
    let requests = paddle.mock.requests();
    assert!(requests[1].at - requests[0].at >= Duration::from_secs(2));
}

#[test]
fn a_failure_says_why_keeps_what_was_fetched_and_the_next_run_resumes() {
    let paddle = stories();
    let (paidup, events) = (Paidup::start_with(&paddle.settings()), paddle.take_webhooks());
    paddle.fail_after(1, paddle_error(403, "forbidden", "This key has expired"));
    assert_mentions(&paidup.admin("POST", "/sync", json!({})).refusal(502).1, &["This key has expired"]);
    let last_fetched = paddle.run(|account| Ok(account.events.all().nth(199).unwrap().id.clone()));
    let first_page = events.iter().filter(|it| it["event_id"].text() <= &*last_fetched).count();
    assert_eq!(paidup.total(""), first_page as u64);
    assert_mentions(paidup.read("/sync")["runs"][0]["error"].text(), &["This key has expired"]);

    assert_eq!(sync(&paidup), events.len() - first_page);
    assert!(paddle.mock.requests()[2].parameter("after").is_some());
}

#[test]
fn an_event_that_appears_behind_the_cursor_or_behind_a_webhook_is_still_found() {
    let paddle = Paddle::start();
    let paidup = Paidup::start_with(&paddle.settings());
    let [ada, late, bob] = ["ada", "late", "bob"].map(|buyer| sell_to(&paddle, buyer));
    paddle.hide_from_feed(&late);
    assert_eq!(sync(&paidup), ada.len() + bob.len());

    paddle.stop_editing();
    let [missed, delivered] = ["missed", "delivered"].map(|buyer| sell_to(&paddle, buyer));
    paidup.accept(&delivered);
    assert_eq!(sync(&paidup), late.len() + missed.len());
    assert_eq!(["late", "missed"].map(|buyer| paidup.reasons(buyer).concat()), ["active", "active"]);
}

#[test]
fn the_timer_syncs_and_two_nodes_store_each_event_once() {
    let paddle = Paddle::start();
    let mut nodes = vec![Paidup::stopped()];
    nodes[0].set(&paddle.settings());
    nodes.push(nodes[0].twin());
    nodes.iter_mut().for_each(|node| node.restart_with(&[("PAIDUP_SYNC_INTERVAL", "1")]));
    let events = [sell_to(&paddle, "ada"), sell_to(&paddle, "bob")].concat();
    wait_until("the timer", || nodes[0].reasons("bob") == ["active"]);
    paddle.mock.wait_for(paddle.mock.requests().len() + 2);
    assert_eq!(nodes[1].total(""), events.len() as u64);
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
    let events = sell_to(&paddle, "ada");
    assert_eq!((sync(&paidup), &paidup.read("/sync")["running"]), (json!(events.len()), &json!(false)));
}

#[test]
fn a_second_node_waits_for_the_first_ones_sync() {
    let paddle = Paddle::start();
    let first = Paidup::start_with(&paddle.settings());
    let mut second = first.twin();
    second.restart();
    let events = sell_to(&paddle, "ada");
    paddle.fail_after(0, with_header(paddle_error(429, "too_many_requests", "Slow down."), "retry-after", "2"));
    std::thread::scope(|scope| {
        let client: &Client = &first;
        let slow = scope.spawn(|| client.change("POST", "/sync", json!({}))["recovered"].take());
        paddle.mock.wait_for(1);
        assert_eq!((sync(&second), slow.join().unwrap()), (json!(0), json!(events.len())));
    });
}

#[test]
fn a_sync_that_outlasts_the_wait_is_a_202_and_goes_on() {
    let paddle = Paddle::start();
    let paidup = Paidup::start_with(&paddle.settings());
    paddle.sell("ada", "pri_teams");
    paddle.fail_after(0, with_header(paddle_error(429, "too_many_requests", "Slow down."), "retry-after", "3"));
    let reply = paidup.admin("POST", "/sync?wait=0", json!({}));
    assert_eq!(reply.status, 202);
    assert_has(&reply.json(), json!({ "success": true, "data": { "finished_at": null, "recovered": 0 } }));
    wait_until("its end", || paidup.read("/sync")["runs"][0]["finished_at"].is_string());
    assert_eq!(paidup.reasons("ada"), ["active"]);
    paidup.admin("POST", "/sync?wait=soon", json!({})).refusal(400);
}
