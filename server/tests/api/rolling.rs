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
fn a_node_of_format_1_can_no_longer_store_a_delivery_and_one_of_format_2_can() {
    let paidup = Paidup::start();
    // The first statement of each one's transaction.
    let refusal = paidup.database().try_execute("UPDATE counters SET last_seq = last_seq + 1").unwrap_err();
    assert_mentions(&refusal.to_string(), &["paidup_refuses_format_1"]);
    paidup.database().execute("UPDATE counters SET last_seq = last_seq + 1, noted_seqs = noted_seqs + 1");
    paidup.accept(&[active("ada")]);
    assert_eq!(paidup.reasons("ada"), ["active"]);
}
