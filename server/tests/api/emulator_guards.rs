//! What keeps the emulator from real money.

use crate::{emulator::Emulated, harness::*};

#[test]
fn it_refuses_a_database_that_is_not_its_own_and_leaves_it_as_it_was() {
    let mut real = Paidup::start();
    real.accept(&[active("ada")]);
    real.stop();
    let before = dump(real.database_url());
    real.run(&["serve", "--emulator"]).fails_with(&["new or its own", "real payments"]);
    assert_eq!(dump(real.database_url()), before);
    real.restart();
    assert_eq!(real.reasons("ada"), ["active"]);
}

#[test]
fn it_does_not_migrate_a_database_that_it_refuses() {
    let mut real = Paidup::start();
    real.stop();
    real.database().execute("DELETE FROM _sqlx_migrations WHERE version = 3");
    real.run(&["serve", "--emulator"]).fails_with(&["new or its own"]);
    assert_eq!(real.database().count("_sqlx_migrations"), 2);
}

#[test]
fn its_database_is_never_served_or_copied_as_a_real_one() {
    let mut it = Emulated::start();
    it.subscribe("ada", "pro");
    it.control("POST", "/reset", json!({}));
    it.0.stop();
    it.run(&["serve"]).fails_with(&["belongs to the emulator", "--emulator"]);
    it.run(&["copy", "--to", "postgres://127.0.0.1:9/none"]).fails_with(&["emulator"]);
}

#[test]
fn every_setting_of_a_provider_is_ignored_even_a_wrong_one_and_named() {
    let paddle = Mock::accepting();
    let settings = [
        ("PADDLE_API_KEY", "pdl_live_apikey_real"),
        ("PADDLE_API_URL", &*paddle.url),
        ("PADDLE_SIGNATURE_TOLERANCE", "soon"),
        ("WAFFO_STORE_ID", "STO_ours"),
        ("WAFFO_WEBHOOK_PROD_PUBLIC_KEY", &WAFFO_PROD.public_key().unwrap()),
        ("WAFFO_WEBHOOK_TEST_PUBLIC_KEY_FILE", "absent.pem"),
        ("PAIDUP_ALLOWED_IPS", "paddle-live"),
        ("PAIDUP_ENV", "production"),
        ("HTTP_PROXY", &*paddle.url),
    ];
    let mut it = Emulated::start_with(&settings, &["--waffo-public-key", "no key"]);
    it.subscribe("ada", "pro");
    it.run(&["sync", "--full"]).fails_with(&["WAFFO_WEBHOOK_TEST_PUBLIC_KEY_FILE"]);
    let readable = [("WAFFO_WEBHOOK_TEST_PUBLIC_KEY_FILE", ""), ("PADDLE_SIGNATURE_TOLERANCE", "")];
    it.run_with(&["sync", "--full"], &readable).succeeds();
    assert_eq!((it.reason("ada").as_str(), paddle.requests().len()), ("active", 0));
    assert_eq!(it.read("/status")["sandbox"], true);

    assert_eq!(it.deliver(&active("bob")).status, 400);
    assert_eq!(it.deliver_from_waffo(&WAFFO_PROD, &waffo_event("bob", -1, "order.completed")).status, 400);
    let printed = it.0.stop().output;
    assert_mentions(&printed, &["ignored", "PADDLE_API_KEY, ", "PADDLE_WEBHOOK_SECRET", "WAFFO_WEBHOOK_PUBLIC_KEY"]);
    assert_omits(&printed, &["pdl_", ADMIN_SECRET]);
}

#[test]
fn without_the_flag_nothing_under_emulator_exists() {
    let paidup = Paidup::start();
    paidup.accept(&[active("ada")]);
    for (method, path) in
        [("POST", "/reset"), ("GET", ""), ("GET", "/paddle/events"), ("GET", "/checkout"), ("PUT", "/delivery")]
    {
        paidup.call(method, &format!("/emulator{path}"), json!({})).refusal(404);
    }
    assert_eq!(paidup.reasons("ada"), ["active"]);
    for flags in
        [["--catalog", "catalog.toml"], ["--forward", "http://127.0.0.1:9"], ["--success-url", "http://127.0.0.1:9"]]
    {
        paidup.run(&[&["serve"], &flags[..]].concat()).fails_with(&["--emulator"]);
    }
}

#[test]
fn only_an_admin_credential_controls_it_or_calls_its_api() {
    let it = Emulated::start();
    let statuses = |caller: &Client| {
        let (control, api) = (caller.call("POST", "/emulator/reset", json!({})), caller.get("/emulator/paddle/events"));
        assert_eq!(api.json()["error"]["code"].is_string(), api.status != 200);
        [control.status, api.status, caller.get("/emulator").status]
    };
    assert_eq!(statuses(&it.stranger()), [401; 3]);
    assert_eq!(statuses(&it.bearing("pdl_sdbx_apikey_guessed")), [401; 3]);
    for scope in ["access", "read", "support"] {
        assert_eq!(statuses(&it.bearing(&it.new_key(scope))), [403; 3]);
    }
    for role in ["member", "support"] {
        assert_eq!(statuses(&it.as_user(&format!("{role}@example.com"), role)), [403; 3]);
    }
    for admin in
        [it.bearing(ADMIN_SECRET), it.bearing(&it.new_key("admin")), it.as_user("ada@example.com", "superadmin")]
    {
        assert_eq!(statuses(&admin), [200; 3]);
    }
    let from_elsewhere = it.with_header("Sec-Fetch-Site", "cross-site");
    assert_eq!(from_elsewhere.send("POST", "/emulator", "action=clock&days=1").status, 403);
}

#[test]
fn a_second_emulator_on_its_database_is_refused() {
    let it = Emulated::start();
    it.twin().run(&["serve", "--emulator"]).fails_with(&["Another emulator"]);
    it.subscribe("ada", "pro");
    it.run(&["sync"]).succeeds();
}

#[test]
fn one_that_has_lost_its_database_to_another_stops() {
    let mut it = Emulated::start();
    it.database().execute("DELETE FROM paidup_leases");
    wait_until("it takes a lease that nobody else took", || it.database().count("paidup_leases") == 1);
    it.database().execute("UPDATE paidup_leases SET holder = 'another'");
    it.0.wait_for_exit().fails_with(&["taken over"]);
}
