//! Seeded runs of changes, clock moves, declined cards and unreliable webhooks. After each step, Paddle's own records
//! say what was paid for and what was charged.

use std::collections::BTreeSet;

use rand::{Rng, SeedableRng, rngs::StdRng, seq::IndexedRandom};

use crate::{billing_api::Shop, harness::*};

const MIN_RUNS: usize = 3;
const STEPS: usize = 70;

/// What a list of items gives.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Goods {
    /// Of Team.
    seats: i64,
    has_pro: bool,
    gigabytes: i64,
}

impl Goods {
    fn of(subscription: &Value) -> Self {
        let quantity = |plan: &str| {
            let mut items = subscription["items"].list().iter();
            items.find(|it| it["price"]["id"].text().starts_with(plan)).map_or(0, |it| it["quantity"].as_i64().unwrap())
        };
        Self { seats: quantity("pri_team"), has_pro: quantity("pri_pro") > 0, gigabytes: quantity("pri_storage") }
    }

    fn of_answer(answer: &Value) -> Self {
        let limit = |name| answer["limits"][name].as_i64().unwrap_or(0);
        Self { seats: limit("seats"), has_pro: answer["plan"] == "pro", gigabytes: limit("gigabytes") }
    }
}

struct Run {
    shop: Shop,
    random: StdRng,
    purchase: Value,
    /// The subscription as it was when it was last billed.
    paid: Value,
    transactions: BTreeSet<String>,
    is_delivering: bool,
    /// The ledger may lack what the clock has done.
    is_stale: bool,
    /// What has come of the requests, so that a run that tried too little fails.
    outcomes: BTreeSet<String>,
}

impl Run {
    fn start(seed: u64, downgrades: &str) -> Self {
        let (shop, random) = (Shop::start(downgrades), StdRng::seed_from_u64(seed));
        let (purchase, paid, transactions, outcomes) = Default::default();
        let mut run =
            Self { shop, random, purchase, paid, transactions, is_delivering: true, is_stale: false, outcomes };
        run.subscribe();
        run
    }

    fn subscribe(&mut self) {
        self.shop.set_delivery("normal");
        self.shop.sync();
        if !self.purchase.is_null() {
            self.shop.set_card(&self.purchase, false);
        }
        self.purchase = self.shop.buy(json!({ "plan": "team", "quantity": 3 }));
        (self.paid, self.is_delivering, self.is_stale) = (self.subscription(), true, false);
        self.new_transactions();
    }

    fn subscription(&self) -> Value {
        self.shop
            .paddle(&format!("/subscriptions/{}?include=next_transaction", self.purchase["subscription_id"].text()))
    }

    /// No step makes more than a page of them.
    fn new_transactions(&mut self) -> Vec<Value> {
        let newest = self.shop.paddle("/transactions").list().to_vec();
        newest.into_iter().filter(|it| self.transactions.insert(it["id"].text().to_owned())).collect()
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        *choices.choose(&mut self.random).unwrap()
    }

    fn step(&mut self) {
        let before = self.subscription();
        match self.random.random_range(0..20) {
            // So that a run doesn't spend its steps on a subscription that refuses everything.
            0..=5 if before["status"] == "past_due" => self.pay_with_a_new_card(),
            0..=5 if before["status"] == "paused" => self.schedule("resume"),
            0..=9 => self.change(&before),
            10 | 11 => {
                let route = self.pick(&["cancel", "pause", "undo", "undo", "resume"]);
                self.schedule(route);
            }
            12..=14 => {
                let days = self.pick(&[1, 3, 10, 31]);
                self.shop.advance(days);
                self.is_stale |= !self.is_delivering;
                let new = self.new_transactions();
                assert!(new.len() <= 2 && new.iter().all(|it| it["origin"] == "subscription_recurring"), "{new:?}");
            }
            15 | 16 => self.shop.set_card(&self.purchase, self.random.random_bool(0.5)),
            17 | 18 => {
                let mode = self.pick(&["normal", "shuffled", "duplicated", "dropped", "held"]);
                self.shop.set_delivery(mode);
                self.is_delivering = !["dropped", "held"].contains(&mode);
            }
            _ => self.sync(),
        }
        assert_eq!(self.new_transactions(), [] as [Value; 0]);
        let after = self.subscription();
        if after["current_billing_period"] != before["current_billing_period"] {
            self.paid = after.clone();
        }
        if !self.is_stale {
            self.check_access(&after);
        }
        if after["status"] == "canceled" {
            self.subscribe();
        }
    }

    fn sync(&mut self) {
        self.shop.sync();
        self.is_stale = false;
    }

