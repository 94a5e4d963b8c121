//! The prices that the console offers, so that nobody types an id.

use emulator::account::PriceDefinition;

use crate::harness::*;

const APPS: &str = "/superadmin/settings/apps";

fn price(id: &str, product: &str) -> Value {
    json!({
        "id": id, "product_id": "pro_1", "product": { "name": product }, "status": "active",
        "unit_price": { "amount": "900", "currency_code": "EUR" }, "billing_cycle": { "interval": "year", "frequency": 1 },
    })
}

/// As [`price`], at Paddle.
fn offer(paddle: &Paddle, ids: impl IntoIterator<Item = String>, product: &str) {
    let new = from_json(json!({ "name": product, "tax_category": "standard" }));
    let product = paddle.run(|account| account.create_product(new));
    for id in ids {
        let (product_id, currency_code) = (Some(product["id"].text().into()), Some("EUR".into()));
        paddle.define_price(&id, PriceDefinition { product_id, currency_code, ..every(1, "year") });
    }
}

fn buying(buyer: &str, price: Value) -> Value {
    active(buyer).with("data.items", json!([{ "quantity": 2, "product": price["product"], "price": price }]))
}

#[test]
fn paddles_list_is_read_once_for_many_pages_and_only_so_far() {
    let paddle = Paddle::start();
    offer(&paddle, (0..1100).map(|serial| format!("pri_{serial:04}")), "Teams");
    let paidup = Paidup::start_with(&paddle.settings());
    let admin = paidup.as_user("root@example.com", "superadmin");
    let pages = [admin.get(APPS), admin.get(APPS)];
    for page in &pages {
        assert_mentions(&page.body, &["Teams, 9.00 EUR a year", "pri_0000", "pri_0999"]);
        assert_omits(&page.body, &["pri_1000"]);
    }
    let requests = paddle.mock.requests();
    let asked: Vec<_> =
        requests.iter().filter(|it| it.uri.path() == "/prices").map(|it| it.parameter("include")).collect();
    assert_eq!(asked, vec![Some("product".to_owned()); 5]);
}

#[test]
fn when_paddle_refuses_the_prices_of_real_events_are_offered_with_the_cause() {
    let paddle = Paddle::start();
    let paidup = Paidup::start_with(&[paddle.settings()[1], ("PADDLE_API_KEY", "pdl_live_apikey_without_permission")]);
    let simulated = buying("sim", price("pri_made_up", "Toys")).with("event_id", "ntfsimevt_1");
    paidup.accept(&[buying("ada", price("pri_old", "Archived")), simulated]);
    let page = paidup.as_user("root@example.com", "superadmin").get(APPS);
    assert_mentions(&page.body, &["Archived, 9.00 EUR a year", "Only prices seen in events", "Paddle answered 403"]);
    assert_omits(&page.body, &["pri_made_up"]);
}

#[test]
fn an_item_is_named_by_its_events_and_only_otherwise_by_paddle() {
    let paddle = Paddle::start();
    offer(&paddle, ["pri_teams".into()], "Named by Paddle");
    let paidup = Paidup::start_with(&paddle.settings());
    paidup.accept(&[buying("ada", price("pri_old", "Named by its event")), active("bob")]);
    let admin = paidup.as_user("root@example.com", "superadmin");
    assert_mentions(&admin.get("/superadmin/accounts?org_id=org_ada").body, &["2 × Named by its event"]);
    assert!(paddle.mock.requests().iter().all(|it| it.uri.path() != "/prices"));
    assert_mentions(&admin.get("/superadmin/accounts?org_id=org_bob").body, &["5 × Named by Paddle"]);
}
