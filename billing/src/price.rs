//! What a price is called and what it costs. It is for people: no rule depends on it.

use crate::{
    Money,
    fact::{Interval, Item},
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
        let every =
            |count: u16, unit: &str| if count == 1 { format!("a {unit}") } else { format!("every {count} {unit}s") };
        let how_often = match self.interval {
            Some(Interval::Months(months)) if months % 12 == 0 => every(months / 12, "year"),
            Some(Interval::Months(months)) => every(months, "month"),
            Some(Interval::Days(days)) if days % 7 == 0 => every(days / 7, "week"),
            Some(Interval::Days(days)) => every(days, "day"),
            None if self.is_one_time => "once".to_owned(),
            None => String::new(),
        };
        Some(format!("{} {how_often}", self.amount.as_ref()?).trim_end().to_owned())
    }
}
