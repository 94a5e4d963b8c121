//! The controls of `paidup serve --emulator`. No test here polls, as a control replies when its webhooks are stored.

use std::ops::Deref;

use crate::harness::*;

pub const CATALOG: &str = r#"
[apps.notes.plans.pro]
rank = 1
price_ids = ["pri_pro"]

[apps.notes.plans.team]
rank = 2
price_ids = ["pri_team"]
per_unit = { seats = 1 }

[apps.notes.plans.pass]
rank = 1
price_ids = ["pri_pass"]
days = 10
"#;

/// Paidup on its emulator, selling the app `notes`.
pub struct Emulated(pub Paidup);

impl Emulated {
    pub fn start() -> Self {
        Self::start_with(&[], &[])
    }

    pub fn start_with(settings: Settings, flags: &[&str]) -> Self {
        let mut emulated = Self(Paidup::stopped());
        emulated.0.set(settings);
        emulated.write("catalog.toml", CATALOG);
        emulated.relaunch(flags);
        emulated
    }

    /// Kills it first, if it runs.
    pub fn relaunch(&mut self, flags: &[&str]) {
        self.0.launch(&[&["serve", "--emulator", "--catalog", "catalog.toml"], flags].concat());
        self.0.wait_until_listening();
    }

    pub fn ask(&self, method: &str, path: &str, body: Value) -> Reply {
        self.call(method, &format!("/emulator{path}"), body)
    }

    #[track_caller]
    pub fn control(&self, method: &str, path: &str, body: Value) -> Value {
        self.ask(method, path, body).data()
    }

    /// For the org `org_BUYER`.
    #[track_caller]
    pub fn subscribe(&self, buyer: &str, plan: &str) -> Value {
        self.control("POST", "/subscribe", json!({ "appKey": "notes", "orgId": format!("org_{buyer}"), "plan": plan }))
    }

    #[track_caller]
    pub fn advance(&self, days: impl Into<Value>) -> Value {
        self.control("POST", "/clock", json!({ "advance_days": days.into() }))["now"].take()
    }

    pub fn set_delivery(&self, mode: &str) {
        self.control("PUT", "/delivery", json!({ "mode": mode }));
    }

    pub fn set_card(&self, purchase: &Value, declines: bool) {
        let path = format!("/customers/{}/card", purchase["customer_id"].text());
        self.control("PUT", &path, json!({ "declines": declines }));
    }

    /// The `data` of a reply of Paddle's API.
    pub fn paddle(&self, path: &str) -> Value {
        self.get(&format!("/emulator/paddle{path}")).json()["data"].take()
    }

    pub fn reason(&self, buyer: &str) -> String {
        self.reasons(buyer).join(" ")
    }

    pub fn sync(&self) -> Value {
        self.change("POST", "/sync", json!({}))["recovered"].take()
    }
}

impl Deref for Emulated {
    type Target = Paidup;

    fn deref(&self) -> &Paidup {
        &self.0
    }
}

#[test]
fn a_trial_converts_a_card_fails_and_thirty_days_later_it_is_canceled() {
    let it = Emulated::start();
    it.control(
        "PUT",
        "/prices/pri_pro",
        json!({ "amount": "1200", "interval": "day", "frequency": 40, "trial_days": 14 }),
    );
    let purchase = it.subscribe("ada", "pro");
    let after = |days| (it.advance(days), it.reason("ada")).1;
    assert_eq!([after(13), after(1)], ["trialing", "active"]);
    it.set_card(&purchase, true);
    assert_eq!([39, 1, 6, 1, 22, 1].map(after), ["active", "grace", "grace", "past_due", "past_due", "canceled"]);
    let statuses: Vec<_> = it.paddle("/transactions").list().iter().map(|it| it["status"].clone()).collect();
    assert_eq!(statuses, ["canceled", "completed", "completed"]);
    assert_eq!(it.sync(), 0);
}

