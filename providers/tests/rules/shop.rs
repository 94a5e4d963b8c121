//! A subscription to `teams`, its catalog and its prices, for asking what a request would send.

use std::sync::Arc;

use billing::{
    ProviderId,
    access::{Clock, Entitlement},
    catalog::Downgrades,
    fact::{About, Fact, Item, Kept, Status, Subscription},
    lifecycle::{Billing, Change, Decision, Refusal, Request, Situation, Write},
    offer::{BillingInterval, Cycle, Offer},
};
use serde_json::{Value, json};

use crate::fixtures::*;

pub const MONTH: Cycle = Cycle::every(BillingInterval::Month);
pub const YEAR: Cycle = Cycle::every(BillingInterval::Year);
/// Each has the prices `pri_KEY`, `pri_KEY_year`, and the retired `pri_KEY_old`.
pub const PLANS: [&str; 3] = ["pro", "plus", "team"];
pub const ADD_ONS: [&str; 2] = ["storage", "support"];

pub struct Shop {
    pub installation: Installation,
    pub offers: Vec<Offer>,
    pub subscription: Subscription,
    pub kept: Vec<Kept>,
    /// Of the org's other subscriptions and payments.
    pub payloads: Vec<Payload>,
    pub previous: Option<Subscription>,
}

pub fn item(name: &str, quantity: i64) -> Item {
    Item { price_id: Some(format!("pri_{name}")), product_id: None, quantity }
}

/// As the API takes it.
pub fn change(fields: Value) -> Request {
    let text = |name: &str| fields[name].as_str().map(str::to_owned);
    Request::Change(Change {
        plan: text("plan"),
        interval: text("interval").map(|it| BillingInterval::parse(&it).unwrap()),
        price_id: text("price_id"),
        quantity: fields["quantity"].as_u64().map(|it| it as u32),
        add_ons: serde_json::from_value(fields["add_ons"].clone()).unwrap_or_default(),
    })
}

impl Shop {
    /// Pro and Plus rank alike, below Team. The app `notes` sells `pri_notes`.
    pub fn with(items: &[(&str, i64)]) -> Self {
        let mut installation = installation().planning("free", json!({ "kind": "free", "price_ids": [] }));
        let mut offers = Vec::new();
        for key in PLANS.into_iter().chain(ADD_ONS) {
            let prices = [(format!("pri_{key}"), MONTH), (format!("pri_{key}_year"), YEAR)];
            let plan = json!({
                "kind": if ADD_ONS.contains(&key) { "add_on" } else { "paid" }, "rank": 1 + i64::from(key == "team"),
                "price_ids": prices.clone().map(|it| it.0), "retired_price_ids": [format!("pri_{key}_old")],
            });
            installation = installation.planning(key, plan);
            let offer = |(price_id, cycle)| Offer {
                price_id,
                cycle: Some(cycle),
                quantities: Some(1..=100),
                ..Offer::default()
            };
            offers.extend(prices.into_iter().chain([(format!("pri_{key}_old"), MONTH)]).map(offer));
        }
        let subscription = Subscription {
            id: "sub_1".into(),
            status: Some(Status::Active),
            items: items.iter().map(|(name, quantity)| item(name, *quantity)).collect(),
            cycle: Some(if items[0].0.ends_with("_year") { YEAR } else { MONTH }),
            period_start: Some(day(0)),
            period_end: Some(day(30)),
            ..Subscription::default()
        };
        let installation = installation.selling("notes", &["pri_notes"]);
        Self { installation, offers, subscription, kept: Vec::new(), payloads: Vec::new(), previous: None }
    }

    pub fn keeping(mut self) -> Self {
        Arc::make_mut(&mut self.installation.catalog.apps)[0].downgrades = Downgrades::AtPeriodEnd;
        self
    }

    pub fn in_status(mut self, status: Status) -> Self {
        self.subscription.status = Some(status);
        self
    }

    pub fn beside(mut self, payload: Payload) -> Self {
        self.payloads.push(payload);
        self
    }

    fn entitlements(&self) -> Vec<Entitlement> {
        let mut own = Fact::proposed(ProviderId::new("paddle"), day(0), About::Subscription(self.subscription.clone()));
        own.claims.owner = Some("org_1".into());
        let facts: Vec<_> = facts(&self.payloads).into_iter().chain([own]).collect();
        self.installation.rules().entitlements(&facts, Clock::Now(day(15)))
    }

    pub fn look<T>(&self, ask: impl FnOnce(Situation) -> T) -> T {
        let (apps, entitlements) = (&self.installation.catalog.apps, &self.entitlements());
        let (subscription, kept, offers) = (&self.subscription, &self.kept, &self.offers);
        ask(Situation {
            subscription,
            previous: self.previous.as_ref(),
            kept,
            app: apps.first(),
            apps,
            entitlements,
            offers,
            held: &[],
        })
    }

    pub fn decide(&self, request: &Request) -> Result<Decision, Refusal> {
        self.look(|it| it.decide(request))
    }

    /// Decides, and does what the provider and the ledger then would.
    pub fn ask(&mut self, request: &Request) -> Result<Decision, Refusal> {
        let decision = self.decide(request)?;
        self.kept.retain(|kept| !decision.end_before.contains(kept) && !decision.end_after.contains(kept));
        self.kept.extend(decision.start.clone());
        for write in &decision.writes {
            self.subscription = write.applied_to(&self.subscription);
            assert!(write.is_applied(&self.subscription), "{write:?}");
        }
        let is_yearly = self.subscription.items.iter().any(|it| it.price_id.as_ref().unwrap().ends_with("_year"));
        self.subscription.cycle = Some(if is_yearly { YEAR } else { MONTH });
        Ok(decision)
    }

    /// Gives the items that are sent, sorted and written as `team×5`, and how they are billed.
    #[track_caller]
    pub fn change(&mut self, fields: Value) -> (String, Billing) {
        let writes = self.ask(&change(fields)).unwrap().writes;
        let [Write::Items { items, billing }] = &writes[..] else { panic!("{writes:?}") };
        let mut names: Vec<_> =
            items.iter().map(|it| format!("{}×{}", &it.price_id.as_ref().unwrap()[4..], it.quantity)).collect();
        names.sort();
        (names.join(" "), *billing)
    }

    #[track_caller]
    pub fn refusal(&self, fields: Value) -> Refusal {
        self.decide(&change(fields)).unwrap_err()
    }
}
