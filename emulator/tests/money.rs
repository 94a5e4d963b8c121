//! The emulator's sums and dates, on a clock that the test sets.

use chrono::TimeDelta;
use paidup_emulator::{
    Account, Cycle, Interval, Time,
    account::{
        Amount, NewItem, NewTransaction, Payer, PriceDefinition, Purchase, SubscriptionStatus, TransactionStatus,
    },
};
use rand::{Rng, SeedableRng, rngs::StdRng, seq::IndexedRandom};
use serde_json::{Value, from_value, json};

const YEARLY: Cycle = Cycle { interval: Interval::Year, frequency: 1 };
const PRICES: [(&str, &str, Cycle); 3] =
    [("pri_pro", "1000", Cycle::MONTHLY), ("pri_team", "3000", Cycle::MONTHLY), ("pri_year", "10000", YEARLY)];

fn time(day: &str) -> Time {
    format!("{day}T12:00:00Z").parse().unwrap()
}

/// One seat of Pro, bought on that day.
fn subscribed(day: &str) -> (Account, Purchase, String) {
    bought(day, "pri_pro", None)
}

fn bought(day: &str, price_id: &str, discount: Option<Value>) -> (Account, Purchase, String) {
    let mut account = Account::new("http://127.0.0.1/emulator", time(day));
    for (id, amount, cycle) in PRICES {
        let definition = PriceDefinition { amount: amount.into(), cycle: Some(cycle), ..Default::default() };
        account.define_price(id, definition).unwrap();
    }
    let trial = PriceDefinition {
        amount: "1000".into(),
        cycle: Some(Cycle::MONTHLY),
        trial_days: Some(14),
        ..Default::default()
    };
    account.define_price("pri_trial", trial).unwrap();
    let discount = discount.map(|it| account.create_discount(from_value(it).unwrap()).unwrap());
    let discount_id = discount.map(|it| it["id"].as_str().unwrap().to_owned());
    let items = vec![NewItem { price_id: price_id.into(), quantity: 1 }];
    let id = account.create_transaction(NewTransaction { items, discount_id, ..Default::default() }).unwrap();
    let purchase = account.pay(&id, Payer::default()).unwrap();
    let id = purchase.subscription_id.clone().unwrap();
    (account, purchase, id)
}

fn run_through(account: &mut Account, day: &str) {
    account.run_until(time(day) + TimeDelta::seconds(1)).unwrap();
}

fn change(price_id: &str, quantity: i64, mode: &str) -> Value {
    json!({ "items": [{ "price_id": price_id, "quantity": quantity }], "proration_billing_mode": mode })
}

/// What the card paid for each transaction, oldest first.
fn charges(account: &Account) -> Vec<Amount> {
    account.transactions.all().filter(|it| !it.is_open()).map(|it| it.bill.grand_total()).collect()
}

#[test]
fn a_subscription_of_the_31st_renews_on_the_last_day_of_each_month() {
    let (mut account, ..) = subscribed("2027-12-31");
    run_through(&mut account, "2028-04-30");
    let days: Vec<_> = account.transactions.all().map(|it| it.billed_at.unwrap().date_naive().to_string()).collect();
    assert_eq!(days, ["2027-12-31", "2028-01-31", "2028-02-29", "2028-03-31", "2028-04-30"]);
}

#[test]
fn each_mode_bills_half_a_month_of_an_upgrade_in_its_own_way() {
    let cases: [(_, &[Amount]); _] = [
        ("prorated_immediately", &[1000, 1000, 3000]),
        ("prorated_next_billing_period", &[1000, 4000]),
        ("full_immediately", &[1000, 3000, 3000]),
        ("full_next_billing_period", &[1000, 6000]),
        ("do_not_bill", &[1000, 3000]),
    ];
    for (mode, expected) in cases {
        let (mut account, _, id) = subscribed("2027-04-01");
        run_through(&mut account, "2027-04-16");
        account.update_subscription(&id, from_value(change("pri_team", 1, mode)).unwrap()).unwrap();
        run_through(&mut account, "2027-05-01");
        assert_eq!(charges(&account), expected, "{mode}");
    }
}

#[test]
fn a_new_interval_restarts_the_period_and_what_is_left_over_is_credit() {
    let (mut account, _, id) = subscribed("2027-04-01");
    run_through(&mut account, "2027-04-16");
    for price_id in ["pri_year", "pri_team"] {
        account.update_subscription(&id, from_value(change(price_id, 1, "prorated_immediately")).unwrap()).unwrap();
    }
    run_through(&mut account, "2027-08-17");
    assert_eq!(charges(&account), [1000, 9500, 0, 0, 0, 2000, 3000]);
}

#[test]
fn a_later_billing_date_is_charged_for_and_renewals_count_from_it() {
    let (mut account, _, id) = subscribed("2027-04-01");
    let later = json!({ "next_billed_at": "2027-05-16T12:00:01Z", "proration_billing_mode": "prorated_immediately" });
    account.update_subscription(&id, from_value(later).unwrap()).unwrap();
    run_through(&mut account, "2027-06-15");
    assert_eq!(charges(&account), [1000, 500, 1000]);
    assert_eq!(
        account.subscriptions.get(&id).unwrap().next_billed_at(),
        Some(time("2027-06-16") + TimeDelta::seconds(1))
    );
}

