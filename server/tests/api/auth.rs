//! Who may do what.

use std::thread;

use crate::harness::*;

const CONSOLE: &str = "/superadmin/paddle-webhooks";

#[test]
fn each_caller_has_exactly_its_rights() {
    let paidup = Paidup::start();
    paidup.register_teams_and_ada();
    let routes = [
        ("GET", "/api/auth/app-entitlements/teams?orgId=org_ada"),
        ("GET", "/api/access?org_id=org_ada"),
        ("GET", "/api/admin/platform/paddle-webhooks"),
        ("GET", "/metrics"),
        ("PUT", "/api/admin/platform/apps/notes"),
    ];
    for (name, caller, expected) in [
        ("superadmin", paidup.as_user("root@example.com", "superadmin"), [200; 5]),
        ("admin secret", paidup.clone(), [200; 5]),
        ("admin key", paidup.bearing(&paidup.new_key("admin")), [200; 5]),
        ("read key", paidup.bearing(&paidup.new_key("read")), [200, 200, 200, 200, 403]),
        ("support", paidup.as_user("help@example.com", "support"), [403, 200, 200, 403, 403]),
        ("support key", paidup.bearing(&paidup.new_key("support")), [403, 200, 200, 403, 403]),
        ("access key", paidup.bearing(&paidup.new_key("access")), [200, 200, 403, 403, 403]),
        ("member", paidup.as_user("ada@example.com", "member"), [200, 403, 403, 403, 403]),
        ("stranger", paidup.stranger(), [401; 5]),
        ("unknown key", paidup.bearing("paidup_sa_unknown"), [401; 5]),
        ("wrong secret", paidup.stranger().with_header("X-Admin-Secret", "wrong"), [401; 5]),
    ] {
        assert_eq!(routes.map(|(method, path)| caller.call(method, path, json!({})).status), expected, "{name}");
    }
}

/// Taken from the OpenAPI document, so that a new route is covered as soon as it exists.
#[test]
fn every_admin_route_refuses_those_without_the_right() {
    let paidup = Paidup::start();
    let (member, reader) = (paidup.as_user("ada@example.com", "member"), paidup.bearing(&paidup.new_key("read")));
    let document = paidup.get("/api/openapi.json").json();
    let routes: Vec<_> =
        document["paths"].as_object().unwrap().iter().filter(|(path, _)| path.starts_with(ADMIN)).collect();
    assert!(routes.len() > 15);
    for (path, operations) in routes {
        for method in operations.as_object().unwrap().keys().map(|method| method.to_uppercase()) {
            let call = |caller: &Client| caller.call(&method, &path.replace(['{', '}'], ""), json!({}));
            println!("{method} {path}");
            assert_eq!(call(&paidup.stranger()).refusal(401).0, "UNAUTHORIZED");
            assert_eq!(call(&member).refusal(403).0, "FORBIDDEN");
            if method != "GET" {
                assert_eq!(call(&reader).refusal(403).0, "FORBIDDEN");
            }
        }
    }
}

#[test]
fn the_admin_secret_works_only_while_it_is_set() {
    let paidup = Paidup::start_with(&[("ADMIN_SECRET", "")]);
    for given in ["", ADMIN_SECRET] {
        paidup.stranger().with_header("X-Admin-Secret", given).admin("GET", "/keys", Value::Null).refusal(401);
    }
}

#[test]
fn logging_out_and_revoking_reach_every_node() {
    let paidup = Paidup::start();
    let mut other = paidup.twin();
    other.restart();
    let key = paidup.change("POST", "/keys", json!({ "name": "deploys", "scope": "admin" }));
    paidup.as_user("root@example.com", "superadmin");
    let token = paidup.log_in(" ROOT@example.com ", PASSWORD).data()["token"].take();
    let statuses =
        || [&key["key"], &token].map(|it| other.bearing(it.text()).admin("GET", "/keys", Value::Null).status);
    assert_eq!(statuses(), [200, 200]);

    paidup.change("DELETE", &format!("/keys/{}", key["id"].text()), json!({}));
    paidup.bearing(token.text()).call("POST", "/api/auth/logout", json!({})).data();
    wait_until("both to be refused", || statuses() == [401, 401]);
}

