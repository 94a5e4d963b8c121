//! Paidup behind `deploy/nginx.conf`.

use std::net::TcpStream;

use crate::harness::*;

/// The example as it is, but on loopback ports and without a certificate.
fn nginx_before(paidup: &Paidup) -> (Process, Client) {
    let address = format!("127.0.0.1:{}", free_port());
    let example = std::fs::read_to_string(in_repository("deploy/nginx.conf")).unwrap();
    let site: String = example.split_inclusive('\n').filter(|line| !line.contains("ssl_certificate")).collect();
    assert_mentions(&site, &["listen 443 ssl;", "127.0.0.1:3000"]);
    let site =
        site.replace("127.0.0.1:3000", paidup.address()).replace("listen 443 ssl;", &format!("listen {address};"));
    let scratch =
        ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(|kind| format!("{kind}_temp_path {kind};")).concat();
    let main = "daemon off; master_process off; pid nginx.pid; events {}";
    paidup.write("nginx.conf", format!("{main} http {{ access_log off; {scratch}\n{site} }}"));

    let mut command = clean_command("nginx");
    // Debian keeps it where an ordinary user's PATH doesn't look.
    command.env("PATH", format!("{}:/usr/sbin", std::env::var("PATH").unwrap()));
    let mut nginx = Process::spawn(command.args(["-e", "stderr", "-c", "nginx.conf", "-p"]).arg(paidup.file("")), b"");
    wait_until("nginx to listen", || {
        assert!(nginx.is_running());
        TcpStream::connect(&address).is_ok()
    });
    (nginx, Client::at(&format!("http://{address}")))
}

#[test]
fn nginx_leaves_the_body_alone_names_the_sender_and_lets_the_live_stream_through() {
    let paidup = Paidup::start_with(&[("PAIDUP_TRUSTED_PROXIES", "127.0.0.1")]);
    let (_nginx, world) = nginx_before(&paidup);
    let mut stream = world.bearing(&paidup.new_key("read")).live_stream();

    let body = format!("{:#}\r\n{}", active("zoë"), " ".repeat(900_000));
    // This test stands in for a trusted CDN, which names the sender after whatever the sender made up.
    let cdn = world.with_header("X-Forwarded-For", "198.51.100.1, 192.0.2.1");
    assert_eq!(cdn.post_with_signature(&signature(SECRET, &body, 0), &body).status, 200);
    assert_has(&stream.next_delivery().unwrap(), json!({ "org_id": "org_zoë", "sender_address": "192.0.2.1" }));

    let urls = [("PAIDUP_SMOKE_API_URL", &*format!("{}/api", paidup.url)), ("PAIDUP_SMOKE_WORLD_URL", &world.url)];
    paidup.run_with(&["smoke", "--run"], &urls).succeeds();
    assert_eq!(paidup.total("signatureStatus=missing"), 2);
}
