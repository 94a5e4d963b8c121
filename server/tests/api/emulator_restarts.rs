//! What the emulator starts with, and what it keeps.

use crate::{emulator::Emulated, harness::*};

#[test]
fn its_state_its_clock_and_its_held_webhooks_outlast_a_crash() {
    let mut it = Emulated::start();
    it.control("PUT", "/prices/pri_pro", json!({ "amount": "1200", "interval": "month", "name": "Prö" }));
    let ada = it.subscribe("ada", "pro");
    it.set_card(&ada, true);
    let before = it.advance(40);
    it.set_delivery("held");
    it.subscribe("bob", "pro");
    let subscriptions = |it: &Emulated| {
        it.paddle("/subscriptions").list().iter().map(|it| it.with("management_urls", Value::Null)).collect::<Vec<_>>()
    };
    let saved = subscriptions(&it);

    it.relaunch(&[]);
    assert_eq!([it.reason("ada"), it.reason("bob")], ["past_due", ""]);
    assert!(it.control("GET", "/clock", Value::Null)["now"].text() > before.text());
    assert_eq!(subscriptions(&it), saved);
    it.set_delivery("normal");
    assert_eq!(it.reason("bob"), "active");
    it.advance(32);
    assert_eq!([it.reason("ada"), it.reason("bob")], ["canceled", "active"]);
    assert_eq!(it.sync(), 0);
}

#[test]
fn a_clean_restart_sends_nothing_again() {
    let mut it = Emulated::start();
    it.subscribe("ada", "pro");
    let total = it.total("");
    it.0.stop();
    it.relaunch(&[]);
    it.control("GET", "/clock", Value::Null);
    assert_eq!(it.total(""), total);
}

#[test]
fn without_a_database_it_starts_empty_makes_up_an_admin_secret_and_leaves_nothing() {
    let mut it = Emulated::start_with(&[("DATABASE_URL", ""), ("ADMIN_SECRET", "")], &[]);
    for _ in 0..2 {
        let admin = it.bearing(it.process().wait_to_print("Admin secret:").trim());
        assert_eq!(admin.get("/emulator/paddle/customers").json()["data"], json!([]));
        admin.call("POST", "/emulator/subscribe", json!({ "appKey": "notes", "orgId": "acme" })).data();
        let file = it.process().wait_to_print("SQLite at ");
        assert!(std::fs::exists(file.trim()).unwrap());
        it.0.stop();
        assert!(!std::fs::exists(file.trim()).unwrap() && !it.file("paidup-data").exists());
        it.relaunch(&[]);
    }
    it.0.stop();
}

#[test]
fn a_bad_catalog_or_flag_stops_it_with_the_cause_and_it_can_start_afterwards() {
    let mut it = Emulated(Paidup::stopped());
    it.write("catalog.toml", "[apps.notes.plans.pro]\nrnak = 1\n");
    it.run(&["serve", "--emulator", "--catalog", "absent.toml"]).fails_with(&["absent.toml"]);
    it.run(&["serve", "--emulator", "--forward", "localhost:9"]).fails_with(&["--forward", "http://"]);
    it.run(&["serve", "--emulator", "--catalog", "catalog.toml"]).fails_with(&["catalog.toml was not applied", "rnak"]);
    it.write("catalog.toml", crate::emulator::CATALOG);
    it.relaunch(&[]);
    it.subscribe("ada", "pro");
}

#[test]
fn webhooks_that_could_not_be_stored_fail_the_control_and_come_later() {
    let it = Emulated::start();
    it.subscribe("ada", "pro");
    let (id, mut database) = (it.paddle("/transactions")[0]["id"].take(), it.database());
    let repair = database.break_table("paddle_webhook_events");
    let refund = it.ask("POST", &format!("/transactions/{}/refund", id.text()), json!({}));
    assert_mentions(&refund.refusal(503).1, &["could not be stored"]);
    database.execute(&repair);
    wait_until("the refund arrives", || it.reason("ada") == "refunded");
}