#[test]
fn no_credential_is_listed_or_stored_as_it_was_given() {
    let mut paidup = Paidup::start();
    let key = paidup.new_key("admin");
    assert!(key.starts_with("paidup_sa_"));
    paidup.as_user("root@example.com", "superadmin");
    let token = paidup.log_in("root@example.com", PASSWORD).data()["token"].take();
    let listed = ["/keys", "/users", "/audit"].map(|path| paidup.read(path).to_string()).concat();
    assert_omits(&listed, &[&key, token.text(), PASSWORD, "argon2"]);

    paidup.stop();
    let stored = dump(paidup.database_url());
    assert_mentions(&stored, &["$argon2id$"]);
    assert_omits(&stored, &[&key, &hex::encode(&key), token.text(), &hex::encode(token.text()), PASSWORD]);
}

#[test]
fn failed_logins_look_alike_and_are_throttled() {
    let paidup = Paidup::start();
    paidup.as_user("ada@example.com", "member");
    assert_eq!(
        paidup.log_in("ada@example.com", "wrong").refusal(401),
        paidup.log_in("nobody@example.com", "wrong").refusal(401)
    );
    let throttled = (0..50).map(|_| paidup.log_in("ada@example.com", "wrong")).find(|reply| reply.status != 401);
    throttled.expect("a throttle").refusal(429);
    paidup.log_in("ada@example.com", PASSWORD).refusal(429);
}

#[test]
fn the_first_start_prints_a_password_once_and_its_superadmin_cannot_be_removed() {
    let mut paidup = Paidup::start();
    let users = paidup.read("/users")["users"].take();
    assert_has(&users, json!([{ "role": "superadmin" }]));
    let password = paidup.process().wait_to_print("Password:").trim().to_owned();
    paidup.log_in(users[0]["email"].text(), &password).data();
    paidup.admin("DELETE", &format!("/users/{}", users[0]["id"].text()), json!({})).refusal(409);

    paidup.restart();
    assert_eq!(paidup.read("/users")["users"], users);
    assert_omits(&paidup.stop().output, &[&password, "assword:"]);
}

#[test]
fn a_signed_out_visitor_is_sent_to_log_in_and_told_the_way_back() {
    let paidup = Paidup::start();
    paidup.accept(&[active("ada")]);
    let reply = paidup.stranger().with_header("Accept", "text/html").get(&format!("{CONSOLE}?q=sub"));
    assert!((300..400).contains(&reply.status), "{reply:?}");
    assert_mentions(reply.header("location"), &["/login", "paddle-webhooks"]);
    assert_omits(&reply.body, &["org_ada"]);
}

#[test]
fn a_cookie_is_guarded_and_changes_nothing_from_another_origin() {
    let origin = "https://billing.example";
    let paidup = Paidup::start_with(&[("PAIDUP_PUBLIC_URL", origin)]);
    paidup.as_user("root@example.com", "superadmin");
    let form = paidup
        .stranger()
        .with_header("Content-Type", "application/x-www-form-urlencoded")
        .with_header("Origin", origin);
    let login = form.send(
        "POST",
        "/console/sign_in",
        format!("email=root%40example.com&password={}", PASSWORD.replace(' ', "+")),
    );
    assert_mentions(login.header("set-cookie"), &["HttpOnly", "SameSite", "Secure"]);

    let browser = paidup.stranger().with_header("Cookie", login.header("set-cookie").split(';').next().unwrap());
    assert_eq!(browser.get(CONSOLE).status, 200);
    for foreign in ["https://evil.example", "null"] {
        let status = browser.with_header("Origin", foreign).admin("PUT", "/apps/notes", json!({})).status;
        assert!([401, 403].contains(&status), "{foreign}: {status}");
    }
    assert_eq!(paidup.read("/apps")["apps"], json!([]));
    browser.with_header("Origin", origin).change("PUT", "/apps/notes", json!({}));
}

