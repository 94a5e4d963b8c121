//! What a price is called and what it costs. It is for people: no rule depends on it.

use crate::{
    Money,
    fact::{Interval, Item},
    offer::Cycle,
};

/// Some providers have no prices, only products.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Price {
    pub price_id: Option<String>,
    pub product_id: Option<String>,
    pub product_name: Option<String>,
    pub name: Option<String>,
    pub amount: Option<Money>,
    pub interval: Option<Interval>,
    pub is_one_time: bool,
}

impl Price {
    pub fn is_of(&self, item: &Item) -> bool {
        self.price_id == item.price_id && (self.price_id.is_some() || self.product_id == item.product_id)
    }

    /// `Teams (Yearly)`
    pub fn title(&self) -> Option<String> {
        match (&self.product_name, &self.name) {
            (Some(product), Some(name)) if !name.contains(product.as_str()) => Some(format!("{product} ({name})")),
            (product, name) => name.clone().or_else(|| product.clone()),
        }
    }

    /// `29.00 USD a month`
    pub fn cost(&self) -> Option<String> {
        let cycle = self.interval.map(Cycle::from).or(self.is_one_time.then_some(Cycle::ONCE));
        let how_often = cycle.map(|it| it.to_string()).unwrap_or_default();
        Some(format!("{} {how_often}", self.amount.as_ref()?).trim_end().to_owned())
    }
}
