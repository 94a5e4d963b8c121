//! The billing API, on the emulator.

use std::ops::Deref;

use crate::{emulator::Emulated, harness::*};

/// Each price's id without `pri_`, its amount and its interval.
pub const PRICES: [(&str, i64, &str); 6] = [
    ("pro", 10_000, "month"),
    ("pro_year", 100_000, "year"),
    ("team", 20_000, "month"),
    ("team_year", 200_000, "year"),
    ("storage", 5_000, "month"),
    ("storage_year", 50_000, "year"),
];

/// Makes the app `notes` sell Free, Pro, Team by the seat, and storage.
pub fn add_pricing_page(paidup: &Paidup, downgrades: &str) {
    paidup.change("PUT", "/apps/notes", json!({ "name": "Notes", "downgrades": downgrades }));
    for (key, plan) in [
        ("free", json!({ "kind": "free", "price_ids": [] })),
        ("pro", json!({ "name": "Pro", "rank": 1 })),
        ("team", json!({ "name": "Team", "rank": 2, "per_unit": { "seats": 1 } })),
        ("storage", json!({ "name": "Storage", "kind": "add_on", "per_unit": { "gigabytes": 1 } })),
    ] {
        let prices = plan.get("price_ids").cloned().unwrap_or(json!([format!("pri_{key}"), format!("pri_{key}_year")]));
        paidup.change("PUT", &format!("/apps/notes/plans/{key}"), plan.with("price_ids", prices));
    }
}

impl Client {
    /// For `org_ada`.
    pub fn billing(&self, route: &str, body: Value) -> Reply {
        self.call("POST", &format!("/api/billing/notes/orgs/org_ada/{route}"), body)
    }

    #[track_caller]
    pub fn summary(&self) -> Value {
        self.get("/api/billing/notes/orgs/org_ada").data()
    }

    #[track_caller]
    pub fn notes(&self) -> Value {
        self.access("org_id=org_ada")["apps"]["notes"].take()
    }
}

/// The pricing page on the emulator.
pub struct Shop(pub Emulated);

impl Shop {
    pub fn start(downgrades: &str) -> Self {
        let it = Emulated::start_with(&crate::channels::TO_LOOPBACK, &[]);
        it.change("DELETE", "/apps/notes/plans/pass", Value::Null);
        add_pricing_page(&it, downgrades);
        for (id, amount, interval) in PRICES {
            it.control(
                "PUT",
                &format!("/prices/pri_{id}"),
                json!({ "amount": amount.to_string(), "interval": interval }),
            );
        }
        Self(it)
    }

    /// For `org_ada`, with checkout's fields.
    #[track_caller]
    pub fn buy(&self, order: Value) -> Value {
        self.control("POST", "/subscribe", order.with("appKey", "notes").with("orgId", "org_ada"))
    }

    pub fn give_pro_a_trial(&self) {
        self.control("PUT", "/prices/pri_pro", json!({ "amount": "10000", "interval": "month", "trial_days": 14 }));
    }

    /// What each completed transaction took from the card, oldest first.
    pub fn charges(&self) -> Vec<i64> {
        let all = self.paddle("/transactions?status=completed&order_by=id[ASC]");
        all.list().iter().map(|it| it["details"]["totals"]["grand_total"].text().parse().unwrap()).collect()
    }
}

impl Deref for Shop {
    type Target = Emulated;

    fn deref(&self) -> &Emulated {
        &self.0
    }
}

#[test]
fn a_pricing_page_has_what_checkout_would_sell_lowest_rank_first() {
    let shop = Shop::start("at_once");
    shop.give_pro_a_trial();
    shop.control("PUT", "/prices/pri_storage", json!({ "amount": "5000", "interval": "month", "status": "archived" }));
    let team = json!({ "rank": 2, "price_ids": ["pri_team_year"], "retired_price_ids": ["pri_team"] });
    shop.change("PUT", "/apps/notes/plans/team", team);
    let monthly =
        json!({ "interval": "month", "frequency": 1, "amount": "10000", "currency_code": "USD", "trial_days": 14 });
    let plans = json!([
        { "plan_key": "free", "prices": [] },
        { "plan_key": "storage", "prices": [{ "price_id": "pri_storage_year" }] },
        { "plan_key": "pro", "name": "Pro", "prices": [monthly, { "interval": "year", "trial_days": null }] },
        { "plan_key": "team", "prices": [{ "price_id": "pri_team_year" }] },
    ]);
    assert_has(&shop.get("/api/billing/notes/plans").data()["plans"], plans);
    assert_eq!(shop.get("/api/billing/other/plans").refusal(404).0, "APP_NOT_FOUND");
}

