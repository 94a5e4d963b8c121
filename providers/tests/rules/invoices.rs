//! Customers who pay by invoice.

use billing::{
    DAY, HOUR, Time,
    access::{Clock, Lookup, OpenInvoice, Reason},
    findings::findings,
};
use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};
use serde_json::{Value, json};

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

/// Also checks that they are the same with the payloads reversed and each sent twice.
#[track_caller]
fn open_in(shop: &Installation, history: &[Payload]) -> Vec<OpenInvoice> {
    let (facts, clock) = (facts(history), Clock::Now(day(100)));
    let open = shop.rules().books(&facts, clock).open_invoices;
    assert_eq!(open, shop.rules().books(facts.iter().rev().chain(&facts), clock).open_invoices);
    open
}

#[track_caller]
fn open(history: &[Payload]) -> Vec<OpenInvoice> {
    open_in(&installation(), history)
}

fn sentence(history: &[Payload], now: Time) -> Option<String> {
    findings(&[], &Vec::from_iter(&open(history)), installation().rules(), now).pop().map(|it| it.sentence)
}

#[test]
fn an_invoice_is_open_while_its_latest_status_is_billed_or_past_due() {
    for (status, is_open) in
        [("billed", true), ("past_due", true), ("paid", false), ("completed", false), ("canceled", false)]
    {
        // Also in the very same instant, whatever the events' ids.
        for (on, event_id) in [(5, "evt_a"), (0, "evt_a"), (0, "evt_z")] {
            let history = [invoice("txn_1", 0, "billed"), invoice("txn_1", on, status).envelope("event_id", event_id)];
            assert_eq!(open(&history).len(), usize::from(is_open), "{status} on {on}");
        }
    }
    assert_eq!(open(&[invoice("txn_1", 0, "billed"), invoice("txn_1", 5, "strange")]).len(), 1);
    assert_eq!(open(&[invoice("txn_1", 0, "ready")]), []);
    assert_eq!(open(&[invoice("txn_1", 0, "past_due").with("collection_mode", "automatic")]), []);
    assert_eq!(open(&[invoice("txn_1", 0, "billed").envelope("event_id", "ntfsimevt_1")]), []);
}

#[test]
fn it_is_due_its_terms_after_it_was_billed() {
    let due_at =
        |terms: Value| open(&[invoice("txn_1", 3, "billed").with("billing_details.payment_terms", terms)])[0].due_at;
    let terms = [("day", 14), ("week", 2), ("month", 2), ("year", 1), ("day", -1), ("moon", 1)];
    assert_eq!(
        terms.map(|(interval, frequency)| due_at(json!({ "interval": interval, "frequency": frequency }))),
        [Some(day(14)), Some(day(14)), Some(day(59)), Some(day(365)), None, None]
    );
}

#[test]
fn the_finding_has_the_company_the_amount_and_the_days() {
    let billed =
        invoice("txn_1", 0, "billed").with("business_id", "biz_1").totalling(1_200_000).with("currency_code", "GBP");
    let history = [
        business("biz_1", 0, "Northwind"),
        business("biz_1", 9, "Northwind Ltd"),
        business("biz_2", 9, "Contoso"),
        billed.clone().with("invoice_number", "325-1").envelope("event_id", "evt_numbered"),
        billed.envelope("occurred_at", day(1).exact()),
    ];
    let says = |lateness| Some(format!("Invoice 325-1 to Northwind Ltd for 12000.00 GBP {lateness}."));
    assert_eq!(sentence(&history, day(30) - 1), None);
    assert_eq!(sentence(&history, day(30)), says("fell due today"));
    assert_eq!(sentence(&history, day(31) + HOUR), says("is 1 day overdue"));
    assert_eq!(sentence(&history, day(120)), says("is 90 days overdue"));

    let without_terms = invoice("txn_2", 40, "past_due").with("billing_details", Value::Null);
    let alone = sentence(std::slice::from_ref(&without_terms), day(45));
    assert_eq!(alone.unwrap(), "An invoice for 10.00 USD is 5 days overdue.");
    let both = sentence(&[&history[..], &[without_terms]].concat(), day(45)).unwrap();
    assert!(
        both.starts_with("Invoice 325-1") && both.ends_with("15 days overdue. 1 more invoice is overdue."),
        "{both}"
    );
}

