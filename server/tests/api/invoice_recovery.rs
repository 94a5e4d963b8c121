//! Invoices and businesses whose events never arrived.

use emulator::account::{InvoiceTerms, Payer, Purchase};

use crate::{harness::*, standings::wait_until_listed};

/// Its feed is empty, so only its entities can tell.
fn with_invoices(buyers: &[&str]) -> (Paddle, Vec<Purchase>) {
    let mut account = account_opened_on(-20);
    let mut sell = |buyer: &&str| {
        let id = account.create_transaction(order(buyer, "pri_teams")).unwrap();
        let terms = InvoiceTerms { days: 10, company: Some(format!("{buyer} Ltd")), purchase_order_number: None };
        account.sell_by_invoice(&id, Payer::default(), terms).unwrap()
    };
    let sales = buyers.iter().map(&mut sell).collect();
    account.run_until(emulator_day(0)).unwrap();
    let paddle = Paddle::start_with(account);
    paddle.empty_feed();
    (paddle, sales)
}

fn refresh(paidup: &Paidup, sale: &Purchase) -> Value {
    paidup.change("POST", "/refresh", json!({ "customer_id": sale.customer_id }))["recovered"].take()
}

fn withdraw(paddle: &Paddle, sale: &Purchase) {
    let id = sale.transaction_id.clone();
    paddle.run(move |account| account.update_transaction(&id, from_json(json!({ "status": "canceled" }))));
}

#[test]
fn a_full_sync_and_a_refresh_bring_what_is_open_and_close_what_no_longer_is() {
    let full_sync = |paidup: &mut Paidup, _: &[Purchase]| drop(paidup.run(&["sync", "--full"]).succeeds());
    let refresh_all = |paidup: &mut Paidup, sales: &[Purchase]| {
        // Each process has its own share of Paddle's rate limit.
        paidup.restart();
        sales.iter().for_each(|it| drop(refresh(paidup, it)));
    };
    for recover in [full_sync, refresh_all] {
        let (paddle, sales) = with_invoices(&["ada", "bob", "cy", "dee"]);
        withdraw(&paddle, &sales[3]);
        let mut paidup = Paidup::start_with(&paddle.settings());
        recover(&mut paidup, &sales);
        wait_until_listed(&paidup, "finding=invoice_overdue&q=ltd", &["org_ada", "org_bob", "org_cy"]);
        let open = json!([{ "number": "100-10001", "company": "ada Ltd", "total": "4500" }]);
        assert_has(&paidup.read("/account?org_id=org_ada")["open_invoices"], open);
        assert_eq!(paidup.total("eventType=transaction.canceled"), 0);
        let total = paidup.total("");
        recover(&mut paidup, &sales);
        assert_eq!(paidup.total(""), total);

        withdraw(&paddle, &sales[0]);
        let (paid, customer) = (sales[1].transaction_id.clone(), sales[2].customer_id.clone());
        paddle.run(move |account| {
            let id = account.businesses.all().find(|it| it.customer_id == customer).unwrap().id.clone();
            account.update_business(&customer, &id, from_json(json!({ "name": "Renamed plc" })))?;
            account.pay(&paid, Payer::default())
        });
        recover(&mut paidup, &sales);
        wait_until_listed(&paidup, "finding=invoice_overdue", &["org_cy"]);
        wait_until_listed(&paidup, "q=renamed", &["org_cy"]);
    }
}

#[test]
fn nothing_is_stored_where_the_webhooks_have_said_it_all() {
    let (paddle, sales) = with_invoices(&["ada"]);
    let paidup = Paidup::start_with(&paddle.settings());
    paidup.accept(&paddle.take_webhooks());
    assert_eq!(refresh(&paidup, &sales[0]), 0);
}

#[test]
fn a_key_that_may_not_read_businesses_still_recovers_access() {
    let (paddle, sales) = with_invoices(&["ada"]);
    let paidup = Paidup::start_with(&paddle.settings());
    paddle.fail_after(4, paddle_error(403, "forbidden", "No."));
    assert_eq!(refresh(&paidup, &sales[0]), 3);
    assert_mentions(paddle.mock.requests().last().unwrap().uri.path(), &["/businesses"]);
    assert_has(&paidup.read("/account?org_id=org_ada"), json!({ "company": null, "access": { "active": true } }));

    paddle.fail_after(6, paddle_error(403, "forbidden", "No."));
    assert_mentions(&paidup.run(&["sync", "--full"]).succeeds().output, &["business.read"]);
}