#[test]
fn an_upgrade_is_quoted_charged_once_and_shows_without_its_webhooks() {
    let shop = Shop::start("at_once");
    assert_eq!(
        shop.summary(),
        json!({ "plan": "free", "customer_id": null, "subscription": null, "payments": [], "open_invoices": [], "actions": [] })
    );
    let purchase = shop.buy(json!({ "plan": "pro", "addOns": { "storage": 2 } }));
    shop.set_delivery("held");
    let change = json!({ "plan": "team", "quantity": 3, "actor": "user_7" });
    let quote = shop.billing("preview", change.clone()).data();
    assert_has(&quote, json!({ "credit": "0", "next_total": "70000", "currency_code": "USD", "effective": "now" }));
    assert_eq!(shop.billing("change", change.with("expected_due_now", "100")).refusal(409).0, "PRICE_CHANGED");

    let agreed = change.with("expected_due_now", quote["due_now"].clone());
    let subscription =
        json!({ "id": purchase["subscription_id"], "plan": "team", "quantity": 3, "add_ons": { "storage": 2 } });
    for changed in [true, false] {
        assert_has(
            &shop.billing("change", agreed.clone()).data(),
            json!({ "changed": changed, "subscription": subscription }),
        );
        assert_has(&shop.notes(), json!({ "plan": "team", "limits": { "seats": 3, "gigabytes": 2 } }));
    }
    let (charges, due) = (shop.charges(), quote["due_now"].text().parse::<i64>().unwrap());
    assert!(charges.len() == 2 && (due - 5..=due).contains(&charges[1]) && due > 49_900, "{charges:?} {due}");

    shop.set_delivery("normal");
    assert_has(&shop.summary()["payments"], json!([{ "total": charges[1].to_string() }, { "total": "20000" }]));
    let entry = &shop.read("/audit")["entries"][0];
    assert_has(entry, json!({ "action": "subscription.change", "target": purchase["subscription_id"] }));
    assert_mentions(entry["detail"].text(), &["→ 3 × Notes Team", "prorated", "org: org_ada", "actor: user_7"]);
    assert_omits(entry["detail"].text(), &["unknown"]);
}

#[test]
fn a_declined_card_changes_nothing_and_a_new_card_pays_what_is_overdue() {
    let shop = Shop::start("at_once");
    shop.set_card(&shop.buy(json!({ "plan": "pro" })), true);
    assert_eq!(shop.billing("change", json!({ "plan": "team" })).refusal(402).0, "PAYMENT_FAILED");
    assert_mentions(shop.read("/audit")["entries"][0]["detail"].text(), &["not done (PAYMENT_FAILED)"]);
    assert_eq!((&shop.notes()["plan"], shop.charges()), (&json!("pro"), vec![10_000]));

    shop.advance(32);
    assert_has(
        &shop.summary(),
        json!({ "subscription": { "status": "past_due" }, "actions": ["cancel", "payment-method"] }),
    );
    for (route, body) in
        [("change", json!({ "plan": "team" })), ("preview", json!({ "quantity": 2 })), ("pause", json!({}))]
    {
        assert_eq!(shop.billing(route, body).refusal(409).0, "PAST_DUE");
    }
    let checkout = shop.billing("payment-method", json!({})).data();
    assert_mentions(checkout["url"].text(), &[checkout["transaction_id"].text()]);
    shop.control("POST", &format!("/transactions/{}/pay", checkout["transaction_id"].text()), json!({}));
    assert_eq!((shop.reason("ada"), shop.charges()), ("active".to_owned(), vec![10_000; 2]));
}

#[test]
fn a_downgrade_at_once_gives_credit_and_a_charge_too_small_waits_for_the_renewal() {
    let shop = Shop::start("at_once");
    shop.buy(json!({ "plan": "team", "quantity": 5 }));
    let quote = shop.billing("preview", json!({ "quantity": 4 })).data();
    assert!(quote["due_now"] == "0" && quote["credit"].text().parse::<i64>().unwrap() > 19_900, "{quote}");
    assert_has(&shop.billing("change", json!({ "quantity": 4 })).data(), json!({ "subscription": { "keeps": null } }));
    assert_eq!(shop.notes()["limits"]["seats"], 4);

    shop.control("POST", "/reset", json!({}));
    shop.control("PUT", "/prices/pri_storage", json!({ "amount": "50", "interval": "month" }));
    shop.buy(json!({ "plan": "pro" }));
    let small = json!({ "add_ons": { "storage": 1 }, "expected_due_now": "0" });
    assert_has(&shop.billing("preview", small.clone()).data(), json!({ "due_now": "0", "next_total": "10100" }));
    assert_has(&shop.billing("change", small).data(), json!({ "changed": true }));
    shop.advance(31);
    assert_eq!(shop.charges(), [10_000, 10_100]);
}

