//! Background work, and work that grows with an account.

use crate::{harness::*, standings::wait_until_listed};

#[test]
fn a_failing_worker_shows_in_the_metrics_and_goes_on_once_it_can() {
    let paidup = Paidup::start();
    let shows = |line: &str| paidup.get("/metrics").body.lines().any(|it| it == line);
    let mend = paidup.database().break_table("paidup_standings");
    paidup.accept(&[active("ada")]);
    wait_until("the projector is down", || shows("paidup_worker_up{worker=\"projector\"} 0"));
    assert!(
        shows("paidup_worker_up{worker=\"outbox\"} 1")
            && !shows("paidup_worker_failures_total{worker=\"projector\"} 0")
    );
    assert_eq!(paidup.reasons("ada"), ["active"]);
    paidup.database().execute(&mend);
    wait_until_listed(&paidup, "", &["org_ada"]);
    wait_until("the projector is up", || shows("paidup_worker_up{worker=\"projector\"} 1"));
}

#[test]
fn a_statement_that_fails_stops_the_projector_and_is_not_blamed_on_an_account() {
    let paidup = Paidup::start();
    let metrics = || paidup.get("/metrics").body;
    paidup.database().execute("ALTER TABLE paidup_dismissals RENAME TO elsewhere");
    paidup.accept(&[active("ada")]);
    wait_until("the projector is down", || metrics().contains("paidup_worker_up{worker=\"projector\"} 0"));
    assert_omits(&metrics(), &["paidup_unreadable_accounts_total"]);
    paidup.database().execute("ALTER TABLE elsewhere RENAME TO paidup_dismissals");
    wait_until_listed(&paidup, "", &["org_ada"]);
}

#[test]
fn a_timelines_page_is_short_however_many_things_ran_out_and_misses_none_of_them() {
    let paidup = Paidup::start();
    let ending = |number: i64| {
        let change = json!({ "action": "cancel", "effective_at": day(-10) + number * billing::MINUTE });
        active(&number.to_string()).with("data.custom_data.org_id", "org_big").with("data.scheduled_change", change)
    };
    paidup.accept_in_parallel(&(0..260).map(ending).collect::<Vec<_>>());
    let timeline = paidup.read("/account?org_id=org_big")["timeline"].take();
    let ended = timeline.list().iter().flat_map(|it| it["changes"].list()).filter(|it| it["to"] == "canceled");
    assert!(timeline.list().len() <= 200);
    assert_eq!(ended.count(), 260);
}

#[test]
fn a_change_that_waits_shows_in_the_metrics_and_after_half_a_minute_in_the_api() {
    let paidup = Paidup::start();
    let age = |queue: &str| paidup.metric(&format!("paidup_unprojected_change_age_seconds{{queue=\"{queue}\"}}"));
    let behind =
        || [paidup.read("/standings")["behind_since"].take(), paidup.read("/status")["standings_behind_since"].take()];
    assert_eq!([age("live"), age("bulk")], [Some(0.0); 2]);
    let mend = paidup.database().break_table("paidup_standings");
    paidup.accept(&[active("ada")]);
    assert!(age("live") > Some(0.0));
    assert_eq!(age("bulk"), Some(0.0));

    paidup.database().execute(&format!("UPDATE paidup_changes SET created_at = {}", day(-1).micros()));
    assert!(age("live") > Some(86_400.0));
    assert_eq!(behind(), [json!(day(-1)), json!(day(-1))]);

    paidup.database().execute(&mend);
    wait_until_listed(&paidup, "", &["org_ada"]);
    assert_eq!((age("live"), behind()), (Some(0.0), [Value::Null, Value::Null]));
}
