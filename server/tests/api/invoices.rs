//! Customers who pay by invoice.

use crate::{harness::*, standings::wait_until_listed};

fn invoiced(event: Value) -> Value {
    event.with("data.collection_mode", "manual")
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
