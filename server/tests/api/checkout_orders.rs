//! What a checkout orders from Paddle: which prices, for whom, and with which discount.

use crate::harness::*;

struct Shop {
    paddle: Paddle,
    paidup: Paidup,
}

/// Each price is of the product that its name starts with.
fn price(name: &str, interval: &str, frequency: u32) -> Value {
    let cycle = if interval == "once" { Value::Null } else { json!({ "interval": interval, "frequency": frequency }) };
    let product = format!("pro_{}", name.split('_').next().unwrap());
    json!({ "id": format!("pri_{name}"), "product_id": product, "status": "active", "billing_cycle": cycle })
}

fn trial(name: &str) -> Value {
    price(name, "month", 1).with("trial_period", json!({ "interval": "day", "frequency": 14 }))
}

impl Shop {
    fn open() -> Self {
        let paddle = Paddle::start();
        let paidup = Paidup::start_with(&[&paddle.settings()[..], &[("PAIDUP_OWNER_KEYS", "org_id,user.id")]].concat());
        let shop = Self { paddle, paidup };
        shop.paidup.change("PUT", "/apps/teams", json!({}));
        let plus = [price("plus_quarter", "month", 3), price("plus_month", "month", 1), price("plus_year", "year", 1)];
        shop.plan("plus", json!({ "rank": 2 }), &plus);
        shop.plan("life", json!({ "rank": 1 }), &[price("life", "once", 1)]);
        shop.plan(
            "disk",
            json!({ "kind": "add_on" }),
            &[price("disk_month", "month", 1), price("disk_year", "year", 1)],
        );
        shop.plan("setup", json!({ "kind": "add_on" }), &[price("setup", "once", 1)]);
        shop
    }

    fn plan(&self, key: &str, fields: Value, prices: &[Value]) {
        prices.iter().for_each(|it| self.paddle.hold("/prices", it.clone()));
        let ids: Value = prices.iter().map(|it| it["id"].clone()).collect();
        self.paidup.change("PUT", &format!("/apps/teams/plans/{key}"), fields.with("price_ids", ids));
    }

    fn checkout_as(&self, caller: &Client, request: Value) -> Reply {
        caller.call("POST", "/api/auth/app-entitlements/teams/checkout", request.with("orgId", "org_ada"))
    }

    fn checkout(&self, request: Value) -> Reply {
        self.checkout_as(&self.paidup, request)
    }

    /// What Paddle was asked for, in this request or in the same one before it.
    fn order(&self, request: Value) -> Value {
        let id = self.checkout(request).data()["transactionId"].take();
        let number: usize = id.text().strip_prefix("txn_new_").map_or(1, |it| it.parse().unwrap());
        self.paddle.orders().remove(number - 1)
    }

    fn sells(&self, request: Value) -> String {
        let items = self.order(request)["items"].take();
        let line = |it: &Value| format!("{} {}", it["quantity"], &it["price_id"].text()[4..]);
        items.as_array().unwrap().iter().map(line).collect::<Vec<_>>().join(", ")
    }

    #[track_caller]
    fn refuses(&self, request: Value, status: u16, code: &str, cause: &str) {
        let ordered = self.paddle.orders().len();
        let (given, sentence) = self.checkout(request).refusal(status);
        assert_eq!((&*given, self.paddle.orders().len()), (code, ordered));
        assert_mentions(&sentence, &[cause]);
    }
}

#[test]
fn the_default_is_the_lowest_plan_that_recurs_and_an_interval_has_a_frequency_of_one() {
    let shop = Shop::open();
    assert_eq!(shop.sells(json!({})), "1 plus_quarter");
    assert_eq!(shop.sells(json!({ "interval": "month" })), "1 plus_month");
    assert_eq!(shop.sells(json!({ "plan": "life", "interval": "once" })), "1 life");
    shop.refuses(json!({ "interval": "week" }), 400, "INVALID_REQUEST", "plus");
    shop.refuses(json!({ "interval": "monthly" }), 400, "INVALID_REQUEST", "interval");
    shop.refuses(json!({ "priceId": "pri_plus_year", "interval": "month" }), 400, "INVALID_REQUEST", "interval");
    shop.paidup.change("DELETE", "/apps/teams/plans/plus", json!({}));
    assert_eq!(shop.sells(json!({})), "1 life");
}