#[test]
fn an_overdue_payment_is_made_by_a_mended_card_or_at_its_checkout() {
    let it = Emulated::start();
    let [ada, bob] = ["ada", "bob"].map(|buyer| it.subscribe(buyer, "pro"));
    it.set_card(&ada, true);
    it.set_card(&bob, true);
    it.advance(40);
    assert_eq!([it.reason("ada"), it.reason("bob")], ["past_due", "past_due"]);

    let overdue =
        it.paddle(&format!("/subscriptions/{}/update-payment-method-transaction", bob["subscription_id"].text()));
    it.control("POST", &format!("/transactions/{}/pay", overdue["id"].text()), json!({}));
    it.set_card(&ada, false);
    assert_eq!([it.reason("ada"), it.reason("bob")], ["past_due", "active"]);
    it.advance(1);
    assert_eq!(it.reason("ada"), "active");
    it.advance(60);
    assert_eq!([it.reason("ada"), it.reason("bob")], ["active", "active"]);
}

#[test]
fn a_price_that_nobody_defined_costs_1000_a_month_or_once_for_a_pass() {
    let it = Emulated::start();
    let usual = json!({ "amount": "1000", "currency_code": "USD" });
    assert_has(
        &it.paddle("/prices/pri_team"),
        json!({ "unit_price": usual, "billing_cycle": { "interval": "month" } }),
    );
    assert_has(&it.paddle("/prices/pri_pass"), json!({ "unit_price": usual, "billing_cycle": null }));
    assert_eq!(it.subscribe("ada", "pass")["subscription_id"], Value::Null);
    it.advance(9.9);
    assert_eq!(it.access("org_id=org_ada")["active"], true);
    it.advance(0.1);
    assert_eq!(it.access("org_id=org_ada")["active"], false);
}

#[test]
fn a_subscribe_takes_checkouts_fields_and_a_returning_buyer_keeps_their_customer() {
    let it = Emulated::start();
    it.control("PUT", "/discounts/LAUNCH", json!({ "percent": 25 }));
    let order = json!({ "appKey": "notes", "orgId": "Ünï Co", "plan": "team", "quantity": 4, "discount": "launch" });
    let first = it.control("POST", "/subscribe", order.clone());
    it.advance(32);
    let totals = it.paddle("/transactions");
    assert_eq!(totals.list().iter().map(|it| &it["details"]["totals"]["total"]).collect::<Vec<_>>(), ["3000", "3000"]);
    assert_eq!(it.ask("POST", "/subscribe", order.clone()).refusal(409).0, "ENTITLEMENT_ALREADY_ACTIVE");

    let cancel = format!("/paddle/subscriptions/{}/cancel", first["subscription_id"].text());
    it.ask("POST", &cancel, json!({ "effective_from": "immediately" }));
    it.set_card(&first, true);
    let saved_card = order.with("customerId", first["customer_id"].clone());
    assert_eq!(it.ask("POST", "/subscribe", saved_card).refusal(402).0, "PAYMENT_FAILED");
    assert_eq!(it.control("POST", "/subscribe", order.clone())["customer_id"], first["customer_id"]);
    it.advance(32);
    assert_eq!(it.paddle("/subscriptions")[0]["status"], "past_due");
    assert_ne!(it.control("POST", "/subscribe", order.with("orgId", "Ünï co"))["customer_id"], first["customer_id"]);
}

#[test]
fn a_refund_or_a_chargeback_ends_access_and_happens_once() {
    let it = Emulated::start();
    for (buyer, action, reason) in [("ada", "refund", "refunded"), ("bob", "chargeback", "chargeback")] {
        let path = format!("/transactions/{}", it.subscribe(buyer, "pro")["transaction_id"].text());
        it.control("POST", &format!("{path}/{action}"), json!({}));
        assert_eq!(it.reason(buyer), reason);
        for again in [action, "refund", "pay"] {
            assert_eq!(it.ask("POST", &format!("{path}/{again}"), json!({})).refusal(409).0, "CONFLICT");
        }
    }
    assert_eq!(it.paddle("/adjustments").list().len(), 2);
}

#[test]
fn grants_findings_and_commands_follow_its_clock_and_a_session_does_not() {
    let it = Emulated::start();
    let user = it.as_user("ada@example.com", "superadmin");
    let grant =
        json!({ "org_id": "org_bob", "app_key": "notes", "plan": "pro", "ends_at": day(20), "reason": "A try" });
    it.change("PUT", "/grants/try", grant);
    it.subscribe("ada", "pro");
    assert_eq!(it.read("/standings?active=true")["total"], 2);

    it.set_delivery("dropped");
    it.advance(45);
    assert_eq!(user.access("org_id=org_bob")["active"], false);
    assert_eq!(it.read("/standings?active=true")["total"], 1);
    assert_eq!(it.read("/standings?finding=renewal_missing")["total"], 1);
    it.pipe("org_id\norg_ada\n", &["compare", "-", "--app", "notes"]).succeeds();
    it.run(&["sync"]).succeeds();
    assert_eq!(it.read("/standings?finding=any")["total"], 0);
}

