//! Old rows go, and totals and search stay exact.

use crate::harness::*;

const LOG: &str = "paddle_webhook_ingress_logs";

/// Dates the rows that match `condition` 91 days back, and restarts.
fn age(paidup: &mut Paidup, condition: &str, retention_days: &str) {
    paidup.stop();
    let span = 91 * billing::DAY;
    paidup.database().execute(&format!("UPDATE {LOG} SET received_at = received_at - {span} WHERE {condition}"));
    paidup.run(&["rebuild"]).succeeds();
    paidup.restart_with(&[("PAIDUP_RETENTION_DAYS", retention_days)]);
}

#[test]
fn old_rows_go_and_the_ledger_stays_whole() {
    let mut paidup = Paidup::start();
    paidup.accept(&[active("ada"), orphan("bob")]);
    paidup.deliver_signed_by("another", &active("cy"));
    paidup.accept(&[active("new")]);
    age(&mut paidup, "subscription_id <> 'sub_new'", "0");
    paidup.accept(&[product("a")]);
    assert_eq!(paidup.total(""), 5);

    paidup.restart_with(&[("PAIDUP_RETENTION_DAYS", "")]);
    wait_until("the old rows to go", || paidup.total("") == 2);
    let summary = json!({ "validCount": 2, "invalidSignatureCount": 0, "appEntitlementCount": 1, "errorCount": 0 });
    assert_has(&paidup.deliveries(""), json!({ "summary": summary, "logs": [{}, { "org_id": "org_new" }] }));
    assert_eq!(paidup.reasons("ada"), ["active"]);
    paidup.accept(&[active("ada")]);
    assert_eq!(paidup.newest()["duplicate"], true);
}

/// Past 4,096 rows, a background index answers for all but the newest.
#[test]
fn search_stays_exact_in_a_long_log_and_after_retention() {
    let mut paidup = Paidup::start();
    let ids: Vec<_> =
        (0..4500).map(|number| format!("evt_{}_{number:04}x", if number < 1500 { "old" } else { "new" })).collect();
    let events: Vec<_> = ids.iter().map(|id| json!({ "event_id": id, "event_type": "product.created" })).collect();
    paidup.accept_in_parallel(&events[..1500]);
    paidup.accept_in_parallel(&events[1500..]);

    let assert_exact = |paidup: &Paidup, kept: &[String]| {
        for q in ["evt_old_0007x", "EVT_NEW_4499X", "_004", "77x", "9x", "x", "old", "evt_", "absent"] {
            let expected = kept.iter().filter(|id| id.contains(&q.to_lowercase())).count();
            let page = paidup.deliveries(&format!("q={q}"));
            assert_eq!(page["summary"]["totalLogs"], expected, "{q}");
            assert_eq!(page["logs"].list().len(), expected.min(50), "{q}");
        }
    };
    assert_exact(&paidup, &ids);
    wait_until("the index", || paidup.database().count("log_search") > 0);
    assert_exact(&paidup, &ids);

    age(&mut paidup, "event_id LIKE 'evt_old%'", "90");
    wait_until("the old rows to go", || paidup.total("") == 3000);
    assert_eq!(paidup.database().count(LOG), 3000);
    assert_exact(&paidup, &ids[1500..]);
}

#[test]
fn a_body_is_held_for_seven_days() {
    let mut paidup = Paidup::start();
    paidup.deliver_signed_by("the next secret", &active("ada"));
    let week = 7 * billing::DAY;
    paidup.database().execute(&format!("UPDATE held_bodies SET received_at = received_at - {week}"));
    paidup.restart();
    wait_until("the body to go", || paidup.database().count("held_bodies") == 0);
    assert_eq!(paidup.detail(&paidup.newest())["retryable"], false);
}

#[test]
fn only_the_newest_100_000_rejected_rows_are_kept() {
    let mut paidup = Paidup::start();
    paidup.accept(&[orphan("ada")]);
    paidup.post_with_signature("", "{}");
    paidup.stop();
    let copied =
        "http_status, handling_micros, duplicate, test, search, provider, route, signature_status, handler, error";
    paidup.database().execute(&format!(
        "WITH RECURSIVE copies (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM copies WHERE n < 100009)
         INSERT INTO {LOG} (seq, id, received_at, {copied})
         SELECT seq + n, id || n, received_at + n, {copied} FROM copies, {LOG} WHERE signature_status = 'missing';
         UPDATE counters SET last_seq = last_seq + 100009, noted_seqs = noted_seqs + 100009"
    ));
    paidup.run(&["rebuild"]).succeeds();
    paidup.restart();
    wait_until("the oldest to go", || paidup.total("signatureStatus=missing") == 100_000);
    assert_eq!((paidup.database().count(LOG), paidup.total("signatureStatus=valid")), (100_001, 1));
}
