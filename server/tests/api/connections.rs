//! Connections to PostgreSQL: when there are few, and when the network drops them in silence.

use std::{
    io::{Read, Write},
    net::{Shutdown, TcpListener, TcpStream},
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst},
    },
    thread,
};

use crate::harness::*;

/// Passes bytes on, and can forget its connections without telling either end.
struct Nat {
    port: u16,
    era: Arc<AtomicUsize>,
}

/// PostgreSQL's message that it is ready, and in no transaction.
const AT_REST: &[u8] = b"Z\0\0\0\x05I";

impl Nat {
    fn before(database: &Rented) -> Self {
        let (listener, server) = (TcpListener::bind("127.0.0.1:0").unwrap(), database.server());
        let nat = Self { port: listener.local_addr().unwrap().port(), era: Arc::default() };
        let era = Arc::clone(&nat.era);
        thread::spawn(move || {
            for client in listener.incoming().flatten() {
                let (server, era) = (TcpStream::connect(&server).unwrap(), Arc::clone(&era));
                thread::spawn(move || Self::carry(&client, &server, &era));
            }
        });
        nat
    }

    fn carry(client: &TcpStream, server: &TcpStream, era: &AtomicUsize) {
        let (born, is_idle) = (era.load(SeqCst), AtomicBool::new(false));
        thread::scope(|scope| {
            scope.spawn(|| {
                pass_on(server, client, |bytes| {
                    is_idle.store(bytes.ends_with(AT_REST), SeqCst);
                    true
                })
            });
            pass_on(client, server, |_| era.load(SeqCst) == born || !is_idle.load(SeqCst));
        });
    }

    /// Each as soon as it is idle.
    fn forget_connections(&self) {
        self.era.fetch_add(1, SeqCst);
    }
}

fn pass_on(mut from: &TcpStream, mut to: &TcpStream, lets_through: impl Fn(&[u8]) -> bool) {
    let mut bytes = [0; 8192];
    to.set_nodelay(true).unwrap();
    while let Ok(length @ 1..) = from.read(&mut bytes) {
        if lets_through(&bytes[..length]) && to.write_all(&bytes[..length]).is_err() {
            break;
        }
    }
    // The server's keepalives find that out in the end.
    to.shutdown(Shutdown::Both).ok();
}

fn check_many_at_once(paidup: &Paidup) {
    thread::scope(|scope| {
        for _ in 0..24 {
            scope.spawn(|| {
                for _ in 0..4 {
                    assert_eq!(paidup.reasons("ada"), ["active"]);
                    assert_eq!(paidup.total("q=ada"), 1);
                }
            });
        }
    });
}

fn connections_of(database: &Rented) -> String {
    format!("pg_stat_activity WHERE usename = '{}'", database.name)
}

#[test]
fn connections_that_the_network_forgot_cost_no_delivery_and_hang_no_request() {
    let Some(database) = Rented::create() else { return };
    let nat = Nat::before(&database);
    let paidup = Paidup::start_on(&format!("{}?sslmode=disable", database.url_through(nat.port)));
    paidup.accept(&[active("ada")]);
    let requests: [&dyn Fn(); 5] = [
        &|| paidup.accept(&[active("bob")]),
        &|| assert_eq!(paidup.reasons("ada"), ["active"]),
        &|| assert_eq!(paidup.total("q=ada"), 1),
        &|| drop(paidup.change("PUT", "/orgs/org_ada", json!({ "admin_emails": [] }))),
        &|| assert_eq!(paidup.get("/readyz").status, 200),
    ];
    for request in requests {
        check_many_at_once(&paidup);
        nat.forget_connections();
        request();
    }
}

#[test]
fn a_node_opens_no_more_than_it_is_allowed_and_three_are_enough() {
    let Some(database) = Rented::create() else { return };
    let paidup = Paidup::start_with(&[("DATABASE_URL", &database.url), ("PAIDUP_DATABASE_CONNECTIONS", "3")]);
    paidup.assert_works_for("ada");
    check_many_at_once(&paidup);
    let mut admin = database.as_superuser();
    wait_until("three connections", || admin.count(&connections_of(&database)) == 3);
    for (method, path) in [("GET", "/status"), ("GET", "/audit"), ("DELETE", "/customers/ctm_ada/personal-data")] {
        paidup.change(method, path, json!({}));
    }
    paidup.run(&["rebuild"]).succeeds();
}

#[test]
fn readers_never_keep_the_writer_out_under_the_servers_limit() {
    let Some(database) = Rented::create_with("CONNECTION LIMIT 4", "") else { return };
    let paidup = Paidup::start_on(&database.url);
    paidup.accept(&[active("ada")]);
    check_many_at_once(&paidup);
    paidup.accept(&[active("bob")]);

    // The writer loses its connection, and the readers take every slot.
    let mut admin = database.as_superuser();
    admin.execute(&format!("SELECT pg_terminate_backend(pid, 10000) FROM {}", connections_of(&database)));
    check_many_at_once(&paidup);
    paidup.assert_works_for("cy");
}