#[test]
fn a_reset_forgets_accounts_and_the_clock_and_keeps_what_is_set_up() {
    let it = Emulated::start();
    let key = it.bearing(&it.new_key("access"));
    it.control("PUT", "/prices/pri_pro", json!({ "amount": "1200", "interval": "year" }));
    it.control("PUT", "/discounts/LAUNCH", json!({ "percent": 25 }));
    it.change(
        "PUT",
        "/grants/try",
        json!({ "org_id": "org_bob", "app_key": "notes", "plan": "pro", "reason": "A try" }),
    );
    it.subscribe("ada", "pro");
    it.advance(400);
    assert_eq!(key.access("org_id=org_ada")["active"], true);
    let version = |it: &Emulated| it.read("/standings?q=org_ada")["accounts"][0]["version"].as_i64().unwrap();
    let before = version(&it);
    it.sync();
    it.set_delivery("held");
    it.subscribe("cy", "pro");

    it.control("POST", "/reset", json!({}));
    assert_has(&key.access("org_id=org_ada"), json!({ "active": false, "entitlements": [] }));
    assert_eq!((it.reason("bob"), it.total(""), it.sync()), (String::new(), 0, json!(0)));
    assert_eq!((&it.read("/standings")["total"], it.paddle("/customers")), (&json!(0), json!([])));
    assert!(billing::Time::parse(it.control("GET", "/clock", Value::Null)["now"].text()).unwrap() <= now());
    assert_eq!(it.paddle("/prices/pri_pro")["unit_price"]["amount"], "1200");
    assert_eq!(it.paddle("/discounts")[0]["code"], "LAUNCH");

    it.subscribe("ada", "pro");
    assert_eq!([it.reason("ada"), it.reason("cy")], ["active", ""]);
    assert!(version(&it) > before);
    it.set_delivery("dropped");
    it.subscribe("dee", "pro");
    it.sync();
    assert_eq!(it.reason("dee"), "active");
}

#[test]
fn a_reset_waits_for_a_sync_that_is_under_way() {
    let it = Emulated::start();
    it.set_delivery("dropped");
    it.subscribe("ada", "pro");
    it.advance(3000);
    it.admin("POST", "/sync?wait=0", json!({}));
    wait_until("the sync has begun", || !it.read("/sync")["runs"].list().is_empty());
    it.control("POST", "/reset", json!({}));

    it.set_delivery("dropped");
    it.subscribe("bob", "pro");
    it.sync();
    assert_eq!([it.reason("ada"), it.reason("bob")], ["", "active"]);
}

#[test]
fn a_bad_control_gets_paidups_error_and_changes_nothing() {
    let it = Emulated::start();
    let price = json!({ "amount": "1200", "interval": "month" });
    let cases = [
        ("PUT", "/prices/pri_pro", price.with("amount", "12.00"), "amount"),
        ("PUT", "/prices/pri_pro", price.with("amount", 1200), "amount"),
        ("PUT", "/prices/pri_pro", price.with("amount", "-1"), "amount"),
        ("PUT", "/prices/pri_pro", price.with("interval", "fortnight"), "interval"),
        ("PUT", "/prices/pri_pro", price.with("interval", "once").with("trial_days", 3), "trial"),
        ("PUT", "/prices/pri_pro", price.with("trial_days", u32::MAX), "trial_days"),
        ("PUT", "/prices/pri_pro", price.with("currency_code", "usd"), "currency_code"),
        ("PUT", "/prices/pri_pro", price.with("trialDays", 3), "trialDays"),
        ("PUT", "/discounts/HALF", json!({ "percent": 101 }), "percent"),
        ("PUT", "/discounts/A%20B", json!({ "percent": 50 }), "code"),
        ("POST", "/subscribe", json!({ "orgId": "a" }), "appKey"),
        ("POST", "/subscribe", json!({ "appKey": "notes", "orgId": "a", "seats": 3 }), "seats"),
        ("POST", "/subscribe", json!({ "appKey": "notes", "orgId": "a", "quantity": "x" }), "quantity"),
        ("POST", "/clock", json!({}), "advance_days"),
        ("POST", "/clock", json!({ "advance_days": -1 }), "advance_days"),
        ("POST", "/clock", json!({ "advance_days": 3654 }), "ten years"),
        ("POST", "/clock", json!({ "advance_days": 1e300 }), "ten years"),
        ("PUT", "/delivery", json!({ "mode": "late" }), "shuffled"),
        ("POST", "/reset", json!({ "keep": "ada" }), "keep"),
    ];
    for (method, path, body, cause) in cases {
        let (code, sentence) = it.ask(method, path, body).refusal(400);
        assert!(code == "INVALID_REQUEST" && sentence.contains(cause), "{path}: {code} {sentence}");
    }
    it.ask("POST", "/transactions/txn_1/refund", json!({})).refusal(404);
    it.ask("PUT", "/customers/ctm_1/card", json!({ "declines": true })).refusal(404);
    it.ask("POST", "/nothing", json!({})).refusal(404);
    it.ask("GET", "/reset", Value::Null).refusal(405);
    assert_eq!(it.paddle("/events"), json!([]));
}

