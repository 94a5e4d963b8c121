//! Every attempt to send a message counts, and attempts share their connections.

use crate::{channels::*, harness::*};

#[test]
fn a_later_burst_of_messages_reuses_the_connection_of_an_earlier_one() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    // Two channels, as the bursts of one could run together.
    let channels = [(); 2].map(|()| add_channel(&paidup, http(&receiver.url, &["subscription.*"])));
    let mut sent = 0;
    // An idle connection is closed after a few seconds, which a busy machine may need for one round.
    wait_until("both channels use one connection", || {
        sent += 1;
        for channel in &channels {
            paidup.change("POST", &format!("{channel}/test"), json!({}));
            settled(&paidup, channel, sent);
        }
        let requests = receiver.requests();
        requests[requests.len() - 1].peer == requests[requests.len() - 2].peer
    });
}

#[test]
fn a_message_whose_event_cant_be_read_fails_by_the_schedule_and_holds_up_no_other() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    let channel = add_channel(&paidup, http(&receiver.url, &["subscription.*"]));
    paidup.change("PATCH", &channel, json!({ "enabled": false }));
    paidup.accept(&["ada", "bob"].map(active));
    let junk = unreadable_fact();
    paidup.database().execute(&format!("UPDATE paddle_webhook_events SET body = {junk} WHERE event_id LIKE '%ada%'"));
    paidup.change("PATCH", &channel, json!({ "enabled": true }));

    let messages = settled(&paidup, &channel, 2);
    assert_has(&messages, json!([{ "status": "success", "attempts": 1 }, { "status": "failed", "attempts": 3 }]));
    assert_mentions(messages[1]["error"].text(), &["can't be read"]);
    assert_eq!(receiver.requests().len(), 1);
}

#[test]
fn a_message_whose_attempts_are_never_recorded_is_not_sent_for_ever() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    let channel = add_channel(&paidup, http(&receiver.url, &["subscription.*"]));
    let repair = paidup.database().break_table("attempts");
    paidup.accept(&[active("ada")]);
    // Three by the schedule, and three more because they were cut off. The claims are expired instead of waited out.
    for claims in 1..=7 {
        wait_until("it is claimed", || paidup.database().count(&format!("messages WHERE failures = {claims}")) == 1);
        receiver.wait_for(claims.min(6));
        if claims == 7 {
            paidup.database().execute(&repair);
        }
        paidup.database().execute("UPDATE messages SET next_attempt_at = 0 WHERE status = 'pending'");
    }
    let message = settled(&paidup, &channel, 1)[0].take();
    assert_eq!((message["status"].text(), receiver.requests().len()), ("failed", 6));
    assert_mentions(message["error"].text(), &["cut off"]);
}
