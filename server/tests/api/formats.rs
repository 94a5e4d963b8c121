//! A database of each released format still opens. `tests/formats` has one per engine, as plain SQL, and from format 3
//! also one of the emulator's.
//!
//! A stored dump is never changed. When a release adds a migration, add its number to `FORMATS` and run this once with
//! `PAIDUP_TEST_POSTGRES` set and once without:
//!
//! ```sh
//! cargo test --workspace --test api -- --ignored store_the_current_format
//! ```

use std::{fmt::Display, fs::File, io::Write, path::PathBuf};

use billing::{DAY, Time};

use crate::{
    billing_api::Shop,
    channels::*,
    emulator::Emulated,
    harness::*,
    second_factor::{code_at, step},
};

const FORMATS: [u32; 3] = [1, 2, 3];
const KEY: &str = "paidup_sa_of_the_stored_formats_0123456789";
const BILLING_KEY: &str = "paidup_sa_that_bills_in_format_3_0123456789";
const CHANNEL_SECRET: &str = "whsec_b2YgdGhlIHN0b3JlZCBmb3JtYXRzIG9ubHk=";

fn stored_dump(format: impl Display) -> PathBuf {
    in_repository(&format!("server/tests/formats/{format}.{}.sql", if on_postgres() { "postgres" } else { "sqlite" }))
}

