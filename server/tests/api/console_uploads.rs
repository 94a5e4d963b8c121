//! The console's routes for tables, which are exempt from the limit on a request's size.

use std::io::{BufRead, BufReader, Write};

use crate::harness::*;

const ROUTES: [&str; 3] = ["/console/upload/grants", "/console/upload/links", "/console/upload/compare"];

fn form(step: &str, file: &str) -> String {
    let part = |head: &str, value: &str| format!("--cut\r\nContent-Disposition: form-data; {head}\r\n\r\n{value}\r\n");
    part(r#"name="file"; filename="a.csv""#, file) + &part(r#"name="step""#, step) + "--cut--\r\n"
}

fn upload(caller: &Client, route: &str, step: &str, file: &str) -> Reply {
    let caller = caller.with_header("Content-Type", "multipart/form-data; boundary=cut");
    caller.with_header("Accept", "application/json").send("POST", route, form(step, file))
}

/// Announces a body and sends none of it.
fn announce(paidup: &Paidup, route: &str, headers: &str, bytes: usize) -> String {
    let mut socket = paidup.connect();
    let kinds = "Accept: application/json\r\nContent-Type: multipart/form-data; boundary=cut";
    write!(
        socket,
        "POST {route} HTTP/1.1\r\nHost: a\r\nConnection: close\r\n{kinds}\r\n{headers}Content-Length: {bytes}\r\n\r\n"
    )
    .unwrap();
    let mut reply = Vec::new();
    BufReader::new(socket).read_until(b'}', &mut reply).unwrap();
    String::from_utf8(reply).unwrap()
}

#[test]
fn only_those_who_may_mend_can_upload() {
    let paidup = Paidup::start();
    let file = "id,org_id\nsub_ada,org_eve";
    let (member, key) = (paidup.as_user("member@example.com", "member"), paidup.bearing(&paidup.new_key("admin")));
    for route in ROUTES {
        let statuses = [&paidup.stranger(), &member, &key].map(|caller| upload(caller, route, "import", file).status);
        assert_eq!(statuses, [401, 403, 403]);
        assert!(announce(&paidup, route, "", 10_000_000).starts_with("HTTP/1.1 401"), "it waited for the body");
    }
    assert_eq!(paidup.read("/links")["links"], json!([]));
    let support = paidup.as_user("sam@example.com", "support");
    assert_mentions(&upload(&support, ROUTES[1], "import", file).body, &["Imported: 1 row sets an owner"]);
}

#[test]
fn a_file_may_be_larger_than_any_other_request_but_not_than_the_limit() {
    let paidup = Paidup::start();
    let admin = paidup.as_user("root@example.com", "superadmin");
    let rows: String = (0..3000).map(|serial| format!("sub_{serial},org_{serial},{}\n", "x".repeat(1000))).collect();
    let file = format!("id,org_id,remark\n{rows}");
    assert_mentions(&upload(&admin, ROUTES[1], "", &file).body, &["Ready to import: 3,000 rows set an owner"]);
    assert_eq!(paidup.read("/links")["links"], json!([]));

    let token = paidup.log_in("root@example.com", PASSWORD).data()["token"].text().to_owned();
    let reply = announce(&paidup, ROUTES[1], &format!("Authorization: Bearer {token}\r\n"), 51 << 20);
    assert_mentions(&reply, &["larger than 50 MB"]);
}

#[test]
fn a_download_has_every_difference_and_one_that_is_abandoned_frees_the_way_for_the_next() {
    let paidup = Paidup::start();
    let admin = paidup.as_user("root@example.com", "superadmin");
    paidup.accept(&[active("ada"), active("bob")]);
    let rows: String = (0..5000).map(|serial| format!("org_{serial}\n")).collect();
    let file = format!("org_id\norg_ada\n{rows}");
    let (body, token) = (form("download", &file), paidup.log_in("root@example.com", PASSWORD).data()["token"].take());
    let mut abandoned = paidup.connect();
    let kind = "Content-Type: multipart/form-data; boundary=cut";
    let head = format!("Host: a\r\nAuthorization: Bearer {}\r\n{kind}\r\nContent-Length: {}", token.text(), body.len());
    write!(abandoned, "POST {} HTTP/1.1\r\n{head}\r\n\r\n{body}", ROUTES[2]).unwrap();
    let status = BufReader::new(abandoned).lines().next().unwrap().unwrap();
    assert_eq!(status, "HTTP/1.1 200 OK");

    let csv = upload(&admin, ROUTES[2], "download", &file).body;
    let lines: Vec<_> = csv.lines().collect();
    assert_eq!(
        lines[..2],
        ["kind,found_by,account,reason,plan,listed_plan,row", "locked_out,org_id,org_bob,active,,,"]
    );
    assert_eq!((lines.len(), lines[5001]), (5002, "unpaid,org_id,org_4999,,,,5002"));
    assert_eq!(upload(&admin, ROUTES[2], "download", "org_id\norg_ada\norg_bob\n").body.lines().count(), 1);
    assert_mentions(&upload(&admin, ROUTES[2], "download", "colour\nred\n").body, &["can't be used"]);
}
