//! TLS to PostgreSQL.

use crate::harness::*;

#[test]
fn sslrootcert_system_trusts_the_systems_authorities_and_checks_the_host() {
    if !on_postgres() {
        return;
    }
    let (cluster, mut paidup) = (Cluster::create(), Paidup::stopped());
    let new = "req -x509 -days 2 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256";
    for arguments in [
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
    let url = |host| format!("postgres://postgres@{host}:{}/postgres?sslrootcert=system", cluster.port);

    Paidup::refuses(&url("127.0.0.1"), &["certificate"]);
    paidup.set(&[("SSL_CERT_FILE", "authority.crt")]);
    paidup.run_with(&["serve"], &[("DATABASE_URL", &url("localhost"))]).fails_with(&["certificate", "localhost"]);
    paidup.restart_with(&[("DATABASE_URL", &url("127.0.0.1"))]);
    paidup.assert_works_for("ada");
}