#[test]
#[ignore = "writes a file for the test below"]
fn store_the_current_format() {
    let (mut paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    paidup.register_teams_and_ada();
    paidup.as_user("ada@example.com", "member");
    paidup.pipe(KEY, &["key", "create", "--name", "stored", "--scope", "read", "--from-stdin"]).succeeds();
    paidup.change("PUT", "/links/sub_bob", json!({ "org_id": "org_linked" }));
    let channel = add_channel(&paidup, http(&receiver.url, &["adjustment.*"]).with("secret", CHANNEL_SECRET));
    paidup.accept(&[
        active("ada"),
        active("ada"),
        customer("ada", -20, "ada@example.com"),
        active("bob"),
        orphan("cy"),
    ]);
    paidup.accept(&[purchase("dee", -9), adjustment("dee", -1, "refund"), product("a")]);
    paidup.deliver_signed_by("another", &active("eve"));
    settled(&paidup, &channel, 1);
    add_what_format_2_stores(&paidup);
    add_what_format_3_stores(&mut paidup);
    let format = FORMATS[FORMATS.len() - 1];
    store(paidup, format);

    let shop = Shop::start("at_period_end");
    shop.buy(json!({ "plan": "team", "quantity": 5 }));
    shop.billing("change", json!({ "plan": "pro", "quantity": 1 })).data();
    add_channel(&shop, http(&receiver.url, &["trial.ending"]));
    shop.give_pro_a_trial();
    shop.subscribe("cy", "pro");
    shop.advance(12);
    wait_until("the trial's notice", || shop.database().count("paidup_trial_notices") == 1);
    shop.set_delivery("held");
    shop.subscribe("bob", "team");
    store(shop.0.0, format!("{format}.emulator"));
}

fn store(mut paidup: Paidup, name: impl Display) {
    wait_until("all is projected", || paidup.read("/standings")["percent_projected"].is_null());
    paidup.stop();
    File::create_new(stored_dump(name)).unwrap().write_all(dump(paidup.database_url()).as_bytes()).unwrap();
}

fn restored(name: impl Display) -> Paidup {
    let mut paidup = Paidup::stopped();
    paidup.database().execute(&std::fs::read_to_string(stored_dump(name)).unwrap());
    paidup.set(&[TO_LOOPBACK[0], ("PAIDUP_RETENTION_DAYS", "0")]);
    paidup
}

/// It adds five valid deliveries to the log.
fn add_what_format_3_stores(paidup: &mut Paidup) {
    let waffo = Waffo::start();
    waffo.sent(&waffo_event("hal", -9, "subscription.activated"));
    let heir = waffo_event("heir", -1, "subscription.plan_changed").with("data.buyerEmail", "hal@example.com");
    waffo.sent(&heir.with("data.orderMetadata", json!({})));
    paidup.restart_with(&waffo.settings());
    paidup.change("POST", "/sync", json!({}));
    paidup.accept(&[
        invoiced(active("gus")),
        invoice("gus", -40, -40, "billed"),
        business("gus", -40, "Northwind Ltd", &["payables@example.com"]),
    ]);
    paidup.change("PUT", "/apps/teams/plans/pro", json!({ "price_ids": ["pri_teams"], "limits": { "seats": 5 } }));
    let terms = json!({ "features": ["audit"], "limits": { "seats": 50 }, "while_paid": true, "reason": "A contract" });
    paidup.change("PUT", "/grants/terms", terms.with("org_id", "org_gus").with("app_key", "teams"));
    paidup.pipe(BILLING_KEY, &["key", "create", "--name", "bills", "--scope", "billing", "--from-stdin"]).succeeds();
    wait_until("the last use of a secret", || paidup.database().count("paidup_credential_uses") > 0);
    wait_until("the subscription", || paidup.read("/standings?q=northwind")["total"] == 1);
}

#[test]
fn format_3_opens_with_its_invoices_terms_billing_keys_and_place_in_waffos_record() {
    let (mut paidup, waffo) = (restored(3), Waffo::start());
    paidup.restart_with(&waffo.settings());

    let terms = json!({ "plan": "pro", "features": ["audit"], "limits": { "seats": 50 } });
    assert_has(&paidup.access("org_id=org_gus")["apps"]["teams"], terms);
    let summary = paidup.bearing(BILLING_KEY).get("/api/billing/teams/orgs/org_gus").data();
    assert_has(&summary["open_invoices"], json!([{ "number": "325-gus" }]));
    let listed = paidup.read("/subscriptions?collection_mode=manual")["subscriptions"].take();
    assert_has(&listed, json!([{ "id": "sub_gus", "company": "Northwind Ltd" }]));
    assert_eq!(paidup.access("subscription_id=ORD_heir")["entitlements"][0]["org_id"], "org_hal");
    assert_has(&paidup.read("/sync")["runs"], json!([{ "recovered": 2, "error": null }]));
    waffo.sent(&waffo_event("hal", -9, "subscription.activated"));
    assert_has(&paidup.change("POST", "/sync", json!({})), json!({ "examined": 1, "recovered": 0 }));
}

#[test]
fn an_emulator_of_format_3_opens_with_its_sales_its_held_webhooks_and_what_a_downgrade_keeps() {
    let mut paidup = restored("3.emulator");
    paidup.launch(&["serve", "--emulator"]);
    paidup.wait_until_listening();
    let shop = Shop(Emulated(paidup));

    let adas = shop.paddle("/subscriptions?order_by=id[ASC]")[0].take();
    assert_eq!((adas["items"][0]["price"]["id"].text(), shop.charges()[0]), ("pri_pro", 100_000));
    let plan_after = |days| {
        let at = Time::parse(adas["created_at"].text()).unwrap() + days * DAY;
        shop.access(&format!("org_id=org_ada&at={at}"))["apps"]["notes"]["plan"].take()
    };
    assert_eq!([plan_after(1), plan_after(32)], ["team", "pro"]);
    assert_eq!(shop.reason("bob"), "");
    shop.set_delivery("normal");
    assert_eq!(shop.reason("bob"), "active");
}

fn add_what_format_2_stores(paidup: &Paidup) {
    paidup.change("PUT", "/apps/notes", json!({}));
    paidup.change(
        "PUT",
        "/apps/notes/plans/pro",
        json!({ "features": ["sso"], "limits": { "pages": "unlimited" }, "per_unit": { "seats": 2 } }),
    );
    let grant = json!({ "org_id": "org_fay", "app_key": "notes", "plan": "pro", "quantity": 3, "reason": "A partner" });
    paidup.change("PUT", "/grants/kept", grant.clone());
    paidup.change("PUT", "/grants/revoked", grant);
    paidup.change("DELETE", "/grants/revoked", json!({}));
    paidup.change("DELETE", "/customers/ctm_bob/personal-data", json!({}));
    paidup.change("POST", "/standings/dismiss", json!({ "account": { "customer_id": "ctm_cy" }, "kind": "no_owner" }));
    wait_until("all is projected", || paidup.read("/standings")["percent_projected"].is_null());
    let support = paidup.as_user("help@example.com", "support");
    let secret = support.call("POST", "/api/auth/totp", json!({ "password": PASSWORD })).data()["secret"].take();
    support.call("POST", "/api/auth/totp/confirm", json!({ "code": code_at(secret.text(), step()) })).data();
}

#[test]
fn format_2_opens_with_its_plans_grants_standings_erasures_and_second_factors() {
    let mut paidup = restored(2);
    paidup.restart();

    let notes = json!({ "plan": "pro", "features": ["sso"], "limits": { "pages": "unlimited", "seats": 6 } });
    assert_has(&paidup.access("org_id=org_fay")["apps"]["notes"], notes);
    assert_has(
        &paidup.read("/grants?org_id=org_fay")["grants"],
        json!([{ "status": "granted" }, { "status": "revoked" }]),
    );
    assert_has(&paidup.read("/standings")["counts"], json!({ "active": 4, "inactive": 1 }));
    assert_eq!(paidup.read("/standings?finding=no_owner")["total"], 0);
    paidup.accept(&[customer("bob", -1, "bob@example.com")]);
    assert_eq!(paidup.access("email=bob@example.com")["active"], false);
    assert_eq!(paidup.log_in("help@example.com", PASSWORD).refusal(401).0, "CODE_REQUIRED");
}

#[test]
fn every_released_format_opens_with_its_log_access_users_keys_and_channels() {
    for format in FORMATS {
        let mut paidup = restored(format);
        paidup.restart();

        let valid = if format < 3 { 8 } else { 13 };
        let summary =
            json!({ "totalLogs": valid + 1, "validCount": valid, "invalidSignatureCount": 1, "errorCount": 2 });
        assert_has(&paidup.bearing(KEY).deliveries("")["summary"], summary);
        assert_eq!(paidup.detail(&paidup.deliveries("q=adj_dee")["logs"][0])["payload"]["data"]["action"], "refund");
        assert_eq!(
            ["ada", "linked", "dee"].map(|buyer| paidup.reasons(buyer).concat()),
            ["active", "active", "refunded"]
        );
        assert_eq!(paidup.access("email=ada@example.com")["active"], true);
        let ada = paidup.bearing(paidup.log_in("ada@example.com", PASSWORD).data()["token"].text());
        assert_eq!(ada.get("/api/auth/app-entitlements/tenant_teams").data()["status"], "active");

        let (channel, receiver) =
            (format!("/channels/{}", paidup.read("/channels")["channels"][0]["id"].text()), Mock::accepting());
        assert_has(&messages(&paidup, &channel).into(), json!([{ "status": "success", "http_status": 200 }]));
        paidup.change("PATCH", &channel, json!({ "url": receiver.url }));
        paidup.accept(&[adjustment("new", -1, "refund"), active("ada")]);
        assert_signed_with(CHANNEL_SECRET, &receiver.wait_for(1)[0]);
        assert_has(&paidup.newest(), json!({ "org_id": "org_ada", "duplicate": true }));
    }
}

/// A database of format 1, with a few events that it misread. It is not started yet.
pub fn misread_by_format_1() -> Paidup {
    let paidup = Paidup::stopped();
    let engine = if on_postgres() { "postgres" } else { "sqlite" };
    for file in [stored_dump(1), in_repository(&format!("server/tests/upgrade/misread.{engine}.sql"))] {
        paidup.database().execute(&std::fs::read_to_string(file).unwrap());
    }
    paidup
}

#[test]
fn an_upgrade_corrects_old_answers_by_itself() {
    let mut paidup = misread_by_format_1();
    // The seller's app may share the schema.
    paidup.database().execute("CREATE TABLE plans (id text); CREATE TABLE checkouts (id text)");
    paidup.restart();
    assert_eq!(["camel", "credit"].map(|buyer| paidup.reasons(buyer).concat()), ["active", "refunded"]);
}
