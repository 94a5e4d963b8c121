//! Customers who pay by invoice.

use billing::{DAY, SECOND};

use crate::{
    channels::*,
    erasure::{assert_forgotten, erase},
    harness::*,
    plans::publish_pricing,
    standings::wait_until_listed,
};

const OVERDUE: &str = "finding=invoice_overdue";

fn summary(paidup: &Paidup, app: &str, buyer: &str) -> Value {
    paidup.get(&format!("/api/billing/{app}/orgs/org_{buyer}")).data()
}

#[test]
fn the_grace_of_invoices_is_the_usual_one_until_it_is_set() {
    let mut paidup = Paidup::start_with(&[("PAIDUP_GRACE_DAYS", "10")]);
    paidup.accept(&[invoiced(subscription("ada", -8, "past_due")), subscription("bob", -8, "past_due")]);
    for (setting, reason, until) in [
        ("", "grace", json!(day(2))),
        (" 45 ", "grace", json!(day(37))),
        ("0", "past_due", json!(null)),
        ("Never", "grace", json!(null)),
    ] {
        paidup.restart_with(&[("PAIDUP_INVOICE_GRACE_DAYS", setting)]);
        assert_has(&paidup.access("org_id=org_ada")["entitlements"], json!([{ "reason": reason, "until": until }]));
        assert_eq!(paidup.access("org_id=org_bob")["entitlements"][0]["until"], json!(day(2)));
        wait_until_listed(&paidup, "reason=past_due", if reason == "grace" { &[] } else { &["org_ada"] });
    }
}

#[test]
fn an_overdue_invoice_is_flagged_and_shown_until_it_is_paid_or_canceled() {
    let paidup = Paidup::start();
    publish_pricing(&paidup);
    paidup.change("PUT", "/apps/notes", json!({ "price_ids": ["pri_notes"] }));
    for (buyer, billed_on) in [("ada", -120), ("bob", -40), ("cy", -5)] {
        paidup.accept(&[invoiced(active(buyer)), invoice(buyer, billed_on, billed_on, "billed")]);
    }
    paidup.accept(&[business("ada", -120, "Northwind Ltd", &[])]);
    wait_until_listed(&paidup, "q=northwind", &["org_ada"]);
    wait_until_listed(&paidup, OVERDUE, &["org_ada", "org_bob"]);

    let account = paidup.read("/account?org_id=org_ada");
    assert_mentions(account["findings"][0]["sentence"].text(), &["Northwind Ltd", "12000.00 GBP", " days overdue"]);
    let open = json!([{
        "transaction_id": "txn_ada", "number": "325-ada", "purchase_order_number": "PO-ada", "total": "1200000",
        "currency_code": "GBP", "due_at": day(-90),
    }]);
    assert_has(&account, json!({ "company": "Northwind Ltd", "open_invoices": open, "access": { "active": true } }));
    let manual = json!({ "collection_mode": "manual" });
    assert_has(&summary(&paidup, "teams", "ada"), json!({ "open_invoices": open, "subscription": manual }));
    assert_eq!(summary(&paidup, "notes", "ada")["open_invoices"], json!([]));
    assert_has(&summary(&paidup, "teams", "cy")["open_invoices"], json!([{ "days_overdue": null }]));

    paidup.accept(&[invoice("ada", -120, 0, "paid"), invoice("bob", -40, 0, "canceled")]);
    wait_until_listed(&paidup, OVERDUE, &[]);
    assert_eq!(summary(&paidup, "teams", "bob")["open_invoices"], json!([]));
}

#[test]
fn the_clock_alone_makes_an_invoice_overdue() {
    let paidup = Paidup::start();
    let billed_at = now() - 30 * DAY + 2 * SECOND;
    paidup.accept(&[
        invoiced(active("ada")),
        invoice("ada", -30, -30, "billed").with("data.billed_at", billed_at.exact()),
    ]);
    wait_until_listed(&paidup, OVERDUE, &["org_ada"]);
}

#[test]
fn an_invoice_for_a_single_purchase_is_listed_flagged_and_dismissed_before_it_gives_anything() {
    let (paidup, receiver) = (Paidup::start_with(&TO_LOOPBACK), Mock::accepting());
    let channel = add_channel(&paidup, http(&receiver.url, &["access.changed"]));
    let once = |on, status| {
        let items = purchase("ada", 0)["data"]["items"].clone();
        invoice("ada", -40, on, status).with("data.subscription_id", Value::Null).with("data.items", items)
    };
    paidup.accept(&[once(-40, "billed")]);
    wait_until_listed(&paidup, &format!("{OVERDUE}&q=325-ada&active=false"), &["org_ada"]);
    let dismissal = json!({ "account": { "org_id": "org_ada" }, "kind": "invoice_overdue" });
    paidup.change("POST", "/standings/dismiss", dismissal);
    wait_until_listed(&paidup, OVERDUE, &[]);
    assert_eq!(messages(&paidup, &channel).len(), 0);

    paidup.accept(&[once(0, "completed")]);
    assert_has(&receiver.wait_for(1)[0].json()["data"], json!({ "active": true }));
}

#[test]
fn an_account_is_found_by_its_company_its_invoices_and_its_purchase_orders() {
    let paidup = Paidup::start();
    let with_order = invoiced(active("cy")).with("data.billing_details.purchase_order_number", "4500-ÅÄ");
    paidup.accept(&[active("ada"), invoice("ada", -90, -80, "completed"), active("bob"), with_order]);
    paidup.accept(&[payment("bob", -20).with("data.invoice_number", "325-77001")]);
    paidup.accept(&[business("ada", -9, "Northwind Ltd", &[]), business("ada", -1, "Südwind AG", &[])]);
    for (q, org) in [("northwind", "org_ada"), ("sudwind", "org_ada"), ("325-ADA", "org_ada"), ("po-ada", "org_ada")] {
        wait_until_listed(&paidup, &format!("q={q}"), &[org]);
    }
    wait_until_listed(&paidup, "q=77001", &["org_bob"]);
    wait_until_listed(&paidup, "q=4500-aa", &["org_cy"]);
}

#[test]
fn erasing_a_sole_trader_takes_their_name_out_of_the_finding_and_leaves_the_debt() {
    let paidup = Paidup::start();
    let ada = customer("ada", -40, "ada@example.com").with("data.name", "Ada Lovelace");
    let company = business("ada", -40, "Ada Lovelace Engines", &[]);
    paidup.accept(&[ada, company, invoiced(active("ada")), invoice("ada", -40, -40, "billed")]);
    wait_until_listed(&paidup, &format!("{OVERDUE}&q=engines"), &["org_ada"]);
    erase(&paidup, "ctm_ada").data();
    assert_forgotten(&paidup, "ovelace");
    wait_until_listed(&paidup, &format!("{OVERDUE}&q=325-ada"), &["org_ada"]);
    assert_has(&paidup.read("/account?org_id=org_ada")["open_invoices"], json!([{ "due_at": day(-10) }]));
}
