//! Which message goes next, and when.

use std::sync::Arc;

use tokio::sync::Semaphore;

use crate::{channels::*, harness::*};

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