#[test]
fn a_bad_request_to_paddles_api_gets_paddles_error() {
    let it = Emulated::start();
    let cases = [
        ("POST", "/customers", "{".to_owned(), 400, "invalid_json"),
        ("POST", "/customers", r#"{"email":7}"#.to_owned(), 400, "bad_request"),
        ("POST", "/customers", " ".repeat((1 << 20) + 1), 413, "request_body_too_large"),
        ("GET", "/customers/%ff", String::new(), 400, "invalid_url"),
        ("GET", "/customers/ctm_1", String::new(), 404, "not_found"),
        ("DELETE", "/customers", String::new(), 501, "not_implemented"),
        ("GET", "/reports", String::new(), 501, "not_implemented"),
    ];
    for (method, path, body, status, code) in cases {
        let reply = it.send(method, &format!("/emulator/paddle{path}"), body);
        assert_eq!((reply.status, reply.json()["error"]["code"].text()), (status, code));
    }
}

#[test]
fn the_clock_moves_ten_years_at_once_unless_that_is_too_many_renewals() {
    let it = Emulated::start();
    it.control("PUT", "/prices/pri_pro", json!({ "amount": "1200", "interval": "year" }));
    it.subscribe("ada", "pro");
    it.advance(3653);
    assert_eq!((it.reason("ada").as_str(), it.paddle("/transactions").list().len()), ("active", 11));

    it.control("PUT", "/prices/pri_team", json!({ "amount": "100", "interval": "day" }));
    (0..14).for_each(|number| drop(it.subscribe(&number.to_string(), "team")));
    assert_mentions(&it.ask("POST", "/clock", json!({ "advance_days": 3653 })).refusal(400).1, &["50000"]);
}

#[test]
fn its_pages_keep_text_as_text_and_a_second_click_pays_nothing() {
    let it = Emulated::start_with(&[], &["--success-url", "http://127.0.0.1:9/done?from=app#top"]);
    it.change("PUT", "/apps/notes", json!({ "name": "<b>Notes" }));
    let order = json!({ "orgId": "<i>acme", "plan": "pro" });
    let id = it.call("POST", "/api/auth/app-entitlements/notes/checkout", order).data()["transactionId"].take();
    let (buyer, page) = (it.stranger(), format!("/emulator/checkout?_ptxn={}", id.text()));
    assert_mentions(&buyer.get(&page).body, &["Test mode", "&lt;b&gt;Notes"]);
    assert_mentions(&buyer.send("POST", &page, "action=pay&email=nobody").body, &["must be an email address"]);
    assert_mentions(
        &buyer.send("POST", &page, "action=decline&email=%3Cu%3E@example.com").body,
        &["declined", "&lt;u&gt;"],
    );
    for _ in 0..2 {
        let location = format!("http://127.0.0.1:9/done?from=app&_ptxn={}#top", id.text());
        assert_eq!(buyer.send("POST", &page, "action=pay").header("location"), location);
    }
    assert_eq!(it.paddle("/subscriptions").list().len(), 1);
    let panel = it.get("/emulator").body;
    assert_mentions(&panel, &["&lt;i&gt;acme"]);
    assert_omits(&panel, &["<i>", "<b>", "<u>"]);
    assert_eq!(buyer.get("/emulator/checkout?_ptxn=txn_1").status, 404);
}
