//! What a checkout orders from Paddle: which prices, for whom, and with which discount.

use emulator::account::{NewTransaction, PriceDefinition, Status};

use crate::harness::*;

struct Shop {
    paddle: Paddle,
    paidup: Paidup,
}

fn lines(order: &Value) -> String {
    let line = |it: &Value| format!("{} {}", it["quantity"], &it["price_id"].text()[4..]);
    order["items"].list().iter().map(line).collect::<Vec<_>>().join(", ")
}

impl Shop {
    fn open() -> Self {
        let paddle = Paddle::start();
        let paidup = Paidup::start_with(&[&paddle.settings()[..], &[("PAIDUP_OWNER_KEYS", "org_id,user.id")]].concat());
        let shop = Self { paddle, paidup };
        shop.paidup.change("PUT", "/apps/teams", json!({}));
        let plus = [
            shop.price("plus_quarter", every(3, "month")),
            shop.price("plus_month", every(1, "month")),
            shop.price("plus_year", every(1, "year")),
        ];
        shop.plan("plus", json!({ "rank": 2 }), &plus);
        shop.plan("life", json!({ "rank": 1 }), &[shop.price("life", once())]);
        shop.plan(
            "disk",
            json!({ "kind": "add_on" }),
            &[shop.price("disk_month", every(1, "month")), shop.price("disk_year", every(1, "year"))],
        );
        shop.plan("setup", json!({ "kind": "add_on" }), &[shop.price("setup", once())]);
        shop
    }

    /// Gives its id. Each price is of the product that its name starts with.
    fn price(&self, name: &str, terms: PriceDefinition) -> String {
        let (id, product_id) = (format!("pri_{name}"), name.split('_').next().map(|it| format!("pro_{it}")));
        self.paddle.define_price(&id, PriceDefinition { product_id, ..terms });
        id
    }

    fn trial(&self, name: &str) -> String {
        self.price(name, monthly_after_a_trial())
    }

    fn cardless_trial(&self) -> String {
        let new = from_json(json!({
            "product_id": "pro_plus", "description": "Plus", "unit_price": { "amount": "900", "currency_code": "USD" },
            "billing_cycle": { "interval": "month", "frequency": 1 },
            "trial_period": { "interval": "day", "frequency": 14, "requires_payment_method": false },
        }));
        self.paddle.run(|account| account.create_price(new))["id"].text().to_owned()
    }

    fn plan(&self, key: &str, fields: Value, price_ids: &[String]) {
        self.paidup.change("PUT", &format!("/apps/teams/plans/{key}"), fields.with("price_ids", price_ids));
    }

    fn checkout_as(&self, caller: &Client, request: Value) -> Reply {
        caller.call("POST", "/api/auth/app-entitlements/teams/checkout", request.with("orgId", "org_ada"))
    }

    fn checkout(&self, request: Value) -> Reply {
        self.checkout_as(&self.paidup, request)
    }

    /// The transaction that Paddle made, for this request or for the same one before it.
    fn order(&self, request: Value) -> Value {
        let id = self.checkout(request).data()["transactionId"].take();
        self.paddle.transactions().into_iter().find(|it| it["id"] == id).unwrap()
    }

    fn sells(&self, request: Value) -> String {
        lines(&self.order(request))
    }