#[test]
fn a_downgrade_at_the_periods_end_keeps_what_was_paid_for_through_a_rebuild() {
    let shop = Shop::start("at_period_end");
    let purchase = shop.buy(json!({ "plan": "team", "quantity": 5 }));
    let (downgrade, until) =
        (json!({ "plan": "pro", "quantity": 1 }), shop.summary()["subscription"]["renews_at"].take());
    let quote = json!({ "due_now": "0", "credit": "0", "next_total": "10000", "effective": "period_end" });
    assert_has(&shop.billing("preview", downgrade.clone()).data(), quote);
    let waiting = json!({ "plan": "team", "subscription": { "plan": "pro", "keeps": { "plan": "team", "quantity": 5, "until": until } } });
    assert_has(&shop.billing("change", downgrade.clone()).data(), waiting.clone());
    assert_eq!(shop.billing("change", json!({ "quantity": 6 })).refusal(409).0, "CHANGE_PENDING");
    assert_has(
        &shop.billing("change", json!({ "plan": "team", "quantity": 5 })).data(),
        json!({ "subscription": { "keeps": null } }),
    );

    shop.billing("change", downgrade).data();
    shop.run(&["rebuild"]).succeeds();
    shop.change("DELETE", &format!("/customers/{}/personal-data", purchase["customer_id"].text()), Value::Null);
    assert_has(&shop.summary(), waiting);
    assert_eq!(shop.notes()["limits"]["seats"], 5);
    shop.set_delivery("dropped");
    shop.advance(31);
    assert_eq!((&shop.notes()["plan"], shop.charges()), (&json!("pro"), vec![100_000, 10_000]));
    assert_eq!(shop.read("/standings?q=org_ada")["accounts"][0]["apps"]["notes"]["plan"], "pro");
}

#[test]
fn a_trial_changes_for_nothing_and_a_new_interval_takes_the_add_ons_along() {
    let shop = Shop::start("at_period_end");
    shop.give_pro_a_trial();
    shop.buy(json!({ "plan": "pro" }));
    let trial = shop.billing("change", json!({ "plan": "team", "add_ons": { "storage": 2 } })).data();
    assert_has(
        &trial,
        json!({ "payments": [], "subscription": { "status": "trialing", "trial_ends_at": trial["subscription"]["renews_at"] } }),
    );
    shop.advance(14);
    assert_eq!(shop.charges(), [0, 30_000]);
    let yearly = json!({ "interval": "year", "frequency": 1, "plan": "team", "add_ons": { "storage": 2 }, "trial_ends_at": null });
    assert_has(&shop.billing("change", json!({ "interval": "year" })).data()["subscription"], yearly);
}

#[test]
fn cancel_pause_undo_and_resume_each_happen_once() {
    let shop = Shop::start("at_once");
    assert_eq!(shop.billing("cancel", json!({})).refusal(404).0, "NO_SUBSCRIPTION");
    shop.buy(json!({ "plan": "pro" }));
    shop.set_delivery("dropped");
    let end = shop.summary()["subscription"]["renews_at"].take();
    let twice = |route: &str, body: Value, expected: Value| {
        for changed in [true, false] {
            assert_has(
                &shop.billing(route, body.clone()).data(),
                json!({ "changed": changed, "subscription": expected }),
            );
        }
    };
    twice(
        "pause",
        json!({ "resume_at": day(90) }),
        json!({ "pauses_at": end, "resumes_at": day(90), "renews_at": null }),
    );
    twice("cancel", json!({}), json!({ "cancels_at": end, "pauses_at": null, "resumes_at": null }));
    assert_has(&shop.billing("preview", json!({})).data(), json!({ "next_total": null, "next_billed_at": null }));
    twice("undo", json!({}), json!({ "cancels_at": null, "renews_at": end }));
    twice("pause", json!({}), json!({ "pauses_at": end }));
    shop.advance(40);
    assert_has(
        &shop.summary(),
        json!({ "plan": "free", "subscription": { "status": "paused" }, "actions": ["cancel", "resume"] }),
    );
    twice("resume", json!({}), json!({ "status": "active" }));
    assert_eq!((shop.reason("ada"), shop.charges()), ("active".to_owned(), vec![10_000; 2]));
    twice("cancel", json!({ "when": "now" }), Value::Null);
    assert_eq!(shop.billing("undo", json!({})).refusal(404).0, "NO_SUBSCRIPTION");
}

