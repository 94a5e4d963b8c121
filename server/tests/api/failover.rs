//! The database's address leads to another PostgreSQL server, which may lack the last commits.

use std::sync::{
    Arc,
    atomic::{AtomicU16, Ordering::SeqCst},
};

use tokio::net::{TcpListener, TcpStream};

use crate::{harness::*, standings::wait_until_listed};

/// Like a name in DNS: a change affects only new connections.
struct Address {
    url: String,
    target: Arc<AtomicU16>,
}

impl Address {
    fn of(cluster: &Cluster) -> Self {
        let listener = RUNTIME.block_on(TcpListener::bind("127.0.0.1:0")).unwrap();
        let url = format!("postgres://postgres@{}/postgres", listener.local_addr().unwrap());
        let address = Self { url, target: Arc::new(cluster.port.into()) };
        let target = address.target.clone();
        RUNTIME.spawn(async move {
            while let Ok((mut client, _)) = listener.accept().await {
                let Ok(mut server) = TcpStream::connect(("127.0.0.1", target.load(SeqCst))).await else { continue };
                client.set_nodelay(true).and(server.set_nodelay(true)).unwrap();
                tokio::spawn(async move { tokio::io::copy_bidirectional(&mut client, &mut server).await });
            }
        });
        address
    }

    fn lead_to(&self, cluster: &Cluster) {
        self.target.store(cluster.port, SeqCst);
    }
}

/// A node on the first of two running servers that have the same data so far.
fn primary_and_standby() -> (Paidup, Address, [Cluster; 2]) {
    let primary = Cluster::create();
    primary.start();
    let address = Address::of(&primary);
    let mut paidup = Paidup::start_with(&[("DATABASE_URL", &address.url), ("PAIDUP_CHANNEL_ALLOW", "127.0.0.1")]);
    paidup.accept(&[active("early")]);
    paidup.stop();
    primary.crash().succeeds();
    let clusters = [primary.copy(), primary];
    clusters.iter().for_each(Cluster::start);
    paidup.restart();
    let [standby, primary] = clusters;
    (paidup, address, [primary, standby])
}

fn make_read_only(cluster: &Cluster) {
    let mut admin = Connection::open(&cluster.url());
    admin.execute("ALTER SYSTEM SET default_transaction_read_only = on");
    admin.execute("SELECT pg_reload_conf()");
    let is_read_only = "pg_settings WHERE name = 'default_transaction_read_only' AND setting = 'on'";
    wait_until("it is read-only", || admin.count(is_read_only) == 1);
}

#[test]
fn a_node_that_only_reads_follows_a_switchover() {
    if !on_postgres() {
        return;
    }
    let (paidup, address, [old, new]) = primary_and_standby();
    assert_eq!(paidup.reasons("ada"), [""; 0]);
    address.lead_to(&new);
    make_read_only(&old);
    Paidup::start_on(&new.url()).accept(&[active("ada")]);
    wait_until("it reads from the new server", || paidup.reasons("ada") == ["active"]);
}

#[test]
fn after_a_switchover_a_node_is_ready_only_once_it_writes_to_and_reads_from_the_new_server() {
    if !on_postgres() {
        return;
    }
    let (paidup, address, [old, new]) = primary_and_standby();
    assert_eq!((paidup.get("/readyz").status, paidup.reasons("ada").len()), (200, 0));
    make_read_only(&old);
    assert_eq!((paidup.get("/readyz").status, paidup.deliver(&active("ada")).status), (503, 503));
    assert_eq!(paidup.reasons("early"), ["active"]);

    address.lead_to(&new);
    wait_until("it is ready", || paidup.get("/readyz").status == 200);
    paidup.accept(&[active("ada")]);
    assert_eq!(paidup.reasons("ada"), ["active"]);
    assert_eq!(Connection::open(&new.url()).count("paddle_webhook_events"), 2);
}

#[test]
fn after_a_failover_that_lost_commits_the_payers_who_take_their_numbers_have_access() {
    if !on_postgres() {
        return;
    }
    // The counter is the same as before, or past it, when the node next looks.
    for payers in [&["ada"][..], &["ada", "bob"]] {
        let (paidup, address, [old, new]) = primary_and_standby();
        paidup.accept(&[active("lost")]);
        wait_until_listed(&paidup, "", &["org_early", "org_lost"]);
        assert_eq!((paidup.reasons("lost").len(), paidup.reasons("ada").len()), (1, 0));

        let mut other = Paidup::start_on(&new.url());
        payers.iter().for_each(|payer| other.accept(&[active(payer)]));
        other.stop();
        address.lead_to(&new);
        old.crash().succeeds();
        wait_until("it is ready", || paidup.get("/readyz").status == 200);
        assert_eq!(paidup.reasons("ada"), ["active"]);
        assert_eq!(paidup.reasons("lost"), [""; 0]);

        paidup.accept(&[active("lost")]);
        wait_until_listed(&paidup, "q=lost", &["org_lost"]);
        assert_eq!(paidup.reasons("lost"), ["active"]);
    }
}