    /// What Paddle was asked for, and refused with `code`.
    #[track_caller]
    fn tries(&self, request: Value, code: &str) -> String {
        assert_mentions(&self.checkout(request).refusal(502).1, &[code]);
        lines(self.paddle.orders().last().unwrap())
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
    shop.price("plus_quarter", PriceDefinition { status: Status::Archived, ..every(3, "month") });
    let listing = |ids: Value| shop.paidup.change("PUT", "/apps/teams/plans/plus", json!({ "price_ids": ids }));
    listing(json!(["pri_sandbox", "pri_plus_quarter", "pri_plus_year"]));
    assert_eq!(shop.sells(json!({ "plan": "plus" })), "1 plus_year");
    assert_eq!(shop.tries(json!({ "priceId": "pri_plus_quarter" }), "entity_archived"), "1 plus_quarter");

    let fail = || shop.paddle.fail_after(0, paddle_error(500, "internal_error", "Oops."));
    fail();
    assert_eq!(shop.tries(json!({ "plan": "plus" }), "transaction_price_not_found"), "1 sandbox");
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
    shop.price("teams", every(1, "month"));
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
    shop.price("max_month", every(1, "month"));
    shop.price("max_year", every(1, "year"));
    assert_eq!(shop.sells(json!({ "plan": "max" })), "1 max_month");
    assert_eq!(shop.sells(json!({ "plan": "max", "interval": "year" })), "1 max_year");
    assert_eq!(shop.sells(json!({ "priceId": "pri_max_year" })), "1 max_year");
    shop.refuses(json!({ "plan": "max", "priceId": "pri_life" }), 400, "INVALID_REQUEST", "priceId");
}

#[test]
fn a_second_trial_is_sold_only_by_name_or_for_lack_of_another_price() {
    let shop = Shop::open();
    shop.plan(
        "plus",
        json!({}),
        &[shop.trial("teams"), shop.price("plus_year", every(1, "year")), shop.price("plus_month", every(1, "month"))],
    );
    shop.plan("max", json!({ "rank": 3 }), &[shop.trial("max_trial"), shop.price("max_year", every(1, "year"))]);
    assert_eq!(shop.sells(json!({ "plan": "plus" })), "1 teams");
    shop.paidup.accept(&[subscription("ada", -20, "trialing"), subscription("ada", -10, "canceled")]);
    assert_eq!(shop.sells(json!({ "plan": "plus" })), "1 plus_month");
    assert_eq!(shop.sells(json!({ "priceId": "pri_teams" })), "1 teams");
    assert_eq!(shop.sells(json!({ "plan": "max" })), "1 max_trial");
}

#[test]
fn a_trial_that_needs_no_card_is_refused_with_that_cause() {
    let shop = Shop::open();
    shop.plan("plus", json!({}), &[shop.cardless_trial()]);
    shop.refuses(json!({ "plan": "plus" }), 400, "INVALID_REQUEST", "needs no card");
}

#[test]
fn an_apps_only_price_is_sold_in_one_request_unless_it_turns_out_to_have_no_checkout() {
    let shop = Shop::open();
    for plan in ["life", "disk", "setup"] {
        shop.paidup.change("DELETE", &format!("/apps/teams/plans/{plan}"), Value::Null);
    }
    shop.plan("plus", json!({}), &[shop.cardless_trial()]);
    assert_mentions(&shop.checkout(json!({})).refusal(400).1, &["needs no card"]);
    assert_eq!(shop.paddle.orders().len(), 1);

    shop.plan("plus", json!({}), &[shop.price("plus_only", every(1, "month"))]);
    let before = shop.paddle.mock.requests().len();
    let opened = shop.checkout(json!({})).data();
    assert_eq!(opened["checkoutUrl"].text(), shop.paddle.transactions()[1]["checkout"]["url"]);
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

    shop.plan("plus", json!({}), &[shop.trial("plus_trial")]);
    shop.refuses(json!({ "addOns": { "disk": 1 } }), 400, "INVALID_REQUEST", "trial");
    shop.plan(
        "disk",
        json!({ "kind": "add_on" }),
        &[shop.price("disk_month", every(1, "month")), shop.trial("disk_trial")],
    );
    assert_eq!(shop.sells(json!({ "addOns": { "disk": 1, "setup": 1 } })), "1 plus_trial, 1 disk_trial, 1 setup");
}

#[test]
fn a_buyer_keeps_one_customer_and_a_member_names_only_themselves() {
    let shop = Shop::open();
    let [ada_id, bob_id, quicker_id] = ["ada", "bob", "quicker"].map(|buyer| shop.paddle.add_customer(buyer));
    let archived = ada_id.clone();
    shop.paddle.run(move |account| account.update_customer(&archived, from_json(json!({ "status": "archived" }))));
    assert_eq!(shop.order(json!({ "email": " Ada@Example.com" }))["customer_id"], ada_id);
    assert!(shop.paddle.mock.requests().iter().any(|it| it.method == "PATCH" && it.json()["status"] == "active"));
    let created =
        [1, 2].map(|it| shop.order(json!({ "email": "new@example.com", "quantity": it }))["customer_id"].take());
    assert!(created[0] == created[1] && created[0] != ada_id && created[0].is_string());
    assert_eq!(shop.order(json!({ "customerId": bob_id }))["customer_id"], bob_id);
    let conflict = format!("It conflicts with customer of id {quicker_id}.");
    shop.paddle.fail_after(2, paddle_error(409, "customer_already_exists", &conflict));
    assert_eq!(shop.order(json!({ "email": "raced@example.com" }))["customer_id"], quicker_id);
    shop.refuses(json!({ "email": "ada" }), 400, "INVALID_REQUEST", "email");
    shop.refuses(json!({ "email": "ada@example.com", "customerId": ada_id }), 400, "INVALID_REQUEST", "not both");

    shop.paidup.change("PUT", "/orgs/org_ada", json!({ "admin_emails": ["ada@example.com"] }));
    let ada = shop.paidup.as_user("ada@example.com", "member");
    shop.checkout_as(&ada, json!({ "email": "ADA@example.com" })).data();
    for request in [json!({ "email": "bob@example.com" }), json!({ "customerId": ada_id })] {
        shop.checkout_as(&ada, request).refusal(403);
    }
}

#[test]
fn a_discount_is_checked_before_anything_is_created() {
    let shop = Shop::open();
    let discount = |code: &str, uses: usize, field: &str, value: Value| {
        let terms = json!({
            "code": code, "description": code, "type": "percentage", "amount": "10", "expires_at": day(1),
            "usage_limit": 2,
        });
        let new = from_json(terms.with(field, value));
        shop.paddle.run(move |account| {
            let id = account.create_discount(new)?["id"].text().to_owned();
            for _ in 0..uses {
                let order = NewTransaction { discount_id: Some(id.clone()), ..order("bob", "pri_plus_month") };
                sell(account, "bob", order)?;
            }
            Ok(id)
        })
    };
    let late = discount("LATE", 0, "expires_at", json!(day(-1)));
    discount("GONE", 2, "usage_limit", json!(2));
    let old = discount("OLD", 1, "usage_limit", json!(2));
    let staff = discount("STAFF", 1, "enabled_for_checkout", json!(false));
    let launch = discount("LAUNCH", 1, "restrict_to", json!(["pro_plus"]));
    let archived = old.clone();
    shop.paddle.run(move |account| account.update_discount(&archived, from_json(json!({ "status": "archived" }))));
    let refuses = |codes: &[&str]| {
        for code in codes {
            shop.refuses(json!({ "discount": code, "email": "new@example.com" }), 400, "DISCOUNT_INVALID", "discount");
        }
    };
    refuses(&["LATE", "GONE", "OLD", "STAFF", "NOPE", "LAUNCH,LATE", &late, &old]);
    // The date and the count are enough, whatever the status says.
    for path in ["/discounts", &format!("/discounts/{late}")] {
        shop.paddle.overwrite(path, json!({ "status": "active" }));
    }
    refuses(&["LATE", "GONE", &late]);
    shop.paddle.stop_editing();
    assert!(shop.paddle.mock.requests().iter().all(|it| it.method == "GET"));
    assert_eq!(shop.order(json!({ "discount": " launch " }))["discount_id"], launch);
    assert_eq!(shop.order(json!({ "discount": staff }))["discount_id"], staff);
    let app = shop.paidup.bearing(&shop.paidup.new_key("access"));
    assert_eq!(shop.checkout_as(&app, json!({ "discount": staff })).refusal(400).0, "DISCOUNT_INVALID");

    // Only Paddle knows that it is not for these items.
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
