//! A price that a provider has for sale, as far as choosing one depends on it.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::{
    Money,
    catalog::App,
    fact::{Interval, Item},
    named_enum,
    plan::Plan,
};

named_enum! {
    /// How often a price is paid.
    pub enum BillingInterval { Day = "day", Week = "week", Month = "month", Year = "year", Once = "once" }
}

/// So many of an interval, as three months.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cycle {
    pub interval: BillingInterval,
    pub frequency: i64,
}

impl Cycle {
    pub const ONCE: Self = Self::every(BillingInterval::Once);

    pub const fn every(interval: BillingInterval) -> Self {
        Self { interval, frequency: 1 }
    }

    /// A month counts as 30, and a year as 365.
    pub fn days(self) -> Option<i64> {
        let each = match self.interval {
            BillingInterval::Day => 1,
            BillingInterval::Week => 7,
            BillingInterval::Month => 30,
            BillingInterval::Year => 365,
            BillingInterval::Once => return None,
        };
        self.frequency.checked_mul(each)
    }
}

impl From<Interval> for Cycle {
    fn from(length: Interval) -> Self {
        let (interval, frequency) = match length {
            Interval::Months(months) if months % 12 == 0 => (BillingInterval::Year, months / 12),
            Interval::Months(months) => (BillingInterval::Month, months),
            Interval::Days(days) if days % 7 == 0 => (BillingInterval::Week, days / 7),
            Interval::Days(days) => (BillingInterval::Day, days),
        };
        Self { interval, frequency: frequency.into() }
    }
}

/// `a month`, `every 3 months` or `once`
impl std::fmt::Display for Cycle {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (self.interval, self.frequency) {
            (BillingInterval::Once, _) => formatter.write_str("once"),
            (unit, 1) => write!(formatter, "a {unit}"),
            (unit, count) => write!(formatter, "every {count} {unit}s"),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Offer {
    pub price_id: String,
    pub product_id: Option<String>,
    /// `None` if it is not known. Such a price is taken to recur.
    pub cycle: Option<Cycle>,
    pub trial: Option<Cycle>,
    /// Its trial starts without a payment method, and so without a checkout.
    pub is_cardless: bool,
    /// Of one unit.
    pub amount: Option<Money>,
    /// How many may be bought.
    pub quantities: Option<RangeInclusive<i64>>,
}

impl Offer {
    /// A price of which only the id is known.
    pub fn unknown(price_id: &str) -> Self {
        Self { price_id: price_id.to_owned(), ..Self::default() }
    }

    pub fn is_one_time(&self) -> bool {
        self.cycle == Some(Cycle::ONCE)
    }

    pub fn item(&self) -> Item {
        Item { price_id: Some(self.price_id.clone()), product_id: self.product_id.clone(), quantity: 1 }
    }
}

/// The prices and products of a plan, or of the app itself.
#[derive(Clone, Copy)]
pub struct Listing<'a> {
    app: &'a App,
    pub plan: Option<&'a Plan>,
    pub price_ids: &'a [String],
    pub product_ids: &'a [String],
}

impl<'a> Listing<'a> {
    pub fn of(app: &'a App, plan: Option<&'a Plan>) -> Self {
        let (price_ids, product_ids) =
            plan.map_or((&app.price_ids, &app.product_ids), |plan| (&plan.price_ids, &plan.product_ids));
        Self { app, plan, price_ids, product_ids }
    }

    pub fn all(app: &'a App) -> impl Iterator<Item = Self> {
        [None].into_iter().chain(app.plans.iter().map(Some)).map(|plan| Self::of(app, plan))
    }

    /// What to ask a provider about, to learn all that the app has for sale: prices, and products.
    pub fn ids(app: &'a App) -> (Vec<&'a str>, Vec<&'a str>) {
        let prices = Self::all(app).flat_map(|it| it.price_ids).map(String::as_str);
        (prices.collect(), Self::all(app).flat_map(Self::products_for_sale).map(String::as_str).collect())
    }

    /// A product's prices are sold only where no price is listed.
    pub fn products_for_sale(self) -> &'a [String] {
        if self.price_ids.is_empty() { self.product_ids } else { &[] }
    }

    /// Its prices that are not retired.
    pub fn listed(self) -> impl Iterator<Item = &'a String> {
        self.price_ids.iter().filter(move |id| !self.app.has_retired(id))
    }

    /// Those of `offers` that it sells, in the order in which they are listed.
    pub fn for_sale(self, offers: &[Offer]) -> Vec<&Offer> {
        let by_price = self.listed().filter_map(|id| offers.iter().find(|it| it.price_id == *id));
        let of_product = |id: &'a String| offers.iter().filter(move |it| it.product_id.as_ref() == Some(id));
        let by_product = self.products_for_sale().iter().flat_map(of_product).filter(|it| {
            !self.app.has_retired(&it.price_id) && (self.plan.is_none() || self.app.plan_of(&it.item()) == self.plan)
        });
        by_price.chain(by_product).collect()
    }

    pub fn has_retired_prices(self) -> bool {
        self.plan.is_some_and(|plan| !plan.retired_price_ids.is_empty())
    }

    /// To start a sentence with.
    pub fn name(self) -> String {
        self.plan.map_or("The app".to_owned(), |plan| format!("The plan {}", plan.plan_key))
    }
}
