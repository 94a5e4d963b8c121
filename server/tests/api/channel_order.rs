//! Which message goes next, and when.

use std::sync::Arc;

use tokio::sync::Semaphore;

use crate::{channels::*, harness::*, projector::import};

fn buyers(name: &str, count: usize) -> Vec<Value> {
    (0..count).map(|number| active(&format!("{name}{number}"))).collect()
}

/// It answers the requests that `is_held` picks only as permits are added.
fn holding_receiver(is_held: fn(usize) -> bool) -> (Mock, Arc<Semaphore>) {
    let gate = Arc::new(Semaphore::new(0));
    let theirs = gate.clone();
    let receiver = Mock::start_slow(move |_, earlier| {
        let gate = theirs.clone();
        async move {
            if is_held(earlier) {
                gate.acquire().await.unwrap().forget();
            }
            answer(200, json!({}))
        }
    });
    (receiver, gate)
}

#[test]
fn while_one_reply_is_awaited_the_other_slots_go_on_sending() {
    let (paidup, (receiver, gate)) = (Paidup::start_with(&TO_LOOPBACK), holding_receiver(|earlier| earlier == 0));
    add_channel(&paidup, http(&receiver.url, &["subscription.*"]));
    paidup.accept(&buyers("n", 30));
    receiver.wait_for(30);
    gate.add_permits(1);
    // Had the others waited for the first to time out, it would have needed a second attempt.
    wait_until("all are sent", || paidup.database().count("messages WHERE status = 'success'") == 30);
    assert_eq!(paidup.database().count("attempts"), 30);
}

#[test]
fn a_receiver_never_has_more_than_eight_messages_to_answer() {
    let (paidup, (receiver, gate)) = (Paidup::start_with(&TO_LOOPBACK), holding_receiver(|_| true));
    add_channel(&paidup, http(&receiver.url, &["subscription.*"]));
    for event in buyers("n", 12) {
        paidup.accept(&[event]);
    }
    for answered in 0..4 {
        receiver.wait_for(8 + answered);
        assert_eq!(paidup.database().count("messages WHERE failures > 0"), 8 + answered as i64);
        gate.add_permits(1);
    }
}

#[test]
fn a_new_buyer_goes_first_then_other_changes_of_access_then_a_sweep_and_copies_of_events() {
    let (paidup, (receiver, gate)) = (Paidup::start_with(&TO_LOOPBACK), holding_receiver(|_| true));
    let queued = |count| {
        wait_until("the messages are queued", || {
            paidup.database().count("messages") == count && paidup.read("/standings")["percent_projected"].is_null()
        })
    };
    let kept = |event: Value| event.with("data.items", json!([{ "quantity": 1, "price": { "id": "pri_kept" } }]));
    import(&paidup, buyers("swept", 12).into_iter().chain([kept(active("leaver"))]));
    wait_until("all are listed", || paidup.read("/standings")["total"] == 13);
    add_channel(&paidup, http(&receiver.url, &["access.changed", "customer.*"]));
    // The first eight take the slots, and from then on each reply frees one.
    paidup.accept(&(0..12).map(|number| customer(&number.to_string(), -1, "a@example.com")).collect::<Vec<_>>());
    receiver.wait_for(8);
    paidup.change("PUT", "/apps/teams", json!({ "price_ids": ["pri_kept"] }));
    queued(24);
    paidup.accept(&[kept(subscription("leaver", -1, "canceled"))]);
    queued(25);
    paidup.accept(&[kept(active("buyer"))]);
    queued(26);

    let next = [9, 10, 11].map(|count| {
        gate.add_permits(1);
        receiver.wait_for(count)[count - 1].json()
    });
    let about = |org: &str| json!({ "data": { "account": { "org_id": org } } });
    assert_has(&json!(next), json!([about("org_buyer"), about("org_leaver"), { "type": "customer.updated" }]));
    gate.add_permits(26);
    receiver.wait_for(26);
}