#[test]
fn users_are_managed_from_the_command_line() {
    let paidup = Paidup::start();
    let add = ["user", "add", "Ada@Example.com", "--superadmin", "--password-stdin"];
    paidup.pipe(&format!("{PASSWORD}\r\n"), &add).succeeds();
    paidup.pipe(PASSWORD, &add).fails_with(&["exists"]);
    assert_mentions(&paidup.run(&["user", "list"]).succeeds().stdout, &["ada@example.com", "superadmin"]);
    let session = paidup.bearing(paidup.log_in("ada@example.com", PASSWORD).data()["token"].text());

    paidup.pipe("another long password\n", &["user", "passwd", "ada@example.com", "--password-stdin"]).succeeds();
    paidup.log_in("ada@example.com", PASSWORD).refusal(401);
    paidup.log_in("ada@example.com", "another long password").data();
    wait_until("the old session to end", || session.admin("GET", "/keys", Value::Null).status == 401);

    paidup.run(&["user", "remove", "ada@example.com"]).succeeds();
    paidup.log_in("ada@example.com", "another long password").refusal(401);
}

#[test]
fn keys_are_made_adopted_and_revoked_from_the_command_line() {
    let paidup = Paidup::start();
    let printed = paidup.run(&["key", "create", "--name", "reports", "--scope", "read"]).succeeds().stdout;
    let reader = paidup.bearing(printed.strip_suffix('\n').unwrap());
    let id = reader.read("/keys")["keys"][0]["id"].take();
    reader.admin("PUT", "/apps/notes", json!({})).refusal(403);

    let old_key = "fyso_sa_0123456789abcdef0123456789abcdef";
    paidup
        .pipe(&format!("{old_key}\r\n"), &["key", "create", "--name", "adopted", "--scope", "admin", "--from-stdin"])
        .succeeds();
    paidup.bearing(old_key).change("PUT", "/apps/notes", json!({}));
    assert_mentions(&paidup.run(&["key", "list"]).succeeds().stdout, &["reports", "adopted", id.text()]);

    paidup.run(&["key", "revoke", id.text()]).succeeds();
    wait_until("the key to be refused", || reader.admin("GET", "/keys", Value::Null).status == 401);
}

#[test]
fn changing_ones_password_takes_the_current_one() {
    let paidup = Paidup::start();
    let ada = paidup.as_user("ada@example.com", "member");
    let change = |current: &str| {
        ada.call("POST", "/api/auth/password", json!({ "current_password": current, "new_password": "a new password" }))
    };
    assert_mentions(&change("a guess").refusal(400).1, &["current"]);
    change(PASSWORD).data();
    assert_eq!([PASSWORD, "a new password"].map(|it| paidup.log_in("ada@example.com", it).status), [401, 200]);
}

#[test]
fn a_login_in_flight_does_not_outlive_the_password() {
    let paidup = Paidup::start();
    let own = paidup.as_user("root@example.com", "superadmin");
    let log_in = || paidup.log_in("root@example.com", PASSWORD);
    let sessions = thread::scope(|scope| {
        let (opened, first_opened) = std::sync::mpsc::channel();
        let loops = [(); 3].map(|()| {
            let opened = opened.clone();
            let until_refused = std::iter::repeat_with(log_in).take_while(|it| it.status == 200);
            scope.spawn(move || until_refused.inspect(|_| opened.send(()).unwrap_or(())).collect::<Vec<_>>())
        });
        first_opened.recv_timeout(TIMEOUT).unwrap();
        let change = json!({ "current_password": PASSWORD, "new_password": "a new password" });
        own.call("POST", "/api/auth/password", change).data();
        loops.map(|it| it.join().unwrap())
    });
    assert!(sessions.iter().any(|replies| !replies.is_empty()));
    for reply in sessions.iter().flatten() {
        paidup.bearing(reply.data()["token"].text()).admin("GET", "/keys", Value::Null).refusal(401);
    }
    own.read("/keys");
}

#[test]
fn of_two_changes_from_one_password_only_one_holds() {
    let paidup = Paidup::start();
    let first = paidup.as_user("ada@example.com", "member");
    let second = paidup.bearing(paidup.log_in("ada@example.com", PASSWORD).data()["token"].text());
    let changed = thread::scope(|scope| {
        let changes = [(first, "the first password"), (second, "the second password")].map(|(session, new)| {
            let change = json!({ "current_password": PASSWORD, "new_password": new });
            scope.spawn(move || (session.call("POST", "/api/auth/password", change).status == 200).then_some(new))
        });
        changes.into_iter().filter_map(|it| it.join().unwrap()).collect::<Vec<_>>()
    });
    assert_eq!(changed.len(), 1);
    paidup.log_in("ada@example.com", changed[0]).data();
}