#[test]
fn only_an_active_price_is_chosen_and_without_paddles_list_the_first_is_tried() {
    let shop = Shop::open();
    shop.paddle.hold("/prices", price("plus_quarter", "month", 3).with("status", "archived"));
    let listing = |ids: Value| shop.paidup.change("PUT", "/apps/teams/plans/plus", json!({ "price_ids": ids }));
    listing(json!(["pri_sandbox", "pri_plus_quarter", "pri_plus_year"]));
    assert_eq!(shop.sells(json!({ "plan": "plus" })), "1 plus_year");
    assert_eq!(shop.sells(json!({ "priceId": "pri_plus_quarter" })), "1 plus_quarter");

    let fail = || shop.paddle.fail_after(0, paddle_error(500, "internal_error", "Oops."));
    fail();
    assert_eq!(shop.sells(json!({ "plan": "plus" })), "1 sandbox");
    for request in [json!({ "interval": "year" }), json!({ "addOns": { "disk": 1 } })] {
        fail();
        shop.refuses(request.with("plan", "plus"), 502, "PROVIDER_ERROR", "Oops");
    }
    listing(json!(["pri_sandbox"]));
    shop.refuses(json!({ "plan": "plus", "interval": "year" }), 502, "PROVIDER_ERROR", "plus");
}

#[test]
fn a_retired_price_is_never_sold_and_still_gives_its_plan() {
    let shop = Shop::open();
    shop.paddle.hold("/prices", price("teams", "month", 1));
    let retired = json!({ "retired_price_ids": ["pri_teams"] });
    shop.paidup.change("PUT", "/apps/teams/plans/old", retired.clone());
    shop.paidup.change("PUT", "/apps/teams", json!({ "price_ids": ["pri_teams"] }));
    shop.refuses(json!({ "priceId": "pri_teams" }), 409, "PRICE_RETIRED", "pri_teams");
    shop.refuses(json!({ "plan": "old" }), 409, "PRICE_RETIRED", "old");
    assert_eq!(shop.sells(json!({})), "1 plus_quarter");
    shop.paidup.change("PUT", "/apps/teams/plans/old", retired.with("product_ids", json!(["pro_teams"])));
    shop.refuses(json!({ "plan": "old" }), 409, "PRICE_RETIRED", "old");
    shop.paidup.accept(&[active("ada")]);
    assert_eq!(shop.paidup.access("org_id=org_ada")["apps"]["teams"]["plan"], "old");
}

#[test]
fn a_plan_that_lists_only_products_sells_their_prices() {
    let shop = Shop::open();
    shop.plan("max", json!({ "rank": 3, "product_ids": ["PROD_at_waffo", "pro_max"] }), &[]);
    shop.plan("gift", json!({}), &[]);
    for plan in ["max", "gift"] {
        shop.refuses(json!({ "plan": plan }), 400, "INVALID_REQUEST", plan);
    }
    shop.paddle.hold("/prices", price("max_month", "month", 1));
    shop.paddle.hold("/prices", price("max_year", "year", 1));
    assert_eq!(shop.sells(json!({ "plan": "max" })), "1 max_month");
    assert_eq!(shop.sells(json!({ "plan": "max", "interval": "year" })), "1 max_year");
    assert_eq!(shop.sells(json!({ "priceId": "pri_max_year" })), "1 max_year");
    shop.refuses(json!({ "plan": "max", "priceId": "pri_life" }), 400, "INVALID_REQUEST", "priceId");
}

