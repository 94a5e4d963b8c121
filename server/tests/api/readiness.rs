//! `/readyz` says whether a delivery could be stored.

use crate::harness::*;

#[test]
fn it_fails_while_the_ledger_takes_no_event_and_leaves_no_trace() {
    let paidup = Paidup::start();
    let mut database = paidup.database();
    let repair = database.break_table("paddle_webhook_events");
    paidup.get("/readyz").refusal(503);
    assert_eq!((paidup.get("/healthz").status, paidup.deliver(&active("ada")).status), (200, 503));

    database.execute(&repair);
    assert_eq!(paidup.get("/readyz").status, 200);
    assert_eq!((database.count("paddle_webhook_events"), paidup.total("")), (0, 0));
}

#[test]
fn a_broken_log_costs_no_delivery_and_so_does_not_fail_it() {
    let paidup = Paidup::start();
    paidup.database().break_table("paddle_webhook_ingress_logs");
    assert_eq!(paidup.get("/readyz").status, 200);
}

#[test]
fn it_fails_while_postgres_is_read_only() {
    let Some(database) = Rented::create() else { return };
    let paidup = Paidup::start_on(&database.url);
    paidup.accept(&[active("ada")]);
    for (read_only, status) in [("on", 503), ("off", 200)] {
        let mut admin = database.as_superuser();
        admin.execute(&format!("ALTER ROLE {} SET default_transaction_read_only = {read_only}", database.name));
        admin.execute(&format!(
            "SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity WHERE usename = '{}'",
            database.name
        ));
        assert_eq!(paidup.get("/readyz").status, status);
        assert_eq!(paidup.reasons("ada"), ["active"]);
    }
}
