//! The console's pages and server functions, as a browser without WASM meets them.

// Linking the console fills the registry of server functions.
use app as _;
use leptos::server_fn::axum::server_fn_paths;

use crate::harness::*;

const ORGS: &str = "/superadmin/settings/orgs";

/// The functions that need no login.
const PUBLIC: [&str; 2] = ["/console/sign_in", "/console/sign_out"];

/// Arguments that every function can read, so that a refusal is about the caller. Add those of a new one.
const ARGUMENTS: &str = "id=teams&confirmed=true&page=1&query=&wanted=ada&lookup[org_id]=org_ada&name=Unwanted\
    &scope=admin&role=superadmin&email=eve%40example.com&password=long+enough&current_password=a&new_password=b\
    &grant_id=a&product=&price=&plan=&reason=&seen=&finding=no_owner&after=0\
    &repeated_password=b&admin_emails=&kind=http&url=&events=*&environment=prod&enabled=true\
    &secret_code=1&app_key=&since=2026-01-01&channel_id=a&org_id=org_ada&subscription_id=sub_ada\
    &customer_id=ctm_ada&period_end=2030-01-01&when=now&ends_at=2030-01-01";

/// Loads the page that a form was redirected to, with the cookie that it was given.
fn follow(browser: &Client, posted: &Reply) -> Reply {
    assert_eq!(posted.status, 303, "{posted:?}");
    browser.with_header("Cookie", posted.header("set-cookie").split(';').next().unwrap()).get(posted.header("location"))
}

/// Taken from the registry, so that a new function is covered as soon as it exists.
#[test]
fn every_server_function_refuses_those_without_the_console() {
    let paidup = Paidup::start();
    paidup.register_teams_and_ada();
    paidup.accept(&[active("ada")]);
    let callers = [
        (paidup.stranger(), 401, 303),
        (paidup.as_user("member@example.com", "member"), 403, 403),
        (paidup.bearing(&paidup.new_key("admin")), 403, 403),
    ];
    let trail = paidup.read("/audit");
    let functions: Vec<_> = server_fn_paths().filter(|(path, _)| !PUBLIC.contains(path)).collect();
    assert!(functions.len() > 30, "{functions:?}");
    for (path, method) in functions {
        println!("{method} {path}");
        assert!(path.starts_with("/console/") && !path.ends_with(|last: char| last.is_ascii_digit()), "name it");
        for (caller, status, plain_status) in &callers {
            let wasm = caller.with_header("Accept", "application/json");
            let reply = if method == "GET" {
                wasm.get(&format!("{path}?{ARGUMENTS}"))
            } else {
                let plain = caller.post_form(path, ARGUMENTS);
                assert_eq!(plain.status, *plain_status);
                assert!(plain.status != 303 || plain.header("location").starts_with("/login?"), "{plain:?}");
                assert_omits(&format!("{plain:?}"), &["_ada", "ada@", "Unwanted", "set-cookie"]);
                wasm.post_form(path, ARGUMENTS)
            };
            assert_eq!(reply.status, *status, "{}", reply.body);
            assert_eq!(reply.json(), json!({ "status": status, "message": reply.json()["message"].text() }));
        }
    }
    assert_eq!(paidup.read("/audit"), trail);
}

/// A new function is closed to support until it is listed here.
#[test]
fn support_may_call_only_the_functions_of_its_work() {
    let reads = ["deliveries", "arrivals", "delivery", "account", "find_accounts", "sync_status", "apps", "orgs"];
    let repairs = [
        "retry_matching",
        "retry_delivery",
        "put_link",
        "delete_link",
        "sync",
        "replay",
        "replay_choices",
        "dismiss_failure",
    ];
    let own =
        ["change_password", "second_factor", "begin_second_factor", "confirm_second_factor", "remove_second_factor"];
    let accounts = ["standings", "subscriptions", "attention", "attention_count", "plans", "app_choices", "refresh"];
    let dismissals = ["dismiss", "dismissed", "restore_finding"];
    let grants = ["give_grant", "give_terms", "extend_grant", "set_grant_plan", "revoke_grant"];
    let at_provider = ["cancel_subscription", "undo_scheduled", "undo_change", "extend_trial", "card_link"];
    let allowed = [&reads[..], &repairs, &own, &accounts, &dismissals, &grants, &at_provider].concat();

    let paidup = Paidup::start();
    let support = paidup.as_user("sam@example.com", "support").with_header("Accept", "application/json");
    for (path, method) in server_fn_paths().filter(|(path, _)| !PUBLIC.contains(path)) {
        let reply = match method.as_str() {
            "GET" => support.get(&format!("{path}?{ARGUMENTS}")),
            _ => support.post_form(path, ARGUMENTS),
        };
        let expected = if allowed.contains(&path.trim_start_matches("/console/")) { &[200, 404][..] } else { &[403] };
        assert!(expected.contains(&reply.status), "{path}: {reply:?}");
    }
}