#[test]
fn a_second_trial_is_sold_only_by_name_or_for_lack_of_another_price() {
    let shop = Shop::open();
    shop.plan("plus", json!({}), &[trial("teams"), price("plus_year", "year", 1), price("plus_month", "month", 1)]);
    shop.plan("max", json!({ "rank": 3 }), &[trial("max_trial"), price("max_year", "year", 1)]);
    assert_eq!(shop.sells(json!({ "plan": "plus" })), "1 teams");
    shop.paidup.accept(&[subscription("ada", -20, "trialing"), subscription("ada", -10, "canceled")]);
    assert_eq!(shop.sells(json!({ "plan": "plus" })), "1 plus_month");
    assert_eq!(shop.sells(json!({ "priceId": "pri_teams" })), "1 teams");
    assert_eq!(shop.sells(json!({ "plan": "max" })), "1 max_trial");
}

#[test]
fn a_trial_that_needs_no_card_is_refused_with_that_cause() {
    let shop = Shop::open();
    shop.plan("plus", json!({}), &[trial("plus_trial").with("trial_period.requires_payment_method", false)]);
    shop.refuses(json!({ "plan": "plus" }), 400, "INVALID_REQUEST", "needs no card");
}

#[test]
fn an_apps_only_price_is_sold_in_one_request_unless_it_turns_out_to_have_no_checkout() {
    let shop = Shop::open();
    for plan in ["life", "disk", "setup"] {
        shop.paidup.change("DELETE", &format!("/apps/teams/plans/{plan}"), Value::Null);
    }
    shop.plan("plus", json!({}), &[trial("plus_trial").with("trial_period.requires_payment_method", false)]);
    shop.paddle.fail_after(0, answer(201, json!({ "data": { "id": "txn_1", "checkout": null } })));
    assert_mentions(&shop.checkout(json!({})).refusal(400).1, &["needs no card"]);

    shop.plan("plus", json!({}), &[price("plus_only", "month", 1)]);
    let before = shop.paddle.mock.requests().len();
    assert_eq!(shop.checkout(json!({})).data()["checkoutUrl"], "https://pay.example/new");
    assert_eq!(shop.paddle.mock.requests().len(), before + 1);
}

#[test]
fn add_ons_follow_the_interval_and_the_trial_of_the_plan() {
    let shop = Shop::open();
    let both = json!({ "interval": "year", "quantity": 3, "addOns": { "disk": 2, "setup": 1 } });
    assert_eq!(shop.sells(both), "3 plus_year, 2 disk_year, 1 setup");
    for (add_ons, cause) in [(json!({ "life": 1 }), "life"), (json!({ "disk": 0 }), "from 1"), (json!({ "x": 1 }), "x")]
    {
        shop.refuses(json!({ "interval": "year", "addOns": add_ons }), 400, "INVALID_REQUEST", cause);
    }
    shop.refuses(json!({ "plan": "life", "addOns": { "disk": 1 } }), 400, "INVALID_REQUEST", "same interval");

    shop.plan("plus", json!({}), &[trial("plus_trial")]);
    shop.refuses(json!({ "addOns": { "disk": 1 } }), 400, "INVALID_REQUEST", "trial");
    shop.plan("disk", json!({ "kind": "add_on" }), &[price("disk_month", "month", 1), trial("disk_trial")]);
    assert_eq!(shop.sells(json!({ "addOns": { "disk": 1, "setup": 1 } })), "1 plus_trial, 1 disk_trial, 1 setup");
}

#[test]
fn a_buyer_keeps_one_customer_and_a_member_names_only_themselves() {
    let shop = Shop::open();
    shop.paddle.hold("/customers", customer("ada", -9, "ada@example.com")["data"].with("status", "archived"));
    assert_eq!(shop.order(json!({ "email": " Ada@Example.com" }))["customer_id"], "ctm_ada");
    assert!(shop.paddle.mock.requests().iter().any(|it| it.method == "PATCH" && it.json()["status"] == "active"));
    let created =
        [1, 2].map(|it| shop.order(json!({ "email": "new@example.com", "quantity": it }))["customer_id"].take());
    assert!(created[0] == created[1] && created[0] != "ctm_ada" && created[0].is_string());
    assert_eq!(shop.order(json!({ "customerId": "ctm_bob" }))["customer_id"], "ctm_bob");
    shop.paddle
        .fail_after(2, paddle_error(409, "customer_already_exists", "It conflicts with customer of id ctm_01x."));
    assert_eq!(shop.order(json!({ "email": "raced@example.com" }))["customer_id"], "ctm_01x");
    shop.refuses(json!({ "email": "ada" }), 400, "INVALID_REQUEST", "email");
    shop.refuses(json!({ "email": "ada@example.com", "customerId": "ctm_ada" }), 400, "INVALID_REQUEST", "not both");

    shop.paidup.change("PUT", "/orgs/org_ada", json!({ "admin_emails": ["ada@example.com"] }));
    let ada = shop.paidup.as_user("ada@example.com", "member");
    shop.checkout_as(&ada, json!({ "email": "ADA@example.com" })).data();
    for request in [json!({ "email": "bob@example.com" }), json!({ "customerId": "ctm_ada" })] {
        shop.checkout_as(&ada, request).refusal(403);
    }
}

