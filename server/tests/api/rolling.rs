//! Nodes of two versions, or with two sets of settings, on one database.

use crate::{harness::*, standings::wait_until_listed};

#[test]
fn an_event_that_the_older_node_takes_is_read_again_by_the_newer() {
    let older = Paidup::start();
    let mut newer = older.twin();
    newer.restart_with(&[("PAIDUP_OWNER_KEYS", "org_id,team_id")]);
    assert_eq!(newer.reasons("ada"), [""; 0]);
    older
        .accept(&[orphan("ada").with("data.custom_data.team_id", "org_ada").with("data.custom_data.app_key", "teams")]);
    wait_until("it has its owner", || newer.reasons("ada") == ["active"]);
    wait_until_listed(&newer, "", &["org_ada"]);
    wait_until("its error is cleared", || newer.newest()["processing_error"].is_null());
}

#[test]
fn what_a_node_of_format_1_stores_is_answered_at_once() {
    let (source, paidup) = (Paidup::start(), Paidup::start());
    paidup.accept(&[active("ada")]);
    assert_eq!(paidup.reasons("ada"), ["active"]);
    source.accept(&[subscription("ada", -1, "canceled")]);

    // As that node writes it: with a fact of its own shape, no `stale`, and no note of the change.
    let dump = dump(source.database_url());
    let row = dump.lines().find(|line| line.starts_with("INSERT") && line.contains("paddle_webhook_events")).unwrap();
    let row = row.strip_suffix(", 0);").unwrap();
    let junk = unreadable_fact();
    let columns =
        "(event_id, provider, event_type, received_at, subject, test, erased, processing_error, fact, body) VALUES";
    paidup.database().execute(&format!(
        "BEGIN; UPDATE counters SET last_seq = last_seq + 1; {});
         UPDATE paddle_webhook_events SET fact = {junk} WHERE stale = 1; COMMIT",
        row.replacen("VALUES", columns, 1)
    ));
    assert_eq!(paidup.reasons("ada"), ["canceled"]);
    wait_until_listed(&paidup, "reason=canceled", &["org_ada"]);
    wait_until("it is read again", || paidup.database().count("paddle_webhook_events WHERE stale = 1") == 0);
}