#[test]
fn pages_have_the_status_of_what_they_show() {
    let paidup = Paidup::start();
    paidup.accept(&[active("ada")]);
    let admin = paidup.as_user("root@example.com", "superadmin");
    for (address, status, location) in [
        ("/", 303, "/superadmin/paddle-webhooks"),
        ("/superadmin", 303, "/superadmin/paddle-webhooks"),
        ("/superadmin/settings/", 303, "/superadmin/settings/apps"),
        ("/login?next=/superadmin/recovery", 303, "/superadmin/recovery"),
        ("/superadmin/accounts?find=sub_ada", 303, "/superadmin/accounts?subscription_id=sub_ada"),
        ("/superadmin/accounts?find=ub_nobody", 303, "/superadmin/accounts?q=ub_nobody"),
        ("/superadmin/accounts?q=%00%25ff&plan=%00", 200, ""),
        ("/superadmin/accounts?reason=because", 400, ""),
        ("/superadmin/attention?after=nonsense", 400, ""),
        ("/superadmin/settings/plans?app=%00", 404, ""),
        ("/superadmin/settings/audit?page=none", 200, ""),
        ("/superadmin/accounts?org_id=%00%25ff", 200, ""),
        ("/superadmin/paddle-webhooks?from=never", 400, ""),
        ("/superadmin/channels/%00%ff", 404, ""),
        ("/superadmin/nowhere/at/all", 404, ""),
        ("/nowhere", 404, ""),
    ] {
        let page = admin.get(address);
        assert_eq!((page.status, page.header("location")), (status, location), "{address}");
    }
}

#[test]
fn a_webhook_sent_to_the_console_never_looks_received() {
    let paidup = Paidup::start();
    let sender = paidup.stranger().with_header("Content-Type", "application/json");
    let pages = ["/", "/login", "/webhooks/paddle", "/superadmin/paddle-webhooks", "/console/nothing"];
    for path in server_fn_paths().map(|(path, _)| path).chain(pages) {
        let status = sender.send("POST", path, active("ada").to_string()).status;
        assert!((400..500).contains(&status), "{path}: {status}");
    }
}

#[test]
fn a_secret_follows_a_plain_form_to_any_node_and_is_then_cleared() {
    let paidup = Paidup::start();
    let mut other = paidup.twin();
    other.restart();
    let admin = paidup.as_user("root@example.com", "superadmin");
    let posted = admin.post_form("/console/create_key", "_page=/superadmin/settings/keys&name=Shop&scope=access");
    assert_eq!(posted.header("location"), "/superadmin/settings/keys");
    assert_mentions(posted.header("set-cookie"), &["HttpOnly", "SameSite=Strict", "Max-Age=60"]);

    let mut elsewhere = admin.clone();
    elsewhere.url.clone_from(&other.url);
    let page = follow(&elsewhere, &posted);
    assert_mentions(&page.body, &["paidup_ak_", "it is not shown again"]);
    assert_mentions(page.header("set-cookie"), &["paidup_flash=;", "Max-Age=0"]);
}

#[test]
fn a_refused_plain_form_keeps_what_was_typed_but_its_secrets() {
    let paidup = Paidup::start();
    let admin = paidup.as_user("root@example.com", "superadmin");
    let fields = "_page=/superadmin/settings/users&email=grace%40example.com&password=tiny9&role=superadmin";
    let page = follow(&admin, &admin.post_form("/console/add_user", fields));
    assert_mentions(&page.body, &["8 characters", r#"value="grace@example.com""#, r#"value="superadmin" selected"#]);
    assert_omits(&page.body, &["tiny9"]);
}

#[test]
fn a_refused_form_that_is_too_long_for_a_cookie_is_kept_too() {
    let paidup = Paidup::start();
    paidup.register_teams_and_ada();
    let admin = paidup.as_user("root@example.com", "superadmin");
    let emails: String = (0..300).map(|serial| format!("admin{serial}@example.com,")).collect();
    let page = admin.post_form("/console/put_org", &format!("_page={ORGS}&org_id=org_ada&admin_emails={emails}"));
    assert_eq!(page.status, 409);
    assert_mentions(&page.body, &["already listed", &emails]);
}

#[test]
fn a_plain_form_never_leads_out_of_the_console() {
    let paidup = Paidup::start();
    let admin = paidup.as_user("root@example.com", "superadmin");
    let posted = admin.post_form("/console/put_org", "_page=//example.com&org_id=org_ada&admin_emails=");
    assert_eq!(posted.header("location"), "/superadmin/paddle-webhooks");
}

#[test]
fn pages_drawn_at_the_same_time_are_each_whole_and_their_own() {
    let paidup = Paidup::start();
    let admin = paidup.as_user("root@example.com", "superadmin");
    let pages = [("accounts", "Accounts"), ("settings/password", "Password"), ("settings/keys", "API keys")];
    std::thread::scope(|scope| {
        for (path, title) in pages.repeat(3) {
            let admin = &admin;
            scope.spawn(move || {
                for _ in 0..60 {
                    let page = admin.get(&format!("/superadmin/{path}"));
                    assert_mentions(&page.body, &[&format!("<title>{title} · Paidup</title>"), "</html>"]);
                }
            });
        }
    });
}
