//! Customers who pay by invoice.

use billing::{DAY, access::Reason};

use crate::fixtures::*;

#[test]
fn an_invoiced_subscription_has_a_grace_of_its_own() {
    let outlook = |invoice_grace, history: &[Payload], today| {
        let mut shop = installation();
        shop.policy.invoice_grace = invoice_grace;
        let it = shop.only(history, today);
        (it.reason, it.until)
    };
    let late = [subscription(0, "active").invoiced(), subscription(30, "past_due").invoiced()];
    assert_eq!(outlook(Some(45 * DAY), &late, 74), (Reason::Grace, Some(day(75))));
    assert_eq!(outlook(Some(45 * DAY), &late, 75), (Reason::PastDue, None));
    assert_eq!(outlook(Some(0), &late, 30), (Reason::PastDue, None));
    assert_eq!(outlook(None, &late, 9000), (Reason::Grace, None));

    // How it is collected now decides, and the grace still runs from when it first fell past due.
    let moved_to_a_card = [&late[..], &[subscription(32, "past_due")]].concat();
    assert_eq!(outlook(None, &moved_to_a_card, 33), (Reason::Grace, Some(day(37))));
    let moved_to_invoices = [subscription(30, "past_due"), subscription(40, "past_due").invoiced()];
    assert_eq!(outlook(Some(45 * DAY), &moved_to_invoices, 41), (Reason::Grace, Some(day(75))));
    let canceled = [&late[..], &[subscription(50, "canceled").invoiced()]].concat();
    assert_eq!(outlook(None, &canceled, 51), (Reason::Canceled, None));
}