#[test]
fn whatever_is_done_a_preview_is_what_happens_a_refusal_changes_nothing_and_credit_is_conserved() {
    const MODES: [&str; 4] =
        ["prorated_immediately", "prorated_next_billing_period", "full_immediately", "do_not_bill"];
    let (mut applied, mut refused) = (0, 0);
    for seed in 0..40 {
        let random = &mut StdRng::seed_from_u64(seed);
        let (mut account, purchase, id) = subscribed("2027-01-31");
        for _ in 0..40 {
            let view = |account: &Account| account.subscription_view(account.subscriptions.get(&id).unwrap());
            let before = (view(&account), account.events.all().len(), account.transactions.all().len());
            let outcome = match random.random_range(0..10) {
                0..3 => account.run_until(account.now() + TimeDelta::hours(random.random_range(1..500))),
                3 => account.set_card(&purchase.customer_id, random.random_ratio(1, 4)),
                4 => account.pause(&id, from_value(json!({ "effective_from": "immediately" })).unwrap()),
                5 => account.resume(&id, from_value(json!({})).unwrap()),
                _ => {
                    let (price_id, mode) = (PRICES.choose(random).unwrap().0, MODES.choose(random).unwrap());
                    let asked = change(price_id, random.random_range(1..5), mode);
                    let preview = account.preview_update(&id, from_value(asked.clone()).unwrap());
                    account.update_subscription(&id, from_value(asked).unwrap()).map(|()| {
                        let billed =
                            account.transactions.all().nth(before.2).map(|it| it.bill.grand_total().to_string());
                        assert_eq!(
                            preview.unwrap()["immediate_transaction"]["details"]["totals"]["grand_total"],
                            json!(billed)
                        );
                        applied += 1;
                    })
                }
            };
            if outcome.is_err() {
                assert_eq!((view(&account), account.events.all().len(), account.transactions.all().len()), before);
                refused += 1;
            }
        }
        let billed = || account.transactions.all().filter(|it| it.status != TransactionStatus::Canceled);
        let overpaid: Amount = billed().map(|it| it.bill.grand_total() - it.bill.total()).sum();
        let customer = account.customers.get(&purchase.customer_id).unwrap();
        assert_eq!(customer.available_credit("USD"), overpaid, "seed {seed}");
        let is_past_due = account.subscriptions.get(&id).unwrap().status == SubscriptionStatus::PastDue;
        assert_eq!(account.transactions.all().any(|it| it.is_open()), is_past_due, "seed {seed}");
    }
    assert!(applied > 100 && refused > 100, "{applied} applied, {refused} refused");
}

fn discount(kind: &str, amount: &str, recur: bool) -> Value {
    json!({ "description": "Off", "type": kind, "amount": amount, "currency_code": "USD", "recur": recur })
}

#[test]
fn a_discount_reaches_the_first_bill_wherever_the_trials_end_is_moved() {
    for (recur, second) in [(true, 500), (false, 1000)] {
        for ends in [None, Some("2027-04-05"), Some("2027-06-20")] {
            let (mut account, _, id) = bought("2027-04-01", "pri_trial", Some(discount("percentage", "50", recur)));
            let moved = ends.map(|day| json!({ "next_billed_at": time(day), "proration_billing_mode": "do_not_bill" }));
            match moved {
                Some(moved) => account.update_subscription(&id, from_value(moved).unwrap()).unwrap(),
                None => account.activate(&id).unwrap(),
            }
            run_through(&mut account, "2027-08-01");
            assert_eq!(charges(&account)[..3], [0, 500, second], "{recur} {ends:?}");
        }
    }
}

#[test]
fn no_more_is_credited_or_refunded_than_was_paid() {
    for (discount, credit) in [(discount("flat", "2900", true), 100), (discount("percentage", "50", true), 1000)] {
        let (mut account, purchase, id) = bought("2027-04-01", "pri_team", Some(discount));
        account.update_subscription(&id, from_value(change("pri_pro", 1, "prorated_immediately")).unwrap()).unwrap();
        assert_eq!(account.customers.get(&purchase.customer_id).unwrap().available_credit("USD"), credit);

        run_through(&mut account, "2027-05-01");
        let paid_by_credit = account.transactions.all().next_back().unwrap().id.clone();
        assert_eq!(account.refund(&paid_by_credit).unwrap_err().code, "adjustment_amount_cannot_be_zero");
    }
}

#[test]
fn a_scheduled_cancellation_happens_on_its_day_even_while_a_payment_is_overdue() {
    let (mut account, purchase, id) = subscribed("2027-04-01");
    run_through(&mut account, "2027-04-16");
    account.cancel(&id, Default::default()).unwrap();
    account.set_card(&purchase.customer_id, true).unwrap();
    let mut upgrade = change("pri_team", 1, "prorated_immediately");
    upgrade["on_payment_failure"] = "apply_change".into();
    account.update_subscription(&id, from_value(upgrade).unwrap()).unwrap();
    assert_eq!(account.subscriptions.get(&id).unwrap().status, SubscriptionStatus::PastDue);
    run_through(&mut account, "2027-05-01");
    assert_eq!(account.subscriptions.get(&id).unwrap().status, SubscriptionStatus::Canceled);
}
