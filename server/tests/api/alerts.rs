//! One alert per incident, to channels of both environments.

use crate::{channels::*, harness::*};

struct Pager {
    receiver: Mock,
    channels: [String; 2],
}

impl Pager {
    fn for_alert(paidup: &Paidup, alert: &str) -> Self {
        let receiver = Mock::accepting();
        let channel = |environment| http(&receiver.url, &[alert]).with("environment", environment);
        Self { channels: ["prod", "test"].map(|environment| add_channel(paidup, channel(environment))), receiver }
    }

    /// A test message goes behind whatever is queued, so its arrival shows that nothing else was.
    #[track_caller]
    fn assert_paged(&self, paidup: &Paidup, times: usize) {
        for channel in &self.channels {
            let alerts = |all: Value| all.list().iter().filter(|it| it["type"].text().starts_with("alert.")).count();
            let queued = messages(paidup, channel).len();
            paidup.change("POST", &format!("{channel}/test"), json!({ "type": "access.changed" }));
            assert_eq!(alerts(settled(paidup, channel, queued + 1)), times);
        }
    }

    #[track_caller]
    fn wait_for_alert(&self) {
        let alerts =
            || self.receiver.requests().into_iter().filter(|it| it.json()["type"].text().starts_with("alert."));
        let alert = wait_for("the alert on both channels", || alerts().nth(1));
        assert_mentions(&alert.body, &["/superadmin/"]);
    }
}

#[test]
fn five_failed_signatures_in_a_row_page_once_however_many_follow() {
    let mut paidup = Paidup::start_with(&TO_LOOPBACK);
    let pager = Pager::for_alert(&paidup, "alert.signatures_failing");
    let fail =
        |paidup: &Paidup, times| (0..times).for_each(|_| drop(paidup.deliver_signed_by("another", &active("eve"))));
    fail(&paidup, 4);
    paidup.accept(&[active("ada")]);
    fail(&paidup, 4);
    for header in ["", "junk"].repeat(5) {
        paidup.post_with_signature(header, "{}");
    }
    pager.assert_paged(&paidup, 0);

    fail(&paidup, 1);
    pager.wait_for_alert();
    pager.assert_paged(&paidup, 1);
    paidup.restart();
    paidup.accept(&[active("bob")]);
    fail(&paidup, 12);
    pager.assert_paged(&paidup, 1);
}

#[test]
fn events_that_fail_to_process_page_once_until_an_hour_has_passed_without_one() {
    let paidup = Paidup::start_with(&TO_LOOPBACK);
    let pager = Pager::for_alert(&paidup, "alert.processing_failed");
    paidup.accept(&[orphan("ada")]);
    pager.wait_for_alert();
    paidup.accept(&[orphan("bob"), orphan("cy")]);
    pager.assert_paged(&paidup, 1);

    let hour = billing::HOUR;
    paidup.database().execute(&format!("UPDATE incidents SET last_failure_at = last_failure_at - {hour}"));
    paidup.accept(&[orphan("dee")]);
    pager.assert_paged(&paidup, 2);
}

#[test]
fn missed_events_page_once_but_not_on_the_first_sync() {
    let paddle = Paddle::start();
    let paidup = Paidup::start_with(&[TO_LOOPBACK, paddle.settings()].concat());
    let pager = Pager::for_alert(&paidup, "alert.events_missed");
    // So old that their webhooks can't be on their way.
    paddle.overwrite("/events", json!({ "occurred_at": day(-1) }));
    let miss = |buyer| {
        paddle.sell(buyer, "pri_teams");
        assert_eq!(paidup.change("POST", "/sync", json!({}))["recovered"], paddle.take_webhooks().len());
    };
    miss("history");
    pager.assert_paged(&paidup, 0);
    miss("ada");
    pager.wait_for_alert();
    miss("bob");
    pager.assert_paged(&paidup, 1);
}

#[test]
fn a_failing_channel_pages_the_others_once() {
    let (paidup, broken) = (Paidup::start_with(&TO_LOOPBACK), Mock::start(|_, _| answer(500, json!({}))));
    let pager = Pager::for_alert(&paidup, "alert.channel_failing");
    let failing = add_channel(&paidup, http(&broken.url, &["subscription.*"]));
    paidup.accept(&[active("ada"), active("bob")]);
    settled(&paidup, &failing, 2);
    pager.wait_for_alert();
    pager.assert_paged(&paidup, 1);
}
