//! How PostgreSQL is reached: by TLS, by a socket, and by one host only.

use crate::harness::*;

/// A server whose certificate, for 127.0.0.1, is signed by `authority.crt`, and a node that is not started yet.
fn server_with_tls() -> (Cluster, Paidup) {
    let (cluster, paidup) = (Cluster::create(), Paidup::stopped());
    let new = "req -x509 -days 2 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256";
    for arguments in [
        "-subj /CN=stranger -keyout stranger.key -out stranger.crt",
        "-subj /CN=authority -keyout authority.key -out authority.crt",
        "-subj /CN=server -keyout server.key -out server.crt -CA authority.crt -CAkey authority.key \
         -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE",
    ] {
        let arguments = new.split_whitespace().chain(arguments.split_whitespace());
        run(clean_command("openssl").args(arguments).current_dir(paidup.file(""))).succeeds();
    }
    for name in ["server.key", "server.crt"] {
        cluster.append(name, &std::fs::read(paidup.file(name)).unwrap());
    }
    cluster.append("postgresql.conf", b"ssl = on\n");
    cluster.start();
    (cluster, paidup)
}

#[test]
fn sslrootcert_system_trusts_the_systems_authorities_and_checks_the_host() {
    if !on_postgres() {
        return;
    }
    let (cluster, mut paidup) = server_with_tls();
    let url = |host| format!("postgres://postgres@{host}:{}/postgres?sslrootcert=system", cluster.port);

    Paidup::refuses(&url("127.0.0.1"), &["certificate"]);
    paidup.set(&[("SSL_CERT_FILE", "authority.crt")]);
    paidup.run_with(&["serve"], &[("DATABASE_URL", &url("localhost"))]).fails_with(&["certificate", "localhost"]);
    paidup.restart_with(&[("DATABASE_URL", &url("127.0.0.1"))]);
    paidup.assert_works_for("ada");
}

#[test]
fn sslmode_require_verifies_the_certificate_wherever_an_authority_is_given() {
    if !on_postgres() {
        return;
    }
    let (cluster, mut paidup) = server_with_tls();
    let url = format!("postgres://postgres@localhost:{}/postgres?sslmode=require", cluster.port);
    let (home, with_stranger) = (paidup.file("home"), format!("{url}&sslrootcert=stranger.crt"));
    std::fs::create_dir_all(home.join(".postgresql")).unwrap();
    std::fs::copy(paidup.file("stranger.crt"), home.join(".postgresql/root.crt")).unwrap();

    paidup.restart_with(&[("DATABASE_URL", &url)]);
    paidup.stop();
    for setting in
        [("DATABASE_URL", &*with_stranger), ("PGSSLROOTCERT", "stranger.crt"), ("HOME", home.to_str().unwrap())]
    {
        paidup.run_with(&["key", "list"], &[setting]).fails_with(&["certificate"]);
    }
    paidup.restart_with(&[("DATABASE_URL", &format!("{url}&sslrootcert=authority.crt"))]);
    paidup.assert_works_for("ada");
}

#[test]
fn a_socket_url_works() {
    if !on_postgres() {
        return;
    }
    let cluster = Cluster::create();
    cluster.start();
    let url = format!("postgres://postgres@/postgres?host={}&port={}", cluster.socket_directory(), cluster.port);
    Paidup::start_on(&url).assert_works_for("ada");
}

#[test]
fn several_hosts_get_a_message_that_says_what_to_do() {
    let url = "postgres://ada:hunter2@127.0.0.1:1,127.0.0.1:2/db";
    assert_omits(&Paidup::refuses(url, &["DATABASE_URL", "several hosts", "primary"]), &["hunter2"]);
}