#[test]
fn a_discount_is_checked_before_anything_is_created() {
    let shop = Shop::open();
    let discount = |code: &str| {
        json!({
            "id": format!("dsc_{code}"), "code": code, "status": "active", "enabled_for_checkout": true,
            "expires_at": day(1), "usage_limit": 2, "times_used": 1,
        })
    };
    let unusable = [
        discount("LATE").with("expires_at", json!(day(-1))),
        discount("GONE").with("times_used", 2),
        discount("OLD").with("status", "archived"),
        discount("STAFF").with("enabled_for_checkout", false),
    ];
    unusable.into_iter().chain([discount("LAUNCH")]).for_each(|it| shop.paddle.hold("/discounts", it));
    for code in ["LATE", "GONE", "OLD", "STAFF", "NOPE", "LAUNCH,LATE", "dsc_LATE"] {
        shop.refuses(json!({ "discount": code, "email": "new@example.com" }), 400, "DISCOUNT_INVALID", "discount");
    }
    assert!(shop.paddle.mock.requests().iter().all(|it| it.method == "GET"));
    assert_eq!(shop.order(json!({ "discount": " launch " }))["discount_id"], "dsc_LAUNCH");
    assert_eq!(shop.order(json!({ "discount": "dsc_STAFF" }))["discount_id"], "dsc_STAFF");
    let app = shop.paidup.bearing(&shop.paidup.new_key("access"));
    assert_eq!(shop.checkout_as(&app, json!({ "discount": "dsc_STAFF" })).refusal(400).0, "DISCOUNT_INVALID");

    shop.paddle.fail_after(2, paddle_error(400, "transaction_discount_not_eligible", "Not for these items."));
    assert_eq!(shop.checkout(json!({ "discount": "LAUNCH", "plan": "life" })).refusal(400).0, "DISCOUNT_INVALID");
}

#[test]
fn custom_data_is_passed_on_unless_it_names_an_owner_and_makes_another_checkout() {
    let shop = Shop::open();
    let data = json!({ "campaign": "spring", "user": { "name": "Ada" } });
    assert_eq!(shop.order(json!({}))["custom_data"]["campaign"], Value::Null);
    assert_has(&shop.order(json!({ "customData": data }))["custom_data"], data.with("org_id", "org_ada"));
    for (taken, key) in [
        (json!({ "app_key": "other" }), "app_key"),
        (json!({ "scope": null }), "scope"),
        (json!({ "orgId": "org_bob" }), "orgId"),
        (json!({ "user": { "id": 7 } }), "user.id"),
        (json!({ "note": "x".repeat(9000) }), "larger"),
    ] {
        shop.refuses(json!({ "customData": taken }), 400, "INVALID_REQUEST", key);
    }
}

#[test]
fn an_add_on_is_never_the_default_even_when_every_plan_is_retired() {
    let shop = Shop::open();
    shop.plan("plus", json!({ "product_ids": [], "retired_price_ids": ["pri_plus_month"] }), &[]);
    shop.plan("life", json!({ "product_ids": ["pro_life"], "retired_price_ids": ["pri_life"] }), &[]);
    for request in [json!({}), json!({ "plan": "life" })] {
        assert_eq!(shop.checkout(request).refusal(409).0, "PRICE_RETIRED");
    }
    assert!(shop.paddle.orders().is_empty());
}
