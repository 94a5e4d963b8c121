//! PostgreSQL going away and coming back.

use crate::{
    faults::{acknowledged_around, assert_none_lost},
    harness::*,
};

#[test]
fn a_restart_of_postgres_loses_nothing_and_needs_none_of_paidup() {
    if !on_postgres() {
        return;
    }
    let (cluster, receiver) = (Cluster::create(), Mock::accepting());
    cluster.start();
    let paidup = Paidup::start_with(&[("DATABASE_URL", &cluster.url()), ("PAIDUP_CHANNEL_ALLOW", "127.0.0.1")]);
    paidup.change("POST", "/channels", json!({ "kind": "http", "url": receiver.url, "events": ["transaction.*"] }));

    let acknowledged = acknowledged_around(&paidup, "load", || drop(cluster.crash().succeeds()));
    assert_eq!(["/healthz", "/readyz"].map(|path| paidup.get(path).status), [200, 503]);

    cluster.start();
    wait_until("a 200", || paidup.deliver(&payment("ada", -1)).status == 200);
    assert_eq!(paidup.get("/readyz").status, 200);
    assert_none_lost(&paidup, &acknowledged);
    assert_eq!(receiver.wait_for(1)[0].json()["type"], "transaction.completed");
}

#[test]
fn no_request_fails_for_a_connection_that_postgres_closed_while_it_was_idle() {
    if !on_postgres() {
        return;
    }
    let paidup = Paidup::start();
    paidup.accept(&[active("ada")]);
    let app = paidup.bearing(&paidup.new_key("access"));
    let requests: [&dyn Fn(); 6] = [
        &|| assert_eq!(paidup.access("org_id=org_ada")["active"], true),
        &|| assert_eq!(app.access("org_id=org_ada")["active"], true),
        &|| assert_eq!(paidup.total("eventType=none"), 0),
        &|| assert_eq!(paidup.total("q=sub_ada"), 1),
        &|| drop(paidup.change("PUT", "/orgs/org_ada", json!({ "admin_emails": [] }))),
        &|| paidup.accept(&[active("ada")]),
    ];
    for request in requests {
        request();
        let ours = "pg_stat_activity WHERE datname = current_database() AND application_name = 'paidup'";
        assert!(paidup.database().count(&format!("(SELECT pg_terminate_backend(pid, 10000) FROM {ours}) ended")) > 0);
        request();
    }
}