#[test]
fn a_company_that_is_not_named_is_the_customers_only_one() {
    let mut history = vec![invoice("txn_1", 0, "billed"), business("biz_1", 0, "Northwind")];
    assert_eq!(open(&history)[0].company.as_deref(), Some("Northwind"));
    history.push(business("biz_2", 0, "Contoso"));
    assert_eq!(open(&history)[0].company, None);
}

#[test]
fn an_invoice_belongs_to_whoever_has_its_subscription() {
    let account = |shop: Installation, history: &[Payload]| open_in(&shop, history)[0].account();
    let org = |id: &str| Lookup::Org(id.into());
    let moved = [invoice("txn_1", 0, "billed"), subscription(9, "active").with("custom_data.org_id", "org_2")];
    assert_eq!(account(installation(), &moved), org("org_2"));
    assert_eq!(account(installation().linking("sub_1", "org_3", None), &moved), org("org_3"));

    let first = invoice("txn_1", 0, "billed").with("subscription_id", Value::Null).anonymous();
    assert_eq!(account(installation(), std::slice::from_ref(&first)), Lookup::Customer("ctm_1".into()));
    assert_eq!(
        account(installation(), &[first, subscription(0, "active").with("transaction_id", "txn_1")]),
        org("org_1")
    );
}

fn history() -> impl Strategy<Value = Vec<Payload>> {
    let status = select(&["ready", "billed", "billed", "past_due", "past_due", "paid", "completed", "canceled"][..]);
    let entry = (0..6, 0..4_i64, 1..3, status, 0..8).prop_map(|(kind, step, number, status, twist)| {
        let on = step * 20;
        let payload = match kind {
            0 => subscription(on, if twist < 4 { "past_due" } else { "active" }).invoiced(),
            1 => business(&format!("biz_{number}"), on, &format!("Company {twist}")),
            _ => invoice(&format!("txn_{number}"), on, status),
        };
        match twist {
            0 => payload.with("invoice_number", format!("325-{step}")),
            1 => payload.with("business_id", format!("biz_{number}")),
            2 => payload.with("collection_mode", "automatic"),
            3 => payload.with("custom_data.org_id", "org_2"),
            4 => payload.with("subscription_id", Value::Null).with("billing_details", Value::Null),
            5 => payload.envelope("origin", "sync_full").with("updated_at", day(on).exact()),
            _ => payload,
        }
    });
    let numbered = |(index, payload): (usize, Payload)| payload.envelope("event_id", format!("evt_{index}"));
    vec(entry, 0..12).prop_map(move |entries| entries.into_iter().enumerate().map(numbered).collect())
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn order_and_repetition_change_no_invoice_finding_or_grace(
        (history, sent) in history().prop_flat_map(|all| (Just(all.clone()), Just([all.clone(), all].concat()).prop_shuffle())),
        today in 0..150_i64,
        invoice_grace in select(&[None, Some(0), Some(45 * DAY)][..]),
    ) {
        let mut shop = installation();
        shop.policy.invoice_grace = invoice_grace;
        let answer = |history| (open(history), sentence(history, day(today)), shop.all(history, today));
        prop_assert_eq!(answer(&history), answer(&sent));
    }

    #[test]
    fn open_invoices_and_businesses_decide_no_access(history in history(), today in 0..150_i64) {
        let decides = |it: &&Payload| it.body["data"]["id"] == "sub_1" || it.body["data"]["status"] == "completed";
        let access = |history: &[Payload]| {
            Vec::from_iter(installation().all(history, today).into_iter().map(|it| (it.holding_id().to_owned(), it.reason, it.until)))
        };
        // One that isn't paid may still be what tells which subscription a payment is for.
        let history: Vec<_> = history.into_iter().map(|it| it.with("subscription_id", "sub_1")).collect();
        prop_assert_eq!(access(&history), access(&Vec::from_iter(history.iter().filter(decides).cloned())));
    }

    #[test]
    fn the_days_overdue_hold_until_the_invoice_says_that_they_change(history in history(), hour in 1440..3000_i64) {
        let now = day(0) + hour * HOUR;
        for invoice in open(&history) {
            let change = invoice.changes_at(now);
            prop_assert_eq!(invoice.days_overdue(change.map_or(day(9000), |at| at - 1)), invoice.days_overdue(now));
            prop_assert!(change.is_none_or(|at| invoice.days_overdue(at) != invoice.days_overdue(now)));
        }
    }
}
