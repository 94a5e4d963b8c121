//! Selling by invoice on the emulator.

use crate::{emulator::Emulated, harness::*, standings::listed};

fn order(invoice: Value) -> Value {
    json!({ "appKey": "notes", "orgId": "org_ada", "plan": "pro", "invoice": invoice })
}

fn summary(shop: &Emulated) -> Value {
    shop.get("/api/billing/notes/orgs/org_ada").data()
}

fn advance(shop: &Emulated, days: i64) {
    shop.control("POST", "/clock", json!({ "advance_days": days }));
}

fn pay_the_oldest(shop: &Emulated) {
    let id = summary(shop)["open_invoices"][0]["transaction_id"].take();
    shop.control("POST", &format!("/transactions/{}/pay", id.text()), json!({}));
}

#[test]
fn a_late_payer_is_flagged_then_in_grace_then_locked_out_and_recovers_by_paying() {
    let mut shop = Emulated::start_with(&[("PAIDUP_INVOICE_GRACE_DAYS", "10")], &[]);
    shop.control(
        "POST",
        "/subscribe",
        order(json!({ "termsDays": 14, "company": "Ada Ltd", "purchaseOrderNumber": "PO-1" })),
    );
    let open =
        json!([{ "number": "100-10001", "company": "Ada Ltd", "purchase_order_number": "PO-1", "days_overdue": null }]);
    assert_has(
        &summary(&shop),
        json!({ "plan": "pro", "subscription": { "collection_mode": "manual" }, "open_invoices": open }),
    );

    advance(&shop, 15);
    assert_eq!(
        (listed(&shop, "finding=invoice_overdue"), shop.reasons("ada")),
        (vec!["org_ada".into()], vec!["active".into()])
    );
    pay_the_oldest(&shop);
    assert_eq!(listed(&shop, "finding=any"), [""; 0]);

    shop.relaunch(&[]);
    advance(&shop, 32);
    assert_eq!(shop.reasons("ada"), ["grace"]);
    assert_has(&summary(&shop)["open_invoices"], json!([{ "company": "Ada Ltd", "purchase_order_number": "PO-1" }]));
    advance(&shop, 9);
    assert_eq!(shop.reasons("ada"), ["past_due"]);
    pay_the_oldest(&shop);
    assert_eq!(shop.reasons("ada"), ["active"]);
}

#[test]
fn a_trial_owes_nothing_and_a_former_invoice_is_not_offered_as_a_checkout() {
    let shop = Emulated::start();
    shop.control("PUT", "/prices/pri_team", json!({ "amount": "900", "interval": "month", "trial_days": 7 }));
    shop.control("POST", "/subscribe", order(json!({})).with("orgId", "org_bob").with("plan", "team"));
    assert_eq!(shop.read("/account?org_id=org_bob")["open_invoices"], json!([]));

    let first = shop.control("POST", "/subscribe", order(json!({})));
    shop.call("POST", "/api/billing/notes/orgs/org_ada/cancel", json!({ "when": "now" })).data();
    assert_ne!(shop.subscribe("ada", "pro")["transaction_id"], first["transaction_id"]);
}

#[test]
fn terms_that_make_no_sense_are_refused_and_sell_nothing() {
    let shop = Emulated::start();
    for (invoice, cause) in [
        (json!({ "termsDays": 0 }), "termsDays"),
        (json!({ "termsDays": "30" }), "termsDays"),
        (json!({ "terms_days": 30 }), "terms_days"),
        (json!({ "company": "" }), "company"),
        (json!(true), "invoice"),
    ] {
        assert_mentions(&shop.ask("POST", "/subscribe", order(invoice)).refusal(400).1, &[cause]);
    }
    assert_eq!(shop.reasons("ada"), [""; 0]);
}