    /// Sends it twice, as a double click does, and gives whether it changed anything.
    fn send(&mut self, route: &str, body: &Value) -> bool {
        let reply = self.shop.billing(route, body.clone());
        let (json, is_accepted) = (reply.json(), reply.status == 200);
        assert!([200, 402, 404, 409].contains(&reply.status), "{route} {body}: {json}");
        self.outcomes.insert(json["code"].as_str().unwrap_or(route).to_owned());
        if is_accepted {
            assert_eq!(self.shop.billing(route, body.clone()).data()["changed"], false, "{route} {body}");
        }
        is_accepted && json["data"]["changed"] == true
    }

    fn change(&mut self, before: &Value) {
        let mut body = json!({});
        for (chance, field, value) in [
            (0.4, "plan", json!(self.pick(&["pro", "team"]))),
            (0.6, "quantity", json!(self.pick(&[1, 2, 3, 4, 5]))),
            (0.3, "add_ons", json!({ "storage": self.pick(&[0, 1, 2]) })),
            (0.15, "interval", json!(self.pick(&["month", "month", "year"]))),
        ] {
            if self.random.random_bool(chance) {
                body[field] = value;
            }
        }
        if self.random.random_bool(0.3) {
            self.shop.set_card(&self.purchase, self.random.random_bool(0.5));
        }
        let quoted = self.shop.billing("preview", body.clone()).json()["data"]["due_now"].take();
        let changed = self.send("change", &body.with("expected_due_now", quoted.clone()));
        let (new, after) = (self.new_transactions(), self.subscription());
        assert!(new.len() <= usize::from(changed), "{body}: {new:?}");
        assert!(changed || after["items"] == before["items"], "{body}");
        let amount = |value: &Value| value.text().parse::<i64>().unwrap();
        assert!(
            new.iter().all(|it| amount(&it["details"]["totals"]["grand_total"]) <= amount(&quoted)),
            "{body}: {new:?}"
        );
        let deferred = |it: &Value| {
            let lines = it["next_transaction"]["details"]["line_items"].as_array().into_iter().flatten();
            lines.filter(|line| !line["proration"].is_null()).count()
        };
        if !new.is_empty() || deferred(&after) > deferred(before) {
            self.paid = after;
        } else if changed {
            self.outcomes.insert("unbilled".to_owned());
        }
        // The reply is in the ledger, whatever became of the webhooks.
        self.is_stale &= !changed;
    }

    fn pay_with_a_new_card(&mut self) {
        let overdue = self.shop.billing("payment-method", json!({})).data()["transaction_id"].take();
        self.shop.control("POST", &format!("/transactions/{}/pay", overdue.text()), json!({}));
        self.is_stale |= !self.is_delivering;
        assert!(self.new_transactions().iter().all(|it| it["origin"] == "subscription_recurring"));
    }

    fn schedule(&mut self, route: &str) {
        let changed = self.send(route, &json!({}));
        assert_eq!(self.new_transactions().len(), usize::from(changed && route == "resume"), "{route}");
        self.is_stale &= !changed;
    }

    fn check_access(&self, subscription: &Value) {
        let (paid, billed, has) =
            (Goods::of(&self.paid), Goods::of(subscription), Goods::of_answer(&self.shop.notes()));
        assert!(
            billed.seats <= paid.seats && billed.gigabytes <= paid.gigabytes,
            "{billed:?} was never paid for: {paid:?}"
        );
        match subscription["status"].text() {
            "active" => assert_eq!(has, paid),
            // Within its grace, or after it.
            "past_due" => assert!(has == paid || has == Goods::default(), "{has:?} {paid:?}"),
            _ => assert_eq!(has, Goods::default()),
        }
    }
}

/// The lengths of the coming months bear on what a seed leads to, so it takes as many as it needs to see it all.
fn run(seeds: std::ops::Range<u64>, downgrades: &str, must_have_seen: &[&str]) {
    let mut outcomes = BTreeSet::<String>::new();
    for (done, seed) in seeds.enumerate() {
        if done >= MIN_RUNS && must_have_seen.iter().all(|it| outcomes.contains(*it)) {
            break;
        }
        let mut run = Run::start(seed, downgrades);
        for step in 0..STEPS {
            println!("seed {seed}, step {step}");
            run.step();
        }
        run.sync();
        run.check_access(&run.subscription());
        outcomes.extend(run.outcomes);
    }
    assert!(must_have_seen.iter().all(|it| outcomes.contains(*it)), "{outcomes:?}");
    assert_eq!(outcomes.contains("unbilled"), downgrades == "at_period_end");
}

#[test]
fn with_downgrades_at_once_access_is_what_was_paid_for_and_every_charge_was_asked_for() {
    run(0..30, "at_once", &["change", "cancel", "pause", "resume", "PAYMENT_FAILED"]);
}

#[test]
fn with_downgrades_at_the_periods_end_access_is_what_was_paid_for_and_every_charge_was_asked_for() {
    run(100..130, "at_period_end", &["change", "undo", "PAYMENT_FAILED", "CHANGE_PENDING"]);
}