#[test]
fn around_its_renewal_a_subscription_is_busy() {
    let shop = Shop::start("at_period_end");
    shop.control("PUT", "/prices/pri_team", json!({ "amount": "20000", "interval": "week" }));
    shop.buy(json!({ "plan": "team", "quantity": 2 }));
    shop.advance(6.99);
    let reply = shop.billing("change", json!({ "quantity": 1 }));
    assert_eq!((reply.refusal(409).0.as_str(), reply.header("retry-after")), ("BUSY", "300"));
    assert_has(&shop.summary()["subscription"], json!({ "quantity": 2, "keeps": null }));
}

#[test]
fn of_several_subscriptions_the_paid_plan_is_meant_and_two_alike_must_be_told_apart() {
    let shop = Shop::start("at_once");
    let [pro, storage] = ["pro", "storage"].map(|plan| shop.buy(json!({ "plan": plan }))["subscription_id"].take());
    assert_eq!(shop.summary()["subscription"]["id"], pro);
    let more = json!({ "add_ons": { "storage": 3 } });
    assert_eq!(shop.billing("change", more.clone()).refusal(409).0, "NOT_CHANGEABLE");
    shop.billing("change", more.with("subscription_id", storage)).data();
    assert_eq!(shop.notes()["limits"]["gigabytes"], 3);

    let bobs = shop.subscribe("bob", "team");
    let named = json!({ "subscription_id": bobs["subscription_id"] });
    assert_eq!(shop.billing("cancel", named.clone()).refusal(404).0, "NO_SUBSCRIPTION");
    shop.billing("invoice", json!({ "transaction_id": bobs["transaction_id"] })).refusal(404);
    shop.change("PUT", &format!("/links/{}", bobs["subscription_id"].text()), json!({ "org_id": "org_ada" }));
    assert_eq!(shop.summary()["actions"], json!([]));
    assert_eq!(shop.billing("cancel", json!({})).refusal(409).0, "SEVERAL_SUBSCRIPTIONS");
    shop.billing("cancel", named.clone()).data();
    assert_eq!(shop.billing("undo", named).refusal(409).0, "SUBSCRIPTION_EXISTS");
    let invoice = shop.billing("invoice", json!({ "transaction_id": bobs["transaction_id"] })).data();
    assert_eq!(Client::at(invoice["url"].text()).get("").status, 200);
}

#[test]
fn only_a_billing_key_or_an_admin_moves_money() {
    let shop = Shop::start("at_once");
    shop.buy(json!({ "plan": "pro" }));
    shop.change("PUT", "/orgs/org_ada", json!({ "admin_emails": ["member@example.com"] }));
    let key = |scope| shop.bearing(&shop.new_key(scope));
    let routes = ["preview", "change", "cancel", "pause", "undo", "resume", "payment-method", "invoice"];
    for (caller, may_read, may_change) in [
        (key("access"), true, false),
        (key("read"), true, false),
        (key("support"), false, false),
        (shop.as_user("help@example.com", "support"), false, false),
        (shop.as_user("member@example.com", "member"), false, false),
        (key("billing"), true, true),
    ] {
        // A key that has just been let in somewhere else must still be refused here.
        caller.get("/api/access?org_id=org_ada");
        for path in ["plans", "orgs/org_ada"] {
            assert_eq!(caller.get(&format!("/api/billing/notes/{path}")).status, if may_read { 200 } else { 403 });
        }
        for route in routes {
            assert_eq!(caller.billing(route, json!({})).status != 403, may_change, "{route}");
        }
    }
    let (billing, discount) = (key("billing"), shop.control("PUT", "/discounts/HALF", json!({ "percent": 50 })));
    billing
        .call(
            "POST",
            "/api/auth/app-entitlements/notes/checkout",
            json!({ "orgId": "org_bob", "discount": discount["id"] }),
        )
        .data();
    assert_eq!(
        [billing.get("/api/access?org_id=a").status, billing.admin("GET", "/apps", Value::Null).status],
        [200, 403]
    );
}

#[test]
fn downgrades_are_set_in_the_catalogs_file_and_api() {
    let shop = Shop::start("at_period_end");
    let file = shop.run(&["catalog", "export"]).succeeds().stdout;
    assert_mentions(&file, &["downgrades = \"at_period_end\""]);
    assert_eq!(shop.change("PUT", "/apps/notes", json!({}))["downgrades"], "at_once");
    assert_mentions(
        &shop.admin("PUT", "/apps/notes", json!({ "downgrades": "later" })).refusal(400).1,
        &["downgrades", "at_once"],
    );
    shop.write("new.toml", &file);
    shop.run(&["catalog", "apply", "new.toml"]).succeeds();
    assert_eq!(shop.read("/apps/notes")["downgrades"], "at_period_end");
}
